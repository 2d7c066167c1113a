//! Style penalties, for code that a grammar accepts but people do not write.
//!
//! A change that leaves such a thing has probably missed the mistake.

use std::ops::Range;

use super::costs;
use crate::diagnostics::{CLEAR_LEAD, Change, Cost, Suggestion, patch_of, words};
use crate::parse::grammar::{Grammar, RecoveryStyle};
use crate::parse::tokens::{self, TokenKind};
use crate::source::{Patch, SourceFile};
use crate::suggest::syntax::brackets;
use crate::suggest::syntax::token_view::TokenView;

/// The bytes on each side of a change that show how its author writes.
const CONTEXT: usize = 2 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum StyleFault {
    /// `( a)`, `a. b` and `a,b`
    LopsidedSpace,
    /// `f( a )`
    Padded,
    /// `f (a)`
    SpacedCall,
    /// `1(a)`
    CalledLiteral,
    /// `(a)`
    LoneInParentheses,
    /// `a;;` and `f(a, )`
    EmptyPart,
    /// `a + { b }` and `f({ b })`
    BlockAsOperand,
    /// `{ a }`, where statements end in `;`.
    Unended,
    /// One token, made of two that a deletion has brought together.
    Fused,
    /// `if c { a` at the end of a line, where a newline ends a statement.
    TextAfterBrace,
    /// `()` where only one of the two is new, so that what was between them may be lost.
    Emptied,
    /// `f(a) # b)` and `y = x; // 2;`, where the comment has probably swallowed the real bracket or `;`.
    CloserInComment,
}

impl StyleFault {
    /// Whether it is what a missing operator or comma looks like.
    fn suggests_missing_token(self) -> bool {
        matches!(self, Self::SpacedCall | Self::CalledLiteral)
    }
}

/// Sorts the suggestions, after adding a penalty to those whose results would look unusual.
pub fn rank(grammar: &impl Grammar, file: &SourceFile, found: &mut [Suggestion]) {
    found.sort_by_key(|suggestion| suggestion.cost);
    let passages = Vec::from_iter(found.iter().map(|suggestion| Passage::new(file, &suggestion.changes)));
    let is_usual = |index: usize| passages[index].as_ref().is_some_and(|passage| passage.has_precedent(grammar));
    let is_usual_rival = |index: usize| found[index].cost <= found[0].cost + CLEAR_LEAD && is_usual(index);
    if (1..found.len()).any(is_usual_rival) && !is_usual(0) {
        found[0].demote();
    }
    let mut counts = Vec::new();
    for (suggestion, passage) in found.iter_mut().zip(&passages) {
        let faults = passage.as_ref().map(|passage| passage.faults(grammar)).unwrap_or_default();
        // A line that still looks wrong may have had another error than the one that the change fixes.
        if faults.iter().any(|&(fault, _)| fault.suggests_missing_token()) {
            suggestion.demote();
        }
        let is_caused = |&&(_, is_caused): &&(StyleFault, bool)| is_caused && !suggestion.is_translation();
        counts.push(faults.iter().filter(is_caused).count());
    }
    let fewest = counts.iter().copied().min().unwrap_or(0);
    let odd = found.iter().zip(&counts).filter(|&(_, &count)| count > fewest);
    let likeliest_odd = odd.map(|(suggestion, _)| suggestion.cost).min().unwrap_or(Cost::MAX);
    for (suggestion, count) in found.iter_mut().zip(counts) {
        // Style may choose between two fixes, but cannot rule one out.
        if count > 0 || likeliest_odd < suggestion.cost + costs::STYLE_PENALTY {
            suggestion.demote();
        }
        suggestion.cost += if count > fewest { costs::STYLE_PENALTY } else { 0 };
    }
    found.sort_by_key(|suggestion| (suggestion.cost, suggestion.applicability));
}

/// The lines that some changes touch, and those around them.
struct Passage<'t> {
    earlier: &'t str,
    old: &'t str,
    fixed: String,
    /// Where the changes are in `fixed`.
    edits: Vec<Range<usize>>,
    later: &'t str,
}

