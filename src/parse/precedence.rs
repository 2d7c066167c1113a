//! Groups a flat run of operands and operators.
//!
//! pest's `PrattParser` wants the rules at compile time, where ours come from the tiers of a
//! grammar that may be loaded later, and it recurses once for each prefix or right-hand operator.

/// How a chain of binary operators is grouped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Precedence {
    /// By the tiers of the grammar: `2 + 3 * 4` is 14.
    #[default]
    Tiers,
    /// In the order written: `2 + 3 * 4` is 20.
    LeftToRight,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Grouping {
    Left,
    Right,
}

/// A higher level binds tighter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Binding {
    pub level: u8,
    pub grouping: Grouping,
}

/// Where an operator stands among its operands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixity {
    Prefix,
    Postfix,
    Infix,
    /// An infix operator that cannot follow another of its level, as in `a < b < c`.
    NonAssociative,
}

/// An operator that is waiting for its right operand.
pub enum Pending<Op, T> {
    Prefix(Op),
    Infix(T, Op),
}

pub struct ShuntingYard<Op, T> {
    waiting: Vec<(Pending<Op, T>, u8)>,
}

impl<Op, T> ShuntingYard<Op, T> {
    pub fn new() -> Self {
        Self { waiting: Vec::new() }
    }

    pub fn prefix(&mut self, op: Op, level: u8) {
        self.waiting.push((Pending::Prefix(op), level));
    }

    /// Takes `operand` and the operator after it, applying the earlier operators that bind first.
    pub fn infix<E>(
        &mut self,
        operand: T,
        op: Op,
        binding: Binding,
        apply: impl FnMut(Pending<Op, T>, T) -> Result<T, E>,
    ) -> Result<(), E> {
        let loosest = binding.level + u8::from(binding.grouping == Grouping::Right);
        let left = self.reduce(operand, loosest, apply)?;
        self.waiting.push((Pending::Infix(left, op), binding.level));
        Ok(())
    }

    /// Applies the earlier operators that bind tighter than a postfix one of this `level`, and gives its operand.
    pub fn operand_for_postfix<E>(
        &mut self,
        operand: T,
        level: u8,
        apply: impl FnMut(Pending<Op, T>, T) -> Result<T, E>,
    ) -> Result<T, E> {
        self.reduce(operand, level.saturating_add(1), apply)
    }

    pub fn finish<E>(mut self, operand: T, apply: impl FnMut(Pending<Op, T>, T) -> Result<T, E>) -> Result<T, E> {
        self.reduce(operand, 0, apply)
    }

    /// The waiting operator of `level` that the next one of that level would apply.
    pub fn waiting_at(&self, level: u8) -> Option<&Op> {
        let (pending, found) = self.waiting.iter().rfind(|(_, waiting)| *waiting <= level)?;
        let (Pending::Prefix(op) | Pending::Infix(_, op)) = pending;
        (*found == level).then_some(op)
    }

    fn reduce<E>(
        &mut self,
        mut operand: T,
        loosest: u8,
        mut apply: impl FnMut(Pending<Op, T>, T) -> Result<T, E>,
    ) -> Result<T, E> {
        while let Some((pending, _)) = self.waiting.pop_if(|(_, level)| *level >= loosest) {
            operand = apply(pending, operand)?;
        }
        Ok(operand)
    }
}
