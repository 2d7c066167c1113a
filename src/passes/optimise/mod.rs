//! The optimiser, which is the last pass before a run. It always numbers the functions, lists those to hoist and guards
//! deep trees. Unless a view is watching, it also simplifies the tree, inlines small functions and chooses handlers.

mod arguments;
mod inline;
mod jump_tables;
mod simplify;

use std::rc::Rc;

use super::resolve::Resolved;
use crate::arithmetic::Integers;
use crate::eval::{RECORD_VALUE, specialise};
use crate::ids::FunctionId;
use crate::ir::{Block, Expr, Hoisting, Kind, Location, Script, Specialisation};
use crate::program::Program;
use crate::source::Span;
use crate::stack;
pub use arguments::make_calls_positional;
use inline::{Inliner, declares_small_function};

/// How many levels the evaluator may descend between two looks at its native stack.
const LEVELS_PER_GUARD: u32 = 64;

/// Whether the tree may be changed into a cheaper one that does the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    AsWritten,
    Simplified,
    /// Only loops and functions are simplified. The rest records its values, for the overflow lint.
    Recording,
}

pub fn optimise(resolved: Resolved, program: &mut Program, word: Integers, form: Form) -> Script {
    let Resolved { statements, frame_size, .. } = resolved;
    let mut body = Block::new(Vec::new(), statements);
    let mut pass = Pass { program, word, form, functions: Vec::new(), inliner: Inliner::default() };
    let top = Position { level: 1, may_repeat: false, frame_size };
    let (small, others): (Vec<_>, Vec<_>) =
        body.statements.iter_mut().partition(|statement| declares_small_function(statement));
    for statement in small {
        pass.visit(statement, top);
        pass.inliner.learn(statement);
    }
    let frame_size = others.into_iter().map(|statement| pass.visit(statement, top)).fold(frame_size, u32::max);
    hoist(&mut body);
    Script { body, frame_size, functions: pass.functions, start: Span::default(), stated_word: None }
}

struct Pass<'p> {
    program: &'p mut Program,
    word: Integers,
    form: Form,
    functions: Vec<FunctionId>,
    inliner: Inliner,
}

#[derive(Clone, Copy)]
struct Position {
    /// The depth within the function. A call looks at the stack, so the count starts again there.
    level: u32,
    /// Whether the node is in a loop or function. Elsewhere, choosing a handler takes longer than it saves.
    may_repeat: bool,
    /// The size of the function's frame before any inlining.
    frame_size: u32,
}

impl Pass<'_> {
    /// Optimises a node. Returns the frame size that it needs, with the functions that are inlined in it.
    fn visit(&mut self, node: &mut Expr, at: Position) -> u32 {
        if self.form == Form::Simplified
            || self.form == Form::Recording
                && (at.may_repeat || matches!(node.kind, Kind::Function(_) | Kind::While(_)))
        {
            // A jump table would pass over a hook for `==`.
            if self.program.hooks_at(node.span()).is_none() {
                jump_tables::chain_into_match(node);
            }
            simplify::before_children(node);
        }
        let inner = match &node.kind {
            Kind::Function(function) => Position { level: 1, may_repeat: true, frame_size: function.frame_size },
            Kind::While(_) | Kind::For(_) => Position { level: at.level + 1, may_repeat: true, ..at },
            _ => Position { level: at.level + 1, ..at },
        };
        let (mut has_children, mut needed) = (false, inner.frame_size);
        node.kind.for_each_child_mut(|child| {
            has_children = true;
            needed = needed.max(stack::with_room(|| self.visit(child, inner)));
        });
        if let Kind::Function(shared) = &mut node.kind {
            Rc::get_mut(shared).into_iter().for_each(|function| function.frame_size = needed);
            needed = at.frame_size;
        }
        self.list_functions(node);
        if self.form == Form::Recording && !at.may_repeat {
            node.set_specialisation(RECORD_VALUE);
        } else if self.form != Form::AsWritten {
            simplify::after_children(node, self.word);
            if inner.may_repeat {
                needed = self.inliner.inline(node, needed);
                let may_fail = has_children || matches!(node.kind, Kind::Global(_) | Kind::Captured(..));
                let may_call_hooks = may_fail && self.program.hooks_at(node.span()).is_some();
                node.set_specialisation(Specialisation { may_call_hooks, ..Specialisation::default() });
                node.set_specialisation(specialise(node));
            }
        }
        if has_children && at.level.is_multiple_of(LEVELS_PER_GUARD) && !matches!(node.kind, Kind::Function(_)) {
            *node = node.take().guarded();
        }
        needed
    }

    fn list_functions(&mut self, node: &mut Expr) {
        match &mut node.kind {
            Kind::Block(block) => hoist(block),
            Kind::Let(binder) | Kind::For(binder) => hoist(&mut binder.body),
            Kind::Try(guard) => hoist(&mut guard.handler),
            Kind::Function(shared) => {
                if let Some(function) = Rc::get_mut(shared) {
                    hoist(&mut function.body);
                    function.id = FunctionId(self.program.functions.next());
                }
                self.functions.push(self.program.add_function(shared.clone()));
            }
            _ => {}
        }
    }
}

/// Lists a block's functions last first, so that the first of two with one name is bound on entry.
fn hoist(block: &mut Block) {
    let hoisted = block.statements.iter().rev().filter_map(|statement| {
        let Kind::Declare(declare) = &statement.unguarded().kind else { return None };
        let Kind::Function(function) = &declare.value.as_ref()?.kind else { return None };
        let slot = match declare.variable.kind {
            Kind::Local(_, slot) => Location::Frame(slot),
            Kind::Captured(_, address) => Location::Heap(address.slot),
            _ => Location::Global(declare.variable.symbol()?),
        };
        (declare.hoisting == Hoisting::Hoisted).then_some((slot, function.id))
    });
    block.layout.hoisted = hoisted.collect();
}
