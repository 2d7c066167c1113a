//! Gives every variable its slot, and writes the slots into the tree.

use super::{Found, Placement, Resolution};
use crate::ir::{Address, Kind, Location, Name};
use crate::program::{Program, Shape, Variable, VariableRole};

/// What a scope's children need to know of it.
#[derive(Clone, Copy, Default)]
struct Placed {
    /// The first frame slot that is free inside it. Sibling blocks share the slots from here on.
    next_slot: u32,
    /// How many heap scopes enclose a node inside it.
    heap_depth: u32,
    /// The function body whose frame it uses.
    frame: Option<usize>,
}

impl Found<'_> {
    pub(super) fn lay_out(mut self, program: &mut Program, placement: Placement, resolution: &mut Resolution) {
        let mut homes = vec![Location::Frame(0); self.bindings.len()];
        let mut placed: Vec<Placed> = Vec::with_capacity(self.scopes.len());
        for index in 0..self.scopes.len() {
            let outer = self.scopes[index].parent.map_or(Placed::default(), |parent| placed[parent]);
            let inner = self.place_scope(index, outer, placement, &mut homes, program);
            let frame_size = inner.frame.and_then(|body| self.scopes[body].frame_size.as_deref_mut());
            let frame_size = frame_size.unwrap_or(&mut resolution.frame_size);
            *frame_size = inner.next_slot.max(*frame_size);
            placed.push(inner);
        }

        let first_variable = program.variables.len();
        program.variables.extend(self.bindings.iter().map(|binding| {
            let scope = &self.scopes[binding.scope];
            let role = if scope.is_object { VariableRole::Field } else { binding.role };
            Variable { name: binding.name.symbol, declared: binding.name.span, block: scope.span, role }
        }));

        let hops = |from: usize, to: usize| placed[from].heap_depth - placed[to].heap_depth;
        for mention in self.mentions {
            let Some(&nearest) = mention.bindings.first() else { continue };
            let binding = &self.bindings[nearest];
            let symbol = binding.name.symbol;
            mention.node.kind = match homes[nearest] {
                Location::Frame(slot) => Kind::Local(symbol, slot),
                Location::Heap(slot) => {
                    Kind::Captured(symbol, Address { hops: hops(mention.scope, binding.scope), slot })
                }
                Location::Global(name) => Kind::Global(name),
            };
            let name = Name { symbol, span: mention.node.span() };
            resolution.links.extend(mention.bindings.iter().map(|index| (name, first_variable + index)));
        }
        for (this, here, function) in self.selves {
            *this = Some(hops(here, function));
        }
    }

    fn place_scope(
        &mut self,
        index: usize,
        outer: Placed,
        placement: Placement,
        homes: &mut [Location],
        program: &mut Program,
    ) -> Placed {
        let scope = &mut self.scopes[index];
        let (frame, first_slot) =
            if scope.frame_size.is_some() { (Some(index), 0) } else { (outer.frame, outer.next_slot) };
        let mut next_slot = first_slot + scope.parameters as u32;
        let mut names = Vec::new();
        for (position, (&name, &binding)) in scope.bindings.iter().enumerate() {
            let arrives_at = (position < scope.parameters).then_some(first_slot + position as u32);
            homes[binding] = if self.bindings[binding].is_captured || scope.is_object || placement == Placement::ByName
            {
                scope.layout.captured_parameters.extend(arrives_at);
                names.push(name);
                Location::Heap(names.len() as u32 - 1)
            } else {
                Location::Frame(arrives_at.unwrap_or_else(|| {
                    next_slot += 1;
                    next_slot - 1
                }))
            };
        }
        let is_on_heap = !names.is_empty() || scope.is_object || scope.makes_closures;
        scope.layout.first_slot = first_slot;
        scope.layout.shape = is_on_heap.then(|| {
            program.add_shape(Shape { owner: scope.owner, namespace: self.namespace, names, ..Shape::default() })
        });
        Placed { next_slot, heap_depth: outer.heap_depth + u32::from(is_on_heap), frame }
    }
}
