//! The children of each kind of node, for passes that treat most kinds alike.

use std::rc::Rc;

use super::{Expr, Kind, Test};

/// Writes the shared and the mutable walk from one list of children, in source order.
macro_rules! for_each_child {
    ($kind:expr, $visit:ident, $function:expr $(, $mutable:tt)?) => {
        match $kind {
            Kind::None | Kind::Bool(_) | Kind::Int(_) | Kind::Big(_) | Kind::Real(_) | Kind::Text(_) => {}
            Kind::Global(_) | Kind::Local(..) | Kind::Captured(..) | Kind::This(_) => {}
            Kind::Item | Kind::New(_) | Kind::Import(_) | Kind::Break | Kind::Continue | Kind::Return(None) => {}
            Kind::Interpolation(items) | Kind::List(items) | Kind::Map(items) => {
                (&$($mutable)? items.0).into_iter().for_each($visit)
            }
            Kind::Unary(_, child) | Kind::Store(_, child) | Kind::Return(Some(child)) => $visit(child),
            Kind::InlineCall(_, child) | Kind::StackGuard(child) => $visit(child),
            Kind::Binary(_, _, pair) | Kind::Logical(_, _, pair) | Kind::Index(pair) => {
                (&$($mutable)? **pair).into_iter().for_each($visit)
            }
            Kind::Bits(parts) => (&$($mutable)? **parts).into_iter().for_each($visit),
            Kind::Field(field) => $visit(&$($mutable)? field.object),
            Kind::Member(member) => $visit(&$($mutable)? member.object),
            Kind::Function(function) => {
                if let Some(function) = $function(function) {
                    let defaults = (&$($mutable)? function.optional.defaults).into_iter();
                    defaults.chain(&$($mutable)? function.body.statements).for_each($visit)
                }
            }
            Kind::Call(call) => {
                $visit(&$($mutable)? call.callee);
                (&$($mutable)? call.arguments).into_iter().for_each($visit)
            }
            Kind::Invoke(invoke) => (&$($mutable)? invoke.arguments).into_iter().for_each($visit),
            Kind::Declare(declare) => {
                $visit(&$($mutable)? declare.variable);
                (&$($mutable)? declare.value).into_iter().for_each($visit)
            }
            Kind::Assign(assign) => {
                $visit(&$($mutable)? assign.target);
                $visit(&$($mutable)? assign.value)
            }
            Kind::Update(update) => {
                $visit(&$($mutable)? update.target);
                $visit(&$($mutable)? update.value)
            }
            Kind::Destructure(destructure) => {
                $visit(&$($mutable)? destructure.value);
                (&$($mutable)? destructure.targets).into_iter().for_each($visit)
            }
            Kind::Block(block) => (&$($mutable)? block.statements).into_iter().for_each($visit),
            Kind::Let(binder) | Kind::For(binder) => {
                $visit(&$($mutable)? binder.source);
                (&$($mutable)? binder.body.statements).into_iter().for_each($visit)
            }
            Kind::If(branch) => {
                $visit(&$($mutable)? branch.condition);
                $visit(&$($mutable)? branch.then);
                (&$($mutable)? branch.otherwise).into_iter().for_each($visit)
            }
            Kind::Match(choice) => {
                $visit(&$($mutable)? choice.subject);
                for arm in &$($mutable)? choice.arms {
                    for pattern in &$($mutable)? arm.patterns {
                        match &$($mutable)? pattern.test {
                            Test::Equal(value) if !value.is_literal() => $visit(value),
                            Test::Between(ends) => {
                                (&$($mutable)? **ends).into_iter().filter(|end| !end.is_literal()).for_each(&mut $visit)
                            }
                            _ => {}
                        }
                    }
                    $visit(&$($mutable)? arm.body)
                }
            }
            Kind::Try(guard) => {
                $visit(&$($mutable)? guard.attempt);
                (&$($mutable)? guard.handler.statements).into_iter().for_each($visit)
            }
            Kind::While(repeat) => {
                $visit(&$($mutable)? repeat.condition);
                $visit(&$($mutable)? repeat.body);
                (&$($mutable)? repeat.step).into_iter().for_each($visit)
            }
        }
    };
}

impl Kind {
    pub fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        for_each_child!(self, visit, Some)
    }

    /// A function that has been added to the program is shared, and its body is left out.
    pub fn for_each_child_mut<'a>(&'a mut self, mut visit: impl FnMut(&'a mut Expr)) {
        for_each_child!(self, visit, Rc::get_mut, mut)
    }
}
