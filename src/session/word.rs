//! Choosing and changing a session's integer type, and the overflow lint that runs when nobody has chosen one.

use foldhash::HashMap;

use super::build::{Build, Built, Compiled, Parsed, Purpose, Task, Unit};
use super::compile::Placements;
use super::{Diagnostics, Options, Session};
use crate::arithmetic::Integers;
use crate::diagnostics::{Code, Diag, Diagnostic, Level, message};
use crate::frontend::WordRule;
use crate::ids::{FunctionId, Symbol};
use crate::ir::{Expr, Script};
use crate::languages::definition::Echo;
use crate::passes::optimise::Form;
use crate::passes::overflow::{Evidence, Known, Lint, Use};
use crate::passes::resolve::Imports;
use crate::runtime::Value;
use crate::source::Span;

pub enum WordChoice {
    /// Nobody has chosen. The map has the exact values of the globals that overflowed the default type.
    Nobody(HashMap<Symbol, Known>),
    Made,
    /// The caller chose, and a script may not choose differently.
    Demanded,
}

impl WordChoice {
    pub fn of(options: &Options) -> Self {
        let is_default =
            options.chosen_word() == Integers::default() && options.language.definition().fixed_word.is_none();
        match options.integers {
            Some(_) => Self::Demanded,
            None if is_default => Self::Nobody(HashMap::default()),
            None => Self::Made,
        }
    }
}

impl Session {
    pub(super) fn has_default_word(&self, stated: Option<Integers>) -> bool {
        matches!(self.word_choice, WordChoice::Nobody(_)) && stated.is_none()
    }

    pub(super) fn word_conflict(&self, stated: Integers, place: Span, given: Integers, is_main: bool) -> Option<Diag> {
        let (message, help) = match self.word_choice {
            _ if stated == given => return None,
            _ if !is_main => (
                format!("this file is written for the word `{stated}`, but the program's is `{given}`"),
                message!("a run has one word; start the program with `word {stated}`, or leave this line out", stated),
            ),
            WordChoice::Demanded => (
                format!("this script is written for the word `{stated}`, but `{given}` was asked for"),
                "leave out `--word`, or make the two agree".into(),
            ),
            WordChoice::Nobody(_) | WordChoice::Made => return None,
        };
        Some(Diag::new(Code::BadWord, message).label(place, format!("it chooses `{stated}` here")).help(help))
    }

    /// The integer globals whose values in `word` would differ from their exact values.
    pub fn altered_by(&mut self, word: Integers) -> Vec<String> {
        let inexact =
            if let WordChoice::Nobody(globals) = &self.word_choice { globals.clone() } else { HashMap::default() };
        let last_value = self.language.last_value;
        self.look(|machine| {
            let is_altered = |&(name, value): &(Symbol, Value)| {
                let Some(number) = machine.integer(value) else { return false };
                let meant = inexact.get(&name).filter(|known| value == known.actual().into());
                let meant = meant.map_or(Some(&*number), Known::exact_integer);
                meant != Some(&word.wrapped_number(&number))
            };
            let names = machine.own_globals().filter(is_altered).map(|(name, _)| machine.program.name(name));
            names.filter(|name| Some(*name) != last_value).map(str::to_owned).collect()
        })
    }

    /// Wraps the integers that the session holds into `word`. Gives the names that could not be carried over.
    pub fn change_word(&mut self, word: Integers) -> Result<Vec<String>, Diagnostics> {
        if let WordChoice::Nobody(_) = self.word_choice {
            self.word_choice = WordChoice::Made;
        }
        let old = std::mem::replace(&mut self.settings.word, word);
        if old == word {
            return Ok(Vec::new());
        }
        let mut sources = std::mem::take(&mut self.compiled);
        let stale: Vec<_> = self.for_every_chunk(|this| {
            sources.iter_mut().filter(|source| source.word != word).flat_map(|source| this.recompile(source)).collect()
        });
        self.compiled = sources;
        // A module's globals were computed in the old type, so the next import runs it again.
        self.modules.clear();
        match self.change(|machine| machine.rewrap(old, &stale)) {
            Ok(names) => Ok(names.into_iter().map(|name| self.program.name(name).to_owned()).collect()),
            Err(halt) => self.ending(Err(halt)).map(|_| Vec::new()),
        }
    }

    /// Puts new functions in the places of a source's old ones, whose literals were read in another
    /// word. The two lay out their variables alike, so closures and objects go on working.
    /// Gives the functions that stay old, because the source does not fit the word.
    fn recompile(&mut self, source: &mut Compiled) -> Vec<FunctionId> {
        let word = self.settings.word;
        let Ok(Script { functions: new, .. }) = self.compile_functions(&source.unit, word) else {
            return source.functions.concat();
        };
        for (old, new) in source.functions.iter().flat_map(|old| old.iter().zip(&new)) {
            self.program.functions[old.0 as usize] = self.program.functions[new.0 as usize].clone();
        }
        source.word = word;
        source.functions.push(new);
        Vec::new()
    }

    /// Compiles a file for its functions alone. Its top level never runs, so its imports are not loaded.
    fn compile_functions(&mut self, unit: &Unit, word: Integers) -> Built<Script> {
        let mut build = Build::new(Task::Compile(Purpose::Run));
        let Parsed { statements, word, .. } = self.parse_and_lower(unit, WordRule::Always(word), &mut build)?;
        let mut resolved =
            self.resolve(statements, &Imports::default(), unit, word, Placements::Default).into_result()?;
        self.link_libraries(&mut resolved, unit, word.get(), &mut build)?;
        Ok(self.optimise(resolved, unit, word, Form::Simplified))
    }

    /// The overflow lint's first finding, after a script has run for [`Purpose::RunAndLint`].
    pub fn overflow_note(&mut self, script: &Script, echo: Echo) -> Option<Diagnostic> {
        let recorded = std::mem::take(&mut self.memory.recorded).into_iter().collect();
        let WordChoice::Nobody(globals) = &mut self.word_choice else { return None };
        let mut kept = std::mem::take(globals);
        let diags = self.overflows(&script.body.statements, echo, Evidence::Run { recorded, globals: &mut kept });
        self.word_choice = WordChoice::Nobody(kept);
        Some(Diagnostic::new(Diag { level: Level::Note, ..diags.into_iter().next()? }, &self.program.sources))
    }

    pub(super) fn overflows(&self, statements: &[Expr], echo: Echo, evidence: Evidence) -> Vec<Diag> {
        let format = self.settings.format;
        let mut lint = Lint { program: &self.program, library: &self.library, format, evidence, diags: Vec::new() };
        for (index, statement) in statements.iter().enumerate() {
            let is_shown = echo == Echo::Each || echo == Echo::Last && index + 1 == statements.len();
            lint.lint_use(statement, if is_shown { Use::Shown(format) } else { Use::Kept });
        }
        lint.diags
    }
}
