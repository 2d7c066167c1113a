//! Finds the functions, shapes and source offsets that are reachable from the globals.

use std::collections::BTreeSet;

use foldhash::HashSet;

use super::{Machine, RuntimeError, Value};
use crate::ids::{FunctionId, ShapeId};

#[derive(Default)]
pub struct Reachable {
    pub functions: HashSet<FunctionId>,
    pub shapes: HashSet<ShapeId>,
    /// The source offsets that the diagnostics of caught errors point to.
    pub offsets: BTreeSet<u32>,
}

impl Machine<'_> {
    pub fn reachable_from_globals(&self) -> Reachable {
        let globals = &self.memory.globals;
        let scopes = &self.memory.heap.scopes;
        let mut reachable = Reachable::default();
        let functions =
            |values: &[Value]| {
                Vec::from_iter(values.iter().filter_map(|value| {
                    if let Value::Closure(closure) = value { Some(closure.function()) } else { None }
                }))
            };
        reachable.functions.extend(functions(globals));
        for container in self.reachable(globals.iter().copied()) {
            reachable.functions.extend(functions(&self.parts(container)));
            let Value::Object(scope) = container else { continue };
            reachable.shapes.insert(scopes.shape(scope));
            if let Some(RuntimeError { diag, .. }) = scopes.errors.get(&scope) {
                let marked =
                    diag.labels.iter().map(|&(span, _)| span).chain(diag.frames.iter().map(|frame| frame.call));
                reachable.offsets.extend(marked.map(|span| span.start));
            }
        }
        reachable
    }
}
