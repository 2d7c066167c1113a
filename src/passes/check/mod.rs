//! The static checks: the errors and warnings that can be found in a resolved program without running it.
//!
//! `uses` and `types` gather facts about the program. Each of the other files is a family of checks.

mod calls;
mod comparisons;
mod copies;
mod declared_types;
mod flow;
mod hidden_arms;
mod names;
mod traps;
mod types;
mod uses;
mod walk;

pub use flow::LastValue;

use super::resolve::Placement;
use crate::arithmetic::Integers;
use crate::diagnostics::Diag;
use crate::eval::misplaced_this;
use crate::ir::{Expr, Kind, Name};
use crate::source::Span;
use crate::suggest::names::Advisor;
use types::Types;
use uses::Uses;

/// Which warnings suit a language.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lints {
    /// The warnings on unused variables and on code that never runs.
    Basic,
    /// Also the warnings that depend on types, whose fixes use NTLang's literals and built-ins.
    All,
}

pub struct Check<'t> {
    pub lints: Lints,
    pub advisor: Advisor<'t>,
    pub word: Integers,
    pub placement: Placement,
    /// Each mention of a local, with the local's index in [`crate::program::Program::variables`].
    pub mentions: &'t [(Name, usize)],
}

impl Check<'_> {
    /// `file` is all of the source that the statements came from.
    pub fn run(self, statements: &[Expr], file: Span, last: LastValue) -> Vec<Diag> {
        let uses = Uses::find(statements, self.mentions, self.advisor.program, self.advisor.library);
        let types = Types::infer(statements, &uses);

        let mut diags = flow::check_flow(statements, last, &uses);
        diags.extend(names::undefined_names(&uses, self.advisor));
        walk::for_each_node(statements, |node, _| match &node.kind {
            Kind::This(None) => diags.push(misplaced_this(node.span())),
            Kind::Match(choice) => diags.extend(hidden_arms::hidden_patterns(choice, self.word)),
            Kind::Destructure(destructure) => diags.extend(calls::check_destructure(destructure, &types)),
            Kind::Call(call) => calls::check_call(node, call, &uses, self.placement, self.word, &mut diags),
            _ => {}
        });
        if self.lints == Lints::All {
            diags.extend(copies::copies_in_loops(statements, &uses, &types));
            diags.extend(comparisons::never_equal(statements, &uses, &types));
            diags.extend(traps::silent_mistakes(statements, &uses, &types, self.word));
        }
        diags.extend(declared_types::unknown_fields(statements, &uses));
        calls::check_module_fields(statements, &uses, &mut diags);
        names::unused_variables(&uses, file, &mut diags);
        diags
    }
}
