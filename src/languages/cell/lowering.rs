//! Lowers Cell to the shared tree.

use super::grammar::{Cell, Node, Rule};
use crate::ast::{BinaryOp, Expr, Function, FunctionKind, Literal, Name};
use crate::diagnostics::{Code, Diag, words};
use crate::frontend::{FrontEnd, Lowered, Request, driver};
use crate::program::Program;
use crate::source::SourceFile;
use crate::stack;

impl FrontEnd for Cell {
    fn lower(&self, file: &SourceFile, Request { program, interrupt, .. }: Request) -> Lowered {
        let mut lowering = Lowering { program, errors: Vec::new(), warnings: Vec::new() };
        let mut statements = Vec::new();
        let mut parsed = driver::parse_items(self, file, interrupt, |tree| {
            statements.extend(tree.root().all(Rule::expression).map(|node| lowering.expression(node)));
            if lowering.errors.is_empty() { Ok(()) } else { Err(std::mem::take(&mut lowering.errors)) }
        });
        parsed.diags.append(&mut lowering.warnings);
        Lowered { statements, ..parsed }
    }
}

struct Lowering<'p> {
    program: &'p mut Program,
    errors: Vec<Diag>,
    warnings: Vec<Diag>,
}

impl Lowering<'_> {
    fn expression(&mut self, node: Node) -> Expr {
        let mut terms: Vec<Expr> = node.all(Rule::term).map(|term| stack::with_room(|| self.term(term))).collect();
        let operators: Vec<Node> = node.all(Rule::operator).map(Node::first).collect();
        self.warn_of_grouping(&operators);
        let last = terms.pop().expect("the grammar requires a term");
        terms.into_iter().zip(operators).rfold(last, |right, (left, operator)| {
            let op = match operator.rule() {
                Rule::add => BinaryOp::AddNumbers,
                Rule::subtract => BinaryOp::Subtract,
                Rule::multiply => BinaryOp::Multiply,
                Rule::divide => BinaryOp::Divide,
                _ => return self.binding(left, right),
            };
            Expr::binary(op, operator.span(), left, right)
        })
    }

    /// Warns of a chain such as `a - b + c` or `a * b + c`. Cell groups it from the right, unlike ordinary arithmetic.
    fn warn_of_grouping(&mut self, operators: &[Node]) {
        let is_sum = |node: &Node| matches!(node.rule(), Rule::add | Rule::subtract);
        for chain in operators.split(|operator| operator.rule() == Rule::equals) {
            let last_sum = chain.iter().rposition(is_sum);
            let misleading = chain.iter().enumerate().find_map(|(index, operator)| {
                let later_sum = last_sum.filter(|&last| last > index).map(|last| chain[last]);
                match operator.rule() {
                    Rule::subtract | Rule::multiply => Some((operator, later_sum?)),
                    Rule::divide => Some((operator, *chain.get(index + 1)?)),
                    _ => None,
                }
            });
            if let Some((first, second)) = misleading {
                let message = format!("this `{}` is applied after the `{}` to its right", first.text(), second.text());
                let diag = Diag::new(Code::RightGrouping, message)
                    .label(first.span(), "applied last")
                    .label(second.span(), "applied before it")
                    .help("Cell has no precedence and groups to the right; name the part that should come first");
                self.warnings.push(diag);
            }
        }
    }

    fn binding(&mut self, target: Expr, mut value: Expr) -> Expr {
        let Some(symbol) = target.symbol() else {
            let diag = Diag::new(Code::BadTarget, "only a name can be given a value")
                .label(target.span, "not a name")
                .help("write `name = value`; to compare, use `equals(a, b)`");
            self.errors.push(diag);
            return value;
        };
        let name = Name { symbol, span: target.span };
        value.name_function(name);
        let span = target.span.to(value.span);
        Expr::declare(name, Some(value), span)
    }

    fn term(&mut self, node: Node) -> Expr {
        let first = node.first();
        let text = first.text();
        let callee = match first.rule() {
            Rule::number => self.number(first).at(first.span()),
            Rule::string => Literal::Text(self.program.add_text(&text[1..text.len() - 1])).at(first.span()),
            Rule::function => self.function(first),
            _ => Expr::variable(first.name(self.program)),
        };
        node.all(Rule::arguments).fold(callee, |callee, list| {
            let arguments = list.all(Rule::expression).map(|node| self.expression(node)).collect();
            let span = callee.span.to(list.span());
            Expr::call(callee, arguments, span)
        })
    }

    fn function(&mut self, node: Node) -> Expr {
        let list = node.find(Rule::parameters);
        let names = list.into_iter().flat_map(|list| list.all(Rule::name));
        let parameters = names.map(|name| name.name(self.program)).collect();
        let body = node.all(Rule::expression).map(|node| self.expression(node)).collect();
        let heading = node.first().span().to(list.unwrap_or(node.first()).span());
        Function { name: None, parameters, body, optional: Default::default(), kind: FunctionKind::Function, heading }
            .at(node.span())
    }

    fn number(&mut self, node: Node) -> Literal {
        let text = node.text();
        let is_plain = text.chars().all(|character| character == '.' || character.is_ascii_digit());
        text.parse().ok().filter(|_| is_plain).map(Literal::Real).unwrap_or_else(|| {
            let diag = Diag::new(Code::BadNumber, format!("{} is not a number", words::code(text)))
                .label(node.span(), "not a number")
                .help("a number has digits and at most one point, as in `3`, `2.5` or `.5`; a name cannot start with a digit, and `*` multiplies");
            self.errors.push(diag);
            Literal::None
        })
    }
}
