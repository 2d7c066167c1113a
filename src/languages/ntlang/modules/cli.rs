//! The module `cli`: parses a script's command line, with clap.

use std::path::Path;
use std::rc::Rc;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Command};
use dashu_int::IBig;

use crate::arithmetic::Integers;
use crate::diagnostics::words;
use crate::languages::ntlang::lowering::integer_literal;
use crate::runtime::{
    Args, Builtin, Caller, Class, Halt, IntFormat, Machine, Module, Outcome, Quoting, Record, Type, UserdataId, Value,
};

pub static MODULE: Module = Module {
    name: "cli",
    doc: "parses the script's command line",
    members: &[
        Builtin::calling(
            "cli.parse",
            &["about", "parameters", "words?"],
            "an object with a field for each parameter, read from `args()` or from a list of words",
            parse,
        ),
        Builtin::new(
            "cli.argument",
            &["name", "help?", "default?", "optional?", "repeated?", "choices?", "type?"],
            "a parameter that is given by its position",
            |m, args| declare(m, args, Style::Positional),
        ),
        Builtin::new(
            "cli.option",
            &["name", "short?", "default?", "help?", "required?", "repeated?", "choices?", "type?"],
            "a parameter that is given as `--name VALUE`",
            |m, args| declare(m, args, Style::Named),
        ),
        Builtin::new(
            "cli.flag",
            &["name", "short?", "help?", "repeated?"],
            "a parameter that is true if `--name` is given; a repeated one is a count",
            |m, args| declare(m, args, Style::Flag),
        ),
    ],
    synonyms: &[("parse_args", "parse"), ("add_argument", "argument"), ("positional", "argument"), ("switch", "flag")],
};

const USAGE_ERROR: u8 = 2;
const TYPES: [(&str, Type); 4] =
    [("string", Type::String), ("integer", Type::Integer), ("real", Type::Real), ("bool", Type::Bool)];

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Positional,
    Named,
    Flag,
}

/// A declared parameter. Its userdata's one value is the default.
struct Parameter {
    style: Style,
    name: String,
    short: Option<char>,
    help: String,
    is_required: bool,
    is_repeated: bool,
    /// The allowed values, as they print.
    choices: Vec<String>,
    of: Type,
}

impl Class for Parameter {
    fn name(&self) -> &str {
        &self.name
    }

    fn text(&self, _: &Machine, _: UserdataId, _: IntFormat) -> Option<String> {
        Some(format!("<parameter {}>", self.name))
    }
}

/// A word of the command line, read as its parameter's type.
#[derive(Clone)]
enum Parsed {
    Text(String),
    Integer(IBig),
    Real(f64),
    Bool(bool),
}

fn plain(m: &Machine, value: Value) -> String {
    m.text_of(value, IntFormat::PLAIN, Quoting::Bare)
}

fn declare(m: &mut Machine, args: Args, style: Style) -> Outcome {
    // The three built-ins have their parameters in different orders, and one that is absent is never given.
    let at = |name: &str| {
        args.builtin.parameters.iter().position(|own| own.trim_end_matches('?') == name).unwrap_or(usize::MAX)
    };
    let bad =
        |name: &str, message: &str| args.bad_value(at(name), message.to_owned(), m.this_is(m.arg(args, at(name))));

    let name = m.str_arg(args, 0)?.trim_start_matches('-').to_owned();
    if name.is_empty() || !name.chars().all(|character| words::is_in_name(character) || character == '-') {
        return Err(bad("name", "a parameter's name has only letters, digits, `-` and `_`").into());
    }
    let short = m.optional_string_arg(args, at("short"))?.map(|short| {
        let letter = short.trim_start_matches('-').parse().ok().filter(|letter: &char| letter.is_alphanumeric());
        letter.ok_or_else(|| bad("short", "a short name is one letter or digit"))
    });
    let choices = match args.has(at("choices")) {
        true => m.items(m.list_arg(args, at("choices"))?).iter().collect(),
        false => Vec::new(),
    };
    let default = m.optional_arg(args, at("default")).unwrap_or(Value::None);
    let example = match default {
        Value::List(items) => m.items(items).at(0),
        Value::None => None,
        other => Some(other),
    };
    let of = match m.optional_string_arg(args, at("type"))? {
        Some(name) => (TYPES.iter().find(|(own, _)| *own == name).map(|&(_, of)| of))
            .ok_or_else(|| bad("type", "the type is \"string\", \"integer\", \"real\" or \"bool\""))?,
        None => example.or(choices.first().copied()).map_or(Type::String, Value::type_of),
    };
    if !TYPES.iter().any(|&(_, known)| known == of) {
        let culprit = if example.is_some() { "default" } else { "choices" };
        return Err(bad(culprit, "a parameter is a string, an integer, a real or a bool").into());
    }
    if args.has(at("choices"))
        && example
            .map_or(choices.is_empty(), |example| !choices.iter().any(|&choice| plain(m, choice) == plain(m, example)))
    {
        return Err(bad("choices", "the choices must include the default, and cannot be empty").into());
    }
    let is_optional = args.has(at("default")) || m.flag_arg(args, at("optional"))?;
    let parameter = Parameter {
        style,
        name,
        short: short.transpose()?,
        help: m.optional_string_arg(args, at("help"))?.unwrap_or_default(),
        is_required: if style == Style::Positional { !is_optional } else { m.flag_arg(args, at("required"))? },
        is_repeated: m.flag_arg(args, at("repeated"))? || default.type_of() == Type::List,
        choices: choices.into_iter().map(|choice| plain(m, choice)).collect(),
        of,
    };
    m.new_userdata(Rc::new(parameter), [default])
}

