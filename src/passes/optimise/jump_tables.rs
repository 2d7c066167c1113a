//! Jump tables, for a `match` and for a chain of `if`s that could have been one.

use crate::ast::{BinaryOp, LogicalOp};
use crate::ir::{Arm, Expr, Kind, Match, Pattern, Test};

/// A table is for the integers from 0 to this.
const LARGEST: i64 = 255;
/// `_` is entered for so many at least, since a scanner sends most characters there.
const ASCII: usize = 128;
/// A chain with fewer tests is as quick as a table.
const MIN_TESTS: usize = 3;
/// An `if` with more `||` than this is left as it is.
const MAX_CHOICES: usize = 16;

pub fn table_of(choice: &Match) -> Vec<u32> {
    let mut table = Vec::new();
    for (arm, pattern) in
        (0..).zip(&choice.arms).flat_map(|(index, arm)| arm.patterns.iter().map(move |it| (index, it)))
    {
        let numbers = match &pattern.test {
            Test::Equal(Expr { kind: Kind::Int(number), .. }) => *number..number.saturating_add(1),
            // In a word of 64 bits, an end that looks negative may be a large one.
            Test::Between(ends)
                if let (Kind::Int(start @ 0..), Kind::Int(end @ 0..)) = (&ends[0].kind, &ends[1].kind) =>
            {
                *start..*end
            }
            Test::Any => 0..table.len().max(ASCII) as i64,
            _ => break,
        };
        for number in numbers.start.max(0)..numbers.end.min(LARGEST + 1) {
            table.resize(table.len().max(number as usize + 1), Match::UNDECIDED);
            table[number as usize] = table[number as usize].min(arm);
        }
    }
    table
}

/// `if op == 1 { a } else if op == 2 || op == 3 { b } else { c }` becomes `match op { 1 => a; 2, 3 => b; _ => c }`.
pub fn chain_into_match(node: &mut Expr) {
    let (mut subject, mut headings) = (None, Vec::new());
    let mut link = Some(&*node);
    while let Some(Kind::If(branch)) = link.map(|link| &link.unwrapped().kind)
        && let Some(patterns) = patterns_of(&branch.condition, &mut subject, MAX_CHOICES)
    {
        headings.push(patterns);
        link = branch.otherwise.as_ref();
    }
    let is_long = matches!(node.kind, Kind::If(_)) && headings.iter().flatten().count() >= MIN_TESTS;
    let Some(subject) = subject.filter(|_| is_long).cloned() else { return };
    let (span, mut rest, mut arms) = (node.span(), node.take(), Vec::new());
    for patterns in headings {
        rest.unwrap_block();
        if let Kind::If(branch) = &mut rest.kind {
            arms.push(Arm { patterns, body: branch.then.take() });
            rest = branch.otherwise.take().unwrap_or(Kind::None.at(span));
        }
    }
    arms.push(Arm { patterns: vec![Pattern { test: Test::Any, span }], body: rest });
    *node = Kind::Match(Box::new(Match { subject, arms, table: Vec::new() })).at(span);
}

/// The numbers that a condition compares the `subject` with, if it does nothing else. The first one chooses the subject.
fn patterns_of<'n>(condition: &'n Expr, subject: &mut Option<&'n Expr>, depth: usize) -> Option<Vec<Pattern>> {
    match &condition.kind {
        Kind::Logical(LogicalOp::Or, _, pair) => {
            let [left, right] = pair.each_ref().map(|side| patterns_of(side, subject, depth.checked_sub(1)?));
            Some([left?, right?].concat())
        }
        Kind::Binary(BinaryOp::Equal, _, pair) if matches!(pair[1].kind, Kind::Int(0..=LARGEST)) => {
            let is_same = match (&subject.get_or_insert(&pair[0]).kind, &pair[0].kind) {
                (Kind::Local(_, one), Kind::Local(_, other)) => one == other,
                (Kind::Global(one), Kind::Global(other)) | (Kind::Captured(one, _), Kind::Captured(other, _)) => {
                    one == other
                }
                _ => false,
            };
            is_same.then(|| vec![Pattern { test: Test::Equal(pair[1].clone()), span: pair[1].span() }])
        }
        _ => None,
    }
}
