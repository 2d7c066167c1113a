//! The pipeline, from a file's text to a script that is ready to run.

use std::sync::Arc;

use super::build::{Build, Built, Compiled, FileWord, Parsed, Purpose, Task, Unit};
use super::{Diagnostics, Scripts, Session};
use crate::ast;
use crate::diagnostics::Diag;
use crate::frontend::{Lowered, Request, WordRule};
use crate::ids::Namespace;
use crate::ir::Script;
use crate::passes::optimise::{self, Form};
use crate::passes::resolve::{self, FileContext, Imports, Placement, Resolution, Resolved};
use crate::passes::tail_calls::mark_tail_calls;
use crate::source::SourceFile;

/// Who decides where a file's variables may live.
#[derive(Clone, Copy)]
pub(super) enum Placements {
    /// The language, the same for every statement.
    Default,
    /// A view, which must find every variable by name.
    ForAView,
    /// The language's own optimiser, which may rewrite the AST so that it needs less.
    Optimised,
}

impl Session {
    /// The pipeline. Each step's result has a type of its own: [`Parsed`], then [`Resolved`], then [`Script`].
    pub(super) fn compile_unit(
        &mut self,
        unit: &Unit,
        rule: WordRule,
        purpose: Purpose,
        build: &mut Build,
    ) -> Built<Script> {
        self.run_grammars_checks(unit, build.task)?;
        let Parsed { statements, word, .. } = self.parse_and_lower(unit, rule, build)?;
        let imports = self.load_imports(&statements, unit, word.get(), build)?;
        let mut resolved = self.resolve(statements, &imports, unit, word, self.placements(purpose)).into_result()?;
        self.link_libraries(&mut resolved, unit, word.get(), build)?;
        let script = self.optimise(resolved, unit, word, self.form(purpose, unit, word));
        if purpose != Purpose::Observe {
            self.keep_for_recompiling(unit, word, &script);
        }
        Ok(script)
    }

    pub fn compile(&mut self, file: &Arc<SourceFile>, purpose: Purpose) -> Result<Script, Diagnostics> {
        self.compile_in(file, purpose, WordRule::Unless(self.settings.word))
    }

    /// Like [`Self::compile`], but `rule` says whether the file may choose its own integer type.
    pub fn compile_in(
        &mut self,
        file: &Arc<SourceFile>,
        purpose: Purpose,
        rule: WordRule,
    ) -> Result<Script, Diagnostics> {
        let mut build = Build::new(Task::Compile(purpose));
        self.main_unit(file)
            .and_then(|unit| self.compile_unit(&unit, rule, purpose, &mut build))
            .map_err(|diags| self.validated_diagnostics(diags, file))
    }

    pub(super) fn main_unit(&mut self, file: &Arc<SourceFile>) -> Built<Unit> {
        self.forget_unrun_modules();
        self.unit(file, self.front_end.clone(), Namespace::MAIN)
    }

    /// The two steps alternate: each statement is lowered as soon as it is parsed, so that its pairs can be freed.
    pub(super) fn parse_and_lower(&mut self, unit: &Unit, rule: WordRule, build: &mut Build) -> Built<Parsed> {
        let Lowered { statements, mut diags, word: stated, .. } = self.lower(unit, rule);
        let word = match (rule, stated) {
            (WordRule::Unless(given), Some((stated, span))) => {
                diags.extend(self.word_conflict(stated, span, given, unit.is_main()));
                FileWord::Stated(stated)
            }
            (WordRule::Unless(given) | WordRule::Always(given), _) => FileWord::Inherited(given),
        };
        if unit.is_main() {
            build.stated_word = word.stated();
        }
        let (errors, warnings): (Vec<_>, Vec<_>) = diags.into_iter().partition(Diag::is_error);
        if errors.is_empty() { Ok(Parsed { statements, warnings, word }) } else { Err(errors) }
    }

    pub(super) fn lower(&mut self, unit: &Unit, word: WordRule) -> Lowered {
        let (program, interrupt) = (&mut self.program, &self.settings.interrupt);
        unit.front_end.lower(&unit.file, Request { program, interrupt, word, namespace: unit.namespace })
    }

    pub(super) fn resolve(
        &mut self,
        mut statements: Vec<ast::Expr>,
        imports: &Imports,
        unit: &Unit,
        word: FileWord,
        placements: Placements,
    ) -> Resolution {
        let placements = match (placements, self.language.optimise) {
            (Placements::ForAView, _) => vec![Placement::ByName; statements.len()],
            (Placements::Optimised, Some(optimise)) => optimise(&mut statements, &mut self.program),
            _ => vec![self.language.placement; statements.len()],
        };
        let scoping = unit.front_end.extras().map(|extras| extras.scoping).unwrap_or_default();
        let file = FileContext { imports, namespace: unit.namespace, word: word.get(), scoping };
        resolve::resolve(statements.into_iter().zip(placements), file, &mut self.program)
    }

    pub(super) fn optimise(&mut self, mut resolved: Resolved, unit: &Unit, word: FileWord, form: Form) -> Script {
        if form != Form::AsWritten && self.scripts == Scripts::One && unit.is_main() {
            optimise::make_calls_positional(&mut resolved.statements, &self.program);
        }
        if let Some(which) = unit.tail_calls {
            mark_tail_calls(&mut resolved.statements, which);
        }
        let script = optimise::optimise(resolved, &mut self.program, word.get(), form);
        Script { start: unit.file.span(0..0), stated_word: word.stated(), ..script }
    }

    /// A language's optimiser reasons about the whole program, so it applies only if no later script can follow.
    fn placements(&self, purpose: Purpose) -> Placements {
        match (purpose, self.scripts) {
            (Purpose::Observe, _) => Placements::ForAView,
            (_, Scripts::One) => Placements::Optimised,
            (_, Scripts::Many) => Placements::Default,
        }
    }

    fn form(&self, purpose: Purpose, unit: &Unit, word: FileWord) -> Form {
        match purpose {
            Purpose::Observe => Form::AsWritten,
            Purpose::RunAndLint
                if unit.is_main() && self.language_name().is_none() && self.has_default_word(word.stated()) =>
            {
                Form::Recording
            }
            Purpose::RunAndLint | Purpose::Run => Form::Simplified,
        }
    }

    fn keep_for_recompiling(&mut self, unit: &Unit, word: FileWord, script: &Script) {
        if !script.functions.is_empty() {
            let unit = Unit { earlier_libraries: Vec::new(), ..unit.clone() };
            self.compiled.push(Compiled { unit, word: word.get(), functions: vec![script.functions.clone()] });
        }
    }
}
