//! The lines of the source as a suggestion would leave them.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Range;

use miette::GraphicalTheme;
use unicode_width::UnicodeWidthChar;

use super::excerpt::{TAB_WIDTH, Window};
use super::suggestion::{Applicability, Suggestion, patch_of};
use super::words;
use crate::source::SourceMap;

const MAX_LINES: usize = 6;

pub fn render(suggestions: &[Suggestion], sources: &SourceMap, theme: &GraphicalTheme, window: Window) -> String {
    let mut text = String::new();
    for (index, suggestion) in suggestions.iter().enumerate() {
        let heading = match suggestion.applicability {
            Applicability::MachineApplicable => "fix",
            _ if index == 0 => "perhaps",
            _ => "or",
        };
        let summary = words::printable(&suggestion.summary(sources));
        let _ = writeln!(text, "  {} {summary}", theme.styles.help.style(format!("{heading}:")));
        draw(suggestion, sources, theme, window, &mut text);
    }
    text
}

fn draw(suggestion: &Suggestion, sources: &SourceMap, theme: &GraphicalTheme, window: Window, text: &mut String) {
    let Some(file) = suggestion.changes.first().and_then(|change| sources.file(change.span())) else { return };
    let patch = patch_of(&suggestion.changes, file);
    let fixed = file.stand_in(file.whole(), patch.apply(&file.text));
    let mut lines: BTreeMap<usize, Vec<Range<usize>>> = BTreeMap::new();
    for (old, new) in patch.ranges() {
        let written = &fixed.text[new.clone()];
        let start = new.start + (written.len() - written.trim_start().len());
        let new = start..start + written.trim().len();
        // A line that is gone has nothing to show.
        if !(new.is_empty() && file.text[old].contains('\n')) {
            (fixed.line_number(new.start)..=fixed.line_number(new.end))
                .for_each(|number| lines.entry(number).or_default().push(new.clone()));
        }
    }
    let digits = lines.keys().last().map_or(1, |last| last.to_string().len());
    for (&number, written) in lines.iter().take(MAX_LINES) {
        let line = fixed.line_range(number).unwrap_or_default();
        let is_near =
            |at: usize| written.iter().any(|new| new.start.abs_diff(at).min(new.end.abs_diff(at)) <= window.reach);
        let (mut shown, mut marks, mut was_shown) = (String::new(), String::new(), true);
        for (offset, character) in fixed.text[line.clone()].char_indices() {
            let at = line.start + offset;
            let is_shown = line.len() <= window.whole_line || is_near(at);
            let (character, repeats) = match character {
                _ if !is_shown => ('…', usize::from(was_shown)),
                '\t' => (' ', TAB_WIDTH - marks.len() % TAB_WIDTH),
                _ => (words::visible(character), 1),
            };
            let mark = if written.iter().any(|new| new.contains(&at)) { '+' } else { ' ' };
            shown.extend(std::iter::repeat_n(character, repeats));
            marks.extend(std::iter::repeat_n(mark, repeats * character.width().unwrap_or(0)));
            was_shown = is_shown;
        }
        let row = format!(" {:>digits$} │ {shown}", theme.styles.linum.style(number));
        let _ = writeln!(text, "{}", row.trim_end());
        if marks.contains('+') {
            let _ = writeln!(text, " {:digits$} · {}", "", theme.styles.help.style(marks.trim_end()));
        }
    }
}
