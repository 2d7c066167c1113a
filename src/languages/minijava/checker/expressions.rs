//! Checks and lowers expressions and their operands.

use std::convert::Infallible;

use super::types::Type;
use super::{Checker, Form, Node, Rule, Typed, operators};
use crate::ast::{Literal, UpdateResult};
use crate::diagnostics::{Code, Diag};
use crate::parse::precedence::ShuntingYard;
use crate::stack;

impl<'t> Checker<'t, '_> {
    pub fn expression(&mut self, node: Node<'t>) -> Typed<'t> {
        let parts: Vec<Node> = node.children().collect();
        let is_infix = |part: &Node| matches!(part.rule(), Rule::operator | Rule::instance_test);
        let mut shunt = ShuntingYard::new();
        let mut rest = parts.as_slice();
        loop {
            let (prefixes, after) =
                rest.split_at(rest.iter().take_while(|part| part.rule() == Rule::prefix_op).count());
            let (chain, after) = after.split_at(after.iter().take_while(|part| !is_infix(part)).count());
            prefixes.iter().for_each(|prefix| shunt.prefix(prefix.first(), operators::PREFIX_LEVEL));
            let is_negated = prefixes.last().is_some_and(|prefix| prefix.first().rule() == Rule::subtract);
            let operand = match chain {
                // `instanceof` has its type inside it, and so nothing on its right.
                [] => Typed::value(Literal::None.at(parts[parts.len() - after.len() - 1].span().after()), Type::VOID),
                [only] if is_negated && only.text().replace('_', "") == "2147483648" => {
                    Typed::value(Literal::Int(i32::MIN.into()).at(only.span()), Type::INT)
                }
                _ => stack::with_room(|| self.operand(chain)),
            };
            let mut apply = |pending, right| Ok::<_, Infallible>(stack::with_room(|| self.apply(pending, right)));
            let Some((&operator, after)) = after.split_first() else {
                let Ok(whole) = shunt.finish(operand, apply);
                return whole;
            };
            let op = if operator.rule() == Rule::operator { operator.first() } else { operator };
            let Ok(()) = shunt.infix(operand, op, operators::binding(op.rule()), &mut apply);
            rest = after;
        }
    }

    /// A primary and the postfix operators after it.
    fn operand(&mut self, chain: &[Node<'t>]) -> Typed<'t> {
        let postfixes: Vec<Node> = chain[1..].iter().map(|postfix| postfix.first()).collect();
        let (mut operand, used) = match self.qualified_member(chain[0], &postfixes) {
            Some(found) => found,
            None => (self.primary(chain[0]), 0),
        };
        for &postfix in &postfixes[used..] {
            operand = match postfix.rule() {
                Rule::index => self.element(operand, postfix),
                Rule::selection => self.select(operand, postfix),
                _ => self.step(operand, postfix, UpdateResult::Old),
            };
        }
        operand
    }

    fn primary(&mut self, primary: Node<'t>) -> Typed<'t> {
        let node = primary.first();
        let span = node.span();
        match node.rule() {
            Rule::int_literal => self.int_literal(node),
            Rule::double_literal => self.double_literal(node),
            Rule::string => self.string_literal(node),
            Rule::kw_true | Rule::kw_false => {
                Typed::value(Literal::Bool(node.rule() == Rule::kw_true).at(span), Type::BOOLEAN)
            }
            Rule::kw_null => Typed::value(Literal::None.at(span), Type::NULL),
            Rule::kw_this | Rule::kw_super if primary.find(Rule::arguments).is_some() => {
                self.misplaced_constructor_call(node)
            }
            Rule::kw_this => self.this(span, "`this`"),
            Rule::kw_super => self.reject(
                Diag::new(Code::UnexpectedToken, "expected `.` or `(` after `super`")
                    .label(span, "this is no value")
                    .help("for the object, write `this`"),
            ),
            Rule::creation => self.creation(node),
            Rule::group => {
                let mut inner = self.expression(node.get(Rule::expression));
                if inner.expr.symbol().is_none() {
                    inner.expr.span = span;
                }
                Typed { form: if inner.form == Form::Action { Form::Value } else { inner.form }, ..inner }
            }
            _ => match primary.find(Rule::arguments) {
                Some(arguments) => self.own_call(node, arguments),
                None => self.variable(node),
            },
        }
    }

    fn creation(&mut self, node: Node<'t>) -> Typed<'t> {
        let span = node.span();
        let word = node.children().nth(1).unwrap_or(node);
        let ty = self.written_type(node, word);
        let ty = self.not_void(ty, word.span());
        let Some(list) = node.find(Rule::arguments) else { return self.new_array(node, ty, word) };
        match ty.class() {
            _ if ty.is_unknown() => Typed::unknown(span),
            Some(class) => Typed::action(self.construct(class, word, list, span), ty),
            None => self.reject(
                Diag::new(Code::TypeMismatch, format!("{} is not a class", self.classes.spell(ty)))
                    .label(word.span(), "not a class")
                    .help(format!("for an array, write `new {}[length]`", word.text())),
            ),
        }
    }
}
