//! What gives each global of a file its value.

use foldhash::HashMap;

use crate::ast::{Expr, Kind, Symbol};

/// For each global that is declared or assigned, its value if only one place gives it one.
pub type GlobalWrites<'t> = HashMap<Symbol, Option<&'t Expr>>;

pub fn global_writes(statements: &[Expr]) -> GlobalWrites<'_> {
    let (mut writes, mut work) = (GlobalWrites::default(), Vec::from_iter(statements));
    while let Some(node) = work.pop() {
        node.kind.for_each_child(|child| work.push(child));
        let (mut target, mut value) = match &node.kind {
            Kind::Declare(declare) => (&declare.variable, declare.value.as_ref()),
            Kind::Assign(assign) => (&assign.target, Some(&assign.value)),
            Kind::Update(update) => (&update.target, None),
            _ => continue,
        };
        // Assigning bits stores a new integer in the variable.
        loop {
            (target, value) = match &target.kind {
                Kind::Index(parts) => (&parts[0], None),
                Kind::Bits(parts) => (&parts[0], None),
                _ => break,
            };
        }
        if let Kind::Global(name) = target.kind {
            writes.entry(name).and_modify(|only| *only = None).or_insert(value);
        }
    }
    writes
}
