//! Advice on run-time errors in NTLang.

use super::fields;
use crate::ast::{BinaryOp, UnaryOp};
use crate::diagnostics::{Change, Diag};
use crate::runtime::{ArgumentOrder, Cause, Circumstances, Construct, Part, Site, Type};
use crate::source::Span;
use crate::suggest::names::Advisor;

const ARITHMETIC_SHIFT: Construct = Construct::Binary(BinaryOp::ShiftArithmetic);
const SHIFT_OR_COMPARISON: &str =
    "`>-` is the arithmetic shift; to compare with a negative number, put a space in it, as in `> -1`";
const COMPARE_IT: &str = "compare it with something, as in `x != 0` or `len(s) > 0`";

pub fn advise(diag: Diag, Circumstances { cause, site }: &Circumstances, advisor: Advisor) -> Diag {
    let diag = advise_on_cause(diag, cause, site, advisor);
    let variable = cause.empty_operand().and_then(|part| site.span_of(part));
    match variable.and_then(|variable| assigned_empty_block(variable, advisor)) {
        Some(block) => diag.label(block, "this gives `none`; write `[:]`").guess([Change::replace(block, "[:]")]),
        None => diag,
    }
}

fn advise_on_cause(diag: Diag, cause: &Cause, site: &Site, advisor: Advisor) -> Diag {
    match *cause {
        Cause::Operand { op, found } => match op {
            UnaryOp::Not if site.operand_is(0, ARITHMETIC_SHIFT) => diag.help(SHIFT_OR_COMPARISON),
            UnaryOp::Not => diag.help("compare first, as in `x == 0`; to flip the bits of an integer, use `~`"),
            UnaryOp::Complement => diag.help("`~` flips the bits of an integer; for a bool, use `!`"),
            UnaryOp::Negate if found == Type::Bool => diag.help("for a bool's opposite, use `!`"),
            _ => diag,
        },
        Cause::Operands { op, left, right } if op.is_comparison() && let Some(change) = requoted_character(site, [left, right], advisor) => {
            diag.help("single quotes give a character's code, which is an integer; a string has double quotes").guess([change])
        }
        Cause::Operands { op, left, right } => {
            diag.help(operands_help(op, left, right)).guess(site.place(operands_guess(op, left, right)))
        }
        Cause::NegativePower { ref base, ref exponent } => {
            diag.help(format!("the result is not an integer; for a real, write `{base}.0 ** {exponent}`"))
        }
        Cause::Condition { .. } if site.whole.construct == ARITHMETIC_SHIFT => {
            diag.help(SHIFT_OR_COMPARISON).guess(site.place([Change::replace(Part::Operator, "> -")]))
        }
        Cause::Condition { found } => diag.help(COMPARE_IT).guess(site.place(condition_guess(found))),
        Cause::Predicate => diag.help(COMPARE_IT),
        Cause::Argument { ref usage, found: Type::None, order: ArgumentOrder::AsIntended, .. } => {
            diag.help(usage.clone().then(
                "\n`none` comes from a function with no result, such as `push`, which changes its list in place; and from `{}`, where an empty map is `[:]`",
            ))
        }
        Cause::Argument { order: ArgumentOrder::MaybeSwapped, .. } if let [first, second] = site.operands[..] => {
            let text = |span| advisor.program.sources.text(span);
            diag.guess([(first.span, second.span), (second.span, first.span)].map(|(at, from)| Change::replace(at, text(from))))
        }
        Cause::NotAList { found: Type::String } => diag.help(
            "to cut a string into parts, use `split`; to get the keys and values of a map, write `for key, value in items(map)`",
        ),
        Cause::NotAList { .. } => diag.help(
            "a pattern needs a list; write `for index, item in enumerate(list)`, or `for key, value in items(map)`",
        ),
        Cause::NotCallable { found: Type::Integer | Type::Real, name: None } if site.operands.len() == 1 => {
            let before_parenthesis = site.operator.and_then(|callee| advisor.tokens.after(callee).find(|token| token.text == "("));
            diag.help("to multiply, write `*`").guess(before_parenthesis.map(|token| Change::before(token.span, " * ")))
        }
        Cause::NotCallable { .. } => diag.help(
            "only a function can be called; to use the value, leave out the `()`; index with `[ ]`, multiply with `*`, and check that no variable has taken a function's name",
        ),
        Cause::NullAccess => diag.help(
            "check first with `x != none`; `none` comes from a function whose last statement has no value (to make an object, end it with `this`), and from `{}` (an empty map is `[:]`)",
        ),
        Cause::NotIndexable { found } => diag.help(match found {
            Type::Function => "to call a function, put its arguments in parentheses, as in `f(x)`",
            Type::Object => "a field is written `object.name`",
            _ => "lists, strings, maps and the bits of integers can be indexed",
        }),
        Cause::IndexType { found: Type::Real } => diag.help("an index is an integer; `int(x)` makes one of a real"),
        Cause::IndexType { .. } => diag.help("an index is an integer, or a range for a slice"),
        Cause::MissingKey { key, similar: Some(ref similar) } => {
            let needs_no_escapes = !similar.contains(['"', '\\', '{', '\n']);
            let change = needs_no_escapes.then(|| Change::replace(key, format!("\"{similar}\"")));
            diag.help(format!("did you mean \"{similar}\"?")).guess(site.place(change))
        }
        Cause::MissingKey { similar: None, .. } => {
            diag.help("test first with `contains(map, key)`, or write `get(map, key, default)`")
        }
        Cause::NotIterable { found: Type::Integer, ref shown } => diag.help(format!("to count, use a range: `0..{shown}`")),
        Cause::NotIterable { .. } => diag.help("`for` goes through a range, a list, a string or the keys of a map"),
        Cause::NoField { name, ref receiver } => fields::advise(diag, name, receiver, site, advisor),
        Cause::Callback { heading, argument } => advise_on_callback(diag, heading, argument, advisor),
        Cause::Argument { .. } | Cause::UnknownName { .. } => diag,
    }
}

