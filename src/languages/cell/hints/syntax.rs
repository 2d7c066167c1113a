//! What newcomers bring to Cell from other languages.

use crate::diagnostics::{Change, Code, Diag};
use crate::languages::cell::grammar::Cell;
use crate::parse::expected::Expected;
use crate::parse::grammar::Grammar;
use crate::parse::tokens::TokenKind;
use crate::suggest::repair::costs;
use crate::suggest::syntax::advice::{Advice, SyntaxHints};
use crate::suggest::syntax::context::ErrorContext;
use crate::suggest::syntax::foreign::{Alternative, Construct};
use crate::suggest::syntax::recovery::Skip;
use crate::suggest::syntax::unclosed;

impl SyntaxHints for Cell {
    fn hint(&self, context: &ErrorContext) -> Option<Advice> {
        let no_comments = "Cell has no comments; write a string as a statement: `\"like this\";`";
        let comment_at = |index| context.foreign_comment(index, Self::LANGUAGE, None, no_comments);
        broken_string(context)
            .or_else(|| foreign_construct(context))
            .or_else(|| comment_at(context.found.saturating_sub(1)))
            .or_else(|| comment_at(context.found))
            .or_else(|| misplaced_symbol(context))
    }
}

fn foreign_construct(context: &ErrorContext) -> Option<Advice> {
    let mut advice = context.foreign_construct::<Cell>(alternative)?;
    // As a whole statement, `a == b` is as likely to be a binding.
    if context.found == context.statement + 2 && context.rest(context.statement + 1).starts_with("==") {
        for comparison in &mut advice.diag.suggestions {
            comparison.cost += costs::AMBIGUOUS_HINT;
        }
        advice = advice.guess([Change::replace(context.span(context.found), "")]);
    }
    Some(advice)
}

fn alternative(construct: Construct) -> Option<Alternative> {
    use Construct::*;
    let help = Alternative::help;
    let branches = help("`if` is a function that takes two blocks: `if(test, { yes; }, { no; });`");
    let update = help("`=` binds a name in its own function, and `set(\"n\", n + 1);` changes the nearest `n`");
    Some(match construct {
        Import => help("a program is one file, and every built-in is always there"),
        Class | Record => help("use `pair(a, b)`, or a function that is given the name of what it is to do"),
        Try => help("an error ends the program, so test with `if` first"),
        Switch => help("nest `if(equals(x, 1), { one; }, { other; })`"),
        CountingLoop | WhileLoop => help("write a function that calls itself, or `for(list, {:(x) body })`"),
        EachLoop => help("write `for(list, {:(x) body });`").guess("for($items, {:($name) $body });"),
        IfElse => branches.guess("if($test, { $yes }, { $no });"),
        If => branches.guess("if($test, { $yes }, {})"),
        Conditional => branches.fix("if($test, { $yes; }, { $no; })"),
        Definition => help("write `name = {:(a, b) body };`").fix("$name = {:($params) $body };"),
        Lambda => help("write `{:(a, b) body }`").fix("{:($params) $body }"),
        Lisp => help("write `f(a, b)`, `a + b` and `name = value;`"),
        Declarator | Typed => help("leave it out; `name = value;` binds a name").fix("$name ="),
        TypedParameter => help("leave it out; a name can have any value").fix("$name"),
        Assignment => help("`name = value;` binds a name").guess("$name ="),
        Swap => help("bind one name at a time: `a = 1; b = 2;`"),
        Return => help("leave it out; a function gives the value of its last statement").guess("$value"),
        Print => help("write `print(value);`").fix("print($value)"),
        Command => help("write `print(value);`").guess("print($value)"),
        Increment => update.guess("set(\"$name\", $name + 1)"),
        Decrement => update.guess("set(\"$name\", $name - 1)"),
        Increase => update.guess("set(\"$name\", $name + $value)"),
        Decrease => update.guess("set(\"$name\", $name - $value)"),
        Scale => update,
        Equal => help("write `equals(a, b)` to compare, and `=` to bind").fix("equals($a, $b)"),
        Unequal => help("write `not(equals(a, b))`").fix("not(equals($a, $b))"),
        Order => help("its only tests are `equals(a, b)` and `not(n)`; count down to 0 to tell which is less"),
        And => help("true is 1 and false is 0, so write `a * b`, or nest two `if`s").guess("$a * $b"),
        Or => help("true is 1 and false is 0, so write `a + b`, or nest two `if`s").guess("$a + $b"),
        Not => help("write `not(n)`").fix("not($a)"),
        Power | Shift => help("its operators are `+ - * /`; multiply, as in `n * n`"),
        Remainder => help("its operators are `+ - * /`; subtract in a recursion instead"),
        Length => help("write `len(s)` for a string, and count a list with `for`").guess("len($name)"),
        Method => help("call a function with the value as an argument, as in `xs = append(xs, 2)` or `len(s)`"),
        Field => {
            help("the parts of a pair are `first(p)` and `second(p)`; an object is a function, as in `point(\"x\")`")
        }
        Index | Slice => help("write `char_at(0, s)` for a string, and `first(xs)` or `second(xs)` for a list"),
        List => help("write `list3(1, 2, 3)`, with the number of items, or use `prepend`"),
        Interpolation => {
            help("a string is in plain quotes; join strings with `concat(\"Hi \", name)`, and print a number by itself")
        }
        HyphenatedName | SecondBinding | SingleEquals | ZeroTest | Add | Subtract | Multiply | Text => return None,
    })
}

