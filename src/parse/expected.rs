//! Says what a parser expected, in the user's words and never a rule's name.

use indexmap::{IndexMap, IndexSet};
use pest_meta::parser::{self, Rule};

use super::grammar::{Grammar, Wording};
use super::tokens::{self, TokenKind};
use crate::diagnostics::words;

pub const STATEMENT: &str = "a statement";
pub const VALUE: &str = "a value";
pub const NAME: &str = "a name";
pub const OPERATOR: &str = "an operator";
pub const LINE_END: &str = "the end of the line";

/// The pairs of [`Grammar::SUBSUMES`] that hold in every language.
const SUBSUMES: [(&str, &[&str]); 3] =
    [(STATEMENT, &[VALUE, NAME, "`else`"]), (VALUE, &[NAME, "`:`"]), (OPERATOR, &["`=`", "`(`", "`[`", "`.`"])];

/// The things that would have been right, given the rules that failed.
pub fn describe<G: Grammar>(rules: &[String], grammar: &G, Spellings { openings, .. }: &Spellings) -> Vec<String> {
    // pest names the operator, and not its tier, when a tier has only one.
    let tier_of = |rule| openings.iter().find(|(tier, first)| tier.ends_with("_op") && **first == Opening::Rule(rule));
    let mut phrases: Vec<String> = Vec::new();
    for rule in rules {
        let rule = tier_of(rule).map_or(rule.as_str(), |(tier, _)| tier);
        let phrase = match grammar.wording(rule).unwrap_or(common_wording(rule)) {
            Wording::Phrase(phrase) => Some(phrase.to_owned()),
            Wording::SpellingOf(token) if let Some(text) = unquoted(token) => Some(words::code(text)),
            Wording::SpellingOf(rule) => openings.get(rule).and_then(Opening::literal).map(|text| words::code(&text)),
            Wording::Hidden => None,
        };
        phrases.extend(phrase.filter(|phrase| !phrases.contains(phrase)));
    }
    for (broad, narrow) in SUBSUMES.iter().chain(G::SUBSUMES) {
        if phrases.iter().any(|phrase| phrase == broad) {
            phrases.retain(|phrase| !narrow.contains(&phrase.as_str()));
        }
    }
    // What closes or separates is a likelier mend than an operator, so that goes last.
    phrases.sort_by_key(|phrase| phrase == OPERATOR);
    phrases
}

/// Literal text, in a list of the rules that were expected. No rule's name starts so.
pub fn quoted(text: &str) -> String {
    format!("\"{text}")
}

pub fn unquoted(rule: &str) -> Option<&str> {
    rule.strip_prefix('"')
}

/// [`describe`], for a language of which only the grammar is known. A rule goes by its text, or else its name.
pub fn describe_plainly(rules: &[String], grammar: &impl Grammar) -> Vec<String> {
    let openings = openings(grammar.layers());
    let phrases =
        rules.iter().map(|rule| match (unquoted(rule), openings.get(rule.as_str()).and_then(Opening::literal)) {
            _ if rule == "EOI" => "the end of the program".to_owned(),
            _ if matches!(grammar.wording(rule).unwrap_or(common_wording(rule)), Wording::Phrase(OPERATOR)) => {
                OPERATOR.to_owned()
            }
            (Some(text), _) => words::code(text),
            (_, Some(text)) if rule.starts_with("kw_") || grammar.is_punctuation(rule) => words::code(&text),
            _ => words::a(&rule.replace("prefix_op", "prefix operator").replace('_', " ")),
        });
    phrases.collect::<IndexSet<_>>().into_iter().collect()
}

/// The wording of the rules that most grammars have.
fn common_wording(rule: &str) -> Wording<'_> {
    match rule {
        "statement" => Wording::Phrase(STATEMENT),
        "expression" | "primary" | "prefix_op" | "term" | "number" => Wording::Phrase(VALUE),
        "name" => Wording::Phrase(NAME),
        "block" => Wording::SpellingOf("open_brace"),
        "parameters" | "arguments" => Wording::SpellingOf("open_paren"),
        "index" => Wording::SpellingOf("open_bracket"),
        _ if rule == "operator" || rule.ends_with("_op") => Wording::Phrase(OPERATOR),
        _ => Wording::SpellingOf(rule),
    }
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
