//! Chooses the grammar that a file is read with, and words its diagnostics for that grammar.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::build::{Build, Built, Task, Unit};
use super::modules::Named;
use super::{Diagnostics, Session, WordChoice};
use crate::diagnostics::{Basis, Code, Diag, Diagnostic, Subject, words};
use crate::frontend::{Editable, FrontEnd};
use crate::host::{FileAccess, directories};
use crate::ids::Namespace;
use crate::languages::{Language, is_grammar};
use crate::runtime::{NameUse, Value, unknown_name};
use crate::source::{SourceFile, Span};

const WHAT_TEMPLATES_SEE: &str =
    "a template sees the built-ins and `//! @library`, and never the names of the script or of another template";

impl Session {
    /// Lays grammars over the one in use, for every file from now on. A language with a fixed grammar ignores them.
    pub fn overlay(&mut self, grammars: &[Arc<SourceFile>]) -> Result<(), Diagnostics> {
        self.front_end = self.overlaid(self.front_end.clone(), grammars, 0).map_err(|diags| self.diagnostics(diags))?;
        self.modules_front_end = self.front_end.clone();
        self.adopt_grammars_word()
    }

    /// Starts in the word that the grammar chooses, so that its library is compiled only once.
    fn adopt_grammars_word(&mut self) -> Result<(), Diagnostics> {
        match (self.front_end.extras().and_then(|extras| extras.word), &self.word_choice) {
            (None, _) | (_, WordChoice::Demanded) => Ok(()),
            (Some((word, _)), _) => self.change_word(word).map(drop),
        }
    }

    /// Loads the first grammar that claims the extension of `program`, unless a grammar or a language has been chosen.
    pub fn adopt_language_of(&mut self, program: &Path) -> Result<(), Diagnostics> {
        let is_open =
            self.front_end.extras().is_none() && Language::claiming(program).is_none() && !is_grammar(program);
        let (Some(extension), true) = (program.extension(), is_open && self.settings.files >= FileAccess::Read) else {
            return Ok(());
        };
        for path in directories::grammars_for(program) {
            let real_path = self.source_files.real_path(&path).unwrap_or_default();
            let Ok(grammar) = self.read_named(&Named { path, real_path, place: Span::default() }) else { continue };
            let claimed = self.front_end.editable().map_or(Vec::new(), |editable| editable.extensions_of(&grammar));
            if claimed.iter().any(|own| extension.eq_ignore_ascii_case(own)) {
                return self.overlay(&[grammar]);
            }
        }
        Ok(())
    }

    /// The warnings on a grammar, if a script that is read with it has an error.
    pub(super) fn warnings_that_may_explain(&self, diags: &[Diag]) -> Vec<Diag> {
        let first_error = diags.iter().find(|diag| diag.is_error() && !diag.code.is_about_grammar());
        let grammar = first_error
            .and_then(Diag::span)
            .and_then(|place| self.dialects.iter().rfind(|(file, _)| file.contains(place)));
        grammar.and_then(|(_, front_end)| front_end.extras()).map_or(Vec::new(), |extras| extras.warnings.clone())
    }

    /// Reads grammar files, and lays them over the one in use.
    pub fn overlay_files(&mut self, paths: &[PathBuf]) -> Result<(), Diagnostics> {
        let read = |path: &PathBuf| {
            let real_path = self.source_files.real_path(path).unwrap_or_default();
            self.read_named(&Named { path: path.clone(), real_path, place: Span::default() })
        };
        let unplaced = |diag| Diagnostic::unplaced(Diag { labels: Vec::new(), help: None, ..diag }, None);
        let grammars = paths
            .iter()
            .map(read)
            .collect::<Built<Vec<_>>>()
            .map_err(|diags| Vec::from_iter(diags.into_iter().map(unplaced)))?;
        self.overlay(&grammars)
    }

    /// Loads the grammars that a file names, for all later sources except modules. Returns the rest of the file.
    pub fn adopt_syntax(&mut self, file: &Arc<SourceFile>) -> Result<Arc<SourceFile>, Diagnostics> {
        let unit = self.unit(file, self.front_end.clone(), Namespace::MAIN).map_err(|diags| self.diagnostics(diags))?;
        if !Rc::ptr_eq(&std::mem::replace(&mut self.front_end, unit.front_end), &self.front_end) {
            self.adopt_grammars_word()?;
        }
        Ok(unit.file)
    }

    /// Lays `grammars` over `under`. `bytes` is the size of the source that is to be parsed.
    fn overlaid(
        &mut self,
        under: Rc<dyn FrontEnd>,
        grammars: &[Arc<SourceFile>],
        bytes: usize,
    ) -> Built<Rc<dyn FrontEnd>> {
        match under.editable().filter(|editable| !grammars.is_empty() || editable.is_better_loaded(bytes)) {
            Some(editable) => {
                self.grammar_files.extend(grammars.iter().map(|file| file.whole()));
                editable.overlaid(grammars, &mut self.program)
            }
            None => Ok(under),
        }
    }

