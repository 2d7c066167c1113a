//! A grammar that is read at run time, after checking all that would make pest fail on it.

use std::num::NonZeroUsize;
use std::sync::Arc;

use indexmap::IndexMap;
use pest::error::{Error, InputLocation};
use pest::iterators::{Pair, Pairs};
use pest_meta::ast::Rule;
use pest_meta::parser::{self, Rule as Meta};
use pest_meta::{optimizer, validator};

use super::grammar::{self, Failure, Parsed};
use crate::diagnostics::{Code, Problem};
use crate::source::{SourceFile, Span};
use crate::stack;

/// pest writes out `x{n}` in full, and its passes recurse over a rule, so both have to be bounded.
const MAX_REPEATS: u64 = 1000;
const MAX_RULE_PAIRS: usize = 4000;
/// Many times what the built-in grammar needs.
const CALLS_PER_BYTE: usize = 10_000;
/// About two seconds' work.
const FIRST_CALLS: usize = 10_000_000;
/// Inside a long string or comment pest shows no progress, so the first allowance has to cover one.
const TOKEN_CALLS_PER_BYTE: usize = 30;

pub struct Loaded {
    pub file: Arc<SourceFile>,
    machine: pest_vm::Vm,
    /// Where each rule's name stands in its definition. A rule's number is its index.
    definitions: IndexMap<String, Span>,
}

impl Loaded {
    /// `survey` gets the rules and where each is defined, and gives what a lowering cannot take.
    pub fn load(
        file: Arc<SourceFile>,
        survey: impl FnOnce(&[Rule], &IndexMap<String, Span>, &SourceFile) -> Vec<Problem>,
    ) -> Result<Self, Vec<Problem>> {
        stack::with_parser_room(|| {
            let convert = |errors: Vec<_>| errors.into_iter().map(|error| from_pest(error, &file)).collect::<Vec<_>>();
            let pairs = parser::parse(Meta::grammar_rules, &file.text).map_err(|error| convert(vec![error]))?;
            let definitions = definitions(pairs.clone(), &file);
            validator::validate_pairs(pairs.clone()).map_err(convert)?;
            none_of(hazards(pairs.clone(), &file))?;
            let rules = parser::consume_rules(pairs).map_err(convert)?;
            none_of(survey(&rules, &definitions, &file))?;
            let machine = pest_vm::Vm::new(optimizer::optimize(rules));
            Ok(Self { file: file.clone(), machine, definitions })
        })
    }

    /// Matches `rule` at byte `start`. The allowance of work doubles for as long as that takes the
    /// parse further, so a long item gets through and exponential backtracking does not.
    pub fn parse<R: Copy>(&self, rule: &str, text: &str, start: usize, tag: impl Fn(usize) -> R) -> Parsed<R> {
        let rest = &text[start..];
        let mut calls = FIRST_CALLS + rest.len() * TOKEN_CALLS_PER_BYTE;
        let mut reached = start;
        loop {
            // The limit is process-wide, which is safe because only the command, on its one thread, loads grammars.
            pest::set_call_limit(NonZeroUsize::new(calls));
            let result = self.machine.parse(rule, rest);
            pest::set_call_limit(None);
            match grammar::convert(result, start, |name| tag(self.number(name)), str::to_owned) {
                Err(Failure::TooSlow { at }) if at >= reached + calls / CALLS_PER_BYTE => {
                    (reached, calls) = (at, calls.saturating_mul(2))
                }
                parsed => return parsed,
            }
        }
    }

    pub fn rule_names(&self) -> impl Iterator<Item = String> {
        self.definitions.keys().cloned()
    }

    fn number(&self, rule: &str) -> usize {
        self.definitions.get_index_of(rule).unwrap_or_default()
    }

    pub fn definition(&self, rule: &str) -> Option<Span> {
        self.definitions.get(rule).copied()
    }
}

fn none_of(problems: Vec<Problem>) -> Result<(), Vec<Problem>> {
    if problems.is_empty() { Ok(()) } else { Err(problems) }
}

