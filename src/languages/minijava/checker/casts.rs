//! Conversions: those that Java makes by itself, casts, `instanceof`, and the type of `? :`.

use super::types::{Base, Declaration, Type};
use super::{Checker, Node, Rule, Typed, builtins};
use crate::arithmetic::{Constant, Integers};
use crate::ast::{BinaryOp, Expr, Kind, Literal, UnaryOp};
use crate::diagnostics::{Change, Code, Diag, words};
use crate::source::Span;

impl<'t> Checker<'t, '_> {
    /// Converts `value` to the type `wanted`, or reports that it cannot. `reason` is the declaration that asks for the
    /// type.
    pub fn convert(&mut self, value: Typed, wanted: Type, reason: Option<Declaration>) -> Expr {
        let span = value.expr.span;
        if value.ty == Type::INT && wanted == Type::DOUBLE {
            return Expr::unary(UnaryOp::ToReal, span, value.expr);
        }
        if !self.classes.is_subtype(value.ty, wanted) {
            let (expected, found) = (self.classes.spell(wanted), self.classes.spell(value.ty));
            let help = match (value.ty, wanted) {
                (Type::DOUBLE, Type::INT) => {
                    "a `double` does not fit an `int` without loss; use a `double` there".to_owned()
                }
                (Type::INT, Type::BOOLEAN) if matches!(value.expr.kind, Kind::Assign(_)) => {
                    "`=` assigns; write `==` to compare".to_owned()
                }
                (Type::INT, Type::BOOLEAN) => "a number is no `boolean`; compare it, as in `n != 0`".to_owned(),
                (Type::VOID, _) => "the method returns nothing".to_owned(),
                _ if self.classes.is_subtype(wanted, value.ty) => {
                    format!("every {expected} is {}, but not the other way round", words::a(&found))
                }
                _ if value.ty.element() == Some(wanted) => {
                    format!("take one element, as in `xs[i]`, or change the declaration to {found}")
                }
                _ if reason.is_some() && ![Type::NULL, Type::STRING].contains(&value.ty) => {
                    format!("use a value of type {expected} here, or change the declaration to {found}")
                }
                _ => format!("use a value of type {expected} here"),
            };
            let diag = Diag::new(Code::TypeMismatch, format!("mismatched types: expected {expected}, found {found}"))
                .label(span, format!("this is {found}"))
                .help(help);
            let diag = self.with_conversion_fix(diag, &value, wanted, reason);
            self.diags.push(self.with_declaration(diag, reason.or(value.declared)));
        }
        value.expr
    }

    /// The contents of the string literal at `span`, if they would be a literal of the `wanted` type.
    fn unquoted(&self, span: Span, wanted: Type) -> Option<&str> {
        Some(self.program.sources.text(span).trim_matches('"')).filter(|text| match wanted {
            Type::INT => text.parse::<i32>().is_ok(),
            Type::DOUBLE => text.parse::<f64>().is_ok() && text.ends_with(|last: char| last.is_ascii_digit()),
            _ => wanted == Type::BOOLEAN && text.parse::<bool>().is_ok(),
        })
    }

    /// Suggests a change to `value` that gives it the type `wanted`, or a change to the type that `reason` declares.
    fn with_conversion_fix(&self, diag: Diag, value: &Typed, wanted: Type, reason: Option<Declaration>) -> Diag {
        let span = value.expr.span;
        let retyped =
            reason.filter(|reason| reason.ty == wanted && ![Type::NULL, Type::VOID, Type::STRING].contains(&value.ty));
        let retyped = retyped.map(|reason| Change::replace(reason.written, self.classes.written(value.ty)));
        match (&value.expr.kind, value.ty, wanted) {
            (Kind::Assign(assign), _, Type::BOOLEAN) => diag
                .fix([Change::replace(Span { start: assign.target.span.end, end: assign.value.span.start }, " == ")]),
            (Kind::Literal(Literal::Text(_)), ..) if let Some(literal) = self.unquoted(span, wanted) => {
                diag.help("leave out the quotes").guess([Change::replace(span, literal)])
            }
            (&Kind::Literal(Literal::Int(bit @ (0 | 1))), _, Type::BOOLEAN) => {
                diag.guess([Change::replace(span, (bit == 1).to_string())]).guess(retyped)
            }
            (kind, ..)
                if (value.ty, wanted) == (Type::DOUBLE, Type::INT)
                    || wanted.class().is_some() && self.classes.is_subtype(wanted, value.ty) =>
            {
                let cast = format!("({}) ", self.classes.written(wanted));
                let is_compound = matches!(kind, Kind::Binary(..) | Kind::If(_));
                let cast = if is_compound {
                    Change::wrap(span, cast + "(", ")").into()
                } else {
                    vec![Change::before(span, cast)]
                };
                diag.guess(cast).guess(retyped)
            }
            (_, Type::INT, Type::BOOLEAN) => diag.guess([Change::after(span, " != 0")]).guess(retyped),
            _ => diag.guess(retyped),
        }
    }

    /// The class of a type, or of its elements, as an argument for a built-in.
    pub fn class_argument(&self, ty: Type, span: Span) -> Expr {
        if let Base::Class(class) = ty.base { Literal::Int(self.classes[class].shape.0.into()) } else { Literal::None }
            .at(span)
    }

    /// The type that a cast or an `instanceof` names, if `value` could have that type.
    fn possible_type(&mut self, node: Node, value: &Typed) -> Option<Type> {
        let written = node.get(Rule::type_name);
        let ty = self.written_type(written, written.first());
        let ty = Some(self.not_void(ty, written.span())).filter(|ty| !ty.is_unknown() && !value.ty.is_unknown())?;
        let is_test = node.rule() == Rule::instance_test;
        let are_related = self.classes.widens(value.ty, ty) || self.classes.widens(ty, value.ty);
        if are_related && (ty.is_reference() || !is_test) {
            return Some(ty);
        }
        let [from, to] = [value.ty, ty].map(|ty| self.classes.spell(ty));
        let (message, help) = match is_test && !(ty.is_reference() && value.ty.is_reference()) {
            true => {
                (format!("mismatched types: `instanceof` cannot test {from} for {to}"), "it tests objects and arrays")
            }
            false => (
                format!("mismatched types: {} can never be {}", words::a(&from), words::a(&to)),
                "numbers convert to one another, and a class to those that it extends or that extend it",
            ),
        };
        let diag = Diag::new(Code::TypeMismatch, message).label(value.expr.span, format!("this is {from}")).help(help);
        self.diags.push(self.with_declaration(diag, value.declared));
        None
    }

    pub fn cast(&mut self, node: Node, value: Typed<'t>) -> Typed<'t> {
        let span = node.span().to(value.expr.span);
        let Some(ty) = self.possible_type(node, &value) else { return self.error_placeholder(span) };
        let mut expr = match (value.ty, ty) {
            (Type::DOUBLE, Type::INT) => Expr::unary(UnaryOp::ToInt, span, value.expr),
            _ if self.classes.widens(value.ty, ty) => self.convert(value, ty, None),
            _ => self.builtin_call(builtins::CAST, vec![value.expr, self.class_argument(ty, node.span())], span),
        };
        if expr.symbol().is_none() {
            expr.span = span;
        }
        Typed::value(expr, ty)
    }

    pub fn instance_test(&mut self, value: Typed<'t>, node: Node) -> Typed<'t> {
        let span = value.expr.span.to(node.span());
        let expr = match self.possible_type(node, &value) {
            Some(ty) if !self.classes.is_subtype(value.ty, ty) => {
                self.builtin_call(builtins::IS_INSTANCE, vec![value.expr, self.class_argument(ty, node.span())], span)
            }
            _ => Expr::binary(BinaryOp::NotSame, node.first().span(), value.expr, Literal::None.at(node.span())),
        };
        Typed::value(expr, Type::BOOLEAN)
    }

    /// `condition ? yes : no`, where `node` holds the part in the middle.
    pub fn conditional(&mut self, condition: Typed<'t>, node: Node<'t>, no: Typed<'t>) -> Typed<'t> {
        let span = condition.expr.span.to(no.expr.span);
        let (condition, yes) =
            (self.convert(condition, Type::BOOLEAN, None), self.expression(node.get(Rule::expression)));
        if yes.ty.is_unknown() || no.ty.is_unknown() {
            return Typed::unknown(span);
        }
        let Some(ty) = self.common_type(yes.ty, no.ty) else {
            let [first, second] = [yes.ty, no.ty].map(|ty| self.classes.spell(ty));
            let diag = Diag::new(
                Code::TypeMismatch,
                format!("mismatched types: `? :` cannot choose between {first} and {second}"),
            )
            .label(no.expr.span, format!("this is {second}"))
            .label(yes.expr.span, format!("this is {first}"))
            .help("give both branches one type; MiniJava has no `Object`, and no boxed numbers");
            return self.reject(diag);
        };
        let (yes, no) = (self.convert(yes, ty, None), self.convert(no, ty, None));
        let constant = |part: &Expr| part.constant(Integers::I32);
        let expr = match constant(&condition).and_then(|test| Some((test, constant(&yes)?, constant(&no)?))) {
            Some((test, yes, no)) => Literal::from(if test == Constant::Bool(true) { yes } else { no }).at(span),
            None => Expr::branch(condition, yes, Some(no), span),
        };
        Typed::value(expr, ty)
    }

    fn common_type(&self, one: Type, other: Type) -> Option<Type> {
        let ancestors = if let Base::Class(class) = one.base { Some(self.classes.lineage(class)) } else { None };
        let ancestors = ancestors.into_iter().flatten().map(|class| Type { base: Base::Class(class), ..one });
        let fits_both = |&ty: &Type| ty != Type::VOID && self.classes.widens(one, ty) && self.classes.widens(other, ty);
        [one, other].into_iter().chain(ancestors).find(fits_both)
    }
}
