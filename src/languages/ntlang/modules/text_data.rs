//! What the modules that parse text have in common.

use std::ops::Range;

use crate::diagnostics::{Code, DataExcerpt, Message};
use crate::languages::ntlang::builtins::bytes::{Data, data_arg};
use crate::languages::ntlang::builtins::origins::{self, Fingerprint};
use crate::runtime::{Args, Fault, Machine, Outcome, Part};
use crate::source;

/// A text to parse, copied out of the heap so that the parser can allocate.
pub struct Document {
    pub text: String,
    /// The file that it was read from, if that is known.
    pub file: Option<String>,
}

impl Document {
    /// Reads the first argument: a string, or the bytes of a file in any encoding that `read_text` knows.
    pub fn of_argument(m: &mut Machine, args: Args) -> Outcome<Self> {
        let data = data_arg(m, args, 0)?;
        m.need_space(data.len().saturating_mul(2))?;
        let content = Fingerprint::of(&data);
        let text = match data {
            Data::Text(text) => text.trim_start_matches('\u{feff}').to_owned(),
            Data::Bytes(bytes) => source::decode(bytes.into_owned()).map_err(|source::NotText| {
                Fault::new(Code::BadData, "these bytes are not text")
                    .label(Part::Operand(0), "binary data")
                    .help("if they are compressed, unpack them first with the module `codec`")
            })?,
        };
        Ok(Self { text, file: origins::file_with(m, content) })
    }

    pub fn excerpt(&self, marked: Range<usize>, label: impl Into<String>) -> DataExcerpt {
        DataExcerpt::in_text(&self.text, marked, label).in_file(self.file.clone())
    }
}

/// The error for a `problem` in the first argument, which should be in this `format`.
pub fn bad_data(format: &str, problem: &str, excerpt: DataExcerpt, help: impl Into<Message>) -> Fault {
    Fault::new(Code::BadData, format!("bad {format} at {}: {problem}", excerpt.place()))
        .label(Part::Operand(0), format!("this is read as {format}"))
        .in_data(excerpt)
        .help(help)
}
