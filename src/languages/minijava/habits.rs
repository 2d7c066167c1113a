//! What newcomers bring to MiniJava: the Java that it lacks, and the ways of other languages.

use super::grammar::MiniJava;
use super::vocabulary::outside_subset;
use crate::diagnostics::{Change, Code, Diag};
use crate::parse::advice::{Advice, Habits};
use crate::parse::expected;
use crate::parse::foreign::{Construct, Instead};
use crate::parse::mistake::Mistake;
use crate::parse::recovery::Skip;
use crate::parse::tokens::TokenKind;

impl Habits for MiniJava {
    fn habit(&self, mistake: &Mistake) -> Option<Advice> {
        let found = mistake.found;
        if mistake.text(found) == "#" {
            return mistake.foreign_comment(found, "MiniJava", Some("//"), "a comment starts with `//`");
        }
        let checks = [else_without_if, foreign_sign, untyped_parameter, typed_argument, inner_method, misplaced_items];
        if let Some(advice) = checks.into_iter().find_map(|check| check(mistake)) {
            return Some(advice);
        }
        let Some((feature, help)) = reserved_word(mistake).or_else(|| symbol(mistake)) else {
            return mistake.foreign_construct::<Self>(instead);
        };
        let skip = if mistake.kind(found) == TokenKind::Unclosed { Skip::File } else { Skip::Whole(found) };
        Some(Advice::from(outside_subset(mistake.span(found), &feature, help)).skipping(skip))
    }
}

fn instead(construct: Construct) -> Option<Instead> {
    let help = Instead::help;
    Some(match construct {
        Construct::EachLoop => help("write `for (int x : xs) { ... }`, or `for (int i = 0; i < n; i++) { ... }`"),
        Construct::Assignment => help("write `name = value;`, and declare a variable with its type: `int n = 0;`"),
        Construct::Print | Construct::Command => {
            help("write `System.out.println(value);`").guess("System.out.println($value)")
        }
        Construct::Slice => help("make a new array, and copy the elements in a loop"),
        Construct::Interpolation => help("join the parts with `+`, as in `\"n = \" + n`"),
        _ => return None,
    })
}

fn else_without_if(mistake: &Mistake) -> Option<Advice> {
    let found = mistake.found;
    if mistake.text(found) != "else" || !mistake.expects(expected::STATEMENT) {
        return None;
    }
    let diag = Diag::new(Code::UnexpectedToken, "expected a statement, found `else` with no `if`")
        .label(mistake.span(found), "no `if` comes just before this")
        .help("put braces around a branch of more than one statement, and no `;` after them");
    let last_if =
        (0..found).rfind(|&at| mistake.text(at) == "if" && mistake.indentation(at) <= mistake.indentation(found));
    let stray = last_if
        .and_then(|word| mistake.partners[word + 1])
        .map(|close| close + 1)
        .filter(|&at| mistake.text(at) == ";");
    let diag = diag.label_if(stray.map(|at| mistake.span(at)), "this `;` is the whole branch");
    Some(diag.fix(stray.map(|at| mistake.delete(at))).into())
}

/// `a ** b`, `p->x` and `int xs[3]`.
fn foreign_sign(mistake: &Mistake) -> Option<Advice> {
    let (found, first) = (mistake.found, mistake.statement);
    let last = found.checked_sub(1)?;
    let is_sized = mistake.text(first + 2) == "["
        && mistake.kind(first + 1) == TokenKind::Name
        && (first + 2..=first + 3).contains(&found);
    match (mistake.text(last), mistake.text(found)) {
        ("*", "*") => Some(mistake.foreign(last, "Java has no `**` operator", "multiply, as in `n * n`")),
        (_, "->")
            if mistake.kind(found + 1) == TokenKind::Name
                && mistake.text(found + 1) != mistake.text(last)
                && mistake.touches_next(found) =>
        {
            Some(mistake.foreign(found, "Java has no pointers", "write `.`").fix([mistake.replace(found, ".")]))
        }
        _ if is_sized && mistake.text(first) != mistake.text(first + 1) => {
            let close = mistake.partners[first + 2]?;
            let (ty, name, size) =
                (mistake.text(first), mistake.text(first + 1), mistake.marked(mistake.span_over(first + 2, close)));
            let advice = mistake.foreign(
                first + 2,
                "a declaration does not give an array's length",
                "make the array with `new`",
            );
            Some(advice.fix([mistake.replace_all(first..=close, &format!("{ty}[] {name} = new {ty}{size}"))]))
        }
        _ => None,
    }
}

fn untyped_parameter(mistake: &Mistake) -> Option<Advice> {
    let name =
        mistake.found.checked_sub(1).filter(|&name| name > 0 && mistake.text(name).starts_with(char::is_lowercase))?;
    let is_alone = matches!(mistake.text(name - 1), "(" | ",") && matches!(mistake.text(mistake.found), ")" | ",");
    (is_alone && mistake.kind(name) == TokenKind::Name && mistake.expects(expected::NAME)).then(|| {
        let diag = Diag::new(Code::UnexpectedToken, "expected a type before the parameter's name")
            .label(mistake.span(name), "this has no type")
            .help("write the type of each parameter, as in `int n`");
        diag.guess([Change::before(mistake.span(name), "int ")]).into()
    })
}

