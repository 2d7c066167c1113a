//! Builds an editor's index of a file, however broken the file is.
//!
//! A file that does not parse is indexed as the parser repaired it, and the spans are then mapped back to the original.

use std::rc::Rc;
use std::sync::Arc;

use super::Session;
use super::build::{Build, FileWord, Repaired, Task, Unit};
use super::compile::Placements;
use crate::arithmetic::Integers;
use crate::diagnostics::patch_of;
use crate::frontend::{FrontEnd, Lowered, WordRule};
use crate::ids::Namespace;
use crate::index::Index;
use crate::ir::Script;
use crate::passes::constants::index_constants;
use crate::passes::index::index_names;
use crate::passes::optimise::Form;
use crate::passes::resolve::Placement;
use crate::source::{SourceFile, Span};

/// A repair may bring another mistake to light.
const MAX_REPAIRS: usize = 4;

pub struct IndexedFile {
    pub index: Index,
    /// The grammar that the file is read with.
    pub front_end: Rc<dyn FrontEnd>,
    pub word: Integers,
    pub is_repaired: bool,
}

impl Session {
    pub fn index(&mut self, file: &Arc<SourceFile>) -> IndexedFile {
        self.program.index = Some(Index::default());
        let plain = Unit::new(file.clone(), self.front_end.clone(), Namespace::MAIN);
        let unit = self.unit(file, self.front_end.clone(), Namespace::MAIN).unwrap_or(plain);
        let (front_end, mut build) = (unit.front_end.clone(), Build::new(Task::Index));
        let word = self.index_unit(unit, self.settings.word, &mut build).stated_word.unwrap_or(self.settings.word);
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
        IndexedFile {
            index,
            front_end,
            word,
            is_repaired: build.repaired.iter().any(|repaired| repaired.from.name == file.name),
        }
    }

    /// Errors are ignored here, because a check reports them.
    pub(super) fn index_unit(&mut self, mut unit: Unit, word: Integers, build: &mut Build) -> Script {
        let entities_before = self.entity_count();
        let Lowered { statements, word: stated, .. } = self.lower_repaired(&mut unit, word, build);
        // A type checker fills the index itself, as it lowers.
        let is_indexed = self.entity_count() > entities_before;
        let word = stated.map_or(FileWord::Inherited(word), |(stated, _)| FileWord::Stated(stated));
        let imports = self.load_imports(&statements, &unit, word.get(), build).unwrap_or_default();
        let first_variable = self.program.variables.len();
        let mut resolved = self.resolve(statements, &imports, &unit, word, Placements::Default).resolved;
        let own_variables = self.program.variables.len();
        let _ = self.link_libraries(&mut resolved, &unit, word.get(), build);
        self.program.variables.truncate(own_variables);
        if let Some(mut index) = self.program.index.take() {
            if !is_indexed {
                index_names(&resolved, &unit.file, first_variable, &self.program, &mut index);
            }
            if self.language.placement == Placement::ByName {
                for entity in index.entities.values_mut() {
                    entity.unseen_uses =
                        self.program.has_text(&entity.name).then_some("a string names it too, and may mean it");
                }
            }
            index_constants(&resolved.statements, word.get(), &mut index);
            self.program.index = Some(index);
        }
        self.optimise(resolved, &unit, word, Form::AsWritten)
    }

    fn entity_count(&self) -> usize {
        self.program.index.as_ref().map_or(0, |index| index.entities.len())
    }

    /// Applies the parser's repairs until the file parses. `unit` becomes the repaired file.
    fn lower_repaired(&mut self, unit: &mut Unit, word: Integers, build: &mut Build) -> Lowered {
        for _ in 0..MAX_REPAIRS {
            let lowered = self.lower(unit, WordRule::Unless(word));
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
