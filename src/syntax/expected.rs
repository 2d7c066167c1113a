//! Says what a parser expected, in the user's words and never a rule's name.

use indexmap::IndexMap;
use pest_meta::parser::{self, Rule};

use crate::diagnostics::words;

pub const STATEMENT: &str = "a statement";
pub const VALUE: &str = "a value";
pub const NAME: &str = "a name";
pub const OPERATOR: &str = "an operator";
pub const LINE_END: &str = "the end of the line";
const MEMBER: &str = "a member of the class";

/// Where the first is expected, listing the others too would only be noise.
const TAKES_IN: [(&str, &[&str]); 4] = [
    (STATEMENT, &[VALUE, NAME, "`else`"]),
    (VALUE, &[NAME, "`:`"]),
    (OPERATOR, &["`=`", "`(`", "`[`", "`.`"]),
    ("`class`", &["`{`"]),
];

/// The things that would have been right, given the rules that failed.
pub fn describe(rules: &[String], grammar: &str) -> Vec<String> {
    let openings = openings(grammar);
    // pest names the operator, and not its tier, when a tier has only one.
    let tier_of = |rule| openings.iter().find(|(tier, first)| tier.ends_with("_op") && **first == Opening::Rule(rule));
    let mut phrases: Vec<String> = Vec::new();
    for rule in rules {
        let phrase = match Wording::of(tier_of(rule).map_or(rule, |(tier, _)| tier)) {
            Wording::Phrase(phrase) => Some(phrase.to_owned()),
            Wording::SpellingOf(rule) => openings.get(rule).and_then(Opening::literal).map(|text| words::code(&text)),
            Wording::Unsaid => None,
        };
        phrases.extend(phrase.filter(|phrase| !phrases.contains(phrase)));
    }
    for (broad, narrow) in TAKES_IN {
        if phrases.iter().any(|phrase| phrase == broad) {
            phrases.retain(|phrase| !narrow.contains(&phrase.as_str()));
        }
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
            "expression" | "primary" | "prefix_op" | "term" | "entry" | "number" | "let_head" | "if_head"
            | "difference" | "zero_test" | "for_start" | "for_step" => Self::Phrase(VALUE),
            "name" | "declarator" | "method" | "fields" => Self::Phrase(NAME),
            "type_name" | "parameter" | "kw_int" | "kw_boolean" | "kw_double" | "kw_void" => Self::Phrase("a type"),
            "member" => Self::Phrase(MEMBER),
            "statement_end" => Self::Phrase(LINE_END),
            "block" | "class_body" => Self::SpellingOf("open_brace"),
            "parameters" | "arguments" => Self::SpellingOf("open_paren"),
            "index" => Self::SpellingOf("open_bracket"),
            "class" => Self::SpellingOf("kw_class"),
            "kw_public" | "kw_protected" | "kw_private" | "kw_static" | "type_arguments" | "dimension" | "ellipsis"
            | "escape" | "cast" => Self::Unsaid,
            _ if rule == "operator" || rule.ends_with("_op") => Self::Phrase(OPERATOR),
            _ => Self::SpellingOf(rule),
        }
    }
}

/// The words that a grammar's `kw_` rules match.
pub fn keywords(grammar: &str) -> Vec<String> {
    openings(grammar)
        .iter()
        .filter(|(rule, _)| rule.starts_with("kw_"))
        .filter_map(|(_, first)| first.literal())
        .collect()
}

/// What a rule's definition starts with.
#[derive(PartialEq)]
enum Opening<'g> {
    Literal(&'g str),
    Rule(&'g str),
}

impl Opening<'_> {
    fn literal(&self) -> Option<String> {
        match self {
            Self::Literal(text) if !text.is_empty() => Some(text.replace("\\\"", "\"")),
            _ => None,
        }
    }
}

/// Spellings are read from the grammar, so reports stay true when someone respells a keyword.
fn openings(grammar: &str) -> IndexMap<&str, Opening<'_>> {
    let rules = parser::parse(Rule::grammar_rules, grammar).into_iter().flatten();
    let openings = rules.filter_map(|rule| {
        let mut parts =
            rule.into_inner().flatten().filter(|part| matches!(part.as_rule(), Rule::identifier | Rule::inner_str));
        let (name, first) = (parts.next()?.as_str(), parts.next()?);
        Some((
            name,
            if first.as_rule() == Rule::inner_str {
                Opening::Literal(first.as_str())
            } else {
                Opening::Rule(first.as_str())
            },
        ))
    });
    openings.collect()
}
