//! The REPL's `:` commands.

use std::path::{Path, PathBuf};

use super::names::{completions, describe_globals};
use super::{Next, Repl, Step, change_word, show};
use crate::arithmetic::UnknownWord;
use crate::cli::input::Origin;
use crate::cli::{Failure, explain, print, terminal};
use crate::diagnostics::{Code, Diag, words};
use crate::frontend::WordRule;
use crate::host::{self, FileAccess};
use crate::inspect::{Format, Inspection, Section};
use crate::languages::definition::Echo;
use crate::runtime::{Part, Presentation, Radix, Settings, checked_width, denied};
use crate::source::Span;

struct ColonCommand {
    name: &'static str,
    argument: &'static str,
    doc: &'static str,
    run: fn(&mut Repl, &str) -> Step,
}

const COMMANDS: [ColonCommand; 9] = [
    ColonCommand {
        name: "help",
        argument: "[NAME]",
        doc: "this list, or what a name, a keyword, a topic or an error code means",
        run: Repl::help,
    },
    ColonCommand { name: "env", argument: "", doc: "the variables that you have defined", run: Repl::env },
    ColonCommand { name: "load", argument: "FILE", doc: "run a file, and keep what it defines", run: Repl::load },
    ColonCommand {
        name: "base",
        argument: "[2|8|10|16]",
        doc: "show or set the base of printed integers",
        run: Repl::base,
    },
    ColonCommand {
        name: "width",
        argument: "[BITS|all]",
        doc: "show or set how many bits are printed",
        run: Repl::width,
    },
    ColonCommand {
        name: "word",
        argument: "[i32|u8|big|...]",
        doc: "show or set the kind of integers",
        run: Repl::word,
    },
    ColonCommand {
        name: "bits",
        argument: "[EXPR]",
        doc: "an integer in every base, with a ruler; alone, turns that on or off",
        run: Repl::bits,
    },
    ColonCommand {
        name: "ast",
        argument: "EXPR",
        doc: "the tree of an expression, without running it",
        run: Repl::ast,
    },
    ColonCommand { name: "quit", argument: "", doc: "leave; so does Ctrl-D", run: |_, _| Ok(Next::Leave) },
];

pub fn names() -> Vec<&'static str> {
    COMMANDS.map(|command| command.name).into()
}

