//! Finds the functions, shapes and source offsets that are reachable from the globals.

use std::collections::BTreeSet;

use foldhash::HashSet;

use super::caught::CaughtFrames;
use super::{Machine, Value};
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
        let mut errors = Vec::new();
        for container in self.reachable(globals.iter().copied()) {
            reachable.functions.extend(functions(&self.parts(container)));
            let Value::Object(scope) = container else { continue };
            reachable.shapes.insert(scopes.shape(scope));
            errors.extend(scopes.errors.get(&scope));
        }
        let labelled = errors.iter().flat_map(|error| &error.diag.labels).map(|&(span, _)| span);
        let calls = CaughtFrames::distinct(errors.iter().map(|error| &error.caught_frames)).map(|frame| frame.call);
        reachable.offsets.extend(labelled.chain(calls).map(|span| span.start));
        reachable
    }
}