impl<'t> Passage<'t> {
    fn new(file: &'t SourceFile, changes: &[Change]) -> Option<Self> {
        let patch = patch_of(changes, file);
        let extent = patch.extent().filter(|extent| extent.len() < CONTEXT)?;
        let (before, after) = (&file.text[..extent.start], &file.text[extent.end..]);
        let before = &before[before.ceil_char_boundary(before.len().saturating_sub(CONTEXT))..];
        let after = &after[..after.floor_char_boundary(CONTEXT)];
        let (earlier, head) = before.rsplit_once('\n').unwrap_or(("", before));
        let (tail, later) = after.split_once('\n').unwrap_or((after, ""));
        let start = extent.start - head.len();
        let patch =
            Patch::new(patch.changes().iter().map(|(old, new)| (old.start - start..old.end - start, new.clone())));
        let old = &file.text[start..extent.end + tail.len()];
        Some(Self { earlier, old, fixed: patch.apply(old), edits: patch.ranges().map(|(_, new)| new).collect(), later })
    }

    /// The style faults in the changed lines, except the kinds that the author makes on other lines too. Each comes
    /// with whether the change may have caused it.
    fn faults<G: Grammar>(&self, grammar: &G) -> Vec<(StyleFault, bool)> {
        let Self { earlier, old, fixed, edits, later } = self;
        let moves_brackets = brackets::in_code(grammar, old) != brackets::in_code(grammar, fixed);
        let lines = scan(grammar, fixed);
        let mut found = Vec::from_iter(lines.faults(G::RECOVERY).chain(lines.emptied(edits)).chain(lines.fused(edits)));
        let mut comments = tokens::split(grammar, fixed, 0).filter(|token| token.kind == TokenKind::Comment);
        let adds_semicolon = edits.iter().any(|new| fixed[new.clone()].contains(';'));
        let swallowed = comments.find(|comment| {
            let text = fixed[comment.range()].trim_end();
            moves_brackets && words::opened_by(text) < 0 || adds_semicolon && text.ends_with(';')
        });
        found.extend(swallowed.map(|comment| (StyleFault::CloserInComment, comment.range())));
        if !found.is_empty() {
            for (usual, _) in scan(grammar, &[*earlier, later].join("\n")).faults(G::RECOVERY) {
                found.retain(|&(fault, _)| fault != usual);
            }
        }
        // Brackets pair anew along the whole line, and any other change matters only where it is.
        let is_caused = |fault: StyleFault, place: &Range<usize>| {
            moves_brackets && fault != StyleFault::Unended
                || fault == StyleFault::CloserInComment
                || edits.iter().any(|new| new.start <= place.end && place.start <= new.end)
        };
        found.into_iter().map(|(fault, place)| (fault, is_caused(fault, &place))).collect()
    }

    /// Whether the changed line has the same shape as another line nearby, ignoring names and literals.
    fn has_precedent(&self, grammar: &impl Grammar) -> bool {
        let Self { earlier, fixed, later, .. } = self;
        let shape = |line: &str| {
            let symbols = line.chars().filter(|mark| !mark.is_whitespace());
            let mut shape = Vec::from_iter(symbols.map(|mark| if words::is_in_name(mark) { 'a' } else { mark }));
            shape.dedup_by(|one, other| (*one, *other) == ('a', 'a'));
            shape
        };
        if fixed.contains('\n') {
            return false;
        }
        let code_only = |text: &str| tokens::code_only(text, tokens::split(grammar, text, 0));
        let own = shape(&code_only(fixed));
        [earlier, later].into_iter().any(|text| code_only(text).lines().any(|line| shape(line) == own))
    }
}

fn scan<'t>(grammar: &impl Grammar, text: &'t str) -> TokenView<'t> {
    TokenView::new(text, tokens::split(grammar, text, 0).filter(|token| !token.kind.is_trivia()).collect())
}

