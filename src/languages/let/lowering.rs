//! Lowers Let to the shared tree.

use super::grammar::{Let, Node, Rule};
use crate::arithmetic::{Integers, NumberError};
use crate::ast::{Binary, BinaryOp, Expr, Kind, Literal, Unary, UnaryOp};
use crate::diagnostics::{Code, Diag, words};
use crate::frontend::{FrontEnd, Lowered, Request, driver};
use crate::parse::numbers;
use crate::program::Program;
use crate::source::SourceFile;
use crate::stack;

impl FrontEnd for Let {
    fn lower(&self, file: &SourceFile, Request { program, interrupt, .. }: Request) -> Lowered {
        let mut statements = Vec::new();
        let parsed = driver::parse_items(self, file, interrupt, |tree| {
            let mut lowering = Lowering { program, diags: Vec::new() };
            statements.push(lowering.expression(tree.root().get(Rule::expression)));
            if lowering.diags.is_empty() { Ok(()) } else { Err(lowering.diags) }
        });
        Lowered { statements, ..parsed }
    }
}

struct Lowering<'p> {
    program: &'p mut Program,
    diags: Vec<Diag>,
}

impl Lowering<'_> {
    /// Lowers a chain of `let` and `if` heads. Each takes all that follows it as its body or its `else` branch.
    fn expression(&mut self, node: Node) -> Expr {
        let parts: Vec<Node> = node.children().collect();
        let innermost = Literal::None.at(node.span());
        parts.into_iter().rfold(innermost, |rest, part| stack::with_room(|| self.form(part, rest)))
    }

    fn form(&mut self, node: Node, rest: Expr) -> Expr {
        let span = node.span();
        match node.rule() {
            Rule::let_head => {
                let [value] = self.operands(node);
                let name = node.get(Rule::name).name(self.program);
                let span = span.to(rest.span);
                Expr::binding(name, value, rest, span)
            }
            Rule::if_head => {
                let [condition, then] = self.operands(node);
                let span = span.to(rest.span);
                Expr::branch(condition, then, Some(rest), span)
            }
            Rule::difference => {
                let [left, right] = self.operands(node);
                Kind::Binary(Box::new(Binary { left, op: BinaryOp::Subtract, op_span: node.first().span(), right }))
                    .at(span)
            }
            Rule::zero_test => {
                let [operand] = self.operands(node);
                Kind::Unary(Box::new(Unary { op: UnaryOp::IsZero, operand })).at(span)
            }
            Rule::number => self.number(node).at(span),
            _ => Expr::variable(node.name(self.program)),
        }
    }

    fn operands<const N: usize>(&mut self, node: Node) -> [Expr; N] {
        let mut operands = node.all(Rule::expression);
        std::array::from_fn(|_| self.expression(operands.next().expect("the grammar requires it")))
    }

    fn number(&mut self, node: Node) -> Literal {
        self.diags.push(match Integers::I32.read(node.text(), 10) {
            Ok(value) => return Literal::Int(value),
            Err(NumberError::BadDigit(at, digit)) => numbers::bad_digit(node.span(), at, digit, 10),
            Err(_) => Diag::new(Code::LiteralTooLarge, format!("{} is too large", words::code(node.text())))
                .label(node.span(), "does not fit in 32 bits")
                .help("Let's numbers run from -2147483648 to 2147483647"),
        });
        Literal::None
    }
}
