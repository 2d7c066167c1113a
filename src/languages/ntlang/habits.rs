//! What newcomers bring to NTLang from other languages, and the NTLang spelling of each.

use super::grammar::{A_PATTERN, Edited, NtLang};
use super::translations as translate;
use super::vocabulary::cast_help;
use crate::diagnostics::{Change, Code, Doubt, Problem, words};
use crate::parse::advice::{Advice, Habits};
use crate::parse::expected;
use crate::parse::foreign::{Construct, Instead};
use crate::parse::mistake::Mistake;
use crate::parse::recovery::Skip;
use crate::parse::tokens::TokenKind;

const MATCH: &str = "write `match x { 0 => \"zero\"; 1..10, -1 => \"small\"; _ => \"other\" }`";
const IMPORT: &str = "write `import \"lib/crc.ntl\"`, and then `crc.name`; every built-in is always there";
const TRY: &str = "write `try { ... } catch e { ... }`";

impl Habits for NtLang {
    fn habit(&self, mistake: &Mistake) -> Option<Advice> {
        let checks = [
            comment,
            long_string,
            cast,
            brace_in_string,
            step,
            try_without_catch,
            arm,
            map_in_braces,
            leading_word,
            operator,
            symbol,
            inner_word,
            typed_parameter,
            missing_condition,
        ];
        let has_arms = has_arms(mistake);
        let advice = checks.into_iter().filter_map(|check| check(mistake));
        let mut advice = advice
            .chain(has_arms.then(|| mistake.unexpected().into()))
            .map(|advice| if has_arms { advice.skipping(Skip::Whole(mistake.found)) } else { advice });
        let Some(edited) = &self.edited else { return advice.next() };
        // What an overlay has added is foreign no longer.
        let is_added =
            |advice: &Advice| advice.problem.span().is_some_and(|span| edited.own_words.contains(mistake.marked(span)));
        respelt_keyword(mistake, edited).or_else(|| advice.find(|advice| !is_added(advice)))
    }
}

/// Whether the line of the mistake opens a block of arms, which would not read as statements once that line is skipped.
fn has_arms(mistake: &Mistake) -> bool {
    let brace = (mistake.found..=mistake.line_end(mistake.found)).rfind(|&at| mistake.text(at) == "{");
    brace.is_some_and(|brace| (brace..mistake.line_end(brace + 2)).any(|at| mistake.rest(at).starts_with("=>")))
}

fn typed_parameter(mistake: &Mistake) -> Option<Advice> {
    mistake.foreign_construct::<NtLang>(|construct| {
        matches!(construct, Construct::TypedParameter).then(|| Instead::help("leave out the type").fix("$name"))
    })
}

fn comment(mistake: &Mistake) -> Option<Advice> {
    let dashes = mistake.rest(mistake.statement).starts_with("-- ").then_some(mistake.statement);
    if mistake.rest(mistake.statement).starts_with("\"\"\"") {
        let rest = mistake.rest(mistake.statement);
        let (start, length) =
            (mistake.tokens[mistake.statement].start, rest[3..].find(&rest[..3]).map_or(rest.len(), |at| at + 6));
        let advice =
            mistake.foreign(mistake.statement, "NTLang has no triple-quoted strings", "a comment starts with `#`");
        return Some(advice.skipping(Skip::Bytes(start..start + length)));
    }
    let slashes = mistake.rest(mistake.found).starts_with("//").then_some(mistake.found);
    let start = dashes.or(slashes)?;
    let help = match mistake.rest(start).starts_with("//") && start != mistake.statement {
        true => "a comment starts with `#`; to divide, write `/`, which truncates integers",
        false => "a comment starts with `#` and runs to the end of the line",
    };
    let may_divide = start != mistake.statement && mistake.rest(start).starts_with("//");
    let division = may_divide.then(|| Change::replace(mistake.span(start).part(0, 2), "/"));
    let mut advice = mistake.foreign_comment(start, "NTLang", Some("#"), help)?;
    // If what follows reads as a value, it probably is one.
    advice.problem.suggestions.iter_mut().for_each(|comment| comment.doubt += Doubt::from(may_divide));
    Some(advice.fix(division))
}

