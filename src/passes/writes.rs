//! Finds the assignments to each global of a file.

use foldhash::HashMap;

use crate::ids::Symbol;
use crate::ir::{Expr, Kind};

/// For each global that is declared or assigned, its value if only one place gives it one.
pub type GlobalWrites<'t> = HashMap<Symbol, Option<&'t Expr>>;

pub fn global_writes(statements: &[Expr]) -> GlobalWrites<'_> {
    let (mut writes, mut work) = (GlobalWrites::default(), Vec::from_iter(statements));
    while let Some(node) = work.pop() {
        node.kind.for_each_child(|child| work.push(child));
        if let Some((target, value)) = node.write()
            && let Kind::Global(name) = target.replaced().kind
        {
            let value = value.filter(|_| target.symbol().is_some());
            writes.entry(name).and_modify(|only| *only = None).or_insert(value);
        }
    }
    writes
}
