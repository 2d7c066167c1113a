//! From a file's text to a script, or to what `check` has to say of it.

use std::path::Path;
use std::sync::Arc;

use super::build::{Build, Built, Compiled, Goal, Purpose, Unit};
use super::reclaim::Holder;
use super::{Diagnostics, Scripts, Session};
use crate::arithmetic::Integers;
use crate::diagnostics::{Diag, Suggestion};
use crate::frontend::{Lowered, Request, WordRule};
use crate::ids::Namespace;
use crate::ir::{Expr, Script};
use crate::languages::definition::Echo;
use crate::languages::is_grammar;
use crate::passes::check::{Check, LastValue};
use crate::passes::optimise::{self, Form};
use crate::passes::overflow::Evidence;
use crate::passes::resolve::{self, Placement, Resolution};
use crate::passes::writes::global_writes;
use crate::source::SourceFile;
use crate::suggest::{cascades, validation};

impl Session {
    pub fn compile(&mut self, file: &Arc<SourceFile>, purpose: Purpose) -> Result<Script, Diagnostics> {
        self.compile_in(file, purpose, WordRule::Unless(self.settings.word))
    }

    /// `rule` says whether a word that the file states counts.
    pub fn compile_in(
        &mut self,
        file: &Arc<SourceFile>,
        purpose: Purpose,
        rule: WordRule,
    ) -> Result<Script, Diagnostics> {
        self.build_main(file, rule, &mut Build::new(Goal::Compile(purpose)))
            .map_err(|diags| self.validated_diagnostics(diags, file))
    }

    /// The errors and warnings that can be found without running, for a run that would have this `echo`.
    pub fn check(&mut self, file: &Arc<SourceFile>, echo: Echo) -> Diagnostics {
        let diags = self.diags_in(file, echo);
        self.validated_diagnostics(diags, file)
    }

    /// Checks a script or a grammar, as its name shows it to be.
    pub fn check_any(&mut self, file: &Arc<SourceFile>) -> Diagnostics {
        if is_grammar(Path::new(&file.name)) { self.check_grammar(file) } else { self.check(file, Echo::Script) }
    }

    fn diags_in(&mut self, file: &Arc<SourceFile>, echo: Echo) -> Vec<Diag> {
        let mut build = Build::new(Goal::Check(echo));
        self.build_main(file, WordRule::Unless(self.settings.word), &mut build).err().unwrap_or(build.findings)
    }

    fn validated_diagnostics(&mut self, diags: Vec<Diag>, file: &SourceFile) -> Diagnostics {
        let diags = self.validated(diags, file);
        self.diagnostics(diags)
    }

    fn validated(&mut self, mut diags: Vec<Diag>, file: &SourceFile) -> Vec<Diag> {
        validation::validate(&mut diags, file, |text| {
            let mended = self.program.sources.add(&file.name, text)?;
            let errors = self.diags_in(&mended, Echo::Script).into_iter().filter(Diag::is_error).collect();
            Some((mended, errors))
        });
        cascades::demote_cascading(&mut diags, file);
        diags
    }

    /// An error that `check` would have found gets the suggestions that it would have made. No other is sure.
    pub(super) fn validate_after_run(&mut self, error: &mut Diag) {
        error.suggestions.iter_mut().for_each(Suggestion::demote);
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

    fn build_main(&mut self, file: &Arc<SourceFile>, rule: WordRule, build: &mut Build) -> Built<Script> {
        self.forget_unrun_modules();
        let unit = self.unit(file, self.front_end.clone(), Namespace::MAIN)?;
        self.build(unit, rule, build)
    }

    pub(super) fn build(&mut self, unit: Unit, rule: WordRule, build: &mut Build) -> Built<Script> {
        let (is_main, earlier_libraries) =
            (unit.namespace == Namespace::MAIN, std::mem::take(&mut build.earlier_libraries));
        let (WordRule::Unless(given) | WordRule::Always(given)) = rule;
        if build.goal == Goal::Survey {
            return Ok(self.survey_unit(unit, given, build));
        }
        let (interrupt, namespace) = (&self.settings.interrupt, unit.namespace);
        let request = Request { program: &mut self.program, interrupt, word: rule, namespace };
        let Lowered { mut statements, mut diags, word: stated, .. } = unit.front_end.lower(&unit.file, request);
        let stated = stated.filter(|_| matches!(rule, WordRule::Unless(_)));
        diags.extend(stated.and_then(|(stated, place)| self.word_conflict(stated, place, given, is_main)));
        let (errors, warnings): (Vec<_>, Vec<_>) = diags.into_iter().partition(Diag::is_error);
        if !errors.is_empty() {
            return Err(errors);
        }
        let stated_word = stated.map(|(word, _)| word);
        let word = stated_word.unwrap_or(given);
        build.stated_word = build.stated_word.or(stated_word.filter(|_| is_main));
        if build.goal != Goal::Recompile {
            self.load_imports(&mut statements, &unit.file, word, build)?;
        }
        let placements = self.placements(&mut statements, build.goal);
        let resolution = resolve::resolve(&mut statements, &mut self.program, namespace, placements);
        if !resolution.diags.is_empty() {
            return Err(resolution.diags);
        }
        statements.splice(..0, earlier_libraries);
        self.link_libraries(&mut statements, &unit, word, build)?;
        let is_left_alone = self.is_word_left_alone(build.stated_word.or(stated_word));
        let form = match build.goal {
            Goal::Check(echo) => {
                let echo = if is_main { echo } else { Echo::Script };
                build.findings.extend(warnings);
                build.findings.extend(self.findings(&statements, &unit, &resolution, word, echo));
                if is_left_alone {
                    let evidence =
                        Evidence::Constants { writes: global_writes(&statements), named: Default::default() };
                    build.findings.extend(self.surprises(&statements, echo, evidence));
                }
                return Ok(unit.unprepared(statements, stated_word));
            }
            Goal::Compile(Purpose::Observe) => Form::AsWritten,
            Goal::Compile(Purpose::RunAndLint) if is_main && is_left_alone => Form::Recording,
            Goal::Compile(_) | Goal::Recompile | Goal::Survey => Form::Simplified,
        };
        let start = unit.file.span(0..0);
        let script = optimise::optimise(statements, resolution.frame_size, &mut self.program, word, form);
        if form != Form::AsWritten && !script.functions.is_empty() {
            self.compiled.push(Compiled { unit, word, functions: vec![script.functions.clone()] });
        }
        Ok(Script { start, stated_word, ..script })
    }

    /// Where each statement's variables may live. A language may rewrite the statements, to need less.
    fn placements(&mut self, statements: &mut [Expr], goal: Goal) -> Vec<Placement> {
        match (goal, self.language.optimise) {
            (Goal::Compile(Purpose::Observe), _) => vec![Placement::ByName; statements.len()],
            (Goal::Compile(_), Some(optimise)) if self.scripts == Scripts::One => {
                optimise(statements, &mut self.program)
            }
            _ => vec![self.language.placement; statements.len()],
        }
    }

    fn findings(
        &self,
        statements: &[Expr],
        unit: &Unit,
        resolution: &Resolution,
        word: Integers,
        echo: Echo,
    ) -> Vec<Diag> {
        let last = if echo == Echo::Script { LastValue::Dropped } else { LastValue::Used };
        let check = Check::new(&self.program, &self.library, word, self.language.placement, &resolution.links);
        check.run(statements, unit.file.whole(), last)
    }
}