/// `f(int x)` as a call.
fn typed_argument(mistake: &Mistake) -> Option<Advice> {
    let found = mistake.found;
    let is_call = mistake.text(*mistake.open.last()?) == "(" && mistake.expects(expected::VALUE);
    let is_typed =
        matches!(mistake.text(found), "int" | "double" | "boolean") && mistake.kind(found + 1) == TokenKind::Name;
    (is_call && is_typed && matches!(mistake.text(found + 2), "," | ")")).then(|| {
        mistake.unexpected().help("an argument is written without its type").fix([mistake.delete(found)]).into()
    })
}

/// A method's heading where a statement belongs, though no brace is missing.
fn inner_method(mistake: &Mistake) -> Option<Advice> {
    let first = mistake.statement;
    let is_word = |at| {
        matches!(mistake.kind(at), TokenKind::Name | TokenKind::Keyword)
            && !matches!(mistake.text(at), "if" | "else" | "new" | "return")
    };
    let open = (first..).find(|&at| !is_word(at)).filter(|&open| open >= first + 2 && mistake.text(open) == "(")?;
    let has_body = mistake.text(mistake.partners[open]? + 1) == "{" && mistake.kind(open - 1) == TokenKind::Name;
    let is_inside =
        mistake.open.iter().filter(|&&opener| opener < first).count() > 1 && mistake.surplus_of_braces() == 0;
    (has_body && is_inside && mistake.found <= open).then(|| {
        Advice::from(mistake.unexpected().help("a method cannot be inside another; move it out, into the class"))
            .skipping(Skip::Whole(first))
    })
}

/// `{1, 2}` where it is not the first value of a variable.
fn misplaced_items(mistake: &Mistake) -> Option<Advice> {
    let last = mistake.found.checked_sub(1).filter(|_| mistake.text(mistake.found) == "{")?;
    let (message, help) = match mistake.text(last) {
        "=" => (
            "only a declaration can give an array its items with `{` alone",
            "write `new int[] {1, 2}`, with the array's own type",
        ),
        "]" if (mistake.statement..last).any(|at| mistake.text(at) == "new") => {
            ("an array cannot be given both a length and its items", "leave out the length, as in `new int[] {1, 2}`")
        }
        _ => return None,
    };
    Some(mistake.foreign(mistake.found, message, help).skipping(Skip::Whole(mistake.found)))
}

/// The feature of Java that a word belongs to, and the help.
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
        "try" | "catch" | "finally" | "throw" | "throws" => {
            ("exceptions (`{}`)", "return a value that signals the failure")
        }
        "class" if mistake.text(mistake.found.wrapping_sub(1)) == "." => ("class literals", "test with `instanceof`"),
        "this" if mistake.text(mistake.found.wrapping_sub(1)) == "." => {
            ("`this` after a class's name", "write `this` alone")
        }
        "record" if mistake.text(mistake.found + 2) == "(" => ("records", "use a class with fields and a constructor"),
        "class" if !mistake.open.is_empty() => {
            ("nested classes", "move the class to the top level, and check the braces before it")
        }
        "assert" | "native" | "strictfp" | "synchronized" | "transient" | "volatile" => ("`{}`", "leave it out"),
        _ => return None,
    };
    Some((feature.replace("{}", word), help))
}

/// The same, for a feature that has no word of its own.
fn symbol(mistake: &Mistake) -> Option<(String, &'static str)> {
    let found = mistake.found;
    let text = mistake.text(found);
    let last = mistake.before(found).map_or("", |index| mistake.text(index));
    let closer = mistake.open.last().and_then(|&opener| mistake.partners[opener]).filter(|&at| mistake.text(at) == ")");
    let arrow_follows = closer.is_some_and(|closer| mistake.text(closer + 1) == "->");
    let (feature, help) = match text {
        _ if text == "->" || arrow_follows => ("lambdas", "use an object with a method"),
        _ if (mistake.statement..=found)
            .any(|at| matches!(mistake.text(at), "java" | "javax") && mistake.text(at + 1) == ".") =>
        {
            ("packages", "a program is one file, and there is no class library")
        }
        _ if last == "\"\"" && text.starts_with('"') => ("text blocks", "print each line by itself"),
        _ if mistake.kind(found) == TokenKind::Name && mistake.text(found.wrapping_sub(2)) == "instanceof" => {
            ("patterns in `instanceof`", "test first, and then cast")
        }
        ":" if mistake.text(found + 1) == ":" => ("method references", "use an object with a method"),
        "@" => ("annotations", "leave it out"),
        ":" if found == mistake.statement + 1 && mistake.text(found + 1) != "=" => {
            ("labels", "use a `boolean` to leave an outer loop")
        }
        "{" if last == ")"
            && (mistake.statement..found).any(|at| mistake.text(at) == "new")
            && mistake.expects("`;`") =>
        {
            ("anonymous classes", "declare a class that extends it")
        }
        _ if mistake.kind(found) == TokenKind::Symbol && text.starts_with('\'') => {
            ("`char` literals", "write text in double quotes, or use an `int` for a character's code")
        }
        _ => return None,
    };
    Some((feature.to_owned(), help))
}
