//! The module `re`: regular expressions, which match in linear time.

use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;
use regex_automata::meta::Regex;
use regex_automata::util::captures::Captures;
use regex_automata::{Input, PatternID};
use regex_syntax::ast::ErrorKind;

use crate::diagnostics::{Code, DataExcerpt, words};
use crate::runtime::{
    Args, Builtin, Caller, Fault, Machine, Module, Outcome, Part, Record, StaticType, StringRef, Type, Value,
};
use crate::stack;

pub static MODULE: Module = Module {
    name: "re",
    doc: "regular expressions",
    members: &[
        Builtin::new("re.is_match", &["pattern", "text"], "whether a pattern matches anywhere in a text", |m, args| {
            Ok(Value::bool(compile(m, args)?.is_match(&*m.str_arg(args, 1)?)))
        })
        .checking_text(check_pattern),
        Builtin::new("re.find", &["pattern", "text"], "the first match, or none", |m, args| {
            let mut search = Search::new(m, args)?;
            if search.advance(m)?.is_some() { search.current_match(m) } else { Ok(Value::None) }
        })
        .checking_text(check_pattern),
        Builtin::new("re.find_all", &["pattern", "text"], "a list of all the matches that do not overlap", find_all)
            .checking_text(check_pattern)
            .returning(StaticType::List),
        Builtin::new("re.split", &["pattern", "text"], "a list of the parts of a text between the matches", split)
            .checking_text(check_pattern)
            .returning(StaticType::ListOfStrings),
        Builtin::calling(
            "re.replace",
            &["pattern", "text", "with", "count?"],
            "a text with each match, or the first count of them, replaced by a string or by `with(match)`",
            replace,
        )
        .checking_text(check_pattern)
        .returning(StaticType::String),
        Builtin::new("re.escape", &["text"], "a pattern that matches exactly this text", |m, args| {
            m.need_space(m.text_arg(args, 0)?.len().saturating_mul(2))?;
            m.adopt_string(regex_syntax::escape(&m.str_arg(args, 0)?))
        })
        .returning(StaticType::String),
    ],
    synonyms: &[
        ("search", "find"),
        ("match", "find"),
        ("compile", "find"),
        ("test", "is_match"),
        ("finditer", "find_all"),
        ("sub", "replace"),
        ("replace_all", "replace"),
    ],
};

const MAX_PATTERN_BYTES: usize = 32 << 10;
const MAX_COMPILED_BYTES: usize = 10 << 20;
/// The most memory that the cache of compiled patterns holds, and what each is charged beyond its automaton.
const MAX_CACHE_BYTES: usize = 64 << 20;
const PATTERN_OVERHEAD: usize = 16 << 10;

struct Cache {
    patterns: HashMap<String, Rc<Regex>>,
    bytes: usize,
    match_class: Rc<Record>,
}

impl Default for Cache {
    fn default() -> Self {
        let match_class = Record::new("Match", ["text", "start", "end", "groups", "named"]);
        Self { patterns: HashMap::default(), bytes: 0, match_class }
    }
}

fn check_pattern(position: usize, pattern: &str) -> Result<(), Fault> {
    if position == 0 { parse(pattern).map(drop) } else { Ok(()) }
}

fn parse(pattern: &str) -> Result<regex_syntax::hir::Hir, Fault> {
    if pattern.len() > MAX_PATTERN_BYTES {
        return Err(too_large(&format!("it has more than {MAX_PATTERN_BYTES} bytes")));
    }
    regex_syntax::parse(pattern).map_err(|error| {
        let literally = "to match a special character itself, put `\\` before it, in a raw string such as `r\"\\(\"`";
        let (problem, span, help) = match &error {
            regex_syntax::Error::Parse(error) => {
                let help = match error.kind() {
                    ErrorKind::UnsupportedLookAround => {
                        "match that text too, and take the part that you need with a group"
                    }
                    ErrorKind::UnsupportedBackreference => "take both parts with groups, and compare them afterwards",
                    _ => literally,
                };
                (error.kind().to_string(), error.span(), help)
            }
            regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span(), literally),
            _ => return Fault::new(Code::BadRegex, "bad pattern").label(Part::Operand(0), "here").help(literally),
        };
        Fault::new(Code::BadRegex, format!("bad pattern: {problem}"))
            .label(Part::Operand(0), "this is the pattern")
            .in_data(DataExcerpt::in_text(pattern, span.start.offset..span.end.offset, "here"))
            .help(help)
    })
}

