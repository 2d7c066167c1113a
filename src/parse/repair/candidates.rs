//! The small changes that are worth trying on a mistake, each with its doubt.

use super::doubts;
use super::synonyms::synonyms;
use crate::diagnostics::words::{self, BRACKETS};
use crate::diagnostics::{Change, Cost};
use crate::parse::brackets::closer_of;
use crate::parse::expected::{self, Alphabet};
use crate::parse::mistake::Mistake;
use crate::parse::tokens::TokenKind;

/// How many tokens before the one where parsing stopped may be the wrong one.
const REACH: usize = 60;
const SEPARATORS: [&str; 4] = [",", ";", ":", "."];
/// Stand-ins for any name and any value.
const PLACEHOLDERS: [&str; 2] = ["x", "1"];

/// What the doubt of a [`Candidate::OneOf`] falls by, if the grammar takes just one of them.
pub const IF_ALONE: Cost = 3;

pub enum Candidate {
    Just(Vec<Change>),
    /// Any word or any sign in one place. The first `placeholders` of them stand for names and values.
    OneOf {
        changes: Vec<Change>,
        placeholders: usize,
    },
}

struct Candidates<'m> {
    mistake: &'m Mistake<'m>,
    /// The first token that may be changed.
    first: usize,
    found: Vec<(Cost, Candidate)>,
}

/// The least doubtful come first.
pub fn all(mistake: &Mistake) -> Vec<(Cost, Candidate)> {
    let last = mistake.before(mistake.found);
    let first = mistake.statement.min(last.unwrap_or(0)).max(mistake.found.saturating_sub(REACH));
    let mut all = Candidates { mistake, first, found: Vec::new() };
    for index in (first..=mistake.found).rev() {
        all.insert_punctuation(index);
        if !matches!(mistake.kind(index), TokenKind::Newline | TokenKind::End | TokenKind::Unclosed) {
            if let Some(cost) = doubts::of_deletion(mistake, index) {
                all.add(cost, mistake.delete(index));
            }
            all.respell(index);
            all.replace_punctuation(index);
        }
    }
    let line_end = last.map(|last| last + 1);
    let mut near = Vec::from_iter([Some(mistake.found), line_end, last, Some(mistake.statement)].into_iter().flatten());
    near.sort_unstable();
    near.dedup();
    near.into_iter().for_each(|index| all.any_token(index));
    all.swap();
    all.change_brackets();
    all.close_string();
    all.close_several();
    if mistake.surplus_of_braces() >= 0 && mistake.expects("`{`") {
        all.found.extend(mistake.add_braces().map(|changes| (2, Candidate::Just(changes))));
    }
    all.found.sort_by_key(|(cost, candidate)| least_cost(*cost, candidate));
    all.found
}

pub fn least_cost(cost: Cost, candidate: &Candidate) -> Cost {
    if let Candidate::OneOf { .. } = candidate { cost - IF_ALONE } else { cost }
}