/// In a string, `{` starts an expression.
fn brace_in_string(mistake: &Mistake) -> Option<Advice> {
    let is_broken = |&index: &usize| {
        let text = mistake.text(index).replace(r"\\", "").replace(r"\{", "");
        let is_inside = index == mistake.found && mistake.at > mistake.tokens[index].start;
        let is_lopsided = index < mistake.found && text.rfind('{') > text.rfind('}');
        mistake.kind(index) == TokenKind::String && (is_inside || is_lopsided)
    };
    let index = (mistake.statement..=mistake.found).find(is_broken)?;
    let reached = mistake.at.min(mistake.tokens[index].end) - mistake.tokens[index].start;
    let brace = mistake.text(index)[..reached].rfind('{')?;
    let help = r"put a value between the braces, as in `{x}`, or write `\{` for a plain brace";
    let problem = Problem::new(Code::UnexpectedToken, "expected a value and `}` after `{` in a string")
        .label(mistake.span(index).part(brace, 1), "this opens a place for a value")
        .help(help)
        .guess([Change::before(mistake.span(index).part(brace, 1), "\\")]);
    Some(problem.into())
}

/// C's `(uint8_t)x`.
fn cast(mistake: &Mistake) -> Option<Advice> {
    let is_cast = |&open: &usize| mistake.text(open) == "(" && mistake.kind(open.wrapping_sub(1)) != TokenKind::Name;
    (mistake.statement..mistake.found).rev().filter(is_cast).find_map(|open| {
        let close = mistake.partners[open].filter(|&close| close + 1 >= mistake.found)?;
        let written: Vec<&str> = (open + 1..close).map(|index| mistake.text(index)).collect();
        let problem = Problem::new(Code::ForeignSyntax, "NTLang has no casts");
        Some(
            problem
                .label(mistake.span_over(open, close), "a cast, as in C")
                .help(cast_help(&written)?)
                .fix(translate::cast(mistake, open..=close, &written).unwrap_or_default())
                .into(),
        )
    })
}

/// `i++`, `++i` and `i--`.
fn step(mistake: &Mistake) -> Option<Advice> {
    let found = mistake.found;
    let minus_minus = found.checked_sub(2).filter(|&index| mistake.rest(index).starts_with("--"));
    let is_c_loop = mistake.text(mistake.statement) == "for";
    let index = (mistake.text(found) == "++").then_some(found).or(minus_minus).filter(|_| !is_c_loop)?;
    let sign = &mistake.rest(index)[..1];
    let mut neighbours = [index.wrapping_sub(1), index + 1].into_iter();
    let name = neighbours.find(|&at| mistake.kind(at) == TokenKind::Name).map_or("i", |at| mistake.text(at));
    let problem = Problem::new(Code::ForeignSyntax, format!("NTLang has no `{sign}{sign}` operator"))
        .label(mistake.span(index).part(0, 2), "written here")
        .help(format!("write `{} {sign}= 1`", words::shorten(name, 40)));
    Some(problem.fix(translate::step(mistake, index).unwrap_or_default()).into())
}

