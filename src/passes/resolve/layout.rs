//! Gives every local variable a slot, either in its function's frame or in a scope on the heap.

use foldhash::HashMap;

use super::scopes::{Binding, Scope, ScopeKind, Scopes};
use super::{NodeKey, Placement, Resolved};
use crate::ids::{Namespace, Symbol};
use crate::ir::{Address, Layout};
use crate::program::{Program, Shape, Variable, VariableRole};

/// What the nodes of one top-level statement need to know about its variables.
#[derive(Default)]
pub struct Slots {
    /// For each node that uses or declares a local variable, where that lives.
    pub variables: HashMap<NodeKey, Slot>,
    /// For each node that opens a scope, the layout of the scope.
    pub layouts: HashMap<NodeKey, Layout>,
    /// For each function, the number of slots in its frame.
    pub frame_sizes: HashMap<NodeKey, u32>,
    /// For each `this` inside a function, how many heap scopes out its object is.
    pub hops_to_this: HashMap<NodeKey, u32>,
}

#[derive(Clone, Copy)]
pub enum Slot {
    Frame(u32),
    Heap(Address),
}

/// What the scopes inside a scope need to know about it.
#[derive(Clone, Copy, Default)]
struct Surroundings {
    /// The first frame slot that is free. Sibling blocks share the slots from here on.
    next_slot: u32,
    /// How many heap scopes enclose a node.
    heap_depth: u32,
    /// The function whose frame is in use, or `None` at the top level.
    function: Option<NodeKey>,
}

/// Also records the variables in `program`, and the top level's frame size and the links in `resolved`.
pub fn assign_slots(
    found: Scopes,
    placement: Placement,
    namespace: Namespace,
    program: &mut Program,
    resolved: &mut Resolved,
) -> Slots {
    let mut slots = Slots::default();
    let mut allocator =
        Allocator { bindings: &found.bindings, placement, slots: vec![Slot::Frame(0); found.bindings.len()] };
    let mut insides: Vec<Surroundings> = Vec::with_capacity(found.scopes.len());
    for scope in &found.scopes {
        let outside = scope.parent.map_or(Surroundings::default(), |parent| insides[parent]);
        let (layout, inside) = allocator.lay_out(scope, outside, namespace, program);
        let frame_size = match inside.function {
            Some(function) => slots.frame_sizes.entry(function).or_default(),
            None => &mut resolved.frame_size,
        };
        *frame_size = inside.next_slot.max(*frame_size);
        slots.layouts.insert(scope.node, layout);
        insides.push(inside);
    }

    let first_variable = program.variables.len();
    program.variables.extend(found.bindings.iter().map(|binding| {
        let scope = &found.scopes[binding.scope];
        let role = if scope.is_object { VariableRole::Field } else { binding.role };
        Variable { name: binding.name.symbol, declared: binding.name.span, block: scope.span, role }
    }));

    let hops = |from: usize, to: usize| insides[from].heap_depth - insides[to].heap_depth;
    slots.variables.reserve(found.references.len());
    for reference in &found.references {
        let Some(&nearest) = reference.bindings.first() else { continue };
        let mut slot = allocator.slots[nearest];
        if let Slot::Heap(address) = &mut slot {
            address.hops = hops(reference.scope, found.bindings[nearest].scope);
        }
        slots.variables.insert(reference.node, slot);
        resolved.links.extend(reference.bindings.iter().map(|index| (reference.name, first_variable + index)));
    }
    for this in &found.uses_of_this {
        slots.hops_to_this.insert(this.node, hops(this.scope, this.object));
    }
    slots
}

struct Allocator<'a> {
    bindings: &'a [Binding],
    placement: Placement,
    /// The slot of each binding, as its own scope sees it.
    slots: Vec<Slot>,
}

impl Allocator<'_> {
    fn lay_out(
        &mut self,
        scope: &Scope,
        outside: Surroundings,
        namespace: Namespace,
        program: &mut Program,
    ) -> (Layout, Surroundings) {
        let (function, first_slot, owner) = match scope.kind {
            ScopeKind::FunctionBody { name } => (Some(scope.node), 0, name),
            ScopeKind::Block => (outside.function, outside.next_slot, None),
        };
        let mut layout = Layout { first_slot, ..Layout::default() };
        let mut next_slot = first_slot + scope.parameter_count as u32;
        let mut heap_names: Vec<Symbol> = Vec::new();
        for (position, (&name, &binding)) in scope.bindings.iter().enumerate() {
            // An argument always arrives in the frame, even if it then moves to the heap.
            let argument_slot = (position < scope.parameter_count).then_some(first_slot + position as u32);
            let needs_heap =
                self.bindings[binding].is_captured || scope.is_object || self.placement == Placement::ByName;
            self.slots[binding] = if needs_heap {
                layout.captured_parameters.extend(argument_slot);
                heap_names.push(name);
                Slot::Heap(Address { hops: 0, slot: heap_names.len() as u32 - 1 })
            } else if let Some(slot) = argument_slot {
                Slot::Frame(slot)
            } else {
                next_slot += 1;
                Slot::Frame(next_slot - 1)
            };
        }
        let mut heap_depth = outside.heap_depth;
        if !heap_names.is_empty() || scope.is_object || scope.makes_closures {
            layout.shape = Some(program.add_shape(Shape { owner, namespace, names: heap_names, ..Shape::default() }));
            heap_depth += 1;
        }
        (layout, Surroundings { next_slot, heap_depth, function })
    }
}
