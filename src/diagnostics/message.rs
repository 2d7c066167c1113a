//! The texts of a diagnostic, kept in pieces until it is rendered.
//!
//! A grammar may spell the keywords its own way, and a diagnostic should follow it without touching what the user
//! wrote. A [`Message`] therefore knows which of its pieces are our own prose. If a grammar spells `var` as `sea`,
//! ``message!("declare it with `var {name}`", name = "var")`` is rendered as ``declare it with `sea var` ``.
//!
//! A string literal converts to prose, and a `String` to verbatim text. Use `format!` for a text that shows no
//! keyword, and [`message!`] for one that does.

use std::fmt::{self, Display};

use foldhash::HashMap;

/// The keywords that a grammar spells its own way, by their built-in spellings.
pub type KeywordSpellings = HashMap<String, String>;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Message {
    pieces: Vec<Piece>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Piece {
    /// Our own words. A keyword between backticks has its built-in spelling.
    Prose(&'static str),
    /// Text that is shown as it is, such as a name or a value.
    Verbatim(String),
}

/// Like `format!`, but the template stays prose and only the values are verbatim.
///
/// Each value is listed after the template, as `name` or as `name = expression`.
macro_rules! message {
    (@value $name:ident) => { $name };
    (@value $name:ident $value:expr) => { $value };
    ($template:literal $(, $name:ident $(= $value:expr)?)+ $(,)?) => {{
        // The compiler checks that the template and the names agree.
        let _ = || format!(concat!($template), $($name = ""),+);
        let values = [$((stringify!($name), $crate::diagnostics::message!(@value $name $($value)?).to_string())),+];
        $crate::diagnostics::Message::from_template($template, &values)
    }};
}
pub(crate) use message;

impl Message {
    /// The body of [`message!`].
    pub fn from_template(template: &'static str, values: &[(&str, String)]) -> Self {
        let mut pieces = Vec::new();
        let mut rest = template;
        while let Some(brace) = rest.find(['{', '}']) {
            let after = &rest[brace + 1..];
            let placeholder = values.iter().find_map(|(name, value)| {
                let tail = after.strip_prefix(name)?.strip_prefix('}')?;
                Some((value, tail))
            });
            if let Some((value, tail)) = placeholder {
                pieces.extend([Piece::Prose(&rest[..brace]), Piece::Verbatim(value.clone())]);
                rest = tail;
            } else {
                // A doubled brace stands for one.
                pieces.push(Piece::Prose(&rest[..=brace]));
                rest = &after[1..];
            }
        }
        pieces.push(Piece::Prose(rest));
        Self { pieces }
    }

    /// This message followed by another.
    pub fn then(mut self, next: impl Into<Message>) -> Self {
        self.pieces.extend(next.into().pieces);
        self
    }

    /// The length in bytes, with the built-in keywords.
    pub fn bytes(&self) -> usize {
        self.pieces.iter().map(|piece| piece.text().len()).sum()
    }

    /// The finished text, with the keywords of the prose spelt as `spellings` says.
    pub fn render(&self, spellings: &KeywordSpellings) -> String {
        // A hyphen joins words, so that a flag such as `--word` is not taken for a keyword.
        let ends_word = |character: char| !character.is_alphanumeric() && !"_-".contains(character);
        let mut text = String::new();
        let mut is_in_code = false;
        for piece in &self.pieces {
            let Piece::Prose(prose) = piece else {
                text.push_str(piece.text());
                continue;
            };
            for run in prose.split_inclusive(ends_word) {
                let (word, separator) = run.split_at(run.trim_end_matches(ends_word).len());
                match spellings.get(word) {
                    Some(spelling) if is_in_code => text.push_str(spelling),
                    _ => text.push_str(word),
                }
                text.push_str(separator);
                is_in_code ^= separator == "`";
            }
        }
        text
    }
}

impl Piece {
    fn text(&self) -> &str {
        match self {
            Piece::Prose(text) => text,
            Piece::Verbatim(text) => text,
        }
    }
}

impl From<&'static str> for Message {
    fn from(prose: &'static str) -> Self {
        Self { pieces: vec![Piece::Prose(prose)] }
    }
}

impl From<String> for Message {
    fn from(verbatim: String) -> Self {
        Self { pieces: vec![Piece::Verbatim(verbatim)] }
    }
}

/// The text with the built-in keywords.
impl Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.pieces.iter().try_for_each(|piece| formatter.write_str(piece.text()))
    }
}