/// With no `catch` after its block, `try` was taken for a name.
fn try_without_catch(mistake: &Mistake) -> Option<Advice> {
    let (found, word) = (mistake.found, mistake.found.checked_sub(1).filter(|&word| mistake.text(word) == "try")?);
    let after = mistake.partners[found].map(|close| mistake.past_newlines(close + 1));
    let means_catch = |at| {
        let word = mistake.text(at);
        matches!(word, "except" | "rescue") || word != "match" && words::nearest(word, ["catch"]).is_some()
    };
    let problem = match (mistake.text(found), after) {
        ("{", None) => {
            let problem = Problem::new(Code::UnclosedBracket, "unclosed `{`: expected `}` and then `catch`");
            return Some(
                Advice::from(problem.label(mistake.span(found), "this is never closed").help(TRY)).skipping(Skip::File),
            );
        }
        ("{", Some(catch)) if mistake.text(catch) == "catch" => {
            Problem::new(Code::UnexpectedToken, "expected a name or `{` after `catch`, and then a block")
                .label(mistake.span(catch + 1), "no parentheses or type go here")
        }
        ("{", Some(other)) if means_catch(other) || matches!(mistake.text(other), "finally" | "else") => {
            let own = means_catch(other).then(|| mistake.replace(other, "catch"));
            let problem =
                Problem::new(Code::ForeignSyntax, format!("expected `catch`, found `{}`", mistake.text(other)));
            return Some(
                Advice::from(problem.label(mistake.span(other), "`try` needs `catch` here").help(TRY))
                    .fix(own)
                    .skipping(Skip::Whole(word)),
            );
        }
        ("{" | ":", _) => Problem::new(Code::UnexpectedToken, "expected a block and then `catch` after `try`")
            .label(mistake.span(word), "this has no `catch`"),
        _ => return None,
    };
    Some(Advice::from(problem.help(TRY)).skipping(Skip::Whole(word)))
}

fn arm(mistake: &Mistake) -> Option<Advice> {
    let (found, brace) = (mistake.found, *mistake.open.last()?);
    let mut heading =
        (0..brace).rev().take_while(|&index| mistake.kind(index) != TokenKind::Newline && mistake.text(index) != "{");
    let word = heading.find(|&index| mistake.text(index) == "match").filter(|_| mistake.text(brace) == "{");
    let help = match mistake.text(found) {
        _ if word.is_none() || mistake.partners[brace].is_none() => return None,
        _ if [found.wrapping_sub(1), found].iter().any(|&at| mistake.text(at) == "..") => {
            "a range in a pattern has both ends; `_` takes all the rest"
        }
        "default" | "else" => "the pattern that fits everything is `_`",
        "," if !mistake.expects(A_PATTERN) => "an arm ends at the end of its line or at `;`, with no comma",
        "|" => "to list several patterns, put commas between them",
        "if" => "an arm has no guard; put the `if` after its `=>`",
        _ if mistake.expects(A_PATTERN) => {
            "a pattern is a literal, a range of two, bits such as `0b1??0`, or `_`; never a name"
        }
        _ if mistake.expects("`=>`") => MATCH,
        _ => return None,
    };
    let own = match mistake.text(found) {
        "default" | "else" => Some(mistake.replace(found, "_")),
        "," if mistake.line_end(found) == found => Some(mistake.delete(found)),
        "|" => Some(Change::replace(mistake.span(found - 1).after().to(mistake.span(found)), ",")),
        _ => None,
    };
    Some(Advice::from(mistake.unexpected().help(help)).fix(own).skipping(Skip::Whole(word?)))
}

fn map_in_braces(mistake: &Mistake) -> Option<Advice> {
    let brace = *mistake.open.last().filter(|&&opener| mistake.text(opener) == "{")?;
    let is_first_key = mistake.before(mistake.statement) == Some(brace) && mistake.statement + 1 == mistake.found;
    let help = r#"a map is written `["a": 1, "b": 2]`, and a list `[1, 2]`"#;
    (is_first_key
        && matches!(mistake.text(mistake.found), ":" | ",")
        && mistake
            .before(brace)
            .is_some_and(|at| matches!(mistake.text(at), "=" | "(" | "," | ":" | "[" | "return" | "in")))
    .then(|| {
        mistake
            .foreign(brace, "braces make a block, not a map or list", help)
            .fix(translate::collection(mistake, brace).unwrap_or_default())
            .skipping(Skip::Whole(brace))
    })
}