impl Candidates<'_> {
    fn add(&mut self, cost: Cost, change: Change) {
        self.found.push((cost, Candidate::Just(vec![change])));
    }

    fn insert_punctuation(&mut self, index: usize) {
        let mistake = self.mistake;
        let ends_line = mistake.is_break(index);
        for (kind, [open, close]) in BRACKETS.into_iter().enumerate() {
            if !ends_line && open != "{" || open == "{" && index > 0 && !mistake.starts_line(index) {
                match mistake.surplus[kind] {
                    ..0 => self.add(doubts::of_new_opener(mistake, index, open), mistake.insert(index, open)),
                    _ if mistake.is_at_stop(index) => {
                        self.add(if open == "(" && mistake.expects("`(`") { 4 } else { 6 }, mistake.insert(index, open))
                    }
                    _ => {}
                }
            }
            if mistake.surplus[kind] > 0 && !mistake.starts_line(index) {
                self.add(doubts::of_new_closer(mistake, index), mistake.insert(index, close));
            }
        }
        if mistake.starts_line(index) || !mistake.is_near(index) {
            return;
        }
        let ends_block = ends_line || mistake.text(index) == "}";
        self.add(if ends_block { 1 } else { 6 }, mistake.insert(index, ";"));
        self.add(4, mistake.insert(index, ","));
        let strings = [index - 1, index].into_iter().filter(|&at| mistake.kind(at) == TokenKind::String);
        if strings.count() == 1 && mistake.is_at_stop(index) && mistake.expects(expected::OPERATOR) {
            self.add(4, mistake.insert(index, "+"));
        }
        if mistake.is_at_stop(index) && mistake.expects("`(`") {
            self.add(3, Change::after(mistake.span(index - 1), "()"));
        }
        if mistake.text(index) != "(" && index == mistake.statement + 1 && !ends_line {
            self.add(5, mistake.insert(index, "="));
        }
    }

    fn respell(&mut self, index: usize) {
        let (mistake, text) = (self.mistake, self.mistake.text(index));
        for (cost, last, synonym) in synonyms(mistake, index) {
            self.add(
                cost,
                match synonym.as_str() {
                    "" => mistake.delete(index),
                    "!" => Change::replace(mistake.span(index).to(mistake.span(index + 1).part(0, 0)), "!"),
                    _ => mistake.replace_all(index..=last, &synonym),
                },
            );
        }
        if mistake.kind(index) != TokenKind::Name {
            return;
        }
        for keyword in &mistake.spellings.alphabet.words {
            let distance = words::distance(text, keyword).unwrap_or(usize::MAX);
            let cost = match distance {
                _ if text == keyword => continue,
                0 => 1,
                1 if text.len() > 1 => 1,
                1 => 5,
                2 if text.len() > 4 => 4,
                _ if let Some(rest) = text.strip_prefix(keyword.as_str()) => {
                    self.add(5, mistake.replace(index, &format!("{keyword} {rest}")));
                    continue;
                }
                _ => continue,
            };
            self.add(cost, mistake.replace(index, keyword));
        }
    }

    fn replace_punctuation(&mut self, index: usize) {
        let (mistake, text) = (self.mistake, self.mistake.text(index));
        for (kind, pair) in BRACKETS.into_iter().enumerate() {
            let lacking = match mistake.surplus[kind] {
                0 => continue,
                surplus => usize::from(surplus > 0),
            };
            match BRACKETS.iter().any(|other| other[lacking] == text) {
                true if text != pair[lacking] => self.add(2, mistake.replace(index, pair[lacking])),
                false if text == pair[1 - lacking] && mistake.surplus[kind].abs() > 1 => {
                    self.add(3, mistake.replace(index, pair[lacking]))
                }
                false if index + 3 >= mistake.found => self.add(5, mistake.replace(index, pair[lacking])),
                _ => {}
            }
        }
        if text == "==" {
            self.add(2, mistake.replace(index, "="));
        }
        let ends_line = mistake.line_end(index) == index;
        for separator in SEPARATORS.into_iter().filter(|&separator| separator != text) {
            if SEPARATORS.contains(&text) {
                self.add(if ends_line && separator == ";" { 2 } else { 4 }, mistake.replace(index, separator));
            } else if mistake.is_near(index) && matches!(separator, "," | ";") {
                self.add(
                    if ends_line && separator == ";" && mistake.expects("`;`") { 5 } else { 7 },
                    mistake.replace(index, separator),
                );
            }
        }
    }

    /// Any word or sign, before the token at `index` or in its place.
    fn any_token(&mut self, index: usize) {
        let (mistake, Alphabet { words, signs }) = (self.mistake, &self.mistake.spellings.alphabet);
        let words: Vec<&str> = PLACEHOLDERS.into_iter().chain(words.iter().map(String::as_str)).collect();
        let signs = signs.iter().map(String::as_str).filter(|sign| !matches!(*sign, "," | ";")).collect();
        let is_token = !matches!(mistake.kind(index), TokenKind::Newline | TokenKind::End | TokenKind::Unclosed);
        let far = Cost::from(index < self.first);
        for (texts, placeholders) in [(words, PLACEHOLDERS.len()), (signs, 0)] {
            let suits = |text: &&&str| {
                !mistake.is_at_line_break(index) || leads_lines(mistake, text) == mistake.starts_line(index)
            };
            let inserted = texts.iter().filter(suits).map(|text| mistake.insert(index, text)).collect();
            let inserted_placeholders = texts[..placeholders].iter().filter(suits).count();
            self.found.push((7 + far, Candidate::OneOf { changes: inserted, placeholders: inserted_placeholders }));
            let replaced = texts.iter().map(|text| mistake.replace(index, text)).collect();
            self.found.extend(is_token.then_some((
                if mistake.kind(index) == TokenKind::Symbol { 8 } else { 9 } + far,
                Candidate::OneOf { changes: replaced, placeholders },
            )));
        }
    }

    /// The brackets that were opened on one line, and are all still open at its end.
    fn close_several(&mut self) {
        let mistake = self.mistake;
        let Some(last) = mistake
            .before(mistake.found)
            .filter(|&last| mistake.line_end(last) == last || mistake.text(last + 1) == ";")
        else {
            return;
        };
        let is_left_open = |opener: &&usize| mistake.partners[**opener].is_none() && mistake.line_end(**opener) >= last;
        let closers: String = mistake
            .open
            .iter()
            .rev()
            .take(REACH)
            .take_while(is_left_open)
            .map(|&opener| closer_of(mistake.text(opener)))
            .collect();
        if closers.len() > 1 {
            self.add(3, Change::after(mistake.span(last), closers));
        }
    }

    /// A pair of brackets of the wrong kind.
    fn change_brackets(&mut self) {
        let (mistake, opener) = (self.mistake, self.mistake.found);
        let Some(closer) = mistake.partners[opener].filter(|&closer| closer > opener) else { return };
        for [open, close] in BRACKETS.into_iter().filter(|[open, _]| mistake.expects(&words::code(open))) {
            self.found.push((3, Candidate::Just(vec![mistake.replace(opener, open), mistake.replace(closer, close)])));
        }
    }

    fn swap(&mut self) {
        let mistake = self.mistake;
        for first in mistake.found.saturating_sub(2).max(self.first)..=mistake.found {
            let is_token = |index| !mistake.is_break(index);
            if is_token(first) && is_token(first + 1) {
                let changes =
                    [(first, first + 1), (first + 1, first)].map(|(to, from)| mistake.replace(to, mistake.text(from)));
                let is_one_sign = [first, first + 1].map(|index| mistake.kind(index)) == [TokenKind::Symbol; 2]
                    && mistake.touches_next(first);
                self.found.push((
                    if is_one_sign && mistake.text(first) == "=" && mistake.text(first + 1) != ">" { 2 } else { 6 },
                    Candidate::Just(changes.into()),
                ));
            }
        }
    }

    /// A string that is never closed has taken in the rest of its line.
    fn close_string(&mut self) {
        let mistake = self.mistake;
        let Some(index) = (self.first..=mistake.found).find(|&index| mistake.kind(index) == TokenKind::Unclosed) else {
            return;
        };
        let (span, line) = (mistake.span(index), mistake.text(index).lines().next().unwrap_or_default().trim_end());
        let Some(quote) = line.get(..1).filter(|quote| matches!(*quote, "\"" | "'")) else { return };
        let mut content = line.trim_end_matches([')', ']', '}', ';', ',', '{', ' ']).len();
        // A bracket that the string opens is closed in it too.
        let closes_own = |at: usize| {
            BRACKETS.into_iter().any(|kind| line[at..].starts_with(kind[1]) && words::surplus(&line[..at], kind) > 0)
        };
        while content < REACH * 4 && closes_own(content) {
            content += 1;
        }
        // What is joined to a string is one value, and no number: that would have been written in it.
        let is_worth_joining =
            |text: &str| text.split_whitespace().count() == 1 && !text.trim_start().starts_with(char::is_numeric);
        for (at, character) in line.char_indices().skip(1).chain([(line.len(), '\n')]).take(200) {
            match character {
                '“' | '”' | '’' => self.add(0, Change::replace(span.part(at, character.len_utf8()), quote)),
                '"' | '\'' if at + 1 == content => self.add(0, Change::replace(span.part(at, 1), quote)),
                _ if at == content => self.add(3, Change::replace(span.part(at, 0), quote)),
                _ if at > content => self.add(5, Change::replace(span.part(at, 0), quote)),
                '+' if line[..at].ends_with(' ') && is_worth_joining(&line[at + 1..content]) => {
                    self.add(2, Change::replace(span.part(at - 1, 0), quote))
                }
                ',' | ')' | ']' | '+' => self.add(5, Change::replace(span.part(line[..at].trim_end().len(), 0), quote)),
                _ => {}
            }
        }
        let opening = (self.first..index).rev().take_while(|&at| mistake.kind(at) == TokenKind::Name).last();
        opening.into_iter().for_each(|first| self.add(3, Change::before(mistake.span(first), quote)));
    }
}

/// Whether the author puts a token at the start of a line sooner than at the end of one.
fn leads_lines(mistake: &Mistake, token: &str) -> bool {
    let uses = || (0..mistake.tokens.len()).filter(|&index| mistake.text(index) == token);
    let trailing = uses().filter(|&index| mistake.kind(index + 1) == TokenKind::Newline).count();
    uses().filter(|&index| mistake.starts_line(index)).count() > trailing
}
