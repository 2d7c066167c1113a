//! What newcomers bring to Let from other languages.

use crate::diagnostics::{Change, Code, Diag, Suggestion, words};
use crate::languages::r#let::grammar::Let;
use crate::parse::expected::Expected;
use crate::parse::grammar::Grammar;
use crate::parse::tokens::TokenKind;
use crate::suggest::syntax::advice::{Advice, SyntaxHints};
use crate::suggest::syntax::context::ErrorContext;
use crate::suggest::syntax::foreign::{Alternative, Construct};
use crate::suggest::syntax::recovery::Skip;
use crate::suggest::syntax::translation::Translation;

const NO_COMMENTS: &str = "Let has no comments; remove this one";
const NO_PRINTING: &str = "leave it out; a program is one expression, and its value is printed";
const ONE_NAME: &str = "a `let` binds one name; nest them: `let x = 1 in let y = 2 in ...`";

impl SyntaxHints for Let {
    fn hint(&self, context: &ErrorContext) -> Option<Advice> {
        foreign_construct(context)
            .or_else(|| context.foreign_comment(context.found, Self::LANGUAGE, None, NO_COMMENTS))
            .or_else(|| parts(context))
            .or_else(|| call(context))
            .or_else(|| misplaced_symbol(context))
    }
}

fn foreign_construct(context: &ErrorContext) -> Option<Advice> {
    let mut advice = context.foreign_construct::<Let>(alternative)?;
    if context.text(context.found) == "and" && !binds_a_literal(context, context.found + 1) {
        advice.diag.suggestions.iter_mut().for_each(Suggestion::demote);
    }
    Some(advice)
}

/// Whether the binding that starts at `name` has a literal for its value. In other languages, the bindings of one `let`
/// cannot see each other, so nesting them could change any other value.
fn binds_a_literal(context: &ErrorContext, name: usize) -> bool {
    context.is_literal(name + 2) && !context.is_operator(name + 3)
}

fn alternative(construct: Construct) -> Option<Alternative> {
    use Construct::*;
    let help = Alternative::help;
    let branches = help("write `if test then a else b`, and for more cases `else if`");
    let binding = help("write `let name = value in body`");
    Some(match construct {
        Import | Class | Try | Switch | Method | Field | Length => {
            help("its forms are `let`, `if`, `minus(a, b)` and `iszero(n)`")
        }
        CountingLoop | EachLoop | WhileLoop => {
            help("nothing repeats in Let; write each step out, with a `let` for each")
        }
        IfElse | Conditional => branches.fix("if $test then $yes else $no"),
        If => branches,
        Definition | Lambda => {
            help("it has no functions at all; write the body where it is used, or bind its value with `let`")
        }
        Lisp => help("write `minus(a, b)`, `iszero(n)`, `let x = 1 in x` and `if c then a else b`"),
        SecondBinding => help("a `let` binds one name; nest them").fix("in let $name ="),
        Declarator | Typed => binding.fix("let $name ="),
        TypedParameter => binding,
        HyphenatedName => help("join the words with `_`").guess("let $name_$other ="),
        Assignment => binding.fix("$name ="),
        Swap => help(ONE_NAME),
        Return | Print | Command => help(NO_PRINTING).guess("$value"),
        Increment | Increase | Decrease | Scale => {
            help("a name never changes; bind it anew, as in `let n = minus(n, 1) in ...`")
        }
        SingleEquals => help("write `iszero(minus(a, b))`").guess("if iszero(minus($a, $b))"),
        ZeroTest => help("write `iszero(n)`").fix("iszero($a)"),
        Equal => help("write `iszero(minus(a, b))`").fix("iszero(minus($a, $b))"),
        Unequal => help("test with `iszero(minus(a, b))`, and swap the branches"),
        Order => help("its only test is `iszero`; `iszero(minus(a, b))` tests for equality"),
        And => help("nest two tests: `if a then if b then yes else no else no`"),
        Or => help("chain two tests: `if a then yes else if b then yes else no`"),
        Not => help("swap the `then` and `else` branches"),
        Add => help("write `minus(a, minus(0, b))` to add").fix("minus($a, minus(0, $b))"),
        Subtract => help("write `minus(a, b)`").fix("minus($a, $b)"),
        Multiply | Power | Remainder | Shift => help("its only arithmetic is `minus(a, b)`"),
        Slice | Index | List | Record | Interpolation | Text => {
            help("its only values are integers, and the booleans that `iszero` gives")
        }
        // After a name, `--` is more often a comment.
        Decrement => return None,
    })
}