fn too_large(why: &str) -> Fault {
    Fault::new(Code::BadRegex, format!("this pattern is too large: {why}"))
        .label(Part::Operand(0), "this is the pattern")
        .help("use smaller counts in `{ }`, or ASCII classes such as `[0-9]`, or several patterns")
}

/// The pattern in the first argument, which is compiled only when it is first used.
fn compile(m: &mut Machine, args: Args) -> Outcome<Rc<Regex>> {
    m.with_scratch(|m, pattern| {
        pattern.push_str(&m.str_arg(args, 0)?);
        if let Some(known) = m.state::<Cache>().patterns.get(pattern) {
            return Ok(known.clone());
        }
        let config = Regex::config().nfa_size_limit(Some(MAX_COMPILED_BYTES));
        let regex = stack::with_room(|| {
            let built = Regex::builder().configure(config).build_from_hir(&parse(pattern)?);
            built
                .map(Rc::new)
                .map_err(|_| too_large(&format!("it compiles to more than {} MiB", MAX_COMPILED_BYTES >> 20)))
        })?;
        let most = MAX_CACHE_BYTES.min(m.settings.limits.memory_bytes / 8);
        let cache = m.state::<Cache>();
        if cache.bytes > most {
            *cache = Cache::default();
        }
        cache.bytes += PATTERN_OVERHEAD + regex.memory_usage();
        cache.patterns.insert(pattern.clone(), regex.clone());
        Ok(regex)
    })
}

/// Goes through the matches in the text of the second argument. It borrows nothing, so values can be made meanwhile.
struct Search {
    regex: Rc<Regex>,
    text: StringRef,
    captures: Captures,
    /// Where the last match ended.
    end: Option<usize>,
    /// A byte offset, and the number of characters before it.
    counted: (usize, usize),
}

impl Search {
    fn new(m: &mut Machine, args: Args) -> Outcome<Self> {
        let regex = compile(m, args)?;
        Ok(Self { captures: regex.create_captures(), regex, text: m.text_arg(args, 1)?, end: None, counted: (0, 0) })
    }

    /// Moves to the next match, and returns its bytes. An empty match cannot directly follow another match.
    fn advance(&mut self, m: &Machine) -> Outcome<Option<Range<usize>>> {
        m.poll()?;
        let text = m.str(self.text);
        let mut search = |start: usize| {
            (start <= text.len())
                .then(|| self.regex.search_captures(&Input::new(&*text).range(start..), &mut self.captures))?;
            Some(self.captures.get_match()?.range())
        };
        let found = match search(self.end.unwrap_or(0)) {
            Some(empty) if empty.is_empty() && Some(empty.end) == self.end => search(empty.end + 1),
            other => other,
        };
        self.end = found.as_ref().map(|found| found.end).or(self.end);
        Ok(found)
    }

    fn group(&self, m: &mut Machine, index: usize) -> Outcome {
        self.captures.get_group(index).map_or(Ok(Value::None), |group| m.substring(self.text, group.range()))
    }

    /// The number of characters before a byte. The bytes must be asked for in order.
    fn characters_before(&mut self, m: &mut Machine, byte: usize) -> Outcome {
        self.counted = (byte, self.counted.1 + m.str(self.text)[self.counted.0..byte].chars().count());
        m.new_count(self.counted.1 as u64)
    }

    fn current_match(&mut self, m: &mut Machine) -> Outcome {
        let (first, bytes) = (m.stack.len(), self.captures.get_match().map_or(0..0, |found| found.range()));
        let text = self.group(m, 0)?;
        let [start, end] = [self.characters_before(m, bytes.start)?, self.characters_before(m, bytes.end)?];
        m.stack.extend([text, start, end]);
        let groups = m.build_list(1..self.captures.group_len(), |m, index| self.group(m, index))?;
        m.stack.push(groups);
        let entries = m.stack.len();
        for (index, name) in self.regex.group_info().pattern_names(PatternID::ZERO).enumerate() {
            let (Some(name), Value::List(groups)) = (name, groups) else { continue };
            let key = m.new_string(name)?;
            m.stack.extend([key, m.items(groups).at(index - 1).unwrap_or(Value::None)]);
        }
        let named = m.map_from_stack(entries)?;
        m.stack.push(named);
        let class = m.state::<Cache>().match_class.clone();
        m.userdata_from_stack(class, first)
    }
}

fn find_all(m: &mut Machine, args: Args) -> Outcome {
    let (mut search, matches) = (Search::new(m, args)?, m.new_list(0)?);
    m.stack.push(Value::List(matches));
    while search.advance(m)?.is_some() {
        let found = search.current_match(m)?;
        m.push_item(matches, found)?;
    }
    Ok(Value::List(matches))
}

