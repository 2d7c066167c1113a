//! Hints on syntax errors in MiniJava: the Java that it leaves out, and syntax from other languages.

use crate::diagnostics::{Change, Code, Diag};
use crate::languages::minijava::grammar::MiniJava;
use crate::languages::minijava::vocabulary::outside_subset;
use crate::parse::expected::Expected;
use crate::parse::tokens::TokenKind;
use crate::suggest::syntax::advice::{Advice, OwnSynonyms, SyntaxHints};
use crate::suggest::syntax::context::ErrorContext;
use crate::suggest::syntax::foreign::{Alternative, Construct};
use crate::suggest::syntax::recovery::Skip;

impl SyntaxHints for MiniJava {
    /// `for (int x in xs)` is written with `:`.
    const SYNONYMS: OwnSynonyms = &[("in", ":"), ("of", ":")];

    fn hint(&self, context: &ErrorContext) -> Option<Advice> {
        let found = context.found;
        if context.text(found) == "#" {
            return context.foreign_comment(found, "MiniJava", Some("//"), "a comment starts with `//`");
        }
        let checks =
            [else_without_if, foreign_operator, untyped_parameter, typed_argument, inner_method, misplaced_items];
        if let Some(advice) = checks.into_iter().find_map(|check| check(context)) {
            return Some(advice);
        }
        let Some((feature, help)) = reserved_word(context).or_else(|| symbol(context)) else {
            return context.foreign_construct::<Self>(alternative);
        };
        let skip = if context.kind(found) == TokenKind::Unclosed { Skip::File } else { Skip::Whole(found) };
        Some(Advice::from(outside_subset(context.span(found), &feature, help)).skipping(skip))
    }
}

