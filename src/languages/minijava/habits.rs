//! Names the Java feature behind a syntax error, where there is one.

use super::grammar::MiniJava;
use super::vocabulary::outside_subset;
use crate::diagnostics::{Code, Problem};
use crate::parse::advice::{Advice, Habits};
use crate::parse::expected;
use crate::parse::mistake::Mistake;
use crate::parse::recovery::Skip;
use crate::parse::tokens::TokenKind;

impl Habits for MiniJava {
    fn habit(&self, mistake: &Mistake) -> Option<Advice> {
        let found = mistake.found;
        if mistake.text(found) == "#" {
            return mistake.foreign_comment(found, "MiniJava", "a comment starts with `//`");
        }
        if mistake.text(found) == "else" && mistake.expects(expected::STATEMENT) {
            let problem = Problem::new(Code::UnexpectedToken, "expected a statement, found `else` with no `if`")
                .label(mistake.span(found), "no `if` comes just before this")
                .help("put braces around a branch of more than one statement, and no `;` after them");
            return Some(problem.into());
        }
        let (feature, help) = reserved_word(mistake).or_else(|| symbol(mistake))?;
        Some(Advice::from(outside_subset(mistake.span(found), &feature, help)).skipping(Skip::Whole(found)))
    }
}

fn reserved_word(mistake: &Mistake) -> Option<(String, &'static str)> {
    let word = mistake.text(mistake.found);
    let is_used_as_name =
        mistake.expects(expected::NAME) && matches!(mistake.text(mistake.found + 1), "=" | ";" | "," | ")");
    let (feature, help) = match word {
        _ if is_used_as_name => return None,
        "import" | "package" => ("`{}` declarations", "a program is one file, and there is no class library"),
        "interface" | "implements" => ("interfaces", "use a class, and `extends`"),
        "abstract" => ("`abstract` classes and methods", "give the method a body, and override it"),
        "enum" => ("`enum` types", "use `int` values"),
        "long" | "short" | "byte" | "char" | "float" => ("the type `{}`", "the number types are `int` and `double`"),
        "switch" | "case" | "default" => ("`switch`", "use `if` and `else if`"),
        "do" => ("`do` loops", "use `while`"),
        "try" | "catch" | "finally" | "throw" | "throws" => {
            ("exceptions (`{}`)", "return a value that signals the failure")
        }
        "super" => ("`super`", "move the shared code into a method with a name of its own"),
        "instanceof" => ("`instanceof`", "call a method that the subclass overrides"),
        "class" if !mistake.open.is_empty() => {
            ("nested classes", "move the class to the top level, and check the braces before it")
        }
        "final" | "assert" | "native" | "strictfp" | "synchronized" | "transient" | "volatile" => {
            ("`{}`", "leave it out")
        }
        _ => return None,
    };
    Some((feature.replace("{}", word), help))
}

fn symbol(mistake: &Mistake) -> Option<(String, &'static str)> {
    let found = mistake.found;
    let text = mistake.text(found);
    let last = mistake.before(found).map_or("", |index| mistake.text(index));
    let (feature, help) = match text {
        "?" => ("the conditional operator `? :`", "use `if` and `else`"),
        "&" | "|" | "^" | "~" | "<<" | ">>" | ">>>" => {
            ("the bitwise operator `{}`", "the logical operators are `&&`, `||` and `!`")
        }
        "->" => ("lambdas", "use an object with a method"),
        "@" => ("annotations", "leave it out"),
        ":" if mistake.text(mistake.statement) == "for" => ("for-each loops", "count with an index up to `.length`"),
        ":" if found == mistake.statement + 1 => ("labels", "use a `boolean` to leave an outer loop"),
        "{" if last == "=" => ("array initializers", "make the array with `new int[n]`, then assign its elements"),
        "]" if mistake.text(found + 1) == "{" => {
            ("array initializers", "make the array with `new int[n]`, then assign its elements")
        }
        "{" if last == ")"
            && (mistake.statement..found).any(|at| mistake.text(at) == "new")
            && mistake.expects("`;`") =>
        {
            ("anonymous classes", "declare a class that extends it")
        }
        _ if mistake.kind(found) == TokenKind::Symbol && text.starts_with('\'') => {
            ("`char` literals", "use an `int`, or print a string")
        }
        _ => return None,
    };
    Some((feature.replace("{}", text), help))
}
