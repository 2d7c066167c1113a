//! Chooses the white space before each piece: a line's indentation, a space or none, or the padding of a column.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::pieces::{Piece, PieceKind, Spacing};
use crate::source::Patch;

const INDENT: usize = 4;
/// Deeper lines are indented no further, so that the output stays in proportion to the input.
const MAX_LEVEL: usize = 40;
const SPACES_BEFORE_COMMENT: usize = 2;

/// The white space before a piece.
#[derive(Clone, Copy, Default)]
struct Gap {
    newlines: usize,
    spaces: usize,
}

/// A bracket that has not been closed yet.
struct Bracket {
    /// Whether its contents start on a line of their own, as those of a block do.
    holds_lines: bool,
    line: usize,
    /// The level of the lines inside it. A line that starts by closing it is one level out.
    level: usize,
}

pub fn lay_out(text: &str, pieces: &[Piece]) -> Patch {
    let old_gap = |index: usize| {
        let start = index.checked_sub(1).map_or(0, |previous| pieces[previous].bytes.end);
        start..pieces.get(index).map_or(text.len(), |piece| piece.bytes.start)
    };
    let mut gaps = vec![Gap::default(); pieces.len() + 1];
    for index in 1..pieces.len() {
        gaps[index] = gap_between(&pieces[index - 1], &pieces[index], text);
    }
    gaps[pieces.len()].newlines = usize::from(!pieces.is_empty());
    let starts = Vec::from_iter((0..=pieces.len()).filter(|&index| index == 0 || gaps[index].newlines > 0));
    let lines = Vec::from_iter(starts.windows(2).map(|pair| pair[0]..pair[1]));

    indent(text, pieces, &lines, &mut gaps);
    let is_field = |line: &Range<usize>| {
        let mut colons = line.clone().filter(|&index| pieces[index].kind == PieceKind::FieldColon);
        colons.next() == Some(line.start + 1) && colons.next().is_none() && line.len() > 2
    };
    align(text, pieces, &lines, &mut gaps, 1, |line| is_field(line).then_some(line.start + 2));
    let has_comment = |line: &Range<usize>| line.len() > 1 && pieces[line.end - 1].kind == PieceKind::Comment;
    align(text, pieces, &lines, &mut gaps, SPACES_BEFORE_COMMENT, |line| has_comment(line).then_some(line.end - 1));

    Patch::new(gaps.iter().enumerate().filter_map(|(index, gap)| change(text, old_gap(index), *gap)))
}

fn gap_between(left: &Piece, right: &Piece, text: &str) -> Gap {
    let written = &text[left.bytes.end..right.bytes.start];
    // `- -x` would read as another token without its space.
    let would_merge = ['-', '.']
        .iter()
        .any(|&sign| text[left.bytes.clone()].ends_with(sign) && text[right.bytes.clone()].starts_with(sign));
    let has_space = match left.after.min(right.before) {
        Spacing::Tight if !would_merge => false,
        Spacing::Tight | Spacing::AsWritten => !written.is_empty(),
        Spacing::Space => true,
    };
    // At most one blank line is kept.
    Gap { newlines: written.matches('\n').count().min(2), spaces: usize::from(has_space) }
}

