//! Views of a program: how it is parsed, and how the one real evaluator runs it.

mod dot;
mod json;
mod layout;
mod outline;
mod recorder;
mod svg;
mod text;
mod trace;

use std::io::{self, Write};
use std::sync::Arc;

pub use trace::{Detail, trace};

use crate::diagnostics::words;
use crate::eval::Observer;
use crate::host::Host;
use crate::languages::definition::{Echo, Notation};
use crate::parse::tokens::TokenKind;
use crate::runtime::{Caller, Value};
use crate::session::{Diagnostics, Ending, Purpose, Session};
use crate::source::{Position, SourceFile};
use outline::Row;
use recorder::Recorder;

/// A section of `ntlang inspect`'s output. They are printed in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    Source,
    Tokens,
    Pairs,
    Ast,
    Value,
    Env,
}

impl Section {
    pub const ALL: [Section; 6] = [Self::Source, Self::Tokens, Self::Pairs, Self::Ast, Self::Value, Self::Env];

    pub fn name(self) -> &'static str {
        match self {
            Self::Source => "source",
            Self::Tokens => "tokens",
            Self::Pairs => "pairs",
            Self::Ast => "ast",
            Self::Value => "value",
            Self::Env => "env",
        }
    }

    pub fn is_tree(self) -> bool {
        matches!(self, Self::Pairs | Self::Ast | Self::Env)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
    Dot,
    Svg,
}

struct TokenRow {
    kind: String,
    text: String,
    position: Position,
}

enum Content {
    Source,
    Tokens(Vec<TokenRow>),
    Tree(Vec<Row>, Notation),
    /// What the program printed, and its value if it got to the end.
    Value {
        output: String,
        value: Option<String>,
    },
}

/// The sections that could be made, and the errors that stopped the rest.
pub struct Inspection {
    file: Arc<SourceFile>,
    is_bare: bool,
    sections: Vec<(Section, Content)>,
    pub outcome: Result<(), Diagnostics>,
}

impl Inspection {
    /// Runs the program only if the value or the environments are `wanted`.
    pub fn new(session: &mut Session, file: Arc<SourceFile>, wanted: &[Section], host: Host) -> Self {
        let is_bare = wanted.iter().all(|section| *section == wanted[0]);
        let mut inspection = Self { file, is_bare, sections: Vec::new(), outcome: Ok(()) };
        inspection.outcome = inspection.fill(session, wanted, host);
        inspection
    }

    fn fill(&mut self, session: &mut Session, wanted: &[Section], mut host: Host) -> Result<(), Diagnostics> {
        let file = &self.file;
        let mut add = |section, content: &mut dyn FnMut() -> Content| {
            self.sections.extend(wanted.contains(&section).then(|| (section, content())));
        };
        let reaches = |first: Section| wanted.iter().any(|section| *section >= first);
        add(Section::Source, &mut || Content::Source);
        let file = &session.adopt_syntax(file)?;
        add(Section::Tokens, &mut || Content::Tokens(tokens(session, file)));
        if !reaches(Section::Pairs) {
            return Ok(());
        }
        add(Section::Pairs, &mut || {
            Content::Tree(outline::of_pairs(session.front_end.pairs(file), file), Notation::Indented)
        });
        let script = session.compile(file, Purpose::Observe)?;
        let notation = session.language.notation;
        let mut rows = outline::of_script(&script, session, file);
        let own_tree = || session.hidden_libraries().and(session.front_end.editable()?.syntax_tree(file));
        add(Section::Ast, &mut || {
            Content::Tree(
                own_tree().map_or_else(|| rows.clone(), |tree| outline::of_syntax_tree(&tree, file)),
                notation,
            )
        });
        if !reaches(Section::Value) {
            return Ok(());
        }
        let (mut recorder, mut output) = (Recorder::default(), Captured::default());
        let observer = wanted.contains(&Section::Env).then_some::<&mut dyn Observer>(&mut recorder);
        let ending = session.run(&script, Host { output: &mut output, ..host.reborrow() }, Echo::Never, observer);
        let (format, quoting) = (session.settings.format, session.language.echoes.quoting());
        let value = match ending {
            Ok(Ending::Finished(value)) => {
                let own_text = session.text_in_own_language(value);
                Some(own_text.unwrap_or_else(|| session.look(|machine| machine.text_of(value, format, quoting))))
            }
            _ => None,
        };
        add(Section::Value, &mut || Content::Value {
            output: String::from_utf8_lossy(&output.0).into_owned(),
            value: value.clone(),
        });
        rows.iter_mut().for_each(|row| row.visits = row.node.map(|node| recorder.take_visits(node)));
        add(Section::Env, &mut || Content::Tree(std::mem::take(&mut rows), notation));
        ending.map(drop)
    }

    /// A picture shows the last tree among the sections.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let tree = self.sections.iter().rev().find_map(|(_, content)| match content {
            Content::Tree(rows, _) => Some(rows),
            _ => None,
        });
        match (format, tree) {
            (Format::Text, _) => text::write(self, out),
            (Format::Json, _) => json::write(self, out),
            (Format::Dot, Some(rows)) => dot::write(rows, out),
            (Format::Svg, Some(rows)) => svg::write(rows, out),
            (_, None) => Ok(()),
        }
    }
}

/// The program's output, held back until its section is printed.
#[derive(Default)]
struct Captured(Vec<u8>);

impl Write for Captured {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const MOST: usize = 64 << 20;
        if self.0.len() + bytes.len() > MOST {
            return Err(io::Error::other("it is past the limit of 64 mebibytes that `inspect` keeps"));
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Whether a program could mention this global. Methods, for one, are kept under names that it could not.
pub fn can_be_named(global: &str) -> bool {
    !global.contains([' ', '(', '['])
}

/// A value cut short, as its language prints it, and with integers as the user chose to see them.
fn preview(evaluator: &mut dyn Caller, value: Value) -> String {
    match evaluator.text_in_own_language(value) {
        Ok(Some(text)) => shortened(&text),
        _ => {
            let machine = evaluator.machine();
            machine.preview(value, machine.settings.format)
        }
    }
}

/// A value's text as one short line that is safe to print.
pub fn shortened(text: &str) -> String {
    words::printable(&words::shorten(text, 60))
}

fn tokens(session: &Session, file: &SourceFile) -> Vec<TokenRow> {
    let mut next = Position { line: 1, column: 1 };
    let rows = session.front_end.tokens(&file.text).into_iter().filter_map(|token| {
        let (text, position) = (&file.text[token.range()], next);
        for character in text.chars() {
            next = if character == '\n' {
                Position { line: next.line + 1, column: 1 }
            } else {
                Position { column: next.column + 1, ..next }
            };
        }
        let kind = match token.kind {
            TokenKind::Space => return None,
            TokenKind::Open | TokenKind::Close => "bracket".to_owned(),
            other => format!("{other:?}").to_lowercase(),
        };
        Some(TokenRow { kind, text: text.to_owned(), position })
    });
    rows.collect()
}
