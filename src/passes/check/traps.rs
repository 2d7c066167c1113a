//! The lints for code that runs without complaint, and gives an answer that nobody wanted.

use super::types::Types;
use super::uses::Uses;
use super::walk::for_each_node;
use crate::arithmetic::Integers;
use crate::ast::{BinaryOp, UnaryOp};
use crate::diagnostics::{Change, Code, Diag};
use crate::ir::{Call, Expr, Function, FunctionKind, Kind};
use crate::runtime::{ArgumentUse, StaticType};
use crate::source::Span;

pub fn silent_mistakes(statements: &[Expr], uses: &Uses, types: &Types, word: Integers) -> Vec<Diag> {
    let lint = Lint { uses, types, word };
    let mut diags = Vec::new();
    for_each_node(statements, |node, _| match &node.kind {
        Kind::Call(call) => diags.extend(lint.call(call)),
        Kind::Function(function) => diags.extend(lint.methods_own_this(function)),
        Kind::For(binder) => diags.extend(lint.backward_range(&binder.source)),
        Kind::Binary(BinaryOp::Multiply, _, pair) => diags.extend(lint.shared_item(node, pair)),
        Kind::Binary(BinaryOp::BitXor, sign, pair) => diags.extend(lint.xor_as_power(sign.span(), pair)),
        Kind::Binary(BinaryOp::ShiftLeft, sign, pair) => diags.extend(lint.sum_as_count(sign.span(), pair)),
        _ => {}
    });
    diags
}

struct Lint<'t> {
    uses: &'t Uses<'t>,
    types: &'t Types<'t>,
    word: Integers,
}

