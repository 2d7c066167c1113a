//! Finds a token pattern around a syntax error, and rewrites what it matched.
//!
//! | Word of a pattern | Stands for |
//! | --- | --- |
//! | `if`, `=>`, `def/fn` | That text, or any one of those words |
//! | `@text` | The same, and the diagnostic marks it, not the first text. If it comes first, parsing must have stopped there |
//! | `DEF`, `VAR`, `TYPE`, `PRINT` | Any word of that [`class`] |
//! | `$name`, `$other` | A name |
//! | `$text` | A string |
//! | `$operand` | One operand |
//! | `$a`, `$b` | The same, but between brackets they are as any other hole |
//! | Any other `$hole` | Tokens up to the next text, or to the end of the expression |

use std::ops::Range;

use super::constructs::class;
use crate::diagnostics::Change;
use crate::parse::tokens::TokenKind;
use crate::source::Span;
use crate::suggest::syntax::context::ErrorContext;

/// How many tokens before the mistake a pattern may start, and how many a hole may take.
const REACH: usize = 40;
const LONGEST_HOLE: usize = 400;
/// What ends an expression in most languages.
const ENDS: [&str; 12] = [",", ";", "=", ")", "]", "}", "in", "then", "else", "return", "if", "let"];

pub struct PatternMatch<'m> {
    context: &'m ErrorContext<'m>,
    pub first: usize,
    /// The token after the last.
    next: usize,
    pub mark: Span,
    holes: Vec<(&'static str, Span)>,
    pattern: &'static str,
}

impl<'m> PatternMatch<'m> {
    /// The first match that parsing stopped in: at one of its texts, or at the start of a hole after one.
    pub fn find(context: &'m ErrorContext<'m>, pattern: &'static str) -> Option<Self> {
        let earliest = context.statement.saturating_sub(1).max(context.found.saturating_sub(REACH));
        (earliest..=context.found).find_map(|first| Self::at(context, pattern, first))
    }

    fn at(context: &'m ErrorContext<'m>, pattern: &'static str, first: usize) -> Option<Self> {
        let (mut next, mut covers_error, mut mark, mut holes, mut depth) = (first, false, None, Vec::new(), 0);
        let mut words = pattern.split(' ').peekable();
        while let Some(word) = words.next() {
            while (depth > 0 || word == "{" && next > first) && context.kind(next) == TokenKind::Newline {
                next += 1;
            }
            let start = next;
            next = match word {
                "$name" | "$other" => (context.kind(start) == TokenKind::Name).then_some(start + 1)?,
                "$text" => (context.kind(start) == TokenKind::String).then_some(start + 1)?,
                "$operand" => past_operand(context, start)?,
                "$a" | "$b" if depth == 0 => past_operand(context, start)?,
                _ if word.starts_with('$') => past_sequence(context, start, words.peek().copied(), depth > 0)?,
                _ => past_text(context, start, word)?,
            };
            let span = span_of(context, start..next);
            if word.starts_with('$') {
                covers_error |= start == context.found && start < next && mark.is_some();
                holes.push((word, span));
                continue;
            }
            covers_error |= (start..next).contains(&context.found);
            let text = word.trim_start_matches('@');
            depth += i32::from(matches!(text, "(" | "[" | "{")) - i32::from(matches!(text, ")" | "]" | "}"));
            mark = if word.starts_with('@') { Some(span) } else { mark.or(Some(span)) };
        }
        // Where parsing stopped at its first word, or a name stands before that, what came before is unfinished.
        let is_word = matches!(context.kind(first), TokenKind::Keyword | TokenKind::Name);
        let follows_name = context.before(first).is_some_and(|last| context.kind(last) == TokenKind::Name);
        let is_in_place = if pattern.starts_with('@') {
            first == context.found
        } else {
            first < context.found && !follows_name || !is_word
        };
        (covers_error && is_in_place).then_some(Self { context, first, next, mark: mark?, holes, pattern })
    }

    /// The changes that turn the match into `template`, if it has the placeholders for that. They move as little as
    /// possible.
    pub fn rewritten(&self, template: &str) -> Option<Vec<Change>> {
        let whole = span_of(self.context, self.first..self.next);
        let (mut changes, mut done, mut pieces) = (Vec::new(), whole.start, template.split('$'));
        let mut text = pieces.next()?.to_owned();
        for piece in pieces {
            let &(name, hole) = self.holes.iter().filter(|(name, _)| piece.starts_with(&name[1..])).max()?;
            if hole.start >= done && hole.start < hole.end {
                changes.extend(self.replacement(Span { start: done, end: hole.start }, &std::mem::take(&mut text)));
                done = hole.end;
            } else {
                text.push_str(self.context.text_at(hole));
            }
            text.push_str(&piece[name.len() - 1..]);
        }
        changes.extend(self.replacement(Span { start: done, ..whole }, &text));
        Some(changes)
    }

