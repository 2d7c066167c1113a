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
    /// `( a)` and `a. b`
    LopsidedSpace,
    /// `f (a)`
    SpacedCall,
    /// `1(a)`
    CalledLiteral,
    /// `(a)`
    LoneInParentheses,
    /// `a;;` and `f(a, )`
    EmptyPart,
    /// `a + { b }`
    BlockAsOperand,
    /// `{ a }`, where statements end in `;`.
    Unended,
    /// One token, made of two that a deletion has brought together.
    Fused,
    /// `()` where only one of the two is new, so that what was between them may be lost.
    Emptied,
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
    let count = |(suggestion, passage): (&Suggestion, &Option<Passage>)| match passage {
        Some(passage) if !suggestion.is_translation() => passage.count_faults(grammar),
        _ => 0,
    };
    let counts = Vec::from_iter(found.iter().zip(&passages).map(count));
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

    /// Counts the style faults in the changed lines, except the kinds that the author makes on other lines too.
    fn count_faults<G: Grammar>(&self, grammar: &G) -> usize {
        let Self { earlier, old, fixed, edits, later } = self;
        let moves_brackets = brackets::in_code(grammar, old) != brackets::in_code(grammar, fixed);
        let lines = scan(grammar, fixed);
        let mut found = Vec::from_iter(lines.faults(G::RECOVERY).chain(lines.emptied(edits)).chain(lines.fused(edits)));
        // Brackets pair anew along the whole line, and any other change matters only where it is.
        found.retain(|(fault, place)| {
            moves_brackets && *fault != StyleFault::Unended
                || edits.iter().any(|new| new.start <= place.end && place.start <= new.end)
        });
        if !found.is_empty() {
            for (usual, _) in scan(grammar, &[*earlier, later].join("\n")).faults(G::RECOVERY) {
                found.retain(|&(fault, _)| fault != usual);
            }
        }
        found.len()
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
        if text == "}"
            && style == RecoveryStyle::Semicolons
            && matches!(self.kind(last), Name | Number | String | Close)
        {
            return Some(StyleFault::Unended);
        }
        if text == "{"
            && self.kind(last) == TokenKind::Symbol
            && !matches!(self.text(last), "=" | "," | ";" | ":" | ">" | "=>")
        {
            return Some(StyleFault::BlockAsOperand);
        }
        let close = self.partners[index].filter(|_| matches!(text, "(" | "["))?;
        let is_on_one_line = (index..close).all(|inner| self.kind(inner) != Newline);
        let is_cast = matches!(self.kind(close + 1), Name | Number | Keyword) || self.text(close + 1) == "(";
        Some(match self.kind(last) {
            _ if is_on_one_line && self.follows_space(index + 1) != self.follows_space(close) => {
                StyleFault::LopsidedSpace
            }
            Number => StyleFault::CalledLiteral,
            String if text == "(" => StyleFault::CalledLiteral,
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
            edits
                .iter()
                .any(|new| is_inside(new.start) || is_inside(new.end) || new.end == inside.end + 1 && new.is_empty())
        };
        insides.filter(is_made).map(|inside| (StyleFault::Emptied, inside))
    }
}
