//! The `@library` of a grammar: modules that run first, and whose names a script sees as it sees built-ins.

use std::path::PathBuf;

use foldhash::{HashMap, HashSet};

use super::Session;
use super::build::{Build, Built, Goal, Unit};
use crate::arithmetic::Integers;
use crate::frontend::Extras;
use crate::ids::{Namespace, Symbol};
use crate::ir::{Expr, Hoisting, Import, Kind, Name};
use crate::passes::writes::global_writes;
use crate::runtime::Value;

impl Session {
    /// The statements that run the libraries, and the globals that those define.
    pub(super) fn libraries(
        &mut self,
        extras: &Extras,
        word: Integers,
        build: &mut Build,
    ) -> Built<(Vec<Expr>, HashSet<Symbol>)> {
        let (mut imports, mut defined) = (Vec::new(), HashSet::default());
        for (index, file) in extras.libraries.iter().enumerate() {
            // No real path has this form.
            let key = PathBuf::from(format!("{:?} {index}", extras.namespace));
            let module = match self.modules.get(&key) {
                Some(loaded) => loaded.clone(),
                None => {
                    build.earlier_libraries = imports.clone();
                    let unit =
                        Unit { file: file.clone(), front_end: extras.plain.clone(), namespace: extras.namespace };
                    self.compile_module(unit, key, word, build)?
                }
            };
            defined.extend(global_writes(&module.script.body.statements).into_keys());
            let holder = Name { symbol: module.object, span: file.span(0..0) };
            let import = Kind::Import(Box::new(Import { path: file.name.clone(), module: Some(module) }));
            imports.push(Expr::declare(holder, Some(import.at(holder.span)), Hoisting::InPlace, holder.span));
        }
        Ok((imports, defined))
    }

    /// Gives a file's resolved statements what its grammar's libraries define.
    pub(super) fn link_libraries(
        &mut self,
        statements: &mut Vec<Expr>,
        unit: &Unit,
        word: Integers,
        build: &mut Build,
    ) -> Built<()> {
        let Some(extras) = unit.front_end.extras() else { return Ok(()) };
        if !extras.scripts_see_builtins {
            self.hide_builtins(unit.namespace);
        }
        let (mut first, defined) = self.libraries(extras, word, build)?;
        let Some(place) = first.first().map(Expr::span) else { return Ok(()) };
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
                (_, true) => first.push(Expr::assign(Kind::Global(own).at(place), Kind::Global(theirs).at(place))),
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
        if build.goal != Goal::Recompile {
            statements.splice(..0, first);
        }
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