    /// The compilation unit for a file: its grammar is `under`, overlaid with any that the file names.
    pub(super) fn unit(
        &mut self,
        file: &Arc<SourceFile>,
        under: Rc<dyn FrontEnd>,
        namespace: Namespace,
    ) -> Built<Unit> {
        let (mut grammars, heading) = (Vec::new(), under.editable().and_then(|editable| editable.heading(file)));
        for (path, place) in heading.iter().flat_map(|heading| &heading.grammars) {
            grammars.push(self.read_named(&self.find_beside(file, path, *place)?)?);
        }
        let front_end = self.overlaid(under, &grammars, file.text.len())?;
        if front_end.extras().is_some() {
            self.dialects.push((file.whole(), front_end.clone()));
        }
        Ok(Unit::new(heading.map_or(file.clone(), |heading| Arc::new(heading.rest)), front_end, namespace))
    }

    /// Checks a grammar, its templates and its library, without running any of them.
    pub fn check_grammar(&mut self, file: &Arc<SourceFile>) -> Diagnostics {
        let diags = self.overlaid(self.front_end.clone(), std::slice::from_ref(file), 0).and_then(|front_end| {
            let Some(extras) = front_end.extras() else {
                return Ok(Vec::new());
            };
            let mut build = Build::new(Task::Check);
            let word = extras.word.map_or(self.settings.word, |(word, _)| word);
            let (_, defined) = self.libraries(extras, word, &mut build)?;
            let exists = |name| defined.contains(&name) || self.library.initial(name, &self.program) != Value::Unset;
            let missing = extras.free_names.iter().filter(|name| !exists(name.symbol));
            let missing = missing.map(|&name| {
                let diag = unknown_name(name, NameUse::Read, &self.program, self.library.vocabulary).diag;
                let diag =
                    self.with_advisor(name.span, |advisor| advisor.advise_on_name(diag, name, NameUse::Read, &exists));
                if diag.did_you_mean().is_some() { diag } else { diag.help(WHAT_TEMPLATES_SEE) }
            });
            Ok(missing.chain(build.findings).chain(extras.warnings.iter().cloned()).collect())
        });
        self.diagnostics(diags.unwrap_or_else(|errors| errors))
    }

    /// The grammar of the file that holds `place`, if the user has edited it.
    fn edited_grammar_at(&self, place: Span) -> Option<&dyn Editable> {
        let (_, front_end) = self.dialects.iter().rfind(|(file, _)| file.contains(place))?;
        front_end.editable()
    }

    /// Renders a diagnostic with the keywords of the grammar that its file was read with.
    pub(super) fn render(&self, diag: Diag) -> Diagnostic {
        let mut diag = self.in_users_terms(diag);
        let grammar = diag.span().and_then(|place| self.edited_grammar_at(place));
        let Some(spellings) = grammar.and_then(Editable::keyword_spellings) else {
            return Diagnostic::new(diag, &self.program.sources);
        };
        // A built-in keyword that the grammar has replaced is free for the program to use as a name.
        let is_users_name = |text: &str| self.program.find(text).is_some();
        for suggestion in &mut diag.suggestions {
            for change in &mut suggestion.changes {
                let word = change.text.trim();
                if let Some(spelling) = spellings.get(word)
                    && !(suggestion.basis == Basis::Spelling && is_users_name(word))
                {
                    change.text = change.text.replace(word, spelling);
                }
            }
        }
        Diagnostic::with_keywords(diag, &self.program.sources, spellings)
    }

    /// Moves a diagnostic onto the user's own source, notes the rule that it came through, and words it for the grammar.
    fn in_users_terms(&self, mut diag: Diag) -> Diag {
        if let Some(mut opaque) = self.without_library(&diag) {
            let is_engines_help = opaque.help.is_some();
            let grammar = opaque.span().and_then(|place| self.edited_grammar_at(place)).filter(|_| is_engines_help);
            grammar.into_iter().for_each(|grammar| grammar.restate(&mut opaque));
            return opaque;
        }
        let is_in_grammar = |span: Span| self.grammar_files.iter().any(|file| file.contains(span));
        if diag.span().is_some_and(is_in_grammar)
            && !diag.code.is_about_grammar()
            && let Some(frame) = diag.frames.iter().find(|frame| frame.is_call() && !is_in_grammar(frame.call))
        {
            diag.labels.insert(0, (frame.call, "this failed in the grammar's library".into()));
        }
        let Some(place) = diag.span() else { return diag };
        if let Some(grammar) = self.edited_grammar_at(place) {
            grammar.restate(&mut diag);
        }
        let is_from_template =
            matches!(&diag.subject, Some(Subject::Name(name)) if name != self.program.sources.text(place));
        if diag.code == Code::UndefinedName
            && is_from_template
            && self.program.expansions.iter().any(|(span, _)| *span == place)
        {
            diag = diag.help(WHAT_TEMPLATES_SEE);
        }
        let is_marked = |span: Span| diag.labels.iter().any(|&(labelled, _)| labelled == span);
        let through = |wanted: &dyn Fn(Span) -> bool| self.program.expansions.iter().find(|(span, _)| wanted(*span));
        match through(&|span| span == place).or_else(|| through(&is_marked)) {
            Some(&(_, rule)) => {
                // These suggestions were made for the template's text, which is not in this file.
                diag.suggestions.retain(|suggestion| suggestion.basis != Basis::Help);
                diag.label(rule, format!("through the rule {}", words::code(self.program.sources.text(rule))))
            }
            None => diag,
        }
    }
}