impl Repl {
    /// Runs a command. `line` is the text after the `:`.
    pub(super) fn command(&mut self, line: &str) -> Step {
        let (name, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        // A command can be abbreviated to its first letter, except that `b` could mean `base` or `bits`.
        let is_short_for = |command: &&ColonCommand| name.len() == 1 && name != "b" && command.name.starts_with(name);
        match COMMANDS.iter().find(|command| command.name == name || is_short_for(command)) {
            Some(command) if argument.is_empty() && command.argument.starts_with(char::is_uppercase) => {
                Err(Failure::usage(
                    &format!("`:{}` needs more", command.name),
                    &format!("write `:{} {}`", command.name, command.argument),
                ))
            }
            Some(command) => (command.run)(self, argument.trim()),
            None => {
                let guess = words::nearest(name, COMMANDS.iter().map(|command| command.name));
                let help =
                    guess.map_or("`:help` lists the commands".to_owned(), |name| format!("did you mean `:{name}`?"));
                Err(Failure::usage(&format!("there is no command {}", words::code(&format!(":{name}"))), &help))
            }
        }
    }

    fn help(&mut self, topic: &str) -> Step {
        let mut session = self.session.borrow_mut();
        let describe = |command: &ColonCommand| {
            format!("{:<24}{}\n", format!(":{} {}", command.name, command.argument), command.doc)
        };
        let own = describe_globals(&mut session).into_iter().find(|line| line.starts_with(&format!("{topic} = ")));
        let command = COMMANDS.iter().find(|command| command.name == topic.trim_start_matches(':'));
        show(match (own, session.library.find(topic), command) {
            _ if topic.is_empty() => {
                let last_value = session.language.last_value.map(|name| format!(" `{name}` is the last value."));
                COMMANDS.iter().map(describe).collect::<String>()
                    + "\nTab completes names, and Ctrl-C stops a running entry."
                    + &last_value.unwrap_or_default()
            }
            (Some(line), ..) => line,
            (_, Some((_, builtin)), _) => format!("{}: {}", builtin.signature(), builtin.doc),
            _ if let Some(module) = session.library.find_module(topic) => {
                let members = module.members.iter().map(|member| format!("\n  {}: {}", member.signature(), member.doc));
                format!("{}: {}{}", module.name, module.doc, members.collect::<String>())
            }
            (.., Some(command)) => describe(command),
            _ if let Some(section) = (session.language.manual)(topic) => explain::plain(section),
            _ if Code::from_id(topic).is_some() => explain::text(Some(topic))?,
            _ => {
                let guess = words::did_you_mean(topic, completions(&mut session, &[]).iter().map(String::as_str));
                let help = guess.unwrap_or("Tab on an empty line lists every name".to_owned());
                return Err(Failure::usage(&format!("there is no help on {}", words::code(topic)), &help));
            }
        })
    }

    fn env(&mut self, _: &str) -> Step {
        let lines = describe_globals(&mut self.session.borrow_mut());
        show(if lines.is_empty() { "nothing is defined yet".to_owned() } else { lines.join("\n") })
    }

    fn load(&mut self, path: &str) -> Step {
        if self.session.borrow().settings.files == FileAccess::Denied {
            let diag = denied("load other files", Part::Whole).at_span(Span::default()).diag;
            return Err(Failure::unplaced(Diag { labels: Vec::new(), ..diag }, None));
        }
        let origin = Origin::File(typed_path(path));
        let text = origin.read_text(&self.process, &[])?;
        let file = self.session.borrow_mut().add_source(&origin.name(), text).map_err(Failure::in_program)?;
        let word = self.session.borrow().settings.word;
        self.run(&file, Echo::Script, WordRule::Unless(word))
    }

    fn base(&mut self, number: &str) -> Step {
        let base = &mut self.session.borrow_mut().settings.format.base;
        if !number.is_empty() {
            let wrong = || Failure::usage("base must be 2, 8, 10, or 16", "write `:base 16`, for instance");
            *base = number.parse().ok().and_then(Radix::of).ok_or_else(wrong)?;
        }
        show(format!("base {}", *base as u32))
    }

    fn width(&mut self, number: &str) -> Step {
        let Settings { format, word, .. } = &mut self.session.borrow_mut().settings;
        match number {
            "" => {}
            "all" => format.width = None,
            _ => {
                format.width = Some(
                    checked_width(number.parse().unwrap_or(0), *word, Part::Whole).map_err(Failure::wrong_setting)?,
                )
            }
        }
        show(format.bits(*word).map_or("width all".to_owned(), |bits| format!("width {bits}")))
    }

    fn word(&mut self, name: &str) -> Step {
        let mut session = self.session.borrow_mut();
        if !name.is_empty() {
            let wrong = |unknown: UnknownWord| {
                Failure::usage(&format!("{} is not a word", words::code(name)), &unknown.to_string())
            };
            if session.language.fixed_word.is_some() {
                return Err(Failure::usage("this language has no choice of word", "leave out `--lang`"));
            }
            change_word(&mut session, name.parse().map_err(wrong)?)?;
        }
        show(format!("word {}", session.settings.word))
    }

    fn bits(&mut self, text: &str) -> Step {
        let usual = std::mem::replace(&mut self.session.borrow_mut().settings.presentation, terminal::bits_view());
        let (step, after) = match (text, usual) {
            ("", Presentation::OneBase) => return show("bits on".to_owned()),
            ("", _) => (show("bits off".to_owned()), Presentation::OneBase),
            _ => (self.evaluate(text), usual),
        };
        self.session.borrow_mut().settings.presentation = after;
        step
    }

    fn ast(&mut self, text: &str) -> Step {
        let name = self.next_name();
        let mut session = self.session.borrow_mut();
        let file = session.add_source(&name, text.to_owned()).map_err(Failure::in_program)?;
        let inspection = host::isolated(|host| Inspection::new(&mut session, file, &[Section::Ast], host));
        print(|out| inspection.write(Format::Text, out))?;
        inspection.outcome.map(|()| Next::Prompt).map_err(Failure::in_program)
    }
}

/// Interprets a typed or Tab-completed path, which may be quoted, have `\` before a space, or start with `~`.
fn typed_path(typed: &str) -> PathBuf {
    let plain = typed.trim_matches(['"', '\'']);
    if Path::new(plain).exists() {
        return plain.into();
    }
    let unescaped = rustyline::completion::unescape(plain, Some('\\').filter(|_| cfg!(unix)));
    match unescaped.strip_prefix("~/").zip(std::env::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None => unescaped.as_ref().into(),
    }
}
