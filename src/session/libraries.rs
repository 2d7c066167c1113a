//! The `@library` of a grammar: modules that run first, and whose names a script sees as it sees built-ins.

use std::path::PathBuf;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::Session;
use super::build::{Build, Built, Unit};
use crate::arithmetic::Integers;
use crate::frontend::Extras;
use crate::ids::{Namespace, Symbol};
use crate::ir::{Assign, Declare, Expr, Hoisting, IfMissing, Import, Kind, Module};
use crate::passes::resolve::Resolved;
use crate::passes::writes::global_writes;
use crate::runtime::Value;

impl Session {
    /// Loads a grammar's libraries. Also gives the globals that they define.
    pub(super) fn libraries(
        &mut self,
        extras: &Extras,
        word: Integers,
        build: &mut Build,
    ) -> Built<(Vec<Rc<Module>>, HashSet<Symbol>)> {
        let (mut modules, mut defined) = (Vec::new(), HashSet::default());
        for (index, file) in extras.libraries.iter().enumerate() {
            // No real path has this form.
            let key = PathBuf::from(format!("{:?} {index}", extras.namespace));
            let module = match self.modules.get(&key) {
                Some(loaded) => loaded.clone(),
                None => {
                    let unit = Unit::new(file.clone(), extras.plain.clone(), extras.namespace);
                    self.compile_module(Unit { earlier_libraries: modules.clone(), ..unit }, key, word, build)?
                }
            };
            defined.extend(global_writes(&module.script.body.statements).into_keys());
            modules.push(module);
        }
        Ok((modules, defined))
    }

    /// Makes a file run its grammar's libraries first, and points its globals at the ones that they define.
    pub(super) fn link_libraries(
        &mut self,
        Resolved { statements, .. }: &mut Resolved,
        unit: &Unit,
        word: Integers,
        build: &mut Build,
    ) -> Built<()> {
        statements.splice(..0, unit.earlier_libraries.iter().map(import_of));
        let Some(extras) = unit.front_end.extras() else { return Ok(()) };
        if !extras.scripts_see_builtins {
            self.hide_builtins(unit.namespace);
        }
        let (libraries, defined) = self.libraries(extras, word, build)?;
        let mut prelude = Vec::from_iter(libraries.iter().map(import_of));
        let Some(place) = prelude.first().map(Expr::span) else { return Ok(()) };
        let is_hoisted = |statement: &Expr| match &statement.kind {
            Kind::Declare(declare) if declare.hoisting == Hoisting::Hoisted => declare.variable.symbol(),
            _ => None,
        };
        let (written, hoisted) =
            (global_writes(statements), statements.iter().filter_map(is_hoisted).collect::<HashSet<_>>());
        let mut aliases = HashMap::default();
        for theirs in defined {
            let Some(own) = self.program.same_name_in(theirs, unit.namespace) else { continue };
            let is_shadowed = hoisted.contains(&own) || self.look(|machine| machine.is_defined(own));
            match (is_shadowed, written.contains_key(&own)) {
                (true, _) => {}
                // Until the script's own variable is assigned, the name means the library's.
                (_, true) => {
                    let (target, value) = (Kind::Global(own).at(place), Kind::Global(theirs).at(place));
                    prelude.push(
                        Kind::Assign(Box::new(Assign { target, value, if_missing: IfMissing::Create })).at(place),
                    );
                }
                (_, false) => _ = aliases.insert(own, theirs),
            }
        }
        let mut work = Vec::from_iter(statements.iter_mut());
        while let Some(node) = work.pop() {
            match &mut node.kind {
                Kind::Global(name) => *name = aliases.get(name).copied().unwrap_or(*name),
                other => other.for_each_child_mut(|child| work.push(child)),
            }
        }
        statements.splice(..0, prelude);
        Ok(())
    }

    fn hide_builtins(&mut self, namespace: Namespace) {
        if self.program.bare_namespaces.contains(&namespace) {
            return;
        }
        for (global, value) in (0..).map(Symbol).zip(&mut self.memory.globals) {
            if self.program.namespace(global) == namespace && *value == self.library.initial(global, &self.program) {
                *value = Value::Unset;
            }
        }
        self.program.bare_namespaces.push(namespace);
    }
}

/// A statement that runs a library, unless it has run already.
fn import_of(library: &Rc<Module>) -> Expr {
    let span = library.script.start;
    let import = Kind::Import(Box::new(Import { path: library.name.clone(), module: Some(library.clone()) }));
    let variable = Kind::Global(library.object).at(span);
    Kind::Declare(Box::new(Declare { variable, value: Some(import.at(span)), hoisting: Hoisting::InPlace })).at(span)
}