/// Another language's keyword, which NTLang took for a name.
fn leading_word(mistake: &Mistake) -> Option<Advice> {
    let first = mistake.statement;
    let word = mistake.text(first);
    let follows_directly = first + 1 == mistake.found;
    let opens_block = follows_directly || matches!(mistake.text(mistake.found), "{" | ":");
    let defines_function = mistake.text(first + 2) == "(";
    let (help, skip) = match word {
        // An edited grammar may have made it a keyword after all.
        _ if mistake.kind(first) == TokenKind::Keyword && word != "for" => return None,
        "def" | "func" | "function" | "fun" | "sub" | "proc" if opens_block => {
            ("define a function with `fn name(a, b) { ... }`", Skip::Statement)
        }
        "let" | "const" | "local" | "my" | "auto" | "val" | "int" | "float" | "double" | "long" | "bool" | "char"
        | "string" | "String" | "unsigned" | "void" | "uint32_t" | "uint8_t" | "uint64_t"
            if follows_directly && mistake.kind(first + 1) == TokenKind::Name =>
        {
            let function = "define a function with `fn name(a, b) { ... }`; there are no types to write";
            (if defines_function { function } else { "declare a variable with `var name = value`" }, Skip::Statement)
        }
        "global" | "nonlocal" if follows_directly => {
            ("leave it out; assigning updates the nearest visible variable", Skip::Statement)
        }
        "foreach" | "each" if opens_block || mistake.text(first + 1) == "(" => {
            ("write `for x in items { ... }`", Skip::Statement)
        }
        "loop" | "do" | "repeat" | "until" if opens_block => {
            ("write `while condition { ... }`, or `while true { ... }` with `break`", Skip::Whole(first))
        }
        "unless" if opens_block => ("write `if !(condition) { ... }`", Skip::Statement),
        "class" | "struct" if opens_block => {
            ("an object comes from a function that ends in `this`", Skip::Whole(first))
        }
        "switch" | "case" if opens_block => (MATCH, Skip::Whole(first)),
        "throw" | "raise" if opens_block => ("write `fail(message)`, which `try` can catch", Skip::Whole(first)),
        "except" | "rescue" | "finally" if opens_block => (TRY, Skip::Whole(first)),
        "from" | "use" | "require" | "using" | "include" if follows_directly => (IMPORT, Skip::Whole(first)),
        "import" if follows_directly => {
            return Some(
                mistake
                    .foreign(first, "`import` takes the path of a file, in quotes", IMPORT)
                    .skipping(Skip::Whole(first)),
            );
        }
        "print" | "println" if follows_directly && mistake.text(first + 1) == "!" => {
            return Some(mistake.foreign(first + 1, "NTLang has no macros", "write `print(\"x is {x}\")`"));
        }
        "echo" | "puts" | "println" if follows_directly => ("write `print(value)`", Skip::Statement),
        "print"
            if follows_directly
                && (matches!(mistake.kind(first + 1), TokenKind::Name | TokenKind::Number | TokenKind::String)
                    || mistake.text(first + 1) == "'") =>
        {
            return Some(
                mistake
                    .foreign(first, "a call needs parentheses", "write `print(value)`")
                    .fix(translate::command(mistake, "print")),
            );
        }
        "for"
            if mistake.text(first + 1) == "{"
                || matches!(mistake.text(mistake.found), "<" | "<=" | ">" | ">=" | "!=" | "==")
                    && mistake.expects("`in`") =>
        {
            let own = if mistake.text(first + 1) == "{" { "while true" } else { "while" };
            let advice = mistake.foreign(first, "a `for` loop takes no condition", "write `while condition { ... }`");
            return Some(advice.fix([mistake.replace(first, own)]));
        }
        "for" if mistake.text(first + 1) == "(" || mistake.text(first + 2) == "=" => {
            let help = "write `for i in 0..10 { ... }`, with no parentheses";
            return Some(
                mistake
                    .foreign(first, "a `for` loop takes a name, `in` and what to go through", help)
                    .fix(translate::for_heading(mistake).unwrap_or_default()),
            );
        }
        _ => return None,
    };
    Some(not_a_keyword(mistake, first, help).fix(translate::leading_word(mistake)).skipping(skip))
}

fn not_a_keyword(mistake: &Mistake, index: usize, help: &str) -> Advice {
    mistake.foreign(index, format!("`{}` is not a keyword in NTLang", mistake.text(index)), help)
}

