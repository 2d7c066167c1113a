//! Inlining: gives a call a copy of the small function that it names, which runs without a frame of its own.

use std::rc::Rc;

use foldhash::HashMap;

use crate::eval::specialise;
use crate::ids::Symbol;
use crate::ir::{Dispatch, Expr, Function, Hoisting, Inlined, Kind};
use crate::runtime::FRAME_SLOTS;

/// The most nodes that a small function has.
const SMALL: usize = 48;
/// The most nodes that are copied for one script.
const ALLOWANCE: usize = 1 << 16;

#[derive(Default)]
pub struct Inliner {
    candidates: HashMap<Symbol, (Rc<Function>, Summary)>,
    copied: usize,
}

/// A summary of code that can be inlined: it is small, and needs nothing of its function but frame slots.
#[derive(Default)]
struct Summary {
    nodes: usize,
    changed_slots: Vec<u32>,
    has_return: bool,
}

/// The global and the function of a top-level statement that declares one.
fn declared(statement: &Expr) -> Option<(Symbol, &Rc<Function>)> {
    let Kind::Declare(declare) = &statement.kind else { return None };
    match (&declare.variable.kind, &declare.value.as_ref()?.kind) {
        (Kind::Global(name), Kind::Function(function)) => Some((*name, function)),
        _ => None,
    }
}

/// Whether a statement declares a small function. Those are optimised first, so that all other code can inline them.
pub fn declares_small_function(statement: &Expr) -> bool {
    declared(statement).is_some_and(|(_, function)| Summary::of(&function.body.statements).is_some())
}

impl Inliner {
    /// Records the function that a statement declares as a candidate. The statement must have been optimised.
    pub fn learn(&mut self, statement: &Expr) {
        if let Some((name, function)) = declared(statement)
            && function.body.layout.shape.is_none()
            && let Some(summary) = Summary::of(&function.body.statements)
        {
            self.candidates.insert(name, (function.clone(), summary));
        }
    }

    /// Inlines a call if it can. The copy may use the frame's slots from `free` on. Returns the first slot that is
    /// still free.
    pub fn inline(&mut self, node: &mut Expr, free: u32) -> u32 {
        let (name, arguments, inlined) = match &mut node.kind {
            Kind::Call(call)
                if let (Kind::Global(name), [], false) = (&call.callee.kind, &*call.passing, call.is_tail) =>
            {
                (*name, &call.arguments, &mut call.inlined)
            }
            Kind::Invoke(invoke) if let Dispatch::Direct(name) = invoke.choice => {
                (name, &invoke.arguments, &mut invoke.inlined)
            }
            _ => return free,
        };
        let Some((function, summary)) = self.candidates.get(&name) else { return free };
        let has_room = (free + function.frame_size) as usize <= FRAME_SLOTS && self.copied <= ALLOWANCE;
        if arguments.len() != function.direct_count || !has_room {
            return free;
        }
        self.copied += summary.nodes;
        inlined.insert(Box::new(copy_for(arguments, function, summary, free))).own_slots.end
    }
}

fn copy_for(arguments: &[Expr], function: &Function, body: &Summary, free: u32) -> Inlined {
    let (given, mut evaluated) = (Summary::of(arguments), Vec::new());
    let keeps = |summary: &Summary, slot| !summary.changed_slots.contains(&slot);
    let parameter_slots =
        Vec::from_iter(arguments.iter().enumerate().map(|(position, argument)| match argument.kind {
            Kind::Local(_, slot)
                if keeps(body, position as u32) && given.as_ref().is_some_and(|given| keeps(given, slot)) =>
            {
                slot
            }
            _ => {
                evaluated.push(position);
                free + evaluated.len() as u32 - 1
            }
        }));
    let (parameters, first_local) = (parameter_slots.len() as u32, free + evaluated.len() as u32);
    let moved =
        |slot: u32| parameter_slots.get(slot as usize).copied().unwrap_or_else(|| first_local + slot - parameters);
    let mut copy = function.clone();
    copy.body.statements.iter_mut().for_each(|statement| move_slots(statement, &moved));
    let own_slots = free..moved(function.frame_size.max(parameters));
    let is_expression = copy.body.statements.len() == 1 && !body.has_return && body.changed_slots.is_empty();
    Inlined { function: copy, parameter_slots, evaluated, own_slots, is_expression }
}

fn move_slots(node: &mut Expr, moved: &impl Fn(u32) -> u32) {
    let inner = match &mut node.kind {
        Kind::Local(_, slot) => {
            *slot = moved(*slot);
            None
        }
        Kind::Store(slot, _) => {
            *slot = moved((*slot).into()) as u8;
            None
        }
        Kind::Call(call) => call.inlined.as_mut(),
        Kind::Invoke(invoke) => invoke.inlined.as_mut(),
        _ => None,
    };
    if let Some(inner) = inner {
        inner.parameter_slots.iter_mut().for_each(|slot| *slot = moved(*slot));
        inner.own_slots = moved(inner.own_slots.start)..moved(inner.own_slots.end);
        inner.function.body.statements.iter_mut().for_each(|statement| move_slots(statement, moved));
    }
    node.kind.for_each_child_mut(|child| move_slots(child, moved));
    node.set_specialisation(specialise(node));
}

impl Summary {
    fn of(code: &[Expr]) -> Option<Self> {
        let mut summary = Self::default();
        code.iter().all(|node| summary.add(node)).then_some(summary)
    }

    /// Adds a node to the summary, and returns whether the code can still be inlined.
    fn add(&mut self, node: &Expr) -> bool {
        use Kind::*;
        let mut inner = Option::None;
        match &node.kind {
            None | Bool(_) | Int(_) | Big(_) | Real(_) | Text(_) | Interpolation(_) | List(_) | Map(_) | New(_) => {}
            Global(_) | Local(..) | Unary(..) | Binary(..) | Logical(..) | Index(_) | Bits(_) | Field(_)
            | Member(_) => {}
            If(_) | Match(_) | InlineCall(..) => {}
            Return(_) => self.has_return = true,
            Block(block) if block.layout.shape.is_none() => {}
            Call(call) => inner = call.inlined.as_ref(),
            Invoke(invoke) => inner = invoke.inlined.as_ref(),
            Store(slot, _) => self.changed_slots.push((*slot).into()),
            Declare(declare) if declare.hoisting == Hoisting::InPlace => {}
            Assign(_) | Update(_) | Destructure(_) | Item => {}
            _ => return false,
        }
        if let Some(&Local(_, slot)) = node.write().map(|(target, _)| &target.replaced().kind) {
            self.changed_slots.push(slot);
        }
        self.nodes += 1;
        let mut is_small = self.nodes <= SMALL;
        node.kind.for_each_child(|child| is_small = is_small && self.add(child));
        is_small && inner.iter().flat_map(|inner| &inner.function.body.statements).all(|statement| self.add(statement))
    }
}
