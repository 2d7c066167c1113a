//! The calls in progress when an error happened, with repeats folded.

use super::words;
use crate::source::{SourceMap, Span};

/// Mutual recursion through up to this many functions is folded.
const LONGEST_CYCLE: usize = 8;
/// How many entries are kept at each end of a backtrace that is still long after folding.
const ENTRIES_AT_EACH_END: usize = 8;

/// One call in progress.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    function: String,
    pub call: Span,
    reached: Reached,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reached {
    ByCall,
    ByImport,
}

impl Frame {
    /// About how much memory one takes, with its name.
    pub const BYTES: usize = 96;

    pub fn call(function: &str, call: Span) -> Self {
        Self { function: words::shorten(function, 60).into_owned(), call, reached: Reached::ByCall }
    }

    pub fn is_call(&self) -> bool {
        self.reached == Reached::ByCall
    }

    pub fn import(file: &str, call: Span) -> Self {
        Self { function: file.to_owned(), call, reached: Reached::ByImport }
    }
}

/// A run of frames that occurs `times` times in a row.
struct Cycle<'a> {
    frames: &'a [Frame],
    times: usize,
}

fn fold(mut frames: &[Frame]) -> Vec<Cycle<'_>> {
    let mut cycles = Vec::new();
    while !frames.is_empty() {
        let repeats = |length: usize| {
            let times = frames.chunks(length).take_while(|run| *run == &frames[..length]).count();
            Cycle { frames: &frames[..length], times }
        };
        let mut candidates = (1..=LONGEST_CYCLE.min(frames.len())).map(repeats);
        let cycle = candidates.find(|cycle| cycle.times > 2);
        let cycle = cycle.unwrap_or(Cycle { frames: &frames[..1], times: 1 });
        frames = &frames[cycle.frames.len() * cycle.times..];
        cycles.push(cycle);
    }
    cycles
}

/// The backtrace as lines of text, innermost call first.
pub fn lines(frames: &[Frame], sources: &SourceMap) -> Vec<String> {
    let cycles = fold(frames);
    let describe =
        |cycles: &[Cycle]| -> Vec<String> { cycles.iter().flat_map(|cycle| describe_cycle(cycle, sources)).collect() };
    if cycles.len() <= 2 * ENTRIES_AT_EACH_END + 1 {
        return describe(&cycles);
    }
    let (inner, rest) = cycles.split_at(ENTRIES_AT_EACH_END);
    let (hidden, outer) = rest.split_at(rest.len() - ENTRIES_AT_EACH_END);
    let hidden: usize = hidden.iter().map(|cycle| cycle.frames.len() * cycle.times).sum();
    [describe(inner), vec![format!("… {hidden} more calls")], describe(outer)].concat()
}

fn describe_cycle(cycle: &Cycle, sources: &SourceMap) -> Vec<String> {
    let describe = |frame: &Frame| {
        let verb = if frame.reached == Reached::ByCall { "called" } else { "imported" };
        let place = sources
            .locate(frame.call)
            .map_or(String::new(), |(file, at)| format!(", {verb} at {file}:{}:{}", at.line, at.column));
        words::printable(&format!("in {}{place}", frame.function))
    };
    let mut lines: Vec<String> = cycle.frames.iter().map(describe).collect();
    if cycle.times > 1 {
        let what = match cycle.frames.len() {
            1 => "that call is".to_owned(),
            length => format!("those {length} calls are"),
        };
        lines.push(format!("… {what} repeated {} more times", cycle.times - 1));
    }
    lines
}
