//! Says what a parser expected, in the user's words and never a rule's name.

use pest_meta::ast::Expr;

use crate::diagnostics::words;

pub const STATEMENT: &str = "a statement";
pub const VALUE: &str = "a value";
pub const NAME: &str = "a name";
pub const OPERATOR: &str = "an operator";
pub const LINE_END: &str = "the end of the line";
const MEMBER: &str = "a field or method";

/// The things that would have been right, given the rules that failed.
pub fn describe(rules: &[String], grammar: &str) -> Vec<String> {
    let spellings = spellings(grammar);
    let spelled = |rule: &str| spellings.iter().find(|(name, _)| name == rule);
    let mut phrases: Vec<String> = Vec::new();
    for rule in rules {
        let phrase = match Wording::of(rule) {
            Wording::Phrase(phrase) => Some(phrase.to_owned()),
            Wording::SpellingOf(rule) => spelled(rule).map(|(_, text)| words::code(text)),
            Wording::Unsaid => None,
        };
        phrases.extend(phrase.filter(|phrase| !phrases.contains(phrase)));
    }
    // A broad word takes in the narrow ones.
    for (broad, narrow) in [(STATEMENT, [VALUE, NAME, "`else`"]), (VALUE, [NAME, "`:`", ""])] {
        if phrases.iter().any(|phrase| phrase == broad) {
            phrases.retain(|phrase| !narrow.contains(&phrase.as_str()));
        }
    }
    if phrases.iter().any(|phrase| phrase == OPERATOR) {
        phrases.retain(|phrase| !["`=`", "`(`", "`[`", "`.`"].contains(&phrase.as_str()));
    }
    // What closes or separates is the likeliest mend, so it goes first.
    phrases.sort_by_key(|phrase| phrase == OPERATOR);
    phrases
}

enum Wording<'a> {
    Phrase(&'static str),
    SpellingOf(&'a str),
    Unsaid,
}

impl<'a> Wording<'a> {
    fn of(rule: &'a str) -> Self {
        match rule {
            "statement" => Self::Phrase(STATEMENT),
            "expression" | "primary" | "prefix_op" | "term" | "entry" | "number" | "let_head"
            | "if_head" | "difference" | "zero_test" | "for_start" | "for_step" => {
                Self::Phrase(VALUE)
            }
            "name" | "declarator" | "method" | "fields" => Self::Phrase(NAME),
            "type_name" | "parameter" | "kw_int" | "kw_boolean" | "kw_double" | "kw_void" => {
                Self::Phrase("a type")
            }
            "member" => Self::Phrase(MEMBER),
            "statement_end" => Self::Phrase(LINE_END),
            "block" | "class_body" => Self::SpellingOf("open_brace"),
            "parameters" | "arguments" => Self::SpellingOf("open_paren"),
            "index" => Self::SpellingOf("open_bracket"),
            "class" => Self::SpellingOf("kw_class"),
            "kw_public" | "kw_protected" | "kw_private" | "kw_static" | "type_arguments"
            | "dimension" | "ellipsis" | "escape" | "cast" => Self::Unsaid,
            _ if rule == "operator" || rule.ends_with("_op") => Self::Phrase(OPERATOR),
            _ => Self::SpellingOf(rule),
        }
    }
}

/// Each rule that starts with a literal, and that literal. Reading them from the grammar keeps
/// reports true when someone respells a keyword.
pub fn spellings(grammar: &str) -> Vec<(String, String)> {
    use pest_meta::parser::{Rule, consume_rules, parse};
    let rules =
        parse(Rule::grammar_rules, grammar).ok().and_then(|pairs| consume_rules(pairs).ok());
    let spelled =
        |rule: pest_meta::ast::Rule| Some((rule.name, first_literal(&rule.expr)?.clone()));
    rules.unwrap_or_default().into_iter().filter_map(spelled).collect()
}

fn first_literal(mut expr: &Expr) -> Option<&String> {
    loop {
        match expr {
            Expr::Str(text) | Expr::Insens(text) => {
                return Some(text).filter(|text| !text.is_empty());
            }
            Expr::Seq(first, _) | Expr::Push(first) => expr = first,
            _ => return None,
        }
    }
}
