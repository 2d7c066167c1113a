//! The small changes that are worth trying on a syntax error, each with its cost.

use super::costs;
use super::estimates;
use super::respell::{Respelling, respellings};
use crate::diagnostics::words::{self, BRACKETS};
use crate::diagnostics::{Applicability, Change, Cost, Suggestion};
use crate::parse::expectations::Terminals;
use crate::parse::expected::Expected;
use crate::parse::tokens::TokenKind;
use crate::suggest::syntax::advice::OwnSynonyms;
use crate::suggest::syntax::brackets::closer_of;
use crate::suggest::syntax::context::ErrorContext;
use crate::suggest::syntax::translation::Translation;

/// How many tokens before the one where parsing stopped may be the wrong one.
const REACH: usize = 60;
const SEPARATORS: [&str; 4] = [",", ";", ":", "."];
/// Stand-ins for any name and any value.
const PLACEHOLDERS: [&str; 2] = ["x", "1"];

pub enum Candidate {
    Just(Vec<Change>, Applicability),
    /// Any word or any symbol in one place. The first `placeholders` of them stand for names and values.
    OneOf {
        changes: Vec<Change>,
        placeholders: usize,
    },
}

struct Candidates<'m> {
    context: &'m ErrorContext<'m>,
    /// The first token that may be changed.
    first: usize,
    found: Vec<(Cost, Candidate)>,
}

/// Every candidate, cheapest first.
pub fn all(context: &ErrorContext, own_synonyms: OwnSynonyms) -> Vec<(Cost, Candidate)> {
    let last = context.before(context.found);
    let first = context.statement.min(last.unwrap_or(0)).max(context.found.saturating_sub(REACH));
    let mut all = Candidates { context, first, found: Vec::new() };
    for index in (first..=context.found).rev() {
        all.insert_punctuation(index);
        if !matches!(context.kind(index), TokenKind::Newline | TokenKind::End | TokenKind::Unclosed) {
            if let Some(cost) = estimates::of_deletion(context, index) {
                all.add(cost, context.delete(index));
            }
            all.respell(index, own_synonyms);
            all.replace_punctuation(index);
        }
    }
    let line_end = last.map(|last| last + 1);
    let mut near = Vec::from_iter([Some(context.found), line_end, last, Some(context.statement)].into_iter().flatten());
    near.sort_unstable();
    near.dedup();
    near.into_iter().for_each(|index| all.any_token(index));
    all.swap();
    all.change_brackets();
    all.close_string();
    all.close_several();
    if context.unclosed_braces() >= 0
        && context.expects_token("{")
        && let Some(Suggestion { changes, applicability, .. }) = context.add_braces().map(Translation::into_suggestion)
    {
        all.found.push((costs::BLOCK_BRACES, Candidate::Just(changes, applicability)));
    }
    all.found.sort_by_key(|(cost, candidate)| least_cost(*cost, candidate));
    all.found
}

pub fn least_cost(cost: Cost, candidate: &Candidate) -> Cost {
    if let Candidate::OneOf { .. } = candidate { cost - costs::ONLY_TOKEN_THAT_FITS } else { cost }
}

