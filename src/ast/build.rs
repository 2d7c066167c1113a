//! Shorthands for the lowerings, which build nodes and take them apart.

use super::*;
use crate::stack;

impl Kind {
    pub fn at(self, span: Span) -> Expr {
        Expr { kind: self, span }
    }
}

impl Literal {
    pub fn at(self, span: Span) -> Expr {
        Kind::Literal(self).at(span)
    }
}

impl Function {
    pub fn at(self, span: Span) -> Expr {
        Kind::Function(Box::new(self)).at(span)
    }
}

impl Expr {
    pub fn variable(name: Name) -> Expr {
        Kind::Variable(name.symbol).at(name.span)
    }

    pub fn unary(op: UnaryOp, op_span: Span, operand: Expr) -> Expr {
        let span = op_span.to(operand.span);
        Kind::Unary(Box::new(Unary { op, operand })).at(span)
    }

    pub fn binary(op: BinaryOp, op_span: Span, left: Expr, right: Expr) -> Expr {
        let span = left.span.to(right.span).to(op_span);
        Kind::Binary(Box::new(Binary { left, op, op_span, right })).at(span)
    }

    pub fn logical(op: LogicalOp, op_span: Span, left: Expr, right: Expr) -> Expr {
        let span = left.span.to(right.span);
        Kind::Logical(Box::new(Logical { left, op, op_span, right })).at(span)
    }

    pub fn index(container: Expr, key: Expr, span: Span) -> Expr {
        Kind::Index(Box::new(Index { container, key })).at(span)
    }

    pub fn call(callee: Expr, arguments: Vec<Expr>, span: Span) -> Expr {
        Kind::Call(Box::new(Call { callee, arguments })).at(span)
    }

    pub fn argument(passing: Passing, value: Expr, span: Span) -> Expr {
        Kind::Argument(Box::new(Argument { passing, value })).at(span)
    }

    pub fn declare(name: Name, value: Option<Expr>, span: Span) -> Expr {
        Kind::DeclareVariable(Box::new(DeclareVariable { name, value })).at(span)
    }

    pub fn declare_function(name: Name, function: Function, span: Span) -> Expr {
        Kind::DeclareFunction(Box::new(DeclareFunction { name, function })).at(span)
    }

    pub fn assign(target: Expr, value: Expr) -> Expr {
        let span = target.span.to(value.span);
        Kind::Assign(Box::new(Assign { target, value })).at(span)
    }

    pub fn block(statements: Vec<Expr>, span: Span) -> Expr {
        Kind::Block(Box::new(Block { statements })).at(span)
    }

    pub fn binding(name: Name, value: Expr, body: Expr, span: Span) -> Expr {
        Kind::Let(Box::new(Let { name, value, body })).at(span)
    }

    pub fn branch(condition: Expr, then: Expr, otherwise: Option<Expr>, span: Span) -> Expr {
        Kind::If(Box::new(If { condition, then, otherwise })).at(span)
    }

    /// The name of this node, if it is a variable.
    pub fn symbol(&self) -> Option<Symbol> {
        if let Kind::Variable(symbol) = self.kind { Some(symbol) } else { None }
    }

    /// Whether this node names something that can be assigned.
    pub fn is_place(&self) -> bool {
        matches!(self.kind, Kind::Variable(_) | Kind::Index(_) | Kind::Bits(_) | Kind::Field(_) | Kind::Member(_))
    }

    /// If this node is an anonymous function, makes backtraces call it `name`.
    pub fn name_function(&mut self, name: Name) {
        if let Kind::Function(function) = &mut self.kind {
            function.name.get_or_insert(name);
        }
    }

    /// Moves the node out, and leaves `none` in its place.
    pub fn take(&mut self) -> Expr {
        std::mem::replace(self, Literal::None.at(self.span))
    }
}

// `1 + 1 + ...` makes a tree as deep as it is long, so copying and dropping have to watch the stack.

impl Clone for Expr {
    fn clone(&self) -> Self {
        stack::with_room(|| self.kind.clone()).at(self.span)
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        if stack::is_low() {
            let kind = std::mem::replace(&mut self.kind, Kind::This);
            stack::with_room(|| drop(kind));
        }
    }
}