impl Lint<'_> {
    fn text(&self, span: Span) -> &str {
        self.uses.program.sources.text(span)
    }

    fn call(&self, call: &Call) -> Option<Diag> {
        let builtin = self.uses.builtin(&call.callee)?;
        match (builtin.name, &call.arguments[..]) {
            (_, [_, _, ..]) if matches!(builtin.argument_use, ArgumentUse::Output) && call.is_positional() => {
                self.value_as_base(call)
            }
            ("format", [value, spec]) if let Kind::Text(spec) = spec.kind => {
                let wants_fraction = self.uses.program.text(spec).ends_with(['f', 'F', 'e', 'E', 'g', 'G', '%']);
                self.early_truncation(value).filter(|_| wants_fraction)
            }
            ("round" | "ceil", [value, ..]) => self.early_truncation(value),
            ("sort", [_, key, ..]) if self.word.is_unsigned() => self.negated_key(key),
            _ => None,
        }
    }

    /// `print("Total:", n)`.
    fn value_as_base(&self, call: &Call) -> Option<Diag> {
        let (first, second, last) = (&call.arguments[0], &call.arguments[1], call.arguments.last()?);
        let is_base = matches!(self.types.of(second), StaticType::Integer | StaticType::Unknown);
        if self.types.of(first) != StaticType::String && is_base {
            return None;
        }
        let part = |argument: &Expr| match (&argument.kind, self.text(argument.span())) {
            (Kind::Text(_) | Kind::Interpolation(_), written) if !written.starts_with("\"\"\"") => {
                Some(written.strip_prefix('"')?.strip_suffix('"')?.to_owned())
            }
            (_, written) => Some(format!("{{{written}}}")),
        };
        let joined = call.arguments.iter().map(part).collect::<Option<Vec<_>>>();
        let name = self.text(call.callee.span());
        let diag = Diag::new(Code::ValueAsBase, format!("`{name}` shows one value, and takes the second as its base"))
            .label(second.span(), "this is not printed")
            .help("put the values in one string, as in `\"Total: {n}\"`");
        Some(diag.guess(
            joined.map(|parts| Change::replace(first.span().to(last.span()), format!("\"{}\"", parts.join(" ")))),
        ))
    }

    /// A division of integers in `value`, where a fraction is wanted.
    fn early_truncation(&self, mut value: &Expr) -> Option<Diag> {
        // `done / total * 100` has lost its fraction too.
        while let Kind::Binary(BinaryOp::Multiply, _, pair) = &value.kind {
            value = &pair[0];
        }
        let Kind::Binary(BinaryOp::Divide, op_span, pair) = &value.kind else { return None };
        let [dividend, divisor] = &**pair;
        // What is divided by a multiple of 1024 is a number of bytes, even if its type is unknown.
        let is_size = matches!(divisor.kind, Kind::Int(number) if number % 1024 == 0)
            && self.types.of(dividend) == StaticType::Unknown;
        if self.types.of(value) != StaticType::Integer && !is_size {
            return None;
        }
        let changes = match divisor.kind {
            Kind::Int(_) if self.text(divisor.span()).bytes().all(|digit| digit.is_ascii_digit()) => {
                vec![Change::after(divisor.span(), ".0")]
            }
            _ => Change::wrap(divisor.span(), "real(", ")").into(),
        };
        let diag = Diag::new(Code::EarlyTruncation, "this division drops the fraction before it is used")
            .label(op_span.span(), "an integer divided by an integer is an integer");
        Some(diag.help("make one side a real").guess(changes))
    }

    /// `sort(xs, fn(n) { -n })`, where no number is negative.
    fn negated_key(&self, key: &Expr) -> Option<Diag> {
        let function = if let Kind::Function(function) = &key.kind { function } else { self.uses.function(key)? };
        let result = function.body.statements.last()?;
        let result = if let Kind::Return(Some(value)) = &result.kind { value } else { result };
        let parts = if let Kind::List(items) = &result.kind { &items.0[..] } else { std::slice::from_ref(result) };
        let negation = parts.iter().find(|part| {
            matches!(&part.kind, Kind::Unary(UnaryOp::Negate, operand) if self.types.of(operand) != StaticType::Real)
        })?;
        let diag = Diag::new(Code::UnsignedNegation, format!("in the word `{}`, this key puts zero first", self.word))
            .label(negation.span(), "every other number wraps to a large one")
            .help("sort with `descending: true`, or use `~`, which reverses the order in every word");
        Some(diag.guess([Change::replace(negation.span().part(0, 1), "~")]))
    }

    /// `for i in 9..0` and `for i in len(xs) - 1..0`, which were meant to count down.
    fn backward_range(&self, source: &Expr) -> Option<Diag> {
        let Kind::Binary(BinaryOp::Range, _, ends) = &source.kind else { return None };
        let [start, end] = ends.each_ref().map(|end| match &end.kind {
            Kind::Unary(UnaryOp::Negate, inner) if let Kind::Int(number) = inner.kind => Some(number.wrapping_neg()),
            Kind::Int(number) => Some(*number),
            _ => None,
        });
        let is_length = |node: &Expr| matches!(&node.kind, Kind::Call(call) if self.uses.builtin(&call.callee).is_some_and(|it| it.name == "len"));
        let is_backward = match (start, end?, &ends[0].kind) {
            (Some(start), end, _) => self.word.rank(start) > self.word.rank(end),
            (_, -1 | 0, Kind::Binary(BinaryOp::Subtract, _, pair)) => is_length(&pair[0]) && !self.word.is_unsigned(),
            (_, end, _) => end == 0 && is_length(&ends[0]),
        };
        let [start, end] = ends.each_ref().map(|end| self.text(end.span()));
        is_backward.then(|| {
            Diag::new(Code::EmptyRange, "this loop never runs")
                .label(source.span(), "a range only counts up")
                .help("`range(start, end, -1)` counts down, and leaves out its end")
                .guess([Change::replace(source.span(), format!("range({start}, {end}, -1)"))])
        })
    }

    /// `[[0] * 8] * 8`, whose rows are all one list.
    fn shared_item(&self, node: &Expr, [list, count]: &[Expr; 2]) -> Option<Diag> {
        let Kind::List(items) = &list.kind else { return None };
        let [item] = &items.0[..] else { return None };
        let is_new = match &item.kind {
            Kind::Binary(BinaryOp::Multiply, _, pair) => matches!(pair[0].kind, Kind::List(_)),
            other => matches!(other, Kind::List(_) | Kind::Map(_)),
        };
        let separate = format!("map(0..{}, fn(_) {{ {} }})", self.text(count.span()), self.text(item.span()));
        is_new.then(|| {
            Diag::new(Code::SharedItem, "every item of this list is the same value")
                .label(item.span(), "this is made once, so a change to one item shows in all")
                .help("make each item anew, with `map`")
                .guess([Change::replace(node.span(), separate)])
        })
    }

    /// `2 ^ bits` and `10 ^ 6`.
    fn xor_as_power(&self, sign: Span, [base, exponent]: &[Expr; 2]) -> Option<Diag> {
        let is_pattern = matches!(exponent.kind, Kind::Int(_)) && self.text(exponent.span()).parse::<u8>().is_err();
        (matches!(self.text(base.span()), "2" | "10") && self.text(sign) == "^" && !is_pattern).then(|| {
            Diag::new(Code::MisreadOperator, "`^` is exclusive or, and not a power")
                .label(sign, "this flips bits")
                .help("a power is `**`; for an exclusive or, write the number as `0b10` or `0xA`")
                .guess([Change::replace(sign, "**")])
        })
    }

    /// `high << 8 + low`.
    fn sum_as_count(&self, sign: Span, [shifted, count]: &[Expr; 2]) -> Option<Diag> {
        let Kind::Binary(BinaryOp::Add, plus, terms) = &count.kind else { return None };
        let is_bare =
            self.text(Span { start: sign.end.min(count.span().start), end: count.span().start }).trim().is_empty();
        (is_bare && !shifted.is_literal() && matches!(terms[0].kind, Kind::Int(_)) && !terms[1].is_literal()).then(
            || {
                Diag::new(Code::MisreadOperator, "`+` binds more tightly than `<<`, so this shifts by the whole sum")
                    .label(plus.span(), "this is done first")
                    .help("put parentheses around the shift, or else around the sum")
                    .guess(Change::wrap(shifted.span().to(terms[0].span()), "(", ")"))
            },
        )
    }

    /// The methods of an object that end in `this`, which is the method's own scope and not the object.
    fn methods_own_this(&self, maker: &Function) -> Vec<Diag> {
        if maker.kind != FunctionKind::Function || ends_in_this(maker).is_none() {
            return Vec::new();
        }
        let warn = |statement: &Expr| {
            let method = declared_function(statement)?;
            let this = ends_in_this(method)?;
            // A function that makes objects of its own has a capital letter, methods, or nothing but parameters.
            let body = &method.body.statements;
            let is_maker = self.uses.program.name(method.name?.symbol).starts_with(char::is_uppercase)
                || body.iter().any(|statement| declared_function(statement).is_some())
                || !method.body.parameters.is_empty()
                    && body[..body.len() - 1].iter().all(|it| matches!(it.kind, Kind::Declare(_)));
            let (_, position) = self.uses.program.sources.locate(statement.span()).filter(|_| !is_maker)?;
            let diag = Diag::new(Code::MethodsOwnThis, "this is the scope of the method, and not its object")
                .label(this, "the method's own parameters and variables")
                .label(maker.heading, "the object is made here")
                .help("keep the object in a variable with `var self = this`, and give `self`");
            let line = format!("var self = this\n{}", " ".repeat(position.column - 1));
            let has_self = maker
                .body
                .statements
                .iter()
                .filter_map(Expr::write)
                .any(|(target, _)| self.text(target.span()) == "self");
            Some(
                diag.guess(
                    (!has_self)
                        .then(|| Change::before(statement.span(), line))
                        .into_iter()
                        .chain([Change::replace(this, "self")]),
                ),
            )
        };
        maker.body.statements.iter().filter_map(warn).collect()
    }
}

fn declared_function(statement: &Expr) -> Option<&Function> {
    let Kind::Declare(declare) = &statement.kind else { return None };
    if let Kind::Function(function) = &declare.value.as_ref()?.kind { Some(function) } else { None }
}

/// The `this` that a function gives.
fn ends_in_this(function: &Function) -> Option<Span> {
    let last = function.body.statements.last()?;
    let result = if let Kind::Return(Some(value)) = &last.kind { value } else { last };
    matches!(result.kind, Kind::This(_)).then_some(result.span())
}
