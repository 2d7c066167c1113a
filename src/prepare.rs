//! The last pass before a run: it numbers the functions, finds those to hoist, guards deep trees
//! and, when nobody is watching, makes the tree cheaper to evaluate.

use std::rc::Rc;

use crate::ast::{Block, Expr, FunctionId, Home, Kind, Program, Timing, Word};
use crate::{simplify, stack};

/// How many levels the evaluator may descend between two looks at its native stack.
const LEVELS_PER_GUARD: u32 = 64;

/// Whether the tree may be changed into a cheaper one that does the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    AsWritten,
    Simplified,
}

/// A resolved program that is ready to run.
pub struct Script {
    pub body: Block,
    pub frame_size: u32,
}

pub fn prepare(statements: Vec<Expr>, frame_size: u32, program: &mut Program, word: Word, form: Form) -> Script {
    let mut body = Block::new(Vec::new(), statements);
    let mut pass = Pass { program, word, form };
    for statement in &mut body.statements {
        pass.visit(statement, 1);
    }
    hoist(&mut body);
    Script { body, frame_size }
}

struct Pass<'p> {
    program: &'p mut Program,
    word: Word,
    form: Form,
}

impl Pass<'_> {
    fn visit(&mut self, node: &mut Expr, level: u32) {
        if self.form == Form::Simplified {
            simplify::before_children(node);
        }
        // A call looks at the stack, so the count starts again in a function.
        let inner = if matches!(node.kind, Kind::Function(_)) { 1 } else { level + 1 };
        let mut has_children = false;
        node.kind.for_each_child_mut(|child| {
            has_children = true;
            stack::with_room(|| self.visit(child, inner));
        });
        match &mut node.kind {
            Kind::Block(block) => hoist(block),
            Kind::Let(binder) | Kind::For(binder) => hoist(&mut binder.body),
            Kind::Function(shared) => {
                if let Some(function) = Rc::get_mut(shared) {
                    hoist(&mut function.body);
                    function.id = FunctionId(self.program.functions.len() as u32);
                }
                return self.program.functions.push(shared.clone());
            }
            _ => {}
        }
        if self.form == Form::Simplified {
            simplify::after_children(node, self.word);
        }
        if has_children && level.is_multiple_of(LEVELS_PER_GUARD) {
            node.kind = Kind::Deep(Box::new(node.take()));
        }
    }
}

/// Lists a block's functions last first, so that the first of two with one name is bound on entry.
fn hoist(block: &mut Block) {
    let hoisted = block.statements.iter().rev().filter_map(|statement| {
        let Kind::Declare(declare) = &statement.meaning().kind else { return None };
        let Kind::Function(function) = &declare.value.as_ref()?.kind else { return None };
        let home = match declare.variable.kind {
            Kind::Local(_, slot) => Home::Frame(slot),
            Kind::Captured(_, address) => Home::Heap(address.slot),
            _ => Home::Global(declare.variable.symbol()?),
        };
        (declare.timing == Timing::Hoisted).then_some((home, function.id))
    });
    block.layout.hoisted = hoisted.collect();
}
