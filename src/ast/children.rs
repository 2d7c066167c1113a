//! The children of each kind of node, in source order.

use super::{Expr, Kind, PatternKind};

/// Expands to the shared or the mutable walk, so that the children are listed once.
macro_rules! visit_children {
    ($kind:expr, $visit:ident $(, $mutable:tt)?) => {
        match $kind {
            Kind::Literal(_) | Kind::Variable(_) | Kind::This | Kind::New(_) | Kind::Import(_) => {}
            Kind::Item | Kind::Break | Kind::Continue | Kind::Return(None) => {}
            Kind::Return(Some(value)) => $visit(value),
            Kind::Interpolation(node) => (&$($mutable)? node.parts).into_iter().for_each($visit),
            Kind::List(node) => (&$($mutable)? node.items).into_iter().for_each($visit),
            Kind::Map(node) => {
                for entry in &$($mutable)? node.entries {
                    $visit(&$($mutable)? entry.key);
                    $visit(&$($mutable)? entry.value);
                }
            }
            Kind::Unary(node) => $visit(&$($mutable)? node.operand),
            Kind::Binary(node) => {
                $visit(&$($mutable)? node.left);
                $visit(&$($mutable)? node.right);
            }
            Kind::Logical(node) => {
                $visit(&$($mutable)? node.left);
                $visit(&$($mutable)? node.right);
            }
            Kind::Index(node) => {
                $visit(&$($mutable)? node.container);
                $visit(&$($mutable)? node.key);
            }
            Kind::Bits(node) => {
                $visit(&$($mutable)? node.integer);
                $visit(&$($mutable)? node.high);
                $visit(&$($mutable)? node.low);
            }
            Kind::Field(node) => $visit(&$($mutable)? node.object),
            Kind::Function(node) => {
                (&$($mutable)? node.optional.defaults).into_iter().chain(&$($mutable)? node.body).for_each($visit)
            }
            Kind::Argument(node) => $visit(&$($mutable)? node.value),
            Kind::Destructure(node) => {
                $visit(&$($mutable)? node.value);
                (&$($mutable)? node.targets).into_iter().for_each($visit);
            }
            Kind::Call(node) => {
                $visit(&$($mutable)? node.callee);
                (&$($mutable)? node.arguments).into_iter().for_each($visit);
            }
            Kind::InlineCall(node) => $visit(&$($mutable)? node.body),
            Kind::Member(node) => $visit(&$($mutable)? node.object),
            Kind::Invoke(node) => (&$($mutable)? node.arguments).into_iter().for_each($visit),
            Kind::DeclareVariable(node) => (&$($mutable)? node.value).into_iter().for_each($visit),
            Kind::DeclareFunction(node) => {
                let function = &$($mutable)? node.function;
                (&$($mutable)? function.optional.defaults).into_iter().chain(&$($mutable)? function.body).for_each($visit)
            }
            Kind::Assign(node) => {
                $visit(&$($mutable)? node.target);
                $visit(&$($mutable)? node.value);
            }
            Kind::Update(node) => {
                $visit(&$($mutable)? node.target);
                $visit(&$($mutable)? node.value);
            }
            Kind::Block(node) => (&$($mutable)? node.statements).into_iter().for_each($visit),
            Kind::Let(node) => {
                $visit(&$($mutable)? node.value);
                $visit(&$($mutable)? node.body);
            }
            Kind::If(node) => {
                $visit(&$($mutable)? node.condition);
                $visit(&$($mutable)? node.then);
                (&$($mutable)? node.otherwise).into_iter().for_each($visit);
            }
            Kind::Try(node) => {
                $visit(&$($mutable)? node.attempt);
                (&$($mutable)? node.handler).into_iter().for_each($visit);
            }
            Kind::While(node) => {
                $visit(&$($mutable)? node.condition);
                $visit(&$($mutable)? node.body);
                (&$($mutable)? node.step).into_iter().for_each($visit);
            }
            Kind::For(node) => {
                $visit(&$($mutable)? node.iterable);
                (&$($mutable)? node.body).into_iter().for_each($visit);
            }
            Kind::Match(node) => {
                $visit(&$($mutable)? node.subject);
                for arm in &$($mutable)? node.arms {
                    for pattern in &$($mutable)? arm.patterns {
                        match &$($mutable)? pattern.kind {
                            PatternKind::Equal(value) => $visit(value),
                            PatternKind::Range { start, end } => [start, end].into_iter().for_each(&mut $visit),
                            PatternKind::Any | PatternKind::Bits { .. } => {}
                        }
                    }
                    $visit(&$($mutable)? arm.body);
                }
            }
        }
    };
}

impl Expr {
    pub fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        visit_children!(&self.kind, visit)
    }

    pub fn for_each_child_mut<'a>(&'a mut self, mut visit: impl FnMut(&'a mut Expr)) {
        visit_children!(&mut self.kind, visit, mut)
    }
}