/// Other languages' operators, and the help for each.
const OPERATORS: [(&[&str], &str); 8] = [
    (&["===", "!=="], "write `==` or `!=`"),
    (&["..=", "..."], "a range leaves out its end, so write `a..b + 1`"),
    (&["=>"], "a function is written `fn(x) { x + 1 }`, and at-least is `>=`"),
    (&["->"], "a field is written `a.x`, and a function has no declared type"),
    (&["=<"], "write `<=`"),
    (&["<>", "~="], "write `!=`"),
    (&[">>>"], "`>>` is the logical shift, and `>-` the arithmetic one"),
    (&[":="], "write `x = 1`, or `var x = 1` to declare"),
];

/// The start of such an operator is often one of ours, so it may begin a token before the mistake.
fn operator(mistake: &Mistake) -> Option<Advice> {
    let marks = || OPERATORS.iter().flat_map(|(marks, help)| marks.iter().map(move |mark| (mark, help)));
    [mistake.found.wrapping_sub(1), mistake.found].into_iter().find_map(|index| {
        let (mark, help) = marks().find(|(mark, _)| mistake.rest(index).starts_with(**mark))?;
        let problem = Problem::new(Code::ForeignSyntax, format!("NTLang has no `{mark}` operator"));
        let place = mistake.span(index).part(0, mark.len());
        Some(
            problem
                .label(place, "written here")
                .help(*help)
                .guess(translate::operator(mistake, index, place).unwrap_or_default())
                .into(),
        )
    })
}

/// In `while { ... }`, the block is taken for the condition.
fn missing_condition(mistake: &Mistake) -> Option<Advice> {
    let block_end =
        mistake.before(mistake.found).filter(|&last| mistake.text(last) == "}" && mistake.expects("`{`"))?;
    let brace = mistake.partners[block_end]?;
    let keyword = mistake.text(brace.checked_sub(1)?);
    matches!(keyword, "if" | "while").then(|| {
        let problem =
            Problem::new(Code::UnexpectedToken, format!("expected a condition after `{keyword}`, found `{{`"))
                .label(mistake.span(brace), "expected a condition before this")
                .help(format!("write `{keyword} x > 0 {{ ... }}`"));
        Advice::from(problem).skipping(Skip::UpToMistake)
    })
}

/// A string that goes on past its line. Its closing quote looks like the start of another.
fn long_string(mistake: &Mistake) -> Option<Advice> {
    let mut unclosed = (mistake.statement..mistake.tokens.len()).filter(|&at| mistake.kind(at) == TokenKind::Unclosed);
    let (first, second) = unclosed.next().filter(|&first| first <= mistake.found).zip(unclosed.next())?;
    mistake.text(second).chars().all(|character| "\"); ".contains(character)).then(|| {
        let problem = Problem::new(Code::UnclosedString, "unclosed string: a string stays on one line")
            .label(mistake.span(first).part(0, 1), "the string opens here")
            .help(r"write `\n` for a line break, and join long strings with `+`");
        Advice::from(problem).skipping(Skip::Bytes(mistake.tokens[mistake.statement].start..mistake.tokens[second].end))
    })
}