impl TokenView<'_> {
    fn follows_space(&self, index: usize) -> bool {
        self.source[..self.tokens[index].start].ends_with(' ')
    }

    /// The style faults, each with the bytes of the token that shows it and of the token before.
    fn faults(&self, style: RecoveryStyle) -> impl Iterator<Item = (StyleFault, Range<usize>)> {
        let place = |index: usize| self.tokens[index.saturating_sub(1)].start..self.tokens[index].end;
        (0..self.tokens.len()).filter_map(move |index| Some((self.fault_at(index, style)?, place(index))))
    }

    fn fault_at(&self, index: usize, style: RecoveryStyle) -> Option<StyleFault> {
        use TokenKind::{Close, Keyword, Name, Newline, Number, String};
        let (last, text) = (index.wrapping_sub(1), self.text(index));
        if let (";" | "{", ";") | (",", "," | ";" | ")" | "]") = (self.text(last), text) {
            return Some(StyleFault::EmptyPart);
        }
        if self.text(last) == "." && self.kind(index) == Name && self.follows_space(index) {
            return Some(StyleFault::LopsidedSpace);
        }
        if self.text(last) == ","
            && !matches!(self.kind(index), Newline | Close)
            && self.tokens[last].end == self.tokens[index].start
        {
            return Some(StyleFault::LopsidedSpace);
        }
        if text == "}"
            && style == RecoveryStyle::Semicolons
            && matches!(self.kind(last), Name | Number | String | Close)
        {
            return Some(StyleFault::Unended);
        }
        if text == "{" {
            let follows_arrow = self.source[..self.tokens[index].start].trim_end().ends_with("=>");
            let is_usual_place = matches!(self.text(last), "=" | ";" | ":")
                || follows_arrow
                || self.text(last) == "," && style != RecoveryStyle::Lines;
            let is_bracketed = style == RecoveryStyle::Lines && matches!(self.text(last), "(" | "[");
            if self.kind(last) == TokenKind::Symbol && !is_usual_place || is_bracketed {
                return Some(StyleFault::BlockAsOperand);
            }
            let is_closed_on_line = self.partners[index].is_some_and(|close| close <= self.line_end(index));
            if style == RecoveryStyle::Lines && self.line_end(index) > index && !is_closed_on_line {
                return Some(StyleFault::TextAfterBrace);
            }
        }
        let close = self.partners[index].filter(|_| matches!(text, "(" | "["))?;
        let is_on_one_line = (index..close).all(|inner| self.kind(inner) != Newline);
        let is_cast = matches!(self.kind(close + 1), Name | Number | Keyword) || self.text(close + 1) == "(";
        Some(match self.kind(last) {
            _ if is_on_one_line && self.follows_space(index + 1) != self.follows_space(close) => {
                StyleFault::LopsidedSpace
            }
            _ if is_on_one_line && self.follows_space(close) => StyleFault::Padded,
            Number => StyleFault::CalledLiteral,
            String if text == "(" || self.kind(index + 1) == Number => StyleFault::CalledLiteral,
            Name | Close | String if self.follows_space(index) && !self.is_after_heading(last) => {
                StyleFault::SpacedCall
            }
            Name | Close | String | Keyword => return None,
            _ if text == "(" && close == index + 2 && !is_cast => StyleFault::LoneInParentheses,
            _ => return None,
        })
    }

    /// Whether the token at `index` ends `if (...)` or the like.
    fn is_after_heading(&self, index: usize) -> bool {
        self.partners[index].is_some_and(|open| self.kind(open.wrapping_sub(1)) == TokenKind::Keyword)
    }

    fn fused(&self, edits: &[Range<usize>]) -> impl Iterator<Item = (StyleFault, Range<usize>)> {
        let is_in_token = |at: usize| self.tokens.iter().any(|token| token.start < at && at < token.end);
        edits
            .iter()
            .filter(move |new| new.is_empty() && is_in_token(new.start))
            .map(|new| (StyleFault::Fused, new.clone()))
    }

    fn emptied(&self, edits: &[Range<usize>]) -> impl Iterator<Item = (StyleFault, Range<usize>)> {
        let pairs = (1..self.tokens.len()).filter(|&close| self.partners[close] == Some(close - 1));
        let insides = pairs.map(|close| self.tokens[close - 1].end..self.tokens[close].start);
        let is_made = |inside: &Range<usize>| {
            let is_inside = |at: usize| inside.start <= at && at <= inside.end;
            edits.iter().any(|new| {
                let opens_just_before = new.end + 1 == inside.start && self.source[new.clone()].ends_with('[');
                is_inside(new.start)
                    || is_inside(new.end)
                    || new.end == inside.end + 1 && new.is_empty()
                    || opens_just_before
            })
        };
        insides.filter(is_made).map(|inside| (StyleFault::Emptied, inside))
    }
}