impl Parameter {
    fn field(&self) -> String {
        self.name.replace('-', "_")
    }

    fn to_arg(&self, m: &Machine, default: Value) -> Arg {
        let mut help = self.help.clone();
        if default != Value::None {
            help += &format!(" [default: {}]", plain(m, default));
        }
        if self.of != Type::String && !self.choices.is_empty() {
            help += &format!(" [possible values: {}]", self.choices.join(", "));
        }
        let arg = Arg::new(self.field()).help(help.trim().to_owned()).required(self.is_required);
        let arg = if self.style == Style::Positional { arg } else { arg.long(self.name.clone()).short(self.short) };
        if self.style == Style::Flag {
            return arg.action(if self.is_repeated { ArgAction::Count } else { ArgAction::SetTrue });
        }
        let arg = arg.value_name(self.field().to_uppercase()).action(if self.is_repeated {
            ArgAction::Append
        } else {
            ArgAction::Set
        });
        let (of, word, choices) = (self.of, m.word, self.choices.clone());
        match of {
            Type::String if !choices.is_empty() => {
                let parser = PossibleValuesParser::new(choices.into_iter().map(PossibleValue::new));
                arg.value_parser(clap::builder::TypedValueParser::map(parser, Parsed::Text))
            }
            _ => arg
                .allow_negative_numbers(of != Type::String)
                .allow_hyphen_values(of != Type::String && self.style == Style::Named)
                .value_parser(move |text: &str| read(text, of, word, &choices)),
        }
    }

    fn value(&self, m: &mut Machine, matches: &ArgMatches, default: Value) -> Outcome {
        let id = self.field();
        if self.style == Style::Flag {
            return if self.is_repeated {
                m.new_wrapped(matches.get_count(&id).into())
            } else {
                Ok(Value::bool(matches.get_flag(&id)))
            };
        }
        let to_value = |m: &mut Machine, parsed: &Parsed| match parsed {
            Parsed::Text(text) => m.new_string(text),
            Parsed::Integer(number) => m.new_wrapped(number.clone()),
            Parsed::Real(real) => Ok(Value::real(*real)),
            Parsed::Bool(truth) => Ok(Value::bool(*truth)),
        };
        match (matches.get_many::<Parsed>(&id), default) {
            (Some(all), _) if self.is_repeated => m.build_list(all, to_value),
            (Some(mut all), _) => all.next_back().map_or(Ok(default), |last| to_value(m, last)),
            (None, Value::List(_)) => Ok(default),
            (None, _) if self.is_repeated => m.list_of(Some(default).filter(|&default| default != Value::None)),
            (None, _) => Ok(default),
        }
    }
}

/// Reads a word as a value of a type. The error is for the script's user.
fn read(text: &str, of: Type, word: Integers, choices: &[String]) -> Result<Parsed, String> {
    let parsed = match of {
        Type::Integer => {
            let magnitude = integer_literal(text.strip_prefix(['-', '+']).unwrap_or(text), word)
                .ok_or("expected an integer, such as 4096, 0x1000 or 4K")?;
            // As in a script, a literal may set the sign bit.
            let fits = word.is_big() || word.hold_literal(&magnitude).is_some();
            let number = if text.starts_with('-') { -magnitude } else { magnitude.into() };
            if !fits || number < IBig::ZERO && word.wrapped_number(&number) != number {
                return Err(format!("it does not fit the script's integers, which are `{word}`"));
            }
            Parsed::Integer(word.wrapped_number(&number))
        }
        Type::Real => Parsed::Real(text.replace('_', "").parse().map_err(|_| "expected a number, such as 2.5")?),
        Type::Bool => Parsed::Bool(text.parse().map_err(|_| "expected true or false")?),
        _ => return Ok(Parsed::Text(text.to_owned())),
    };
    let is_this = |choice: &String| match &parsed {
        Parsed::Integer(number) => choice.parse().is_ok_and(|choice: IBig| choice == *number),
        Parsed::Real(real) => choice.parse() == Ok(*real),
        _ => choice == text,
    };
    if choices.is_empty() || choices.iter().any(is_this) {
        Ok(parsed)
    } else {
        Err(format!("expected {}", words::list(choices, "or")))
    }
}