impl Candidates<'_> {
    fn add(&mut self, cost: Cost, change: Change) {
        self.add_all(cost, [change]);
    }

    fn add_guess(&mut self, cost: Cost, change: Change) {
        self.found.push((cost, Candidate::Just(vec![change], Applicability::MaybeIncorrect)));
    }

    fn add_all(&mut self, cost: Cost, changes: impl Into<Vec<Change>>) {
        self.found.push((cost, Candidate::Just(changes.into(), Applicability::MachineApplicable)));
    }

    fn insert_punctuation(&mut self, index: usize) {
        let context = self.context;
        let ends_line = context.is_break(index);
        for (kind, [open, close]) in BRACKETS.into_iter().enumerate() {
            if !ends_line && open != "{" || open == "{" && index > 0 && !context.starts_line(index) {
                match context.surplus[kind] {
                    ..0 => self.add(estimates::of_new_opener(context, index, open), context.insert(index, open)),
                    _ if context.is_at_error(index) => self.add(
                        if open == "(" && context.expects_token("(") {
                            costs::EXPECTED_PAREN
                        } else {
                            costs::UNMATCHED_OPENER
                        },
                        context.insert(index, open),
                    ),
                    _ => {}
                }
            }
            if context.surplus[kind] > 0 && !context.starts_line(index) {
                self.add(estimates::of_new_closer(context, index), context.insert(index, close));
            }
        }
        if context.starts_line(index) || !context.is_near_error(index) {
            return;
        }
        let ends_block = ends_line || context.text(index) == "}";
        self.add(if ends_block { costs::FINAL_SEMICOLON } else { costs::INNER_SEMICOLON }, context.insert(index, ";"));
        self.add(costs::COMMA, context.insert(index, ","));
        let strings = [index - 1, index].into_iter().filter(|&at| context.kind(at) == TokenKind::String);
        if strings.count() == 1 && context.is_at_error(index) && context.expects(Expected::Operator) {
            self.add(costs::CONCATENATION, context.insert(index, "+"));
        }
        if context.is_at_error(index) && context.expects_token("(") {
            self.add(costs::EMPTY_PARENS, Change::after(context.span(index - 1), "()"));
        }
        if context.text(index) != "(" && index == context.statement + 1 && !ends_line {
            self.add(costs::EQUALS, context.insert(index, "="));
        }
    }

    fn respell(&mut self, index: usize, own_synonyms: OwnSynonyms) {
        let (context, text) = (self.context, self.context.text(index));
        for Respelling { cost, applicability, last, text } in respellings(context, index, own_synonyms) {
            let change = match text.as_str() {
                "" => context.delete(index),
                "!" => Change::replace(context.span(index).to(context.span(index + 1).part(0, 0)), "!"),
                _ => context.replace_all(index..=last, &text),
            };
            self.found.push((cost, Candidate::Just(vec![change], applicability)));
        }
        if context.kind(index) != TokenKind::Name {
            return;
        }
        for keyword in &context.spellings.terminals.words {
            let distance = words::distance(text, keyword).unwrap_or(usize::MAX);
            let split = text.get(..keyword.len()).filter(|start| start.eq_ignore_ascii_case(keyword));
            let split = split.map(|start| format!("{start} {}", &text[keyword.len()..]));
            // `returnx` is as likely to lack a space as to have a letter too many, unless that letter is doubled.
            let is_doubled = text.chars().rev().take(2).collect::<Vec<_>>().windows(2).all(|pair| pair[0] == pair[1]);
            if let Some(split) = split.as_ref().filter(|_| distance == 1 && !is_doubled) {
                self.add(costs::KEYWORD_TYPO, context.replace(index, split));
            }
            let cost = match distance {
                _ if text == keyword => continue,
                0 => costs::KEYWORD_TYPO,
                1 if text.len() > 1 => costs::KEYWORD_TYPO,
                1 => costs::KEYWORD_FROM_LETTER,
                2 if text.len() > 4 => costs::KEYWORD_TWO_TYPOS,
                _ if let Some(split) = &split => {
                    self.add(costs::KEYWORD_SPLIT, context.replace(index, split));
                    continue;
                }
                _ => continue,
            };
            self.add(cost, context.replace(index, keyword));
        }
    }

    fn replace_punctuation(&mut self, index: usize) {
        let (context, text) = (self.context, self.context.text(index));
        for (kind, pair) in BRACKETS.into_iter().enumerate() {
            let lacking = match context.surplus[kind] {
                0 => continue,
                surplus => usize::from(surplus > 0),
            };
            match BRACKETS.iter().any(|other| other[lacking] == text) {
                true if text != pair[lacking] => self.add(costs::BRACKET_KIND, context.replace(index, pair[lacking])),
                false if text == pair[1 - lacking] && context.surplus[kind].abs() > 1 => {
                    self.add(costs::BRACKET_DIRECTION, context.replace(index, pair[lacking]))
                }
                false if index + 3 >= context.found => {
                    self.add(costs::TOKEN_TO_BRACKET, context.replace(index, pair[lacking]))
                }
                _ => {}
            }
        }
        if text == "==" {
            self.add(costs::COMPARISON_TO_EQUALS, context.replace(index, "="));
        }
        let ends_line = context.line_end(index) == index;
        for separator in SEPARATORS.into_iter().filter(|&separator| separator != text) {
            if separator == "." && SEPARATORS.contains(&text) && context.kind(index + 1) == TokenKind::Number {
                // `640,480` may be a decimal comma, but is as likely a pair or a thousand.
                self.add_guess(costs::INNER_SEPARATOR, context.replace(index, separator));
            } else if SEPARATORS.contains(&text) {
                self.add(
                    if ends_line && separator == ";" { costs::FINAL_SEPARATOR } else { costs::INNER_SEPARATOR },
                    context.replace(index, separator),
                );
            } else if context.is_near_error(index) && matches!(separator, "," | ";") {
                self.add(
                    if ends_line && separator == ";" && context.expects_token(";") {
                        costs::TOKEN_TO_FINAL_SEMICOLON
                    } else {
                        costs::TOKEN_TO_SEPARATOR
                    },
                    context.replace(index, separator),
                );
            }
        }
    }

    /// Any word or symbol, before the token at `index` or in its place.
    fn any_token(&mut self, index: usize) {
        let (context, Terminals { words, symbols }) = (self.context, &self.context.spellings.terminals);
        let words: Vec<&str> = PLACEHOLDERS.into_iter().chain(words.iter().map(String::as_str)).collect();
        let symbols = symbols.iter().map(String::as_str).filter(|symbol| !matches!(*symbol, "," | ";")).collect();
        let is_token = !matches!(context.kind(index), TokenKind::Newline | TokenKind::End | TokenKind::Unclosed);
        let far = if index < self.first { costs::FAR_FROM_ERROR } else { 0 };
        for (texts, placeholders) in [(words, PLACEHOLDERS.len()), (symbols, 0)] {
            let suits = |text: &&&str| {
                !context.is_at_line_break(index)
                    || PLACEHOLDERS.contains(text) && context.starts_line(index) && context.before(index).is_some()
                    || leads_lines(context, text) == context.starts_line(index)
            };
            let inserted = texts.iter().filter(suits).map(|text| context.insert(index, text)).collect();
            let inserted_placeholders = texts[..placeholders].iter().filter(suits).count();
            self.found.push((
                costs::ANY_INSERTION + far,
                Candidate::OneOf { changes: inserted, placeholders: inserted_placeholders },
            ));
            let replaced = texts.iter().map(|text| context.replace(index, text)).collect();
            self.found.extend(is_token.then_some((
                if context.kind(index) == TokenKind::Symbol { costs::ANY_FOR_SYMBOL } else { costs::ANY_FOR_WORD }
                    + far,
                Candidate::OneOf { changes: replaced, placeholders },
            )));
        }
    }

    /// The brackets that were opened on one line, and are all still open at its end.
    fn close_several(&mut self) {
        let context = self.context;
        let Some(last) = context
            .before(context.found)
            .filter(|&last| context.line_end(last) == last || context.text(last + 1) == ";")
        else {
            return;
        };
        let is_left_open = |opener: &&usize| context.partners[**opener].is_none() && context.line_end(**opener) >= last;
        let closers: String = context
            .open
            .iter()
            .rev()
            .take(REACH)
            .take_while(is_left_open)
            .map(|&opener| closer_of(context.text(opener)))
            .collect();
        if closers.len() > 1 {
            self.add(costs::SEVERAL_CLOSERS, Change::after(context.span(last), closers));
        }
    }

    /// A pair of brackets of the wrong kind.
    fn change_brackets(&mut self) {
        let (context, opener) = (self.context, self.context.found);
        let Some(closer) = context.partners[opener].filter(|&closer| closer > opener) else { return };
        for [open, close] in BRACKETS.into_iter().filter(|[open, _]| context.expects_token(open)) {
            self.add_all(costs::BRACKET_PAIR, [context.replace(opener, open), context.replace(closer, close)]);
        }
    }

    fn swap(&mut self) {
        let context = self.context;
        for first in context.found.saturating_sub(2).max(self.first)..=context.found {
            let is_token = |index| !context.is_break(index);
            if is_token(first) && is_token(first + 1) {
                let changes =
                    [(first, first + 1), (first + 1, first)].map(|(to, from)| context.replace(to, context.text(from)));
                let is_one_operator = [first, first + 1].map(|index| context.kind(index)) == [TokenKind::Symbol; 2]
                    && context.touches_next(first);
                let is_reversed = is_one_operator && context.text(first) == "=" && context.text(first + 1) != ">";
                self.add_all(if is_reversed { costs::REVERSED_OPERATOR } else { costs::SWAPPED_TOKENS }, changes);
            }
        }
    }

    /// A string that is never closed has taken in the rest of its line.
    fn close_string(&mut self) {
        let context = self.context;
        let Some(index) = (self.first..=context.found).find(|&index| context.kind(index) == TokenKind::Unclosed) else {
            return;
        };
        let (span, line) = (context.span(index), context.text(index).lines().next().unwrap_or_default().trim_end());
        let Some(quote) = line.get(..1).filter(|quote| matches!(*quote, "\"" | "'")) else { return };
        let mut content = line.trim_end_matches([')', ']', '}', ';', ',', '{', ' ']).len();
        // A bracket that the string opens is closed in it too.
        let closes_own = |at: usize| {
            BRACKETS.into_iter().any(|kind| line[at..].starts_with(kind[1]) && words::surplus(&line[..at], kind) > 0)
        };
        while content < REACH * 4 && closes_own(content) {
            content += 1;
        }
        // The string may have ended before a comment or another statement, which a quote at the end would swallow.
        let may_hold_code = [" #", "\t#", "/*", " //", "; "].iter().any(|mark| line[..content].contains(mark));
        // What is joined to a string is one value, and no number: that would have been written in it.
        let is_worth_joining =
            |text: &str| text.split_whitespace().count() == 1 && !text.trim_start().starts_with(char::is_numeric);
        for (at, character) in line.char_indices().skip(1).chain([(line.len(), '\n')]).take(200) {
            match character {
                '“' | '”' | '’' => {
                    self.add(costs::WRONG_QUOTE, Change::replace(span.part(at, character.len_utf8()), quote))
                }
                '"' | '\'' if at + 1 == content => {
                    self.add(costs::WRONG_QUOTE, Change::replace(span.part(at, 1), quote))
                }
                _ if at == content && may_hold_code => {
                    self.add_guess(costs::QUOTE_AT_END, Change::replace(span.part(at, 0), quote))
                }
                _ if at > content && may_hold_code => {}
                _ if at == content => self.add(costs::QUOTE_AT_END, Change::replace(span.part(at, 0), quote)),
                _ if at > content => self.add(costs::QUOTE_ELSEWHERE, Change::replace(span.part(at, 0), quote)),
                '+' if line[..at].ends_with(' ') && is_worth_joining(&line[at + 1..content]) => {
                    self.add(costs::QUOTE_BEFORE_PLUS, Change::replace(span.part(at - 1, 0), quote))
                }
                ',' | ')' | ']' | '+' => {
                    self.add(costs::QUOTE_ELSEWHERE, Change::replace(span.part(line[..at].trim_end().len(), 0), quote))
                }
                _ => {}
            }
        }
        let opening = (self.first..index).rev().take_while(|&at| context.kind(at) == TokenKind::Name).last();
        opening
            .into_iter()
            .for_each(|first| self.add(costs::OPENING_QUOTE, Change::before(context.span(first), quote)));
    }
}

/// Whether the author puts a token at the start of a line sooner than at the end of one.
fn leads_lines(context: &ErrorContext, token: &str) -> bool {
    let uses = || (0..context.tokens.len()).filter(|&index| context.text(index) == token);
    let trailing = uses().filter(|&index| context.kind(index + 1) == TokenKind::Newline).count();
    uses().filter(|&index| context.starts_line(index)).count() > trailing
}
