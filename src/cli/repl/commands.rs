//! The `:` commands.

use std::path::{Path, PathBuf};

use super::{Next, Repl, Step, show};
use crate::cli::args::{BASES, WIDTHS, choice};
use crate::cli::input::Origin;
use crate::cli::{Failure, SUCCESS, explain, print};
use crate::diagnostics::{Code, words};
use crate::host;
use crate::inspect::{Format, Inspection, Section, completions, describe_globals};
use crate::languages::definition::Echo;
use crate::runtime::Presentation;

struct ColonCommand {
    name: &'static str,
    argument: &'static str,
    doc: &'static str,
    run: fn(&mut Repl, &str) -> Step,
}

const COMMANDS: [ColonCommand; 8] = [
    ColonCommand {
        name: "help",
        argument: "[NAME]",
        doc: "this list, or what a name or an error code means",
        run: Repl::help,
    },
    ColonCommand { name: "env", argument: "", doc: "the variables that you have defined", run: Repl::env },
    ColonCommand { name: "load", argument: "FILE", doc: "run a file, and keep what it defines", run: Repl::load },
    ColonCommand {
        name: "base",
        argument: "[2|10|16]",
        doc: "show or set the base of printed integers",
        run: Repl::base,
    },
    ColonCommand {
        name: "width",
        argument: "[4|8|16|32|64]",
        doc: "show or set how many bits are printed",
        run: Repl::width,
    },
    ColonCommand { name: "bits", argument: "EXPR", doc: "an integer in every base, with a ruler", run: Repl::bits },
    ColonCommand {
        name: "ast",
        argument: "EXPR",
        doc: "the tree of an expression, without running it",
        run: Repl::ast,
    },
    ColonCommand { name: "quit", argument: "", doc: "leave; so does Ctrl-D", run: |_, _| Ok(Next::Leave(SUCCESS)) },
];

pub fn names() -> Vec<&'static str> {
    COMMANDS.map(|command| command.name).into()
}

impl Repl {
    /// `line` is what follows the `:`.
    pub(super) fn command(&mut self, line: &str) -> Step {
        let (name, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let is_short_for = |command: &&ColonCommand| name.len() == 1 && name != "b" && command.name.starts_with(name);
        match COMMANDS.iter().find(|command| command.name == name || is_short_for(command)) {
            Some(command) if argument.is_empty() && command.argument.starts_with(char::is_uppercase) => {
                Err(Failure::wrong_call(
                    &format!("`:{}` needs more", command.name),
                    &format!("write `:{} {}`", command.name, command.argument),
                ))
            }
            Some(command) => (command.run)(self, argument.trim()),
            None => {
                let guess = words::nearest(name, COMMANDS.iter().map(|command| command.name));
                let help =
                    guess.map_or("`:help` lists the commands".to_owned(), |name| format!("did you mean `:{name}`?"));
                Err(Failure::wrong_call(&format!("there is no command {}", words::code(&format!(":{name}"))), &help))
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
            (.., Some(command)) => describe(command),
            _ if Code::from_id(topic).is_some() => explain::text(Some(topic))?,
            _ => {
                let guess = words::did_you_mean(topic, completions(&mut session, &[]).iter().map(String::as_str));
                let help = guess.unwrap_or("Tab on an empty line lists every name".to_owned());
                return Err(Failure::wrong_call(&format!("there is no help on {}", words::code(topic)), &help));
            }
        })
    }

    fn env(&mut self, _: &str) -> Step {
        let lines = describe_globals(&mut self.session.borrow_mut());
        show(if lines.is_empty() { "nothing is defined yet".to_owned() } else { lines.join("\n") })
    }

    fn load(&mut self, path: &str) -> Step {
        let origin = Origin::File(typed_path(path));
        self.execute(&origin.name(), origin.read_from(&self.process)?, Echo::Script)
    }

    fn base(&mut self, word: &str) -> Step {
        let base = &mut self.session.borrow_mut().settings.format.base;
        if !word.is_empty() {
            *base = choice(&BASES, word)
                .ok_or_else(|| Failure::wrong_call("base must be 2, 10, or 16", "write `:base 16`, for instance"))?;
        }
        show(BASES.iter().filter(|(_, known)| known == base).map(|(name, _)| format!("base {name}")).collect())
    }

    fn width(&mut self, word: &str) -> Step {
        let settings = &mut self.session.borrow_mut().settings;
        if !word.is_empty() {
            let bits = choice(&WIDTHS, word).map(|width| width as u32).filter(|bits| *bits <= settings.word.bits());
            let wrong = || {
                Failure::wrong_call(
                    "width must be 4, 8, 16, 32, or 64, and fit the word",
                    "for 64, start with `ntlang --word 64`",
                )
            };
            settings.format.bits = bits.ok_or_else(wrong)?;
        }
        show(format!("width {}", settings.format.bits))
    }

    fn bits(&mut self, text: &str) -> Step {
        let usual = std::mem::replace(&mut self.session.borrow_mut().settings.presentation, Presentation::EveryBase);
        let step = self.evaluate(text);
        self.session.borrow_mut().settings.presentation = usual;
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

/// A path as it was typed, or as Tab completes it: in quotes, with `\` before a space, or from `~`.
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
