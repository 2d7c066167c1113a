//! Finds what a file's names mean, be it ever so broken.
//!
//! A file that does not parse is surveyed as the parser repaired it, and the places are then moved back.

use std::rc::Rc;
use std::sync::Arc;

use super::Session;
use super::build::{Build, Goal, Repaired, Unit};
use crate::arithmetic::Integers;
use crate::diagnostics::patch_of;
use crate::frontend::{FrontEnd, Lowered, Request, WordRule};
use crate::ids::Namespace;
use crate::index::Index;
use crate::ir::Script;
use crate::passes::constants::note_constants;
use crate::passes::index::survey;
use crate::passes::resolve::{self, Placement};
use crate::source::{SourceFile, Span};

/// A repair may bring another mistake to light.
const MOST_REPAIRS: usize = 4;

pub struct Survey {
    pub index: Index,
    /// The grammar that the file is read with, and its word.
    pub front_end: Rc<dyn FrontEnd>,
    pub word: Integers,
    pub is_repaired: bool,
}

impl Session {
    pub fn survey(&mut self, file: &Arc<SourceFile>) -> Survey {
        self.program.index = Some(Index::default());
        let plain = Unit { file: file.clone(), front_end: self.front_end.clone(), namespace: Namespace::MAIN };
        let unit = self.unit(file, self.front_end.clone(), Namespace::MAIN).unwrap_or(plain);
        let (front_end, mut build) = (unit.front_end.clone(), Build::new(Goal::Survey));
        let word = self.survey_unit(unit, self.settings.word, &mut build).stated_word.unwrap_or(self.settings.word);
        let mut index = self.program.index.take().unwrap_or_default();
        for Repaired { from, patch, to } in build.repaired.iter().rev() {
            let range = |span: Span| to.whole().contains(span).then(|| to.range(span));
            let moved = |span| match range(span) {
                // The file itself goes by its very start.
                Some(range) if range == (0..0) => from.span(range),
                Some(range) => from.span(patch.back_range(range)),
                None => span,
            };
            index =
                index.moved(moved, |span| range(span).is_none_or(|range| !patch.wrote(&range)).then(|| moved(span)));
        }
        Survey {
            index,
            front_end,
            word,
            is_repaired: build.repaired.iter().any(|repaired| repaired.from.name == file.name),
        }
    }

    pub(super) fn survey_unit(&mut self, mut unit: Unit, word: Integers, build: &mut Build) -> Script {
        let known = self.program.index.as_ref().map_or(0, |index| index.entities.len());
        let Lowered { mut statements, word: stated, .. } = self.lower_repaired(&mut unit, word, build);
        let binds_own_names = self.program.index.as_ref().is_some_and(|index| index.entities.len() > known);
        let stated_word = stated.map(|(word, _)| word);
        let word = stated_word.unwrap_or(word);
        // What is wrong is for `check` to say.
        let _ = self.load_imports(&mut statements, &unit.file, word, build);
        let first_variable = self.program.variables.len();
        let placements = std::iter::repeat(self.language.placement);
        let links = resolve::resolve(&mut statements, &mut self.program, unit.namespace, placements).links;
        let own_variables = self.program.variables.len();
        let _ = self.link_libraries(&mut statements, &unit, word, build);
        self.program.variables.truncate(own_variables);
        if let Some(mut index) = self.program.index.take() {
            if !binds_own_names {
                survey(&statements, &unit.file, &links, first_variable, &self.program, &mut index);
            }
            for entity in index.entities.values_mut().filter(|_| self.language.placement == Placement::ByName) {
                entity.unseen_uses =
                    self.program.has_text(&entity.name).then_some("a string names it too, and may mean it");
            }
            note_constants(&statements, word, &mut index);
            self.program.index = Some(index);
        }
        unit.unprepared(statements, stated_word)
    }

    fn lower_repaired(&mut self, unit: &mut Unit, word: Integers, build: &mut Build) -> Lowered {
        for _ in 0..MOST_REPAIRS {
            let (program, interrupt) = (&mut self.program, &self.settings.interrupt);
            let request = Request { program, interrupt, word: WordRule::Unless(word), namespace: unit.namespace };
            let lowered = unit.front_end.lower(&unit.file, request);
            if lowered.repairs.is_empty() {
                return lowered;
            }
            let patch = patch_of(&lowered.repairs, &unit.file);
            let Some(to) = self.program.sources.add(&unit.file.name, patch.apply(&unit.file.text)) else { break };
            build.repaired.push(Repaired { from: std::mem::replace(&mut unit.file, to.clone()), patch, to });
        }
        Lowered::default()
    }
}