/// What is wrong with a parameter, given those before it. These are the cases that clap would panic on.
fn conflict(parameter: &Parameter, earlier: &[(Rc<Parameter>, Value)]) -> Option<&'static str> {
    let follow_in_order = |other: &Parameter| parameter.style == Style::Positional && other.style == Style::Positional;
    earlier.iter().find_map(|(other, _)| match () {
        () if other.field() == parameter.field() => Some("is declared twice"),
        () if other.short.is_some() && other.short == parameter.short => Some("has the short name of another"),
        () if follow_in_order(other) && !other.is_required && parameter.is_required => {
            Some("is required, but follows an optional argument")
        }
        () if follow_in_order(other) && other.is_repeated && (parameter.is_repeated || !parameter.is_required) => {
            Some("follows a repeated argument, so it must be required and not repeated")
        }
        () => None,
    })
}

/// The parameters in the second argument, each with its default.
fn parameters_arg(m: &Machine, args: Args) -> Outcome<Vec<(Rc<Parameter>, Value)>> {
    let mut parameters: Vec<(Rc<Parameter>, Value)> = Vec::new();
    for item in m.items(m.list_arg(args, 1)?).iter() {
        let (parameter, id) = m.downcast::<Parameter>(item).ok_or_else(|| {
            args.bad_value(1, format!("{} is not a parameter", m.shown(item)), "it is in here".to_owned())
                .help("make each with `cli.argument`, `cli.option` or `cli.flag`")
        })?;
        let positional = parameters.iter().filter(|(other, _)| other.style == Style::Positional);
        let is_far_after_repeated =
            parameter.style == Style::Positional && positional.rev().skip(1).any(|(other, _)| other.is_repeated);
        let problem = match conflict(&parameter, &parameters) {
            None if parameter.name == "help" => Some("is declared for every script"),
            None if is_far_after_repeated => Some("is the second argument after a repeated one"),
            other => other,
        };
        if let Some(problem) = problem {
            return Err(args
                .bad_value(1, format!("the parameter `{}` {problem}", parameter.name), "it is in here".to_owned())
                .into());
        }
        parameters.push((parameter, m.userdata(id).values[0]));
    }
    Ok(parameters)
}

fn parse(caller: &mut dyn Caller, args: Args) -> Outcome {
    let site = caller.site();
    let m = caller.machine();
    let script =
        m.program.sources.file(site).and_then(|file| Path::new(&file.name).file_name()?.to_str()).unwrap_or("script");
    let (about, parameters) = (m.str_arg(args, 0)?.to_string(), parameters_arg(m, args)?);
    let words = match args.has(2) {
        true => m.items(m.list_arg(args, 2)?).iter().map(|word| plain(m, word)).collect(),
        false => m.settings.arguments.clone(),
    };
    let short_help = Some('h').filter(|_| parameters.iter().all(|(parameter, _)| parameter.short != Some('h')));
    let command = Command::new(script.to_owned())
        .about(about)
        .no_binary_name(true)
        .args_override_self(true)
        .disable_help_flag(true)
        .args(parameters.iter().map(|(parameter, default)| parameter.to_arg(m, *default)))
        .arg(Arg::new("help").long("help").short(short_help).action(ArgAction::Help).help("Print this help"));
    let matches = match command.try_get_matches_from(words) {
        Ok(matches) => matches,
        Err(usage) => return Err(print_and_exit(m, &usage)?),
    };
    let start = m.stack.len();
    for (parameter, default) in &parameters {
        let value = parameter.value(m, &matches, *default)?;
        m.stack.push(value);
    }
    m.userdata_from_stack(Record::new("Options", parameters.iter().map(|(parameter, _)| parameter.field())), start)
}

/// Prints the help or a usage error, and returns the exit that must follow.
fn print_and_exit(m: &mut Machine, usage: &clap::Error) -> Outcome<Box<Halt>> {
    let (text, is_help) = (usage.render().to_string(), usage.kind() == ErrorKind::DisplayHelp);
    match m.host.system.error_stream().filter(|_| !is_help) {
        Some(mut errors) => m.flush().and_then(|()| errors.write_all(text.as_bytes()).map_err(Halt::from_output))?,
        None => m.write(&text)?,
    }
    Ok(Box::new(Halt::Exit(if is_help { 0 } else { USAGE_ERROR })))
}