/// A string that has ended somewhere else than its author thinks.
fn broken_string(context: &ErrorContext) -> Option<Advice> {
    let last = context.found.checked_sub(1).filter(|&last| context.kind(last) == TokenKind::String)?;
    let (string, quote) = (context.text(last), &context.text(last)[..1]);
    if string[..string.len() - 1].ends_with('\\') {
        let diag = Diag::new(Code::ForeignSyntax, "a Cell string has no escapes")
            .label(context.span(last).part(string.len() - 2, 2), "the string ends here")
            .help("put it in the other kind of quote, as in `'say \"hi\"'`");
        return Some(Advice::from(diag).skipping(Skip::File));
    }
    let (first_line, _) = string.split_once('\n')?;
    let diag = unclosed::string(context.span(last).part(0, 1))
        .label(context.span(context.found), "and runs on to just before this")
        .help("a string may span lines, so a missing quote pairs up with the next one");
    let end = context.span(last).part(first_line.trim_end_matches([')', ';', '}', ',', ' ']).len(), 0);
    Some(Advice::from(diag).guess([Change::replace(end, quote)]).skipping(Skip::File))
}

/// One of Cell's own signs, where other languages have it.
fn misplaced_symbol(context: &ErrorContext) -> Option<Advice> {
    let found = context.found;
    let wants_value = context.expects(Expected::Value) || found == context.statement;
    let foreign = |message: &'static str, help| context.foreign(found, message, help);
    Some(match (context.text(found.wrapping_sub(1)), context.text(found)) {
        (_, "-") if wants_value => {
            foreign("Cell has no unary minus", "subtract from zero: `0 - 5`").guess([context.replace(found, "0 - ")])
        }
        ("{", "(") => Diag::new(Code::UnexpectedToken, "expected `:` before the parameters")
            .label(context.span(found), "a `:` goes before this")
            .help("write `{:(a, b) body }`; parentheses do not group")
            .fix([Change::before(context.span(found), ":")])
            .into(),
        (_, "(") if wants_value => foreign(
            "parentheses do not group in Cell",
            "give the inner part a name first, or call a function: `{ 1 + 2 }() * 3`",
        ),
        (":", _) if context.expects_token("(") => {
            context.unexpected_with("parameters go in parentheses: `{:(a, b) body }`")
        }
        (")", "{") if !context.starts_line(found) => {
            foreign("a block cannot follow a call in Cell", "pass blocks as arguments: `if(test, { yes; }, { no; });`")
        }
        _ => return None,
    })
}
