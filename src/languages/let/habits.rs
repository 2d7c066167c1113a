//! What newcomers bring to Let from other languages.

use super::grammar::Let;
use crate::diagnostics::{Change, Code, Diag, words};
use crate::parse::advice::{Advice, Habits};
use crate::parse::expected;
use crate::parse::foreign::{Construct, Instead};
use crate::parse::grammar::Grammar;
use crate::parse::mistake::Mistake;
use crate::parse::recovery::Skip;
use crate::parse::tokens::TokenKind;

const NO_COMMENTS: &str = "Let has no comments; remove this one";
const NO_PRINTING: &str = "leave it out; a program is one expression, and its value is printed";
const ONE_NAME: &str = "a `let` binds one name; nest them: `let x = 1 in let y = 2 in ...`";

impl Habits for Let {
    fn habit(&self, mistake: &Mistake) -> Option<Advice> {
        (mistake.foreign_construct::<Self>(instead))
            .or_else(|| mistake.foreign_comment(mistake.found, Self::LANGUAGE, None, NO_COMMENTS))
            .or_else(|| parts(mistake))
            .or_else(|| call(mistake))
            .or_else(|| misplaced_sign(mistake))
    }
}

fn instead(construct: Construct) -> Option<Instead> {
    use Construct::*;
    let help = Instead::help;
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
fn parts(mistake: &Mistake) -> Option<Advice> {
    let (found, last) = (mistake.found, mistake.before(mistake.found)?);
    let help = match mistake.text(found) {
        "," if mistake.expects("`)`") && mistake.text(mistake.open.last()?.wrapping_sub(1)) == "iszero" => {
            "`iszero` takes one argument; to compare two numbers, write `iszero(minus(a, b))`"
        }
        "," if mistake.expects("`)`") => {
            "`minus` takes two arguments; for more, nest it, as in `minus(minus(a, b), c)`"
        }
        _ if mistake.expects("`else`") && mistake.kind(found) == TokenKind::End => {
            "an `if` has a value, so it needs `else` and a second one"
        }
        _ if mistake.expects("`in`") && mistake.kind(found) == TokenKind::End => {
            "a `let` needs `in`, and an expression that uses its name"
        }
        ")" if mistake.expects("`,`") => "`minus` takes two arguments; to negate, write `minus(0, n)`",
        _ if mistake.expects("`(`") => "the arguments go in parentheses: `minus(a, b)` and `iszero(n)`",
        _ => return None,
    };
    let enclosed = || {
        let first = mistake.value_end(found).filter(|_| mistake.expects("`(`"))?;
        let gap = |left: usize| mistake.between(left, left + 1);
        let has_second = mistake.text(last) == "minus";
        let end = if has_second { mistake.value_end(first + 1)? } else { first };
        let comma = has_second.then(|| Change::replace(gap(first), ", "));
        Some([Change::replace(gap(last), "("), Change::after(mistake.span(end), ")")].into_iter().chain(comma))
    };
    Some(Advice::from(mistake.unexpected().help(help)).fix(enclosed().into_iter().flatten()))
}

/// A name before `(`.
fn call(mistake: &Mistake) -> Option<Advice> {
    let (found, name) = (mistake.found, mistake.before(mistake.found)?);
    if (mistake.text(name), mistake.text(found)) == ("zero", "?") {
        let advice = mistake.foreign(found, "Let has no `zero?`", "write `iszero`");
        return Some(advice.fix([mistake.replace_all(name..=found, "iszero")]));
    }
    (mistake.kind(name) == TokenKind::Name && mistake.text(found) == "(" && mistake.text(found + 1) != "*").then(|| {
        let other = match mistake.text(name) {
            // Only an unclosed call gets here. A whole one is a `Construct::Command`.
            "print" => NO_PRINTING,
            "equal" | "equals" | "eq" => "to compare, write `iszero(minus(a, b))`",
            _ => "only `minus(a, b)` and `iszero(n)` take parentheses; write the function's body in its place",
        };
        let help = words::did_you_mean(mistake.text(name), ["minus", "iszero"]).unwrap_or(other.to_owned());
        let diag = Diag::new(Code::ForeignSyntax, format!("Let has no function {}", words::code(mistake.text(name))));
        Advice::from(diag.label(mistake.span(found), "called here").help(help)).skipping(Skip::File)
    })
}

fn misplaced_sign(mistake: &Mistake) -> Option<Advice> {
    let (found, wants_value) = (mistake.found, mistake.expects(expected::VALUE));
    let foreign = |message: &str, help| mistake.foreign(found, message, help);
    Some(match mistake.text(found) {
        "-" if wants_value => {
            let negation = mistake
                .value_end(found + 1)
                .map(|last| [mistake.replace(found, "minus(0, "), Change::after(mistake.span(last), ")")]);
            foreign("Let has no negative literals", "subtract from zero, as in `minus(0, 5)`")
                .fix(negation.into_iter().flatten())
        }
        "=" if mistake.kind(found.wrapping_sub(1)) == TokenKind::Name => mistake
            .unexpected()
            .help("only `let name = value in body` gives a name a value, and nothing changes it")
            .into(),
        "." if mistake.kind(found + 1) == TokenKind::Number => {
            foreign("Let has only integers", "leave out the point and what follows it")
        }
        "(" if wants_value => {
            let partner = mistake.partners[found].map(|close| [mistake.delete(found), mistake.delete(close)]);
            foreign("parentheses do not group in Let", "leave them out; every form shows where it ends")
                .fix(partner.into_iter().flatten())
        }
        "," if mistake.expects("`in`") && mistake.text(found + 2) == "=" => {
            mistake.unexpected().help(ONE_NAME).fix([mistake.replace(found, " in let")]).into()
        }
        _ => return None,
    })
}
