//! Turns the rules that failed to match into what the parser expected, in the user's terms.
//!
//! For `x = ;`, pest lists the rules `prefix_op`, `primary` and `name`. The first two are both an
//! [`Expected::Value`], which covers a name too, so the diagnostic says only "expected a value".

use indexmap::{IndexMap, IndexSet};
use pest_meta::parser::{self, Rule};

use super::expected::{Expected, Subsumptions};
use super::grammar::{Attempt, Grammar, Wording};
use super::tokens::{self, TokenKind};
use crate::diagnostics::words;

/// The subsumptions that hold in every language.
const SUBSUMES: Subsumptions = &[
    (Expected::Statement, &[Expected::Value, Expected::Name, Expected::token("else")]),
    (Expected::Value, &[Expected::Name, Expected::token(":")]),
    (Expected::Operator, &[Expected::token("="), Expected::token("("), Expected::token("["), Expected::token(".")]),
];

/// What the parser expected, given its failed attempts. The likeliest comes first.
pub fn from_attempts<G: Grammar>(attempts: &[Attempt], grammar: &G, spellings: &Spellings) -> Vec<Expected> {
    let mut all = Vec::new();
    for attempt in attempts {
        if let Some(expected) = from_attempt(attempt, grammar, spellings)
            && !all.contains(&expected)
        {
            all.push(expected);
        }
    }
    for (broad, narrow) in SUBSUMES.iter().chain(G::SUBSUMES) {
        if all.contains(broad) {
            all.retain(|expected| !narrow.contains(expected));
        }
    }
    // A bracket or a separator is forgotten more often than an operator.
    all.sort_by_key(|expected| *expected == Expected::Operator);
    all
}

fn from_attempt(attempt: &Attempt, grammar: &impl Grammar, spellings: &Spellings) -> Option<Expected> {
    let rule = match attempt {
        _ if grammar.is_added_operator(attempt) => return Some(Expected::Operator),
        Attempt::Literal(text) => return Some(Expected::Token(text.clone().into())),
        Attempt::Rule(rule) => spellings.tier_starting_with(rule).unwrap_or(rule),
    };
    match wording(rule, grammar) {
        Wording::Category(expected) => Some(expected),
        Wording::SpellingOf(rule) => Some(Expected::Token(spellings.openings.get(rule)?.literal()?.into())),
        Wording::Hidden => None,
    }
}

/// Describes the failed attempts of a user-defined language, where a rule's name is often all that is known of it.
pub fn describe_by_rule_names(attempts: &[Attempt], grammar: &impl Grammar) -> Vec<String> {
    let openings = openings(grammar.layers());
    let describe_rule = |rule: &str| match openings.get(rule).and_then(Opening::literal) {
        _ if matches!(wording(rule, grammar), Wording::Category(Expected::Operator)) => Expected::Operator.to_string(),
        Some(text) if rule.starts_with("kw_") || grammar.is_punctuation(rule) => words::code(&text),
        _ => words::a(&rule.replace("prefix_op", "prefix operator").replace('_', " ")),
    };
    let descriptions = attempts.iter().map(|attempt| match attempt {
        Attempt::Rule(rule) if let Some(name) = grammar.display_name(rule) => name.to_owned(),
        Attempt::Rule(rule) if rule == "EOI" => "the end of the program".to_owned(),
        _ if grammar.is_added_operator(attempt) => Expected::Operator.to_string(),
        Attempt::Literal(text) => words::code(text),
        Attempt::Rule(rule) => describe_rule(rule),
    });
    descriptions.collect::<IndexSet<_>>().into_iter().collect()
}

/// The grammar's own wording of a rule, or else the wording that most grammars share.
fn wording<'r>(rule: &'r str, grammar: &impl Grammar) -> Wording<'r> {
    grammar.wording(rule).unwrap_or(match rule {
        "statement" => Wording::Category(Expected::Statement),
        "expression" | "primary" | "prefix_op" | "term" | "number" => Wording::Category(Expected::Value),
        "name" => Wording::Category(Expected::Name),
        "block" => Wording::SpellingOf("open_brace"),
        "parameters" | "arguments" => Wording::SpellingOf("open_paren"),
        "index" => Wording::SpellingOf("open_bracket"),
        _ if rule == "operator" || rule.ends_with("_op") => Wording::Category(Expected::Operator),
        _ => Wording::SpellingOf(rule),
    })
}

/// What a grammar's text says of its tokens.
pub struct Spellings<'g> {
    openings: IndexMap<&'g str, Opening<'g>>,
    pub terminals: Terminals,
}

/// The tokens that a grammar spells out, but for the brackets.
pub struct Terminals {
    pub words: Vec<String>,
    pub symbols: Vec<String>,
}

impl Terminals {
    pub fn has(&self, token: &str) -> bool {
        self.words.iter().chain(&self.symbols).any(|own| own == token)
    }
}

impl<'g> Spellings<'g> {
    pub fn new(grammar: &'g impl Grammar) -> Self {
        let openings = openings(grammar.layers());
        let is_symbol = |text: &str| {
            text.chars().all(|mark| mark.is_ascii_punctuation())
                && tokens::split(grammar, text, 0).all(|token| token.kind == TokenKind::Symbol)
        };
        let is_spelt_out = |rule: &str, text: &str| rule.starts_with("kw_") || is_symbol(text) && !rule.contains("_op");
        let literals =
            openings.iter().filter_map(|(rule, first)| first.literal().filter(|text| is_spelt_out(rule, text)));
        let own = grammar.own_words().into_iter().map(str::to_owned);
        let tokens: IndexSet<String> = literals.filter(|_| !grammar.is_user_defined()).chain(own).collect();
        let (words, others): (Vec<_>, Vec<_>) =
            tokens.into_iter().partition(|text| text.starts_with(char::is_alphabetic));
        let symbols = others.into_iter().filter(|text| is_symbol(text) && !text.contains(['\\', '\''])).collect();
        Self { openings, terminals: Terminals { words, symbols } }
    }

    /// The tier of operators whose first is `rule`. When a tier has only one, pest names the operator instead.
    fn tier_starting_with(&self, rule: &str) -> Option<&'g str> {
        let mut tiers = self.openings.iter().filter(|(name, _)| name.ends_with("_op"));
        tiers.find(|(_, first)| **first == Opening::Rule(rule)).map(|(&tier, _)| tier)
    }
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

/// What each rule starts with. Reading this from the grammar keeps diagnostics true when a keyword is respelt.
fn openings(layers: Vec<&str>) -> IndexMap<&str, Opening<'_>> {
    let rules = layers.into_iter().flat_map(|text| parser::parse(Rule::grammar_rules, text)).flatten();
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