fn symbol(mistake: &Mistake) -> Option<Advice> {
    let found = mistake.found;
    let rest = mistake.rest(found);
    let last = found.wrapping_sub(1);
    let first_word = mistake.text(mistake.statement);
    let wants_value = mistake.expects(expected::VALUE) || found == mistake.statement;
    let in_brackets = mistake.open.last().is_some_and(|&opener| opener >= mistake.statement);
    let in_parameters = mistake.open.last().is_some_and(|&opener| {
        mistake.text(opener) == "(" && [1, 2].iter().any(|&back| mistake.text(opener.wrapping_sub(back)) == "fn")
    });
    let in_heading = mistake.expects("`{`") || in_brackets && matches!(first_word, "if" | "while");
    let (index, message, help) = match rest.chars().next().unwrap_or('\n') {
        '=' if in_heading && mistake.text(found) == "=" && !wants_value => {
            (found, "`=` assigns, and cannot be a condition", "write `==` to compare")
        }
        '=' if in_parameters && mistake.text(found) == "=" => {
            (found, "a parameter has no default", "pass the value in every call, or pass `none` and test for that")
        }
        '=' if in_brackets && mistake.text(found) == "=" && !wants_value => {
            (found, "`=` cannot be used inside brackets", "write `==` to compare; arguments have no names or defaults")
        }
        ':' if mistake.expects("`{`") => {
            (found, "a block is written in braces, not after `:`", "write `{` here, and `}` where the block ends")
        }
        ':' if mistake.expects("`=`") || matches!(first_word, "fn") && in_brackets => {
            (found, "variables have no declared types", "leave out the `:` and the type")
        }
        ':' | ']' if in_brackets && matches!(mistake.text(last), ":" | "[" | "..") && wants_value => (
            found,
            "expected a value in the brackets",
            "a slice is `xs[a..b]`, `xs[a..]` or `xs[..b]`, and a bit field is `x[high:low]`",
        ),
        '\'' if wants_value
            && mistake.text(found + 1).starts_with(['h', 'b', 'd'])
            && mistake.text(found + 1)[1..].chars().all(|digit| digit.is_ascii_hexdigit())
            && mistake.text(found + 2) != "'"
            && mistake.kind(found + 2) != TokenKind::Name =>
        {
            (found, "a Verilog number needs its size", "write `8'hFF`, or `0xFF`")
        }
        '`' if wants_value => (found, "a string is written in double quotes", "write `\"text {value}\"`, with no `$`"),
        '\'' if wants_value => (
            found,
            "a string is written in double quotes",
            "write `\"text\"`; single quotes hold one character, and give its code",
        ),
        ',' if first_word == "for" && mistake.expects("`in`") => (
            found,
            "a `for` loop takes one name",
            "go through a map's keys, or `0..len(xs)`, and look each up: `for k in m { m[k] }`",
        ),
        ',' if !in_brackets
            && !wants_value
            && mistake.rest(found + 1).starts_with(|c: char| c.is_ascii_digit())
            && mistake.touches_next(found) =>
        {
            (found, "a number has no commas", "write `1_000` for a thousand, and `1.5` for one and a half")
        }
        ',' if !in_brackets && !wants_value => {
            (found, "`,` belongs in brackets", "assign one variable at a time; several values make a list, `[a, b]`")
        }
        '?' if !wants_value => (found, "NTLang has no `? :` operator", "`if` has a value: `if c { a } else { b }`"),
        '$' if wants_value => (found, "a name does not start with `$`", "leave it out; hexadecimal is written `0xFF`"),
        '|' if wants_value && found > mistake.statement && matches!(mistake.text(last), "=" | "," | "(") => {
            (found, "NTLang does not write functions with bars", "write `fn(x) { x + 1 }`")
        }
        '\\' if mistake.kind(found + 1) == TokenKind::Newline => {
            (found, "`\\` does not continue a line", "a line goes on after an operator, and inside `( )` and `[ ]`")
        }
        '.' if wants_value && mistake.kind(found + 1) == TokenKind::Number => {
            (found, "a real needs a digit before its point", "write `0.5`")
        }
        _ if mistake.text(last) == "." && mistake.kind(last.wrapping_sub(1)) == TokenKind::Number => {
            match mistake.kind(found) {
                TokenKind::Number => (found, "a real takes no unit", "multiply instead, as in `1.5 * 1K`"),
                _ => (last, "a real needs a digit after its point", "write `2.0`"),
            }
        }
        '"' if mistake.text(last) == "b" => {
            (last, "a string takes no prefix", "for its bytes, write `encode(\"text\")`")
        }
        '"' if matches!(mistake.text(last), "f" | "$" | "r") => {
            (last, "a string takes no prefix", "leave it out; `{value}` works in every string")
        }
        _ if found == mistake.statement
            && mistake.kind(found) == TokenKind::Symbol
            && "+*/%&|^<>.".contains(&rest[..1]) =>
        {
            (found, "a statement cannot start with an operator", "it continues a line only if that ends in a value")
        }
        _ if mistake.kind(found) == TokenKind::Symbol && mistake.at > mistake.tokens[found].start => {
            let message = format!("{} is not an operator", words::code(mistake.text(found)));
            return Some(mistake.foreign(
                found,
                message,
                "the operators are ** * / % + - << >> >- & ^ | == != < <= > >= && || and ..",
            ));
        }
        _ => return None,
    };
    Some(mistake.foreign(index, message, help).fix(translate::symbol(mistake, index).unwrap_or_default()))
}