fn indent(text: &str, pieces: &[Piece], lines: &[Range<usize>], gaps: &mut [Gap]) {
    let (mut open, mut follows_joiner, mut next_code) = (Vec::<Bracket>::new(), false, 0);
    for (number, line) in lines.iter().enumerate() {
        let first = &pieces[line.start];
        let inside = open.last().map_or(0, |bracket| bracket.level);
        // A comment goes with the code below it, and the rest of a list that began on an earlier line is indented already.
        next_code = (next_code.max(line.start)..pieces.len())
            .find(|&it| pieces[it].kind != PieceKind::Comment)
            .unwrap_or(pieces.len());
        let starts_with_joiner = pieces.get(next_code).is_some_and(|piece| piece.kind == PieceKind::Joiner);
        let goes_on = (follows_joiner || starts_with_joiner) && open.last().is_none_or(|it| it.holds_lines);
        let level =
            if first.kind == PieceKind::Close { inside.saturating_sub(1) } else { inside + usize::from(goes_on) };
        gaps[line.start].spaces = INDENT * level.min(MAX_LEVEL);
        // The later lines of a comment cannot move, so its first line stays too.
        if first.kind == PieceKind::Comment && text[first.bytes.clone()].contains('\n') {
            gaps[line.start].spaces = text[..first.bytes.start].chars().rev().take_while(|&it| it != '\n').count();
        }
        let (mut base, last_code) = (level, line.clone().rfind(|&index| pieces[index].kind != PieceKind::Comment));
        for (index, piece) in line.clone().zip(&pieces[line.clone()]) {
            match piece.kind {
                PieceKind::Open | PieceKind::OpenBrace(_) => {
                    let outer = open.last();
                    let level = match (outer.filter(|outer| outer.line == number), piece.kind) {
                        (Some(outer), _) => outer.level,
                        // The block of an `if` whose condition took several lines lines up with the `if`.
                        (_, PieceKind::OpenBrace(start)) if start < first.bytes.start => {
                            outer.map_or(0, |it| it.level).min(base) + 1
                        }
                        _ => base + 1,
                    };
                    open.push(Bracket {
                        holds_lines: piece.kind != PieceKind::Open || Some(index) == last_code,
                        line: number,
                        level,
                    });
                }
                PieceKind::Close => base = open.pop().map_or(base, |bracket| base.min(bracket.level - 1)),
                _ => {}
            }
            if piece.kind != PieceKind::Comment {
                follows_joiner = piece.kind == PieceKind::Joiner;
            }
        }
    }
}

/// Starts the piece that `choose` picks in the same column on neighbouring lines, at least `least` spaces after the rest.
fn align(
    text: &str,
    pieces: &[Piece],
    lines: &[Range<usize>],
    gaps: &mut [Gap],
    least: usize,
    choose: impl Fn(&Range<usize>) -> Option<usize>,
) {
    let mut run: Vec<(usize, usize)> = Vec::new();
    for (number, line) in lines.iter().enumerate() {
        if let Some(chosen) = choose(line) {
            let width = |index: usize| gaps[index].spaces + text[pieces[index].bytes.clone()].width();
            let has_break = |index: usize| text[pieces[index].bytes.clone()].contains('\n');
            match (line.start..chosen).any(has_break) {
                true => gaps[chosen].spaces = least,
                false => run.push((chosen, (line.start..chosen).map(width).sum())),
            }
        }
        let continues = lines.get(number + 1).is_some_and(|next| {
            gaps[next.start].newlines == 1
                && gaps[next.start].spaces == gaps[line.start].spaces
                && choose(next).is_some()
        });
        if !continues {
            let column = run.iter().map(|&(_, width)| width + least).max().unwrap_or(0);
            run.drain(..).for_each(|(index, width)| gaps[index].spaces = column - width);
        }
    }
}

/// The smallest change that turns the white space at `old` into `gap`, so that the file's own line ends are kept.
fn change(text: &str, old: Range<usize>, gap: Gap) -> Option<(Range<usize>, String)> {
    let (written, wanted) = (text[old.clone()].as_bytes(), "\n".repeat(gap.newlines) + &" ".repeat(gap.spaces));
    let same_start = written.iter().zip(wanted.as_bytes()).take_while(|(a, b)| a == b).count();
    let (written, wanted) = (&written[same_start..], &wanted[same_start..]);
    let same_end = written.iter().rev().zip(wanted.bytes().rev()).take_while(|&(&a, b)| a == b).count();
    let (old, wanted) = (old.start + same_start..old.end - same_end, &wanted[..wanted.len() - same_end]);
    (!old.is_empty() || !wanted.is_empty()).then(|| (old, wanted.to_owned()))
}