/// A form with too many parts or too few.
fn parts(context: &ErrorContext) -> Option<Advice> {
    let (found, last) = (context.found, context.before(context.found)?);
    let is_at_end = context.kind(found) == TokenKind::End;
    let (help, named): (_, &[&str]) = match context.text(found) {
        "," if context.expects_token(")") && context.text(context.open.last()?.wrapping_sub(1)) == "iszero" => {
            ("`iszero` takes one argument; to compare two numbers, write `iszero(minus(a, b))`", &["iszero"])
        }
        "," if context.expects_token(")") => {
            ("`minus` takes two arguments; for more, nest it, as in `minus(minus(a, b), c)`", &["minus"])
        }
        _ if is_at_end && context.expects_token("else") => {
            ("an `if` has a value, so it needs `else` and a second one", &["if", "else"])
        }
        _ if is_at_end && context.expects_token("in") => {
            ("a `let` needs `in`, and an expression that uses its name", &["let", "in"])
        }
        ")" if context.expects_token(",") => {
            ("`minus` takes two arguments; to negate, write `minus(0, n)`", &["minus"])
        }
        _ if context.expects_token("(") => ("the arguments go in parentheses: `minus(a, b)` and `iszero(n)`", &[]),
        _ => return None,
    };
    let enclosed = || {
        let first = context.value_end(found).filter(|_| context.expects_token("("))?;
        let gap = |left: usize| context.between(left, left + 1);
        let has_second = context.text(last) == "minus";
        let end = if has_second { context.value_end(first + 1)? } else { first };
        let comma = has_second.then(|| Change::replace(gap(first), ", "));
        Some([Change::replace(gap(last), "("), Change::after(context.span(end), ")")].into_iter().chain(comma))
    };
    Some(context.unexpected_with(help).naming(named.iter().copied()).fix(enclosed().into_iter().flatten()))
}

/// A name before `(`.
fn call(context: &ErrorContext) -> Option<Advice> {
    let (found, name) = (context.found, context.before(context.found)?);
    if (context.text(name), context.text(found)) == ("zero", "?") {
        let advice = context.foreign(found, "Let has no `zero?`", "write `iszero`");
        return Some(advice.fix([context.replace_all(name..=found, "iszero")]));
    }
    (context.kind(name) == TokenKind::Name && context.text(found) == "(" && context.text(found + 1) != "*").then(|| {
        let other = match context.text(name) {
            // Only an unclosed call gets here. A whole one is a `Construct::Command`.
            "print" => NO_PRINTING,
            "equal" | "equals" | "eq" => "to compare, write `iszero(minus(a, b))`",
            _ => "only `minus(a, b)` and `iszero(n)` take parentheses; write the function's body in its place",
        };
        let meant = words::nearest(context.text(name), ["minus", "iszero"]);
        let help = meant.map_or(other.to_owned(), |meant| format!("did you mean `{meant}`?"));
        let diag = Diag::new(Code::ForeignSyntax, format!("Let has no function {}", words::code(context.text(name))));
        Advice::from(diag.label(context.span(found), "called here").help(help)).naming(meant).skipping(Skip::File)
    })
}

fn misplaced_symbol(context: &ErrorContext) -> Option<Advice> {
    let (found, wants_value) = (context.found, context.expects(Expected::Value));
    let foreign = |message: &'static str, help| context.foreign(found, message, help);
    Some(match context.text(found) {
        "-" if wants_value => {
            let negation = context
                .value_end(found + 1)
                .map(|last| [context.replace(found, "minus(0, "), Change::after(context.span(last), ")")]);
            foreign("Let has no negative literals", "subtract from zero, as in `minus(0, 5)`")
                .fix(negation.into_iter().flatten())
        }
        "=" if context.kind(found.wrapping_sub(1)) == TokenKind::Name => {
            context.unexpected_with("only `let name = value in body` gives a name a value, and nothing changes it")
        }
        "." if context.kind(found + 1) == TokenKind::Number => {
            foreign("Let has only integers", "leave out the point and what follows it")
        }
        "(" if wants_value => {
            let partner = context.partners[found].map(|close| [context.delete(found), context.delete(close)]);
            foreign("parentheses do not group in Let", "leave them out; every form shows where it ends")
                .fix(partner.into_iter().flatten())
        }
        "," if context.expects_token("in") && context.text(found + 2) == "=" => {
            let nested =
                Translation::exact_if(binds_a_literal(context, found + 1), [context.replace(found, " in let")]);
            context.unexpected_with(ONE_NAME).naming(["let"]).translated(Some(nested))
        }
        _ => return None,
    })
}