    /// Whether the match means the same whatever is around it, so that it can be translated by itself.
    ///
    /// In `a + b == c`, the match `b == c` is not, and neither is a declaration whose type converts its value.
    pub fn is_self_contained(&self) -> bool {
        let context = self.context;
        let is_additive = |operator: &str| matches!(operator, "+" | "-");
        let groups_left = is_additive(context.text_at(self.mark))
            && (is_additive(context.text(self.next)) || context.text(self.next) == "==");
        let loses_left =
            self.pattern.starts_with("$a ") && context.before(self.first).is_some_and(|last| context.is_operator(last));
        let ends_in_operand =
            self.pattern.ends_with(" $a") || self.pattern.ends_with(" $b") || self.pattern.ends_with(" 0");
        let loses_right = ends_in_operand && context.is_operator(context.past_newlines(self.next)) && !groups_left;
        let converts = self.declared_type().is_some() && !context.is_redundant_type(self.first);
        !(loses_left || loses_right || converts)
    }

    /// The type that the match starts with, if it is a declaration.
    pub fn declared_type(&self) -> Option<&str> {
        self.pattern.starts_with("TYPE ").then(|| self.context.text(self.first))
    }

    /// Puts `new` in a place, and keeps the line breaks at its ends.
    fn replacement(&self, mut place: Span, mut new: &str) -> Option<Change> {
        let old = self.context.text_at(place);
        let (lead, trail) = (&old[..old.len() - old.trim_start().len()], &old[old.trim_end().len()..]);
        if lead.contains('\n') {
            (place.start, new) = (place.start + lead.len() as u32, new.trim_start());
        }
        if trail.contains('\n') && place.start < place.end {
            (place.end, new) = (place.end - trail.len() as u32, new.trim_end());
        }
        (self.context.text_at(place) != new).then(|| Change::replace(place, new))
    }
}

/// The span of some tokens, without any line breaks at the end.
fn span_of(context: &ErrorContext, tokens: Range<usize>) -> Span {
    let start = context.span(tokens.start);
    context
        .before(tokens.end)
        .filter(|&last| last >= tokens.start)
        .map_or(start.part(0, 0), |last| start.to(context.span(last)))
}

/// The token after the text `word`, if that starts at `start`. It may be several tokens in this language.
fn past_text(context: &ErrorContext, start: usize, word: &str) -> Option<usize> {
    let word = word.strip_prefix('@').unwrap_or(word);
    let texts = class(word).unwrap_or(word);
    let has_choices = texts.contains(char::is_alphabetic);
    texts.split(|mark| has_choices && mark == '/').filter(|text| context.rest(start).starts_with(text)).find_map(
        |text| {
            let end = context.tokens[start].start + text.len();
            let last = (start..context.tokens.len()).find(|&last| context.tokens[last].end >= end)?;
            (context.tokens[last].end == end).then_some(last + 1)
        },
    )
}

fn past_operand(context: &ErrorContext, start: usize) -> Option<usize> {
    let is_selected = context.text(start.wrapping_sub(1)) == ".";
    (!ENDS.contains(&context.text(start)) && !is_selected)
        .then(|| context.value_end(start))
        .flatten()
        .map(|last| last + 1)
}

/// The token after a placeholder's run of tokens. Between brackets the run may be empty, or anything that is balanced.
fn past_sequence(context: &ErrorContext, start: usize, until: Option<&str>, is_enclosed: bool) -> Option<usize> {
    let mut next = start;
    for _ in 0..LONGEST_HOLE {
        let (kind, may_end) = (context.kind(next), is_enclosed || next > start);
        let is_end = matches!(kind, TokenKind::Close | TokenKind::End)
            || !is_enclosed && (kind == TokenKind::Newline || ENDS.contains(&context.text(next)));
        match until {
            Some(word) if may_end && past_text(context, next, word).is_some() => return Some(next),
            None if is_end => return may_end.then_some(next),
            _ if is_end => return None,
            _ if kind == TokenKind::Open => next = context.partners[next]? + 1,
            _ => next += 1,
        }
    }
    None
}
