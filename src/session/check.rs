//! Finds a file's errors and warnings without running it, and validates the fixes that they suggest.

use std::path::Path;
use std::sync::Arc;

use super::build::{Build, Built, Parsed, Task, Unit};
use super::compile::Placements;
use super::reclaim::Holder;
use super::{Diagnostics, Session};
use crate::arithmetic::Integers;
use crate::diagnostics::{Code, Diag, Suggestion};
use crate::frontend::WordRule;
use crate::ir::Script;
use crate::languages::definition::Echo;
use crate::languages::is_grammar;
use crate::passes::check::{Check, LastValue, Lints};
use crate::passes::optimise::Form;
use crate::passes::overflow::Evidence;
use crate::passes::writes::global_writes;
use crate::program::Hook;
use crate::source::SourceFile;
use crate::suggest::{cascades, comments, silencing, validation};

impl Session {
    /// The errors and warnings that can be found without running, for a run that would have this `echo`.
    pub fn check(&mut self, file: &Arc<SourceFile>, echo: Echo) -> Diagnostics {
        let diags = self.unsilenced_diags_in(file, echo);
        self.validated_diagnostics(diags, file)
    }

    /// The warnings that are worth showing before a run.
    pub fn silent_mistakes(&mut self, file: &Arc<SourceFile>, echo: Echo) -> Diagnostics {
        // A module that is loaded for a check is not fit to run.
        let modules = self.modules.clone();
        let mut diags = self.unsilenced_diags_in(file, echo);
        self.modules = modules;
        diags.retain(|diag| diag.code.is_silent_mistake());
        self.diagnostics(diags)
    }

    fn unsilenced_diags_in(&mut self, file: &Arc<SourceFile>, echo: Echo) -> Vec<Diag> {
        let mut diags = self.diags_in(file, echo);
        silencing::drop_allowed(&mut diags, &self.program.sources, |file| {
            self.front_end_at(file.whole()).tokens(&file.text)
        });
        diags
    }

    /// Checks a script or a grammar, as its name shows it to be.
    pub fn check_any(&mut self, file: &Arc<SourceFile>) -> Diagnostics {
        if is_grammar(Path::new(&file.name)) { self.check_grammar(file) } else { self.check(file, Echo::Script) }
    }

    fn diags_in(&mut self, file: &Arc<SourceFile>, echo: Echo) -> Vec<Diag> {
        let mut build = Build::new(Task::Check);
        let checked =
            self.main_unit(file).and_then(|unit| self.check_unit(&unit, self.settings.word, echo, &mut build));
        checked.err().unwrap_or(build.findings)
    }

    /// Adds what the checks find to `build`. The script that it returns is for the checks of the files that import it.
    pub(super) fn check_unit(&mut self, unit: &Unit, word: Integers, echo: Echo, build: &mut Build) -> Built<Script> {
        let grammars_warnings = self.run_grammars_checks(unit, build.task)?;
        let Parsed { statements, warnings, word } = self.parse_and_lower(unit, WordRule::Unless(word), build)?;
        let imports = self.load_imports(&statements, unit, word.get(), build)?;
        let mut resolved = self.resolve(statements, &imports, unit, word, Placements::Default).into_result()?;
        self.link_libraries(&mut resolved, unit, word.get(), build)?;

        build.findings.extend(warnings.into_iter().chain(grammars_warnings));
        let is_new_language = unit.front_end.extras().is_some_and(|extras| extras.is_whole_language);
        let lints = if is_new_language { Lints::Basic } else { self.language.lints };
        let last = if echo == Echo::Script { LastValue::Dropped } else { LastValue::Used };
        build.findings.extend(self.with_advisor(unit.file.whole(), |advisor| {
            let check = Check {
                advisor,
                lints,
                word: word.get(),
                placement: self.language.placement,
                mentions: &resolved.links,
            };
            check.run(&resolved.statements, unit.file.whole(), last)
        }));
        if self.program.hooks_at(unit.file.whole()).is_some_and(|hooks| hooks.get(Hook::Undefined).is_some()) {
            build.findings.retain(|diag| {
                diag.code != Code::UndefinedName || !diag.span().is_some_and(|at| unit.file.whole().contains(at))
            });
        }
        if self.has_default_word(build.stated_word.or(word.stated())) {
            let evidence =
                Evidence::Constants { writes: global_writes(&resolved.statements), named: Default::default() };
            build.findings.extend(self.overflows(&resolved.statements, echo, evidence));
        }
        Ok(self.optimise(resolved, unit, word, Form::AsWritten))
    }

    pub(super) fn validated_diagnostics(&mut self, diags: Vec<Diag>, file: &SourceFile) -> Diagnostics {
        let diags = self.validated(diags, file);
        self.diagnostics(diags)
    }

    fn validated(&mut self, mut diags: Vec<Diag>, file: &SourceFile) -> Vec<Diag> {
        let front_end = self.front_end_at(file.whole());
        comments::keep_comments(&mut diags, file, |text| front_end.tokens(text));
        let tokens = self.tokens_around(file.whole());
        validation::validate(&mut diags, file, &tokens, |text| {
            let fixed = self.program.sources.add(&file.name, text)?;
            let diags = self.diags_in(&fixed, Echo::Last);
            Some((fixed, diags))
        });
        cascades::demote_cascading(&mut diags, file, |text| front_end.tokens(text));
        diags
    }

    /// If `check` finds the same error, its validated suggestions are used. No other is applied automatically.
    pub(super) fn validate_after_run(&mut self, error: &mut Diag) {
        error.suggestions.iter_mut().for_each(Suggestion::demote);
        if let Some(file) = error.span().and_then(|span| self.program.sources.file(span)) {
            let front_end = self.front_end_at(file.whole());
            comments::keep_comments(std::slice::from_mut(error), file, |text| front_end.tokens(text));
        }
        let is_worth_it = |file: &&Arc<SourceFile>| !error.suggestions.is_empty() && !file.is_long();
        let Some(file) = error.span().and_then(|span| self.program.sources.file(span)).filter(is_worth_it).cloned()
        else {
            return;
        };
        self.as_chunk(|this| (this.take_suggestions(error, &file), Holder::None));
    }

    fn take_suggestions(&mut self, error: &mut Diag, file: &Arc<SourceFile>) {
        let found = self.diags_in(file, Echo::Script);
        let is_same =
            |other: &Diag| other.code == error.code && other.labels.iter().any(|&(span, _)| Some(span) == error.span());
        if found.iter().any(is_same)
            && let Some(same) = self.validated(found, file).into_iter().find(is_same)
        {
            error.suggestions = same.suggestions;
        }
    }
}