/// Another language's word in the middle of a statement.
fn inner_word(mistake: &Mistake) -> Option<Advice> {
    let found = mistake.found;
    let is_else_if = |&index: &usize| matches!(mistake.text(index), "elif" | "elsif" | "elseif");
    if let Some(index) = [found, mistake.statement].into_iter().find(is_else_if) {
        return Some(not_a_keyword(mistake, index, "write `else if`"));
    }
    let last = found.wrapping_sub(1);
    let (index, help) = match (mistake.text(last), mistake.text(found)) {
        (_, "and") => (found, "write `&&`"),
        (_, "or") => (found, "write `||`"),
        (_, "xor") => (found, "write `^`"),
        (_, "mod") => (found, "write `%`"),
        (_, "div") => (found, "write `/`"),
        (_, "is") => (found, "write `==`"),
        (_, "not") if mistake.text(found + 1) == "in" => (found, "write `!contains(items, x)`"),
        (_, "not") => (found, "write `!=`, or `!contains(items, x)`"),
        ("not", _) => (last, "write `!`, as in `!done` or `!(a == b)`"),
        (_, "then" | "do" | "begin") => (found, "a block is written `{ ... }`"),
        (_, "to") => (found, "a range is written `a..b`, and leaves out its end"),
        (_, "of") => (found, "write `for x in items { ... }`"),
        (_, "as") => (found, "convert with `int(x)`, `real(x)` or `str(x)`"),
        ("lambda", _) => (last, "write `fn(x) { x + 1 }`"),
        ("new", _) => (last, "leave it out, and call the function that makes the object"),
        (")", "{") => {
            let word = mistake.partners[last]?.checked_sub(1)?;
            (matches!(mistake.text(word), "function" | "func").then_some(word)?, "write `fn(x) { ... }`")
        }
        (_, "if") if mistake.expects(expected::OPERATOR) && !mistake.starts_line(found) => {
            return Some(mistake.foreign(
                found,
                "`if` comes before its branches",
                "write `if c { a } else { b }`; before a new statement, put `;`",
            ));
        }
        (_, "for") if mistake.expects("`]`") && !mistake.starts_line(found) => {
            return Some(mistake.foreign(
                found,
                "NTLang has no list comprehensions",
                "write `map(items, fn(x) { x * 2 })`, or use `filter`",
            ));
        }
        (_, "in") if mistake.expects(expected::OPERATOR) => {
            return Some(mistake.foreign(found, "`in` belongs to `for` alone", "write `contains(items, x)`"));
        }
        (_, "else")
            if found == mistake.statement && mistake.open.iter().all(|&opener| mistake.partners[opener].is_some())
                || mistake.text(last) == ";" =>
        {
            let help = "it must come straight after the `}` of an `if`, with no `;` between";
            return Some(mistake.unexpected().help(help).into());
        }
        _ => return None,
    };
    Some(not_a_keyword(mistake, index, help).fix(translate::inner_word(mistake, index).unwrap_or_default()))
}

/// A keyword as the built-in grammar spells it, and an overlay does not.
fn respelt_keyword(mistake: &Mistake, edited: &Edited) -> Option<Advice> {
    let is_respelt =
        |&index: &usize| mistake.kind(index) == TokenKind::Name && edited.respelt.contains_key(mistake.text(index));
    let index = [mistake.statement, mistake.found].into_iter().find(is_respelt)?;
    let (word, own) = (mistake.text(index), &edited.respelt[mistake.text(index)]);
    let advice =
        mistake.foreign(index, format!("`{word}` is not a keyword in this grammar"), &format!("write `{own}`"));
    Some(advice.fix([mistake.replace(index, own)]).skipping(Skip::Whole(index)))
}