fn span_of(pair: &Pair<Meta>, file: &SourceFile) -> Span {
    file.span(pair.as_span().start()..pair.as_span().end())
}

fn definitions(pairs: Pairs<Meta>, file: &SourceFile) -> IndexMap<String, Span> {
    let names = pairs.filter_map(|rule| rule.into_inner().next()).filter(|first| first.as_rule() == Meta::identifier);
    let defined = names.map(|name| (name.as_str().to_owned(), span_of(&name, file)));
    std::iter::once(("EOI".to_owned(), file.span(0..0))).chain(defined).collect()
}

fn from_pest(error: Error<Meta>, file: &SourceFile) -> Problem {
    let error = error.renamed_rules(parser::rename_meta_rule);
    let place = file.span(match error.location {
        InputLocation::Pos(at) => at..at,
        InputLocation::Span((start, end)) => start..end,
    });
    let message = error.variant.message();
    let (message, help) = match message.split_once("; pest::pratt_parser") {
        Some((recursion, _)) => {
            (recursion, "a rule must match something before it uses itself; list an operator in a tier instead")
        }
        None if message.ends_with("is undefined") => {
            (&*message, "define it, as in `call_rotl = { \"<<<\" }`, or mend its spelling")
        }
        None => (&*message, "a rule is written `name = { \"text\" ~ other_rule | alternative }`"),
    };
    Problem::new(Code::BrokenGrammar, format!("in the grammar: {message}")).label(place, "here").help(help)
}

/// What pest accepts and then panics on, or takes forever over.
fn hazards(pairs: Pairs<Meta>, file: &SourceFile) -> Vec<Problem> {
    let mut problems = Vec::new();
    for rule in pairs {
        let mut repeats = 1_u64;
        for (count, pair) in rule.into_inner().flatten().enumerate() {
            let text = pair.as_str();
            let (message, help) = match pair.as_rule() {
                _ if count == MAX_RULE_PAIRS => ("this rule is past the limit on size", "split it into several"),
                Meta::identifier if text == "PEEK" || text == "POP" => {
                    ("this would crash pest if its stack were empty", "write `PEEK[-1..]`, and `DROP` after it to pop")
                }
                Meta::integer if text.parse::<i32>().is_err() => {
                    ("this index is too large", "count from the top, as in `PEEK[-1..]`")
                }
                Meta::string | Meta::character if has_bad_code_point(text) => {
                    ("this is not a Unicode character", "code points run to 10FFFF, less D800 to DFFF")
                }
                Meta::term if repeats_only_the_stack(&pair) => {
                    ("this could repeat forever", "match some text inside the repetition")
                }
                Meta::number => {
                    repeats = repeats.saturating_mul(text.parse().unwrap_or(u64::MAX).max(1));
                    if repeats <= MAX_REPEATS {
                        continue;
                    }
                    ("this rule is past the limit on counted repeats", "use `*` or `+`")
                }
                _ => continue,
            };
            let problem = Problem::new(Code::BrokenGrammar, format!("in the grammar: {message}"));
            problems.push(problem.label(span_of(&pair, file), "here").help(help));
            break;
        }
    }
    problems
}

fn repeats_only_the_stack(term: &Pair<Meta>) -> bool {
    let is_repeat = |part: Pair<Meta>| {
        matches!(part.as_rule(), Meta::repeat_operator | Meta::repeat_once_operator | Meta::repeat_min)
    };
    let may_consume = |part: Pair<Meta>| match part.as_rule() {
        Meta::identifier => !["DROP", "PEEK_ALL", "POP_ALL"].contains(&part.as_str()),
        Meta::inner_str | Meta::inner_chr => !part.as_str().is_empty(),
        _ => false,
    };
    term.clone().into_inner().any(is_repeat) && !term.clone().into_inner().flatten().any(may_consume)
}

fn has_bad_code_point(literal: &str) -> bool {
    let literal = literal.replace(r"\\", "");
    literal.split(r"\u{").skip(1).any(|rest| {
        let digits = rest.split('}').next().unwrap_or_default();
        u32::from_str_radix(digits, 16).ok().and_then(char::from_u32).is_none()
    })
}
