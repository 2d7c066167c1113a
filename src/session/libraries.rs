//! The `@library` of a grammar: modules that run first, and whose names a script sees as it sees built-ins.

use std::path::PathBuf;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::Session;
use super::build::{Build, Built, Unit};
use crate::arithmetic::Integers;
use crate::diagnostics::{Code, Diag, spelling_suggestions, words};
use crate::frontend::Extras;
use crate::ids::{Namespace, Symbol};
use crate::ir::{Assign, Declare, Expr, Hoisting, IfMissing, Import, Kind, Module};
use crate::passes::resolve::Resolved;
use crate::passes::tail_calls::TailCalls;
use crate::passes::writes::global_writes;
use crate::program::Hooks;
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
                    let tail_calls = extras.has_tail_calls.then_some(TailCalls::Indirect);
                    self.compile_module(
                        Unit { earlier_libraries: modules.clone(), tail_calls, ..unit },
                        key,
                        word,
                        build,
                    )?
                }
            };
            defined.extend(global_writes(&module.script.body.statements).into_keys());
            modules.push(module);
        }
        let errors = self.errors_in_named_functions(extras, &modules, &defined);
        if errors.is_empty() { Ok((modules, defined)) } else { Err(errors) }
    }

    /// Checks that the libraries have what `@exports` and `@on` name.
    fn errors_in_named_functions(
        &self,
        extras: &Extras,
        modules: &[Rc<Module>],
        defined: &HashSet<Symbol>,
    ) -> Vec<Diag> {
        let exists =
            |name: Symbol| defined.contains(&name) || self.library.initial(name, &self.program) != Value::Unset;
        let named =
            extras.exports.iter().flatten().map(|(name, _)| name).chain(extras.hooks.iter().map(|(_, name)| name));
        let missing = named.filter(|name| !exists(name.symbol)).map(|name| {
            let text = self.program.name(name.symbol);
            let known = defined.iter().map(|&known| self.program.name(known));
            let diag = Diag::new(Code::BadDirective, format!("the library does not define {}", words::code(text)));
            let diag = diag.label(name.span, "named here").help("define it after `//! @library`");
            diag.with_spelling_suggestions(spelling_suggestions(name.span, text, known))
        });
        let declarations = || modules.iter().flat_map(|module| &module.script.body.statements).filter_map(Expr::write);
        let unfit = extras.hooks.iter().filter_map(|&(hook, name)| {
            let (_, value) = declarations().rfind(|(target, _)| target.symbol() == Some(name.symbol))?;
            let (Kind::Function(function), wanted) = (&value?.kind, hook.parameters()) else { return None };
            let fits = function.required_count() <= wanted.len()
                && (function.optional.has_rest || wanted.len() <= function.fixed_count());
            (!fits).then(|| {
                Diag::new(
                    Code::BadDirective,
                    format!("this hook is called with {}", words::count(wanted.len(), "argument")),
                )
                .label(name.span, "named here")
                .label(function.heading, "defined here")
                .help(format!("give the function the parameters `({})`", wanted.join(", ")))
            })
        });
        missing.chain(unfit).collect()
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
        let place = prelude.first().map_or(unit.file.span(0..0), Expr::span);
        if !extras.hooks.is_empty() {
            let functions = extras.hooks.iter().map(|&(hook, name)| (hook, name.symbol)).collect();
            let libraries = extras.libraries.iter().map(|library| library.whole()).collect();
            self.program.hooked_files.push((unit.file.whole(), Rc::new(Hooks { functions, libraries })));
        }
        let visible: Vec<(Symbol, Option<Symbol>)> = match &extras.exports {
            Some(exports) => {
                exports.iter().map(|(name, alias)| (name.symbol, self.program.find_in(unit.namespace, alias))).collect()
            }
            None => defined.into_iter().map(|name| (name, self.program.same_name_in(name, unit.namespace))).collect(),
        };
        if visible.is_empty() && prelude.is_empty() {
            return Ok(());
        }
        let is_hoisted = |statement: &Expr| match &statement.kind {
            Kind::Declare(declare) if declare.hoisting == Hoisting::Hoisted => declare.variable.symbol(),
            _ => None,
        };
        let (written, hoisted) =
            (global_writes(statements), statements.iter().filter_map(is_hoisted).collect::<HashSet<_>>());
        let mut aliases = HashMap::default();
        for (theirs, own) in visible {
            let Some(own) = own else { continue };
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
