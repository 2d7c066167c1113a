//! Evaluates constant integer expressions, for an editor to show.

use dashu_int::IBig;
use foldhash::HashMap;

use crate::arithmetic::{Constant, Integers, size_in_bits};
use crate::ast::UnaryOp;
use crate::index::Index;
use crate::ir::{Expr, Kind};
use crate::source::Span;
use crate::stack;

/// Exact arithmetic on more bits than this would make the editor wait.
const MAX_BITS: usize = 4096;

/// A variable counts if just one place gives it a value. The index must have the references already.
pub fn index_constants(statements: &[Expr], word: Integers, index: &mut Index) {
    let mut pass = Pass { word, index, writes: HashMap::default() };
    let mut work = Vec::from_iter(statements);
    while let Some(node) = work.pop() {
        node.kind.for_each_child(|child| work.push(child));
        if let Some(entity) = node.write().and_then(|(target, _)| pass.entity(target.replaced())) {
            *pass.writes.entry(entity).or_default() += 1;
        }
    }
    statements.iter().for_each(|statement| _ = pass.visit(statement));
}

struct Pass<'i> {
    word: Integers,
    index: &'i mut Index,
    writes: HashMap<Span, usize>,
}

impl Pass<'_> {
    fn entity(&self, node: &Expr) -> Option<Span> {
        let mention = match &node.kind {
            Kind::Field(field) => field.name.span,
            Kind::Member(member) => member.name.span,
            _ => node.symbol().map(|_| node.span())?,
        };
        self.index.references.get(&mention).copied()
    }

    fn visit(&mut self, node: &Expr) -> Option<IBig> {
        let mut operands = Vec::new();
        node.kind.for_each_child(|child| operands.push(stack::with_room(|| self.visit(child))));
        if let (Kind::Declare(_), Some((target, Some(_))))
        | (Kind::Assign(_), Some((target @ Expr { kind: Kind::Global(_), .. }, _))) = (&node.kind, node.write())
            && let Some(place) =
                self.entity(target).filter(|place| *place == target.span() && self.writes.get(place) == Some(&1))
            && let Some(entity) = self.index.entities.get_mut(&place).filter(|entity| entity.unseen_uses.is_none())
        {
            entity.value = operands.pop().flatten();
        }
        let value = self.value(node, &operands).filter(|value| size_in_bits(value) <= MAX_BITS)?;
        self.index.constants.push((node.span(), value.clone()));
        Some(value)
    }

    fn value(&self, node: &Expr, operands: &[Option<IBig>]) -> Option<IBig> {
        let word = self.word;
        let held = |number: &IBig| word.hold(i128::try_from(number).ok()?).map(Constant::Int);
        let constant = match (&node.kind, operands) {
            (Kind::Int(value), _) => Constant::Int(*value),
            (Kind::Big(value), _) => return Some((**value).clone()),
            (Kind::Unary(UnaryOp::Negate, _), [Some(operand)]) => return Some(word.wrapped_number(&-operand)),
            (Kind::Unary(UnaryOp::Complement, _), [Some(operand)]) => return Some(word.wrapped_number(&!operand)),
            (Kind::Binary(op, ..), [Some(left), Some(right)]) if word.is_big() => return op.on_exact(left, right).ok(),
            (Kind::Binary(op, ..), [Some(left), Some(right)]) => op.on_constants(held(left)?, held(right)?, word)?,
            _ => return self.index.entities.get(&self.entity(node)?)?.value.clone(),
        };
        if let Constant::Int(value) = constant { Some(word.number(value).into()) } else { None }
    }
}
