//! Checks operators, and picks the node that does what Java's does for those types.

use super::types::Type;
use super::{Checker, Form, Node, Rule, Typed, after, bits};
use crate::ast::{BinaryOp, Expr, Kind, Literal, LogicalOp, UnaryOp, Update, UpdateResult};
use crate::diagnostics::{Applicability, Change, Code, Diag, MAX_DIAGNOSTICS, Suggestion, words};
use crate::parse::precedence::{Binding, Grouping, Pending};

pub const PREFIX_LEVEL: u8 = 12;

pub fn binding(rule: Rule) -> Binding {
    let level = match rule {
        Rule::equals | Rule::update_op => return Binding { level: 0, grouping: Grouping::Right },
        Rule::conditional => return Binding { level: 1, grouping: Grouping::Right },
        Rule::or => 2,
        Rule::and => 3,
        Rule::bit_or => 4,
        Rule::bit_xor => 5,
        Rule::bit_and => 6,
        Rule::equal | Rule::not_equal => 7,
        Rule::shift_left | Rule::shift_right | Rule::shift_unsigned => 9,
        Rule::add | Rule::subtract => 10,
        Rule::multiply | Rule::divide | Rule::remainder => 11,
        _ => 8,
    };
    Binding { level, grouping: Grouping::Left }
}

/// The node for an arithmetic or ordering operator whose wider operand is of type `ty`.
fn numeric(rule: Rule, ty: Type) -> BinaryOp {
    match rule {
        Rule::add | Rule::increment => BinaryOp::Add,
        Rule::subtract | Rule::decrement => BinaryOp::Subtract,
        Rule::multiply => BinaryOp::Multiply,
        Rule::divide if ty == Type::INT => BinaryOp::Divide,
        Rule::divide => BinaryOp::DivideIeee,
        Rule::remainder if ty == Type::INT => BinaryOp::Remainder,
        Rule::remainder => BinaryOp::RemainderIeee,
        Rule::less => BinaryOp::Less,
        Rule::less_or_equal => BinaryOp::LessOrEqual,
        Rule::greater => BinaryOp::Greater,
        _ => BinaryOp::GreaterOrEqual,
    }
}

