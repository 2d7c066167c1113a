//! Formats a script, with the grammar that it is written in.

use std::path::Path;
use std::sync::Arc;

use super::{Diagnostics, Session};
use crate::diagnostics::{Code, Diag, Diagnostic};
use crate::languages::is_grammar;
use crate::source::{Patch, SourceFile};

impl Session {
    /// The changes that put a script in the standard style.
    pub fn format(&mut self, file: &Arc<SourceFile>) -> Result<Patch, Diagnostics> {
        let unit = self.main_unit(file).map_err(|diags| self.diagnostics(diags))?;
        let is_other =
            unit.front_end.extras().is_some_and(|extras| extras.is_whole_language) || is_grammar(Path::new(&file.name));
        let Some(grammar) = unit.front_end.editable().filter(|_| !is_other) else {
            let diag = Diag::new(Code::WrongCall, format!("there is no formatter for the language of {}", file.name));
            let diag = diag.help("`ntlang fmt` formats NTLang, with or without overlays");
            return Err(vec![Diagnostic::unplaced(diag, Some(&file.name))]);
        };
        grammar.format(file, &unit.file).map_err(|diags| self.validated_diagnostics(diags, file))
    }
}