fn advise_on_callback(diag: Diag, heading: Span, argument: Type, Advisor { tokens, .. }: Advisor) -> Diag {
    if argument != Type::List {
        return diag.help(
            "it is called with one item at a time; `sort` takes a function that gives an item's key, and for an index use `enumerate`",
        );
    }
    let open = tokens.after(heading.part(0, 0)).find(|token| token.text == "(");
    let brackets = open
        .map(|open| [Change::after(open.span, "["), Change::before(Span { start: heading.end - 1, ..heading }, "]")]);
    diag.help("it is called with one item, which is a list; take that apart with `fn([a, b])`")
        .guess(brackets.into_iter().flatten())
}

/// Turns the `'0'` that is compared with a string into `"0"`.
fn requoted_character(site: &Site, types: [Type; 2], advisor: Advisor) -> Option<Change> {
    let span = site.operands.get(1 - types.iter().position(|&found| found == Type::String)?)?.span;
    let character = advisor.program.sources.text(span).strip_prefix('\'')?.strip_suffix('\'')?;
    let escape = if matches!(character, "\"" | "{") { "\\" } else { "" };
    Some(Change::replace(span, format!("\"{escape}{character}\"")))
}

/// Finds the `{}` of `name = {}`, which looks like an empty map but is a block that gives `none`.
fn assigned_empty_block(variable: Span, Advisor { program, tokens, .. }: Advisor) -> Option<Span> {
    let mentions = tokens.mentions(program.sources.text(variable));
    let assignment = mentions.into_iter().find(|&mention| tokens.is_followed_by(mention, &["=", "{", "}"]))?;
    let [_, open, close] = tokens.next(assignment)?;
    Some(open.span.to(close.span))
}

/// The changes that would make a condition of a value of this type.
fn condition_guess(found: Type) -> Vec<Change<Part>> {
    match found {
        Type::Integer | Type::Real => vec![Change::after(Part::Whole, " != 0")],
        Type::String | Type::List | Type::Map => Change::wrap(Part::Whole, "len(", ") > 0").into(),
        Type::None | Type::Object => vec![Change::after(Part::Whole, " != none")],
        _ => Vec::new(),
    }
}

fn operands_help(op: BinaryOp, left: Type, right: Type) -> &'static str {
    use BinaryOp::*;
    let either = |wanted| left == wanted || right == wanted;
    match op {
        ShiftArithmetic if either(Type::Real) => SHIFT_OR_COMPARISON,
        _ if either(Type::None) => "a function gives `none` if its last statement has no value",
        _ if either(Type::Function) => "to call a function, put `()` after it",
        Add if either(Type::String) => {
            "convert with `str(x)` or `int(x)`, or put the value in the string: `\"total: {x}\"`"
        }
        Add if either(Type::List) => "`+` joins two lists; to add one item, write `push(list, item)`",
        Add => "`+` adds two numbers, or joins two strings or two lists",
        Multiply if either(Type::String) => {
            "`int(x)` and `real(x)` read a number from a string; a string is repeated by an integer, as in `\"-\" * 8`"
        }
        Multiply if either(Type::List) => {
            "a list is repeated by an integer, as in `[0] * 8`; to multiply each item, use `map`"
        }
        Remainder if left == Type::String => {
            "put the value and its format in the string, as in `\"total: {x}\"` or `\"{x:02x}\"`"
        }
        BitAnd | BitOr | BitXor if either(Type::Bool) => "for bools, use `&&`, `||` or `!=`",
        ShiftLeft | ShiftRight | ShiftArithmetic | BitAnd | BitOr | BitXor => {
            "bit operators take integers; `int(x)` converts"
        }
        Less | LessOrEqual | Greater | GreaterOrEqual => {
            "only two numbers, two strings or two lists have an order; `int(x)` and `real(x)` read a number from a string"
        }
        Range if either(Type::String) => "`..` makes a range; to join strings, write `+`",
        Range => "the ends of a range are integers; `int(x)` converts",
        _ => "this operator takes numbers; `int(x)` and `real(x)` read them from strings",
    }
}

fn operands_guess(op: BinaryOp, left: Type, right: Type) -> Vec<Change<Part>> {
    let operator = |own: &str| vec![Change::replace(Part::Operator, own)];
    let call = |function: &str, operand| Change::wrap(Part::Operand(operand), format!("{function}("), ")").into();
    match (op, left, right) {
        (_, Type::None | Type::Function, _) | (_, _, Type::None | Type::Function) => Vec::new(),
        (BinaryOp::Range, Type::String, Type::String) => operator("+"),
        (BinaryOp::Range, Type::Integer, Type::Real) => call("int", 1),
        (BinaryOp::Add, Type::String, _) => call("str", 1),
        (BinaryOp::Add, Type::Integer | Type::Real | Type::Bool, Type::String) => call("str", 0),
        (BinaryOp::Add, Type::List, _) => Change::wrap(Part::Operand(1), "[", "]").into(),
        (BinaryOp::BitAnd, Type::Bool, Type::Bool) => operator("&&"),
        (BinaryOp::BitOr, Type::Bool, Type::Bool) => operator("||"),
        (BinaryOp::BitXor, Type::Bool, Type::Bool) => operator("!="),
        _ => Vec::new(),
    }
}
