//! The checks on names that mean nothing, and on variables that nothing reads.

use foldhash::HashSet;
use indexmap::IndexMap;

use super::uses::{Uses, Variable};
use crate::diagnostics::{Basis, Code, Diag, MAX_DIAGNOSTICS, words};
use crate::ids::Symbol;
use crate::program::VariableRole;
use crate::runtime::{NameUse, Value, unknown_name};
use crate::source::Span;
use crate::suggest::names::Advisor;

pub fn undefined_names(uses: &Uses, advisor: Advisor) -> Vec<Diag> {
    let is_defined = |name: Symbol| {
        uses.library.provided.contains(&name)
            || uses.writes.get(&Variable::Global(name)).is_some_and(|writes| writes.defines)
    };
    let exists = |name| is_defined(name) || uses.library.initial(name, uses.program) != Value::Unset;
    let mut diags: IndexMap<Symbol, Diag> = IndexMap::new();
    let missing = uses.globals.iter().filter(|(name, usage)| match usage {
        NameUse::Read => !exists(name.symbol),
        NameUse::Assigned => !is_defined(name.symbol),
    });
    for &(name, usage) in missing {
        let is_full = diags.len() == MAX_DIAGNOSTICS;
        match diags.get_mut(&name.symbol) {
            Some(first) if usage == NameUse::Read && first.code == Code::UndeclaredAssignment => {}
            Some(first) => first.also_at(name.span),
            None if is_full => {}
            None => {
                let diag = unknown_name(name, usage, uses.program, uses.library.vocabulary).diag;
                diags.insert(name.symbol, advisor.advise_on_name(diag, name, usage, &exists));
            }
        }
    }
    diags.into_values().collect()
}

/// Adds to `diags`, which must hold the other findings already.
pub fn unused_variables(uses: &Uses, file: Span, diags: &mut Vec<Diag>) {
    // A variable that a misspelt name was meant for, or that is out of reach, has its diagnostic already.
    let offered = diags.iter().flat_map(|diag| &diag.suggestions).filter(|it| it.basis == Basis::Spelling);
    let meant: HashSet<String> = offered.map(|suggestion| suggestion.changes[0].text.clone()).collect();
    let marked: HashSet<Span> = diags.iter().flat_map(|diag| &diag.labels).map(|(span, _)| *span).collect();
    for (index, local) in uses.program.variables.iter().enumerate() {
        let name = uses.program.name(local.name);
        if local.role == VariableRole::Plain
            && file.contains(local.declared)
            && uses.program.sources.text(local.declared) == name
            && !name.starts_with('_')
            && !meant.contains(name)
            && !marked.contains(&local.declared)
            && !uses.read.contains(&index)
        {
            let diag = Diag::new(Code::UnusedVariable, format!("{} is never used", words::code(name)))
                .label(local.declared, "declared here, and never read");
            diags.push(diag.help(format!("remove it, or name it `_{}` to keep it", words::shorten(name, 40))));
        }
    }
}
