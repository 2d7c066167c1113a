//! Counts the runs of each handler on the current thread. Only the tests compile this.

use std::cell::Cell;

use super::Unobserved;
use super::dispatch::FIRST_IN_TABLE;
use super::table::Handlers;
use crate::ir::{Expr, Specialisation};

type Counters = [Cell<u64>; Specialisation::MAX_HANDLERS];

thread_local! {
    static RUNS: Counters = const { [const { Cell::new(0) }; _] };
    static FALLBACKS: Counters = const { [const { Cell::new(0) }; _] };
}

pub fn count_run(node: &Expr) {
    RUNS.with(|counters| count(counters, node));
}

pub fn count_fallback(node: &Expr) {
    FALLBACKS.with(|counters| count(counters, node));
}

fn count(counters: &Counters, node: &Expr) {
    counters[usize::from(node.specialisation().handler)].update(|count| count + 1);
}

/// Reads the counters, and resets them.
fn take(counters: &Counters) -> Vec<u64> {
    counters.iter().map(Cell::take).collect()
}

/// One line of the table.
pub struct HandlerExample {
    pub template: &'static str,
    pub source: &'static str,
    /// The handler as the table writes it.
    pub handler: &'static str,
    number: usize,
}

impl HandlerExample {
    pub fn all() -> impl Iterator<Item = Self> {
        let numbered = <Unobserved>::EXAMPLES.iter().zip(FIRST_IN_TABLE..);
        numbered.map(|(&[template, source, handler], number)| Self { template, source, handler, number })
    }
}

/// How often each handler ran, and how often it fell back to the visitor.
pub struct HandlerCounts {
    runs: Vec<u64>,
    fallbacks: Vec<u64>,
}

impl HandlerCounts {
    pub fn during(work: impl FnOnce()) -> Self {
        RUNS.with(take);
        FALLBACKS.with(take);
        work();
        Self { runs: RUNS.with(take), fallbacks: FALLBACKS.with(take) }
    }

    /// The runs of a line's handler that did not fall back.
    pub fn completed(&self, line: &HandlerExample) -> u64 {
        self.runs[line.number].saturating_sub(self.fallbacks[line.number])
    }

    /// The fraction of all runs that went to a line's handler.
    pub fn share(&self, line: &HandlerExample) -> f64 {
        self.runs[line.number] as f64 / self.runs.iter().sum::<u64>() as f64
    }
}
