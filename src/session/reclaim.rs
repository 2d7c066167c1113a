//! Frees the code of past runs, so that a long-lived interpreter does not grow.
//!
//! A *chunk* is everything that one source adds to the program's tables. A chunk is live while the embedder holds
//! its script, or while one of its functions, objects or caught errors is reachable from a global.

use std::rc::{Rc, Weak};

use foldhash::HashSet;

use super::Session;
use crate::ids::{Namespace, Symbol};
use crate::ir::{Expr, Kind, Script};
use crate::program::Usage;
use crate::runtime::Value;
use crate::source::Span;

/// The least total weight of new chunks that triggers a pass. A chunk's weight is roughly its bytes of source.
const MIN_WEIGHT: usize = 32 << 10;
const WEIGHT_OF_A_CHUNK: usize = 64;
const HEAP_BYTES_PER_WEIGHT: usize = 64;

#[derive(Default)]
pub struct Chunks {
    all: Vec<Chunk>,
    new_weight: usize,
    /// The weight of what survived the last pass. Waiting for as much again amortises the cost of the passes.
    kept_weight: usize,
}

struct Chunk {
    usage: Usage,
    files: Vec<Span>,
    holder: Holder,
}

/// What keeps a chunk alive, apart from the globals.
pub enum Holder {
    None,
    Script(Weak<Script>),
    Session,
}

impl Chunk {
    fn weight(&self) -> usize {
        WEIGHT_OF_A_CHUNK + self.files.iter().map(|file| (file.end - file.start) as usize).sum::<usize>()
    }

    fn script(&self) -> Option<Rc<Script>> {
        if let Holder::Script(script) = &self.holder { script.upgrade() } else { None }
    }
}

impl Session {
    /// Runs `work`, and records everything that it adds to the program as one chunk.
    pub(super) fn as_chunk<T>(&mut self, work: impl FnOnce(&mut Self) -> (T, Holder)) -> T {
        let outer = self.program.usage.replace(Usage::default());
        self.program.sources.take_new();
        let (result, holder) = work(self);
        let usage = std::mem::replace(&mut self.program.usage, outer).unwrap_or_default();
        let chunk = Chunk { usage, files: self.program.sources.take_new(), holder };
        self.chunks.new_weight += chunk.weight();
        self.chunks.all.push(chunk);
        result
    }

    /// Runs `work`, and attributes what it adds to every chunk that has functions, since it may change any of them.
    pub(super) fn for_every_chunk<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.program.usage.replace(Usage::default());
        let result = work(self);
        let usage = std::mem::replace(&mut self.program.usage, outer).unwrap_or_default();
        for chunk in &mut self.chunks.all {
            if !chunk.usage.functions.is_empty() {
                chunk.usage.extend(&usage);
            }
        }
        result
    }

    /// Frees the dead chunks, if a pass is due. No value or diagnostic from an earlier run is valid afterwards.
    pub(super) fn reclaim(&mut self) {
        if self.chunks.new_weight <= MIN_WEIGHT.max(self.chunks.kept_weight) {
            return;
        }
        self.forget_unrun_modules();
        let reachable = self.look(|machine| machine.reachable_from_globals());
        let is_needed = |chunk: &Chunk| {
            matches!(chunk.holder, Holder::Session)
                || chunk.script().is_some()
                || chunk.usage.functions.iter().any(|function| reachable.functions.contains(function))
                || chunk.usage.shapes.iter().any(|shape| reachable.shapes.contains(shape))
                || chunk.files.iter().any(|file| reachable.offsets.range(file.start..=file.end).next().is_some())
        };
        let (kept, dropped): (Vec<Chunk>, Vec<Chunk>) =
            std::mem::take(&mut self.chunks.all).into_iter().partition(is_needed);
        let usage_of = |chunks: &[Chunk]| {
            let mut all = Usage::default();
            for chunk in chunks {
                all.extend(&chunk.usage);
            }
            all
        };
        let needed = usage_of(&kept);
        let mut spare = usage_of(&dropped);
        spare.remove(&needed);
        let program = &self.program;
        let globals = &self.memory.globals;
        let is_global =
            |name: &Symbol| program.namespace(*name) == Namespace::MAIN && globals[name.0 as usize] != Value::Unset;
        spare.symbols.retain(|name| !is_global(name));
        self.memory.release(&spare);
        self.program.release(&spare);
        self.forget_files(dropped.iter().flat_map(|chunk| &chunk.files).map(|file| file.start).collect());
        self.clear_field_caches(&needed, &kept);
        let held = self.change(|machine| machine.collect_now()) / HEAP_BYTES_PER_WEIGHT + self.program.symbol_count();
        self.chunks =
            Chunks { kept_weight: held + kept.iter().map(Chunk::weight).sum::<usize>(), all: kept, new_weight: 0 };
    }

    fn forget_files(&mut self, starts: HashSet<u32>) {
        self.program.sources.retain(|file| !starts.contains(&file.whole().start));
        let sources = &self.program.sources;
        let is_kept = |span: Span| sources.file(span).is_some();
        self.program.variables.retain(|variable| is_kept(variable.block));
        self.program.expansions.retain(|&(span, _)| is_kept(span));
        self.program.module_files.retain(|&span| is_kept(span));
        self.program.hooked_files.retain(|&(file, _)| is_kept(file));
        self.dialects.retain(|&(file, _)| is_kept(file));
        self.grammar_files.retain(|&file| is_kept(file));
        self.compiled.retain(|source| is_kept(source.unit.file.whole()));
    }

    /// Clears the inline caches of field accesses, since a freed shape's number may be reused.
    fn clear_field_caches(&self, needed: &Usage, kept: &[Chunk]) {
        let scripts: Vec<Rc<Script>> = kept.iter().filter_map(Chunk::script).collect();
        let bodies = needed.functions.iter().map(|&function| &self.program.function(function).body);
        let mut work: Vec<&Expr> =
            bodies.chain(scripts.iter().map(|script| &script.body)).flat_map(|body| &body.statements).collect();
        let mut modules = HashSet::default();
        while let Some(node) = work.pop() {
            match &node.kind {
                Kind::Field(field) => field.cache.clear(),
                Kind::Import(import)
                    if let Some(module) = import.module.as_ref().filter(|module| modules.insert(module.object)) =>
                {
                    work.extend(&module.script.body.statements)
                }
                Kind::Function(_) => continue,
                _ => {}
            }
            node.kind.for_each_child(|child| work.push(child));
        }
    }
}
