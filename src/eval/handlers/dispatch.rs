//! Turns the [table](super::table) into an array of functions, which a node's handler number indexes.

use crate::eval::{Evaluator, Flow, Mode};
use crate::ir::{Expr, NodeId, Specialisation};

/// Handler 0 is the plain visitor, and handler 1 is [`record_value`]. The table's handlers follow.
pub const RECORDER: usize = 1;
pub const FIRST_IN_TABLE: usize = 2;

pub type HandlerFn<M> = fn(&mut Evaluator<M>, &Expr) -> Flow;

pub struct Handler<M> {
    pub fits: fn(&Expr) -> bool,
    pub run: HandlerFn<M>,
}

/// The handlers for one kind of node. Grouping them keeps the search for a node's handler short.
pub struct Group<M: 'static> {
    pub covers: fn(&Expr) -> bool,
    pub handlers: &'static [Handler<M>],
}

/// The array has a function for every number that a node's header can hold, so indexing it needs no bounds check.
pub const fn functions<M: Mode>(mut groups: &[Group<M>]) -> [HandlerFn<M>; Specialisation::MAX_HANDLERS] {
    let visit: HandlerFn<M> = |evaluator, node| evaluator.dispatch(node);
    let mut functions = [visit; Specialisation::MAX_HANDLERS];
    functions[RECORDER] = record_value;
    let mut number = FIRST_IN_TABLE;
    // A `const fn` cannot use `for`.
    while let [group, later_groups @ ..] = groups {
        let mut handlers = group.handlers;
        while let [handler, later_handlers @ ..] = handlers {
            functions[number] = handler.run;
            number += 1;
            handlers = later_handlers;
        }
        groups = later_groups;
    }
    functions
}

fn record_value<M: Mode>(evaluator: &mut Evaluator<M>, node: &Expr) -> Flow {
    let value = evaluator.dispatch(node)?;
    evaluator.machine.memory.recorded.push((NodeId::of(node), value.constant()));
    Ok(value)
}
