//! Checks and lowers expressions: their shape, and the operands.

use std::convert::Infallible;

use super::types::{Base, Type};
use super::{Checker, Form, Node, Rule, Typed, operators};
use crate::ast::{Expr, Gives, Kind};
use crate::diagnostics::{Code, Problem};
use crate::parse::precedence::Shunt;
use crate::stack;

impl<'t> Checker<'t, '_> {
    pub fn expression(&mut self, node: Node<'t>) -> Typed<'t> {
        let parts: Vec<Node> = node.children().collect();
        let mut shunt = Shunt::new();
        let mut rest = parts.as_slice();
        loop {
            let (prefixes, after) =
                rest.split_at(rest.iter().take_while(|part| part.rule() == Rule::prefix_op).count());
            let (chain, after) = after.split_at(after.iter().take_while(|part| part.rule() != Rule::operator).count());
            prefixes.iter().for_each(|prefix| shunt.prefix(prefix.first(), operators::PREFIX_LEVEL));
            let is_negated = prefixes.last().is_some_and(|prefix| prefix.first().rule() == Rule::subtract);
            let operand = match chain {
                [only] if is_negated && only.text().replace('_', "") == "2147483648" => {
                    Typed::value(Kind::Int(i32::MIN.into()).at(only.span()), Type::INT)
                }
                _ => stack::with_room(|| self.operand(chain)),
            };
            let Some((operator, after)) = after.split_first() else {
                let Ok(whole) = shunt.finish(operand, |pending, right| Ok::<_, Infallible>(self.apply(pending, right)));
                return whole;
            };
            let op = operator.first();
            let Ok(()) = shunt.infix(operand, op, operators::binding(op.rule()), |pending, right| {
                Ok::<_, Infallible>(self.apply(pending, right))
            });
            rest = after;
        }
    }

    /// A primary and the postfix operators after it.
    fn operand(&mut self, chain: &[Node<'t>]) -> Typed<'t> {
        let postfixes: Vec<Node> = chain[1..].iter().map(|postfix| postfix.first()).collect();
        let (mut operand, used) = match self.qualified_by_class(chain[0], &postfixes) {
            Some(found) => found,
            None => (self.primary(chain[0]), 0),
        };
        for &postfix in &postfixes[used..] {
            operand = match postfix.rule() {
                Rule::index => self.element(operand, postfix),
                Rule::selection => self.select(operand, postfix),
                _ => self.step(operand, postfix, Gives::Old),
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
                Typed::value(Kind::Bool(node.rule() == Rule::kw_true).at(span), Type::BOOLEAN)
            }
            Rule::kw_null => Typed::value(Kind::None.at(span), Type::NULL),
            Rule::kw_this => self.this(span, "`this`"),
            Rule::creation => self.creation(node),
            Rule::group => {
                let mut inner = self.expression(node.get(Rule::expression));
                if inner.expr.symbol().is_none() {
                    inner.expr.set_span(span);
                }
                Typed { form: if inner.form == Form::Action { Form::Value } else { inner.form }, ..inner }
            }
            _ => match primary.find(Rule::arguments) {
                Some(arguments) => self.own_call(node, arguments),
                None => self.variable(node),
            },
        }
    }

    fn int_operand(&mut self, brackets: Node<'t>) -> Expr {
        let typed = self.expression(brackets.get(Rule::expression));
        self.convert(typed, Type::INT, None)
    }

    fn element(&mut self, array: Typed<'t>, brackets: Node<'t>) -> Typed<'t> {
        let index = self.int_operand(brackets);
        let span = array.expr.span().to(brackets.span());
        match array.ty.element() {
            _ if array.ty.is_unknown() => Typed::unknown(span),
            Some(ty) => {
                let expr = Kind::Index(Box::new([array.expr, index])).at(span);
                Typed { expr, ty, form: Form::Variable, declared: array.declared }
            }
            None => {
                let found = self.classes.spell(array.ty);
                let problem =
                    Problem::new(Code::TypeMismatch, format!("mismatched types: expected an array, found {found}"))
                        .label(array.expr.span(), format!("this is {found}"))
                        .help("only an array can be indexed");
                self.reject(self.with_declaration(problem, array.declared))
            }
        }
    }

    fn creation(&mut self, node: Node<'t>) -> Typed<'t> {
        let span = node.span();
        let word = node.children().nth(1).unwrap_or(node);
        let ty = self.written_type(node, word);
        let ty = self.not_void(ty, word.span());
        let Some(arguments) = node.find(Rule::arguments) else {
            let class = match ty.base {
                Base::Class(class) => Kind::Int(self.classes[class].shape.0.into()),
                _ => Kind::None,
            };
            let mut arguments = vec![Kind::from(ty.zero()).at(word.span()), class.at(word.span())];
            arguments.extend(node.all(Rule::index).map(|length| self.int_operand(length)));
            let ty = Type { dimensions: ty.dimensions + arguments.len() - 2, ..ty };
            return Typed::value(self.builtin_call(super::NEW_ARRAY, arguments, span), ty);
        };
        match ty.class() {
            _ if ty.is_unknown() => Typed::unknown(span),
            Some(_) if arguments.find(Rule::expression).is_some() => self.unsupported(
                arguments.span(),
                "constructors with arguments",
                "write `new C()`, then call a method that sets the fields",
            ),
            Some(class) => Typed::action(Kind::New(self.classes[class].shape).at(span), ty),
            None => self.reject(
                Problem::new(Code::TypeMismatch, format!("{} is not a class", self.classes.spell(ty)))
                    .label(word.span(), "not a class")
                    .help(format!("for an array, write `new {}[length]`", word.text())),
            ),
        }
    }
}