impl<'t> Checker<'t, '_> {
    pub fn apply(&mut self, pending: Pending<Node<'t>, Typed<'t>>, right: Typed<'t>) -> Typed<'t> {
        let (left, op) = match pending {
            Pending::Prefix(op) => return self.prefix(op, right),
            Pending::Infix(left, op) => (left, op),
        };
        match op.rule() {
            Rule::equals => self.assignment(left, right),
            Rule::conditional => self.conditional(left, op, right),
            Rule::instance_test => self.instance_test(left, op),
            Rule::add if left.ty == Type::STRING || right.ty == Type::STRING => self.join(left, right),
            Rule::update_op if bits::operator(op.first().rule()).is_some() => self.update_bits(left, op, right),
            rule if bits::operator(rule).is_some() => self.bits(left, op, right),
            Rule::update_op => self.update(left, op, op.first().rule(), right, UpdateResult::New),
            Rule::equal | Rule::not_equal => self.equality(left, op, right),
            Rule::and | Rule::or => {
                let logical = if op.rule() == Rule::and { LogicalOp::And } else { LogicalOp::Or };
                let [left, right] = [left, right].map(|side| self.convert(side, Type::BOOLEAN, None));
                Typed::value(Expr::logical(logical, op.span(), left, right), Type::BOOLEAN)
            }
            rule => {
                let ty = self.wider_number(op, &[&left, &right]);
                let binary = numeric(rule, ty);
                let result = if binary.is_comparison() { Type::BOOLEAN } else { ty };
                Typed::value(Expr::binary(binary, op.span(), left.expr, right.expr), result)
            }
        }
    }

    fn prefix(&mut self, op: Node<'t>, operand: Typed<'t>) -> Typed<'t> {
        match op.rule() {
            Rule::cast => self.cast(op, operand),
            Rule::complement => {
                let ty = if operand.ty == Type::INT { Type::INT } else { Type::UNKNOWN };
                Typed::value(Expr::unary(UnaryOp::Complement, op.span(), self.convert(operand, Type::INT, None)), ty)
            }
            Rule::increment | Rule::decrement => self.step(operand, op, UpdateResult::New),
            Rule::not => {
                let operand = self.convert(operand, Type::BOOLEAN, None);
                Typed::value(Expr::unary(UnaryOp::Not, op.span(), operand), Type::BOOLEAN)
            }
            rule => {
                let ty = self.wider_number(op, &[&operand]);
                let negated = |expr| Expr::unary(UnaryOp::Negate, op.span(), expr);
                Typed::value(if rule == Rule::subtract { negated(operand.expr) } else { operand.expr }, ty)
            }
        }
    }

    /// The type that `op` works in, if all its operands are numbers.
    fn wider_number(&mut self, op: Node, operands: &[&Typed<'t>]) -> Type {
        let any = |ty| operands.iter().any(|operand| operand.ty == ty);
        if operands.iter().any(|operand| operand.ty.is_unknown()) {
            return Type::UNKNOWN;
        }
        if operands[0].ty == Type::STRING && op.text().starts_with('+') {
            return self.unsupported(op.span(), "changing a `String`", "join the parts where they are printed").ty;
        }
        match operands.iter().find(|operand| !operand.ty.is_number()) {
            Some(odd) => {
                let found = self.classes.spell(odd.ty);
                let diag = Diag::new(
                    Code::TypeMismatch,
                    format!("mismatched types: `{}` needs numbers, found {found}", op.text()),
                )
                .label(odd.expr.span, format!("this is {found}"))
                .help(match &odd.expr.kind {
                    Kind::Binary(inner) if inner.op.is_comparison() && op.text().starts_with(['<', '>']) => {
                        "comparisons do not chain; write `a < b && b < c`".to_owned()
                    }
                    _ if odd.ty.dimensions > 0 => "take one element, as in `xs[i]`, or the array's `length`".to_owned(),
                    _ => format!("`{}` works on `int` and `double`", op.text()),
                });
                self.reject(self.with_declaration(diag, odd.declared)).ty
            }
            None if any(Type::DOUBLE) => Type::DOUBLE,
            None => Type::INT,
        }
    }

    fn equality(&mut self, left: Typed<'t>, op: Node, right: Typed<'t>) -> Typed<'t> {
        let (a, b) = (left.ty, right.ty);
        if a == Type::STRING
            && b == Type::STRING
            && [&left, &right].iter().any(|side| matches!(side.expr.kind, Kind::Interpolation(_)))
        {
            return self.unsupported(op.span(), "comparing joined strings", "compare the values that they are made of");
        }
        let related = self.classes.is_subtype(a, b) || self.classes.is_subtype(b, a);
        if !(related && a != Type::VOID || a.is_number() && b.is_number()) {
            let (a, b) = (self.classes.spell(a), self.classes.spell(b));
            let diag = Diag::new(Code::TypeMismatch, format!("mismatched types: cannot compare {a} with {b}"))
                .label(right.expr.span, format!("this is {b}"))
                .label(left.expr.span, format!("this is {a}"))
                .help("compare two numbers, two booleans, or two references of related types");
            self.diags.push(self.with_declaration(diag, left.declared.or(right.declared)));
        }
        let [same, different] = match a.is_reference() {
            true => [BinaryOp::Same, BinaryOp::NotSame],
            false => [BinaryOp::Equal, BinaryOp::NotEqual],
        };
        let test = if op.rule() == Rule::equal { same } else { different };
        Typed::value(Expr::binary(test, op.span(), left.expr, right.expr), Type::BOOLEAN)
    }

    fn assignment(&mut self, mut target: Typed<'t>, value: Typed<'t>) -> Typed<'t> {
        let is_on_target = |diag: &&mut Diag| diag.code == Code::UndefinedName && diag.span() == Some(target.expr.span);
        if let Some(undeclared) =
            self.diags.iter_mut().rev().take(MAX_DIAGNOSTICS).find(is_on_target).filter(|_| !value.ty.is_unknown())
        {
            let declaration = Change::before(target.expr.span, self.classes.written(value.ty) + " ");
            let suggestion = Suggestion::new([declaration], 3, Applicability::MachineApplicable);
            undeclared.suggestions.push(Suggestion { assumes_integers: value.ty == Type::INT, ..suggestion });
        }
        let wanted = if matches!(target.form, Form::Variable | Form::Blank) { target.ty } else { Type::UNKNOWN };
        let mut value = self.convert(value, wanted, target.declared);
        // A class is initialized when its field is stored to, which is after the value is worked out.
        if let Kind::Block(block) = &mut target.expr.kind
            && let [.., first_use @ Expr { kind: Kind::If(_), .. }, _] = block.statements.as_mut_slice()
        {
            let first_use = first_use.take();
            value = self.holding("the value", value, |_, value| after([first_use], value));
        }
        target.form = if target.form == Form::Blank { Form::Variable } else { target.form };
        self.store(target, |_, place| Expr::assign(place, value))
    }

    /// `++` or `--`.
    pub fn step(&mut self, target: Typed<'t>, op: Node<'t>, result: UpdateResult) -> Typed<'t> {
        self.update(target, op, op.rule(), Typed::value(Literal::Int(1).at(op.span()), Type::INT), result)
    }

    fn update(
        &mut self,
        target: Typed<'t>,
        symbol: Node,
        rule: Rule,
        value: Typed<'t>,
        result: UpdateResult,
    ) -> Typed<'t> {
        let ty = self.wider_number(symbol, &[&target, &value]);
        // `n += 0.5` is legal for an int, and truncates.
        let conversion = (ty == Type::DOUBLE && target.ty == Type::INT).then_some(UnaryOp::ToInt);
        let (op, symbol, value) = (numeric(rule, ty), symbol.span(), value.expr);
        self.store(target, |_, target| {
            let span = target.span.to(symbol).to(value.span);
            Kind::Update(Box::new(Update { target, op, op_span: symbol, value, conversion, result })).at(span)
        })
    }

    pub fn store(&mut self, mut target: Typed<'t>, write: impl FnOnce(&mut Self, Expr) -> Expr) -> Typed<'t> {
        if let (Form::Final | Form::Blank, Some(declared)) = (target.form, target.declared) {
            let diag = Diag::new(
                Code::FinalChanged,
                format!("cannot change {}, which is `final`", words::code(declared.name)),
            )
            .label(target.expr.span, "changed here")
            .label(declared.span, "declared `final` here")
            .help("remove `final`, or use another variable");
            return self.reject(diag);
        }
        if target.form != Form::Variable && !target.ty.is_unknown() {
            let help = match &target.expr.kind {
                Kind::Unary(unary) if unary.op == UnaryOp::Length => "an array's length is fixed; make a new array",
                _ => "only a variable, a field or an element can be assigned; to compare, write `==`",
            };
            let diag = Diag::new(Code::BadTarget, "cannot assign to a value")
                .label(target.expr.span, "a value, not a variable");
            return self.reject(diag.help(help));
        }
        // A static field may be the last statement of a block, after its object or its class's first use.
        if let Kind::Block(block) = &mut target.expr.kind
            && let Some(field) = block.statements.last_mut()
        {
            *field = write(self, field.take());
        } else {
            target.expr = write(self, target.expr.take());
        }
        Typed { form: Form::Action, ..target }
    }
}