fn alternative(construct: Construct) -> Option<Alternative> {
    let help = Alternative::help;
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

fn else_without_if(context: &ErrorContext) -> Option<Advice> {
    let found = context.found;
    if context.text(found) != "else" || !context.expects(Expected::Statement) {
        return None;
    }
    let diag = Diag::new(Code::UnexpectedToken, "expected a statement, found `else` with no `if`")
        .label(context.span(found), "no `if` comes just before this")
        .help("put braces around a branch of more than one statement, and no `;` after them");
    let last_if =
        (0..found).rfind(|&at| context.text(at) == "if" && context.indentation(at) <= context.indentation(found));
    let stray = last_if
        .and_then(|word| context.partners[word + 1])
        .map(|close| close + 1)
        .filter(|&at| context.text(at) == ";");
    let diag = diag.label_if(stray.map(|at| context.span(at)), "this `;` is the whole branch");
    Some(Advice::from(diag).naming([";"]).fix(stray.map(|at| context.delete(at))))
}

/// `a ** b`, `p->x` and `int xs[3]`.
fn foreign_operator(context: &ErrorContext) -> Option<Advice> {
    let (found, first) = (context.found, context.statement);
    let last = found.checked_sub(1)?;
    let is_sized = context.text(first + 2) == "["
        && context.kind(first + 1) == TokenKind::Name
        && (first + 2..=first + 3).contains(&found);
    match (context.text(last), context.text(found)) {
        ("*", "*") => Some(context.foreign(last, "Java has no `**` operator", "multiply, as in `n * n`")),
        (_, "->")
            if context.kind(found + 1) == TokenKind::Name
                && context.text(found + 1) != context.text(last)
                && context.touches_next(found) =>
        {
            Some(context.foreign(found, "Java has no pointers", "write `.`").fix([context.replace(found, ".")]))
        }
        _ if is_sized && context.text(first) != context.text(first + 1) => {
            let close = context.partners[first + 2]?;
            let (ty, name, size) =
                (context.text(first), context.text(first + 1), context.text_at(context.span_over(first + 2, close)));
            let advice = context.foreign(
                first + 2,
                "a declaration does not give an array's length",
                "make the array with `new`",
            );
            Some(advice.fix([context.replace_all(first..=close, &format!("{ty}[] {name} = new {ty}{size}"))]))
        }
        _ => None,
    }
}

fn untyped_parameter(context: &ErrorContext) -> Option<Advice> {
    let name =
        context.found.checked_sub(1).filter(|&name| name > 0 && context.text(name).starts_with(char::is_lowercase))?;
    let is_alone = matches!(context.text(name - 1), "(" | ",") && matches!(context.text(context.found), ")" | ",");
    (is_alone && context.kind(name) == TokenKind::Name && context.expects(Expected::Name)).then(|| {
        let diag = Diag::new(Code::UnexpectedToken, "expected a type before the parameter's name")
            .label(context.span(name), "this has no type")
            .help("write the type of each parameter, as in `int n`");
        diag.guess([Change::before(context.span(name), "int ")]).into()
    })
}

/// `f(int x)` as a call.
fn typed_argument(context: &ErrorContext) -> Option<Advice> {
    let found = context.found;
    let is_call = context.text(*context.open.last()?) == "(" && context.expects(Expected::Value);
    let is_typed =
        matches!(context.text(found), "int" | "double" | "boolean") && context.kind(found + 1) == TokenKind::Name;
    (is_call && is_typed && matches!(context.text(found + 2), "," | ")"))
        .then(|| context.unexpected_with("an argument is written without its type").fix([context.delete(found)]))
}

/// A method's heading where a statement belongs, though no brace is missing.
fn inner_method(context: &ErrorContext) -> Option<Advice> {
    let first = context.statement;
    let is_word = |at| {
        matches!(context.kind(at), TokenKind::Name | TokenKind::Keyword)
            && !matches!(context.text(at), "if" | "else" | "new" | "return")
    };
    let open = (first..).find(|&at| !is_word(at)).filter(|&open| open >= first + 2 && context.text(open) == "(")?;
    let has_body = context.text(context.partners[open]? + 1) == "{" && context.kind(open - 1) == TokenKind::Name;
    let is_inside = context.open.iter().filter(|&&opener| opener < first).count() > 1 && context.unclosed_braces() == 0;
    (has_body && is_inside && context.found <= open).then(|| {
        context
            .unexpected_with("a method cannot be inside another; move it out, into the class")
            .skipping(Skip::Whole(first))
    })
}

/// `{1, 2}` where it is not the first value of a variable.
fn misplaced_items(context: &ErrorContext) -> Option<Advice> {
    let last = context.found.checked_sub(1).filter(|_| context.text(context.found) == "{")?;
    let (message, help) = match context.text(last) {
        "=" => (
            "only a declaration can give an array its items with `{` alone",
            "write `new int[] {1, 2}`, with the array's own type",
        ),
        "]" if (context.statement..last).any(|at| context.text(at) == "new") => {
            ("an array cannot be given both a length and its items", "leave out the length, as in `new int[] {1, 2}`")
        }
        _ => return None,
    };
    Some(context.foreign(context.found, message, help).skipping(Skip::Whole(context.found)))
}

/// The unsupported feature of Java that a reserved word belongs to, and the help for it.
fn reserved_word(context: &ErrorContext) -> Option<(String, &'static str)> {
    let word = context.text(context.found);
    let is_used_as_name =
        context.expects(Expected::Name) && matches!(context.text(context.found + 1), "=" | ";" | "," | ")");
    let (feature, help) = match word {
        _ if is_used_as_name => return None,
        "import" | "package" => {
            (format!("`{word}` declarations"), "a program is one file, and there is no class library")
        }
        "interface" | "implements" => ("interfaces".to_owned(), "use a class, and `extends`"),
        "abstract" => ("`abstract` classes and methods".to_owned(), "give the method a body, and override it"),
        "enum" => ("`enum` types".to_owned(), "use `int` values"),
        "long" | "short" | "byte" | "char" | "float" => {
            (format!("the type `{word}`"), "the number types are `int` and `double`")
        }
        "switch" | "case" | "default" => ("`switch`".to_owned(), "use `if` and `else if`"),
        "try" | "catch" | "finally" | "throw" | "throws" => {
            (format!("exceptions (`{word}`)"), "return a value that signals the failure")
        }
        "class" if context.text(context.found.wrapping_sub(1)) == "." => {
            ("class literals".to_owned(), "test with `instanceof`")
        }
        "this" if context.text(context.found.wrapping_sub(1)) == "." => {
            ("`this` after a class's name".to_owned(), "write `this` alone")
        }
        "record" if context.text(context.found + 2) == "(" => {
            ("records".to_owned(), "use a class with fields and a constructor")
        }
        "class" if !context.open.is_empty() => {
            ("nested classes".to_owned(), "move the class to the top level, and check the braces before it")
        }
        "assert" | "native" | "strictfp" | "synchronized" | "transient" | "volatile" => {
            (format!("`{word}`"), "leave it out")
        }
        _ => return None,
    };
    Some((feature, help))
}

/// The unsupported feature of Java that a symbol belongs to, and the help for it.
fn symbol(context: &ErrorContext) -> Option<(String, &'static str)> {
    let found = context.found;
    let text = context.text(found);
    let last = context.before(found).map_or("", |index| context.text(index));
    let closer = context.open.last().and_then(|&opener| context.partners[opener]).filter(|&at| context.text(at) == ")");
    let arrow_follows = closer.is_some_and(|closer| context.text(closer + 1) == "->");
    let (feature, help) = match text {
        _ if text == "->" || arrow_follows => ("lambdas", "use an object with a method"),
        _ if (context.statement..=found)
            .any(|at| matches!(context.text(at), "java" | "javax") && context.text(at + 1) == ".") =>
        {
            ("packages", "a program is one file, and there is no class library")
        }
        _ if last == "\"\"" && text.starts_with('"') => ("text blocks", "print each line by itself"),
        _ if context.kind(found) == TokenKind::Name && context.text(found.wrapping_sub(2)) == "instanceof" => {
            ("patterns in `instanceof`", "test first, and then cast")
        }
        ":" if context.text(found + 1) == ":" => ("method references", "use an object with a method"),
        "@" => ("annotations", "leave it out"),
        ":" if found == context.statement + 1 && context.text(found + 1) != "=" => {
            ("labels", "use a `boolean` to leave an outer loop")
        }
        "{" if last == ")"
            && (context.statement..found).any(|at| context.text(at) == "new")
            && context.expects_token(";") =>
        {
            ("anonymous classes", "declare a class that extends it")
        }
        _ if context.kind(found) == TokenKind::Symbol && text.starts_with('\'') => {
            ("`char` literals", "write text in double quotes, or use an `int` for a character's code")
        }
        _ => return None,
    };
    Some((feature.to_owned(), help))
}