fn split(m: &mut Machine, args: Args) -> Outcome {
    let (mut search, parts, mut start) = (Search::new(m, args)?, m.new_list(0)?, 0);
    m.stack.push(Value::List(parts));
    loop {
        let found = search.advance(m)?;
        let part = m.substring(search.text, start..found.as_ref().map_or(search.text.len(), |found| found.start))?;
        m.push_item(parts, part)?;
        let Some(found) = found else { return Ok(Value::List(parts)) };
        start = found.end;
    }
}

/// A part of a replacement string.
enum Piece {
    Text(String),
    Group(usize),
}

/// Splits a replacement at `$1`, `$name`, `${name}` and `$$`. Unlike the crate, this refuses a group that is not there.
fn pieces(template: &str, regex: &Regex, args: Args) -> Outcome<Vec<Piece>> {
    if regex.captures_len() > 1 && template.contains("\\1") && !template.contains('$') {
        let fault = args.bad_value(2, "a group is written `$1` here".to_owned(), "this has `\\1`".to_owned());
        return Err(fault.help("to keep the backslash, replace with a function that gives this text").into());
    }
    let (mut pieces, mut rest) = (Vec::new(), template);
    while let Some((text, after)) = rest.split_once('$') {
        pieces.push(Piece::Text(text.to_owned()));
        let is_number = after.starts_with(|first: char| first.is_ascii_digit());
        let is_in_name =
            |character: char| if is_number { character.is_ascii_digit() } else { words::is_in_name(character) };
        let braced = after.strip_prefix('{').and_then(|inside| inside.split_once('}'));
        let name;
        (name, rest) =
            braced.unwrap_or(after.split_at(after.find(|character| !is_in_name(character)).unwrap_or(after.len())));
        if name.is_empty() {
            pieces.push(Piece::Text("$".to_owned()));
            rest = after.strip_prefix('$').unwrap_or(after);
            continue;
        }
        let index = name.parse().ok().or(regex.group_info().to_index(PatternID::ZERO, name));
        pieces.push(Piece::Group(index.filter(|&index| index < regex.captures_len()).ok_or_else(|| {
            args.bad_value(2, format!("the pattern has no group {}", words::code(name)), "this names it".to_owned())
                .help("groups count from `$1`, `$0` is the whole match, and `$$` is a dollar sign")
        })?));
    }
    pieces.push(Piece::Text(rest.to_owned()));
    Ok(pieces)
}

fn replace(caller: &mut dyn Caller, args: Args) -> Outcome {
    let m = caller.machine();
    let (mut search, with) = (Search::new(m, args)?, m.arg(args, 2));
    let template = match with {
        Value::String(template) => Some(pieces(&m.str(template), &search.regex, args)?),
        _ if with.type_of() == Type::Function => None,
        _ => return Err(m.wrong_type(args, 2, &[Type::String, Type::Function]).into()),
    };
    let count = if args.has(3) { m.int_arg_in(args, 3, 0..=i64::MAX)? } else { i64::MAX };
    let (mut out, mut copied) = (String::new(), 0);
    for _ in 0..count {
        let m = caller.machine();
        let Some(found) = search.advance(m)? else { break };
        m.append(&m.str(search.text)[copied..found.start], &mut out)?;
        copied = found.end;
        let Some(template) = &template else {
            let found = search.current_match(m)?;
            let replacement = caller.call(with, &[found])?;
            append_result(caller.machine(), replacement, &mut out)?;
            continue;
        };
        for piece in template {
            match *piece {
                Piece::Text(ref text) => m.append(text, &mut out)?,
                Piece::Group(index) => m.append(
                    &m.str(search.text)[search.captures.get_group(index).map_or(0..0, |it| it.range())],
                    &mut out,
                )?,
            }
        }
    }
    let m = caller.machine();
    m.append(&m.str(search.text)[copied..], &mut out)?;
    m.adopt_string(out)
}

fn append_result(m: &Machine, replacement: Value, out: &mut String) -> Outcome<()> {
    let Value::String(text) = replacement else {
        let fault = Fault::new(Code::WrongType, "the function given to `re.replace` must give a string")
            .label(Part::Operand(2), format!("this gave {}", m.a_type(replacement.type_of())));
        return Err(fault.help("`str(x)` makes a string of any value").into());
    };
    m.append(&m.str(text), out)
}
