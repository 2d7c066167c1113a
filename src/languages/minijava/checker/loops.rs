//! Checks and lowers loops.

use super::flow::DO_AGAIN;
use super::types::{Declaration, Finality};
use super::{Checker, Node, Rule, Typed, builtins};
use crate::ast::{Expr, For, Kind, Literal, Name, While};
use crate::index::Role;

impl<'t> Checker<'t, '_> {
    pub fn while_loop(&mut self, node: Node<'t>) -> Expr {
        let condition = self.condition(node.get(Rule::expression));
        let body = self.statement(node.get(Rule::statement));
        Kind::While(Box::new(While { condition, body, step: None })).at(node.span())
    }

    /// The condition is the loop's step, so that `continue` reaches it.
    pub fn do_loop(&mut self, node: Node<'t>) -> Expr {
        let body = self.statement(node.get(Rule::statement));
        let test = self.condition(node.get(Rule::expression));
        let again = Name { symbol: self.program.intern(DO_AGAIN), span: node.first().span() };
        let start = Expr::declare(again, Some(Literal::Bool(true).at(again.span)), again.span);
        let step = Some(Expr::assign(Expr::variable(Name { span: test.span, ..again }), test));
        let repeat = Kind::While(Box::new(While { condition: Expr::variable(again), body, step })).at(node.span());
        Expr::block(vec![start, repeat], node.span())
    }

    pub fn for_loop(&mut self, node: Node<'t>) -> Expr {
        let outer = self.locals.len();
        self.scope_end = node.span().end;
        let repeat = match node.find(Rule::for_each) {
            Some(heading) => self.for_each(node, heading),
            None => self.counting_loop(node),
        };
        self.locals.truncate(outer);
        repeat
    }

    fn counting_loop(&mut self, node: Node<'t>) -> Expr {
        let mut statements = Vec::new();
        for start in node.get(Rule::for_start).children() {
            match start.rule() {
                Rule::local_declaration => self.local_declaration(start, &mut statements),
                Rule::expression => statements.push(self.action(start)),
                _ => {}
            }
        }
        let condition = match node.find(Rule::expression) {
            Some(test) => self.condition(test),
            None => Literal::Bool(true).at(node.first().span()),
        };
        let list = node.get(Rule::for_step);
        let steps: Vec<Expr> = list.all(Rule::expression).map(|step| self.action(step)).collect();
        let step = (!steps.is_empty()).then(|| Expr::block(steps, list.span()));
        let body = self.statement(node.get(Rule::statement));
        statements.push(Kind::While(Box::new(While { condition, body, step })).at(node.span()));
        Expr::block(statements, node.span())
    }

    fn for_each(&mut self, node: Node<'t>, heading: Node<'t>) -> Expr {
        let (array, written) = (self.expression(heading.get(Rule::expression)), heading.get(Rule::type_name));
        let (element, place) = (self.element_type(&array, "this kind of `for` goes through an array"), array.expr.span);
        let ty = self.written_type(written, written.first());
        let finality = Finality::of(heading.find(Rule::kw_final), true);
        let declared = Declaration { finality, ..self.declaration(written, ty, heading) };
        let name = self.declare_local(declared, Role::Variable);
        let converted = self.convert(
            Typed::value(Expr::variable(Name { span: place, ..name }), element),
            declared.ty,
            Some(declared),
        );
        let widening = converted.symbol().is_none().then(|| Expr::assign(Expr::variable(name), converted));
        let body = widening.into_iter().chain([self.statement(node.get(Rule::statement))]).collect();
        let iterable = self.builtin_call(builtins::ELEMENTS, vec![array.expr], place);
        Kind::For(Box::new(For { variable: name, iterable, body })).at(node.span())
    }
}
