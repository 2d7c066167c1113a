//! Makes a whole program cheaper to run.

use crate::ast::{Expr, Kind};
use crate::passes::resolve::Placement;
use crate::program::Program;

/// Removes the `null` that ends each `void` method. Only an embedder or a view could see it.
pub fn optimise(statements: &mut [Expr], _: &mut Program) -> Vec<Placement> {
    for statement in &mut *statements {
        if let Kind::DeclareFunction(method) = &mut statement.kind {
            method.function.body.pop_if(|last| matches!(last.kind, Kind::Return(None)));
        }
    }
    vec![Placement::Fastest; statements.len()]
}
