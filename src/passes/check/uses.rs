//! Where each variable is read and written.

use foldhash::{HashMap, HashSet};

use super::walk::for_each_node;
use crate::ids::Symbol;
use crate::ir::{Call, Expr, Function, IfMissing, Kind, Module, Name};
use crate::passes::writes::global_writes;
use crate::program::{Program, VariableRole};
use crate::runtime::{self, Builtin, Library, NameUse};
use crate::source::Span;

/// A global, or a local by its index in [`Program::variables`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Variable {
    Global(Symbol),
    Local(usize),
}

/// A summary of the assignments to one variable.
#[derive(Default)]
pub struct Writes<'t> {
    pub count: usize,
    /// Whether one of them creates the variable.
    pub defines: bool,
    pub function: Option<&'t Function>,
    pub module: Option<&'t Module>,
    /// The call that gave the last of them its value.
    pub call: Option<&'t Call>,
}

pub struct Uses<'t> {
    pub program: &'t Program,
    pub library: &'t Library,
    /// The locals that each mention may mean, nearest first.
    links: HashMap<(Span, Symbol), Vec<usize>>,
    pub writes: HashMap<Variable, Writes<'t>>,
    pub read: HashSet<usize>,
    /// The mentions of globals that must exist already.
    pub globals: Vec<(Name, NameUse)>,
}

impl<'t> Uses<'t> {
    /// `mentions` links each mention of a local to its index in [`Program::variables`].
    pub fn find(
        statements: &'t [Expr],
        mentions: &[(Name, usize)],
        program: &'t Program,
        library: &'t Library,
    ) -> Self {
        let (links, writes, read, globals) = Default::default();
        let mut uses = Self { program, library, links, writes, read, globals };
        for &(name, local) in mentions {
            uses.links.entry((name.span, name.symbol)).or_default().push(local);
        }
        for_each_node(statements, |node, _| uses.record(node));
        uses
    }

    fn record(&mut self, node: &'t Expr) {
        match &node.kind {
            Kind::Global(symbol) => self.globals.push((Name { symbol: *symbol, span: node.span() }, NameUse::Read)),
            Kind::Local(..) | Kind::Captured(..) => self.read.extend(self.locals(node).to_vec()),
            Kind::Declare(declare) => self.write(&declare.variable, declare.value.as_ref(), IfMissing::Create),
            Kind::Assign(assign) => self.write(&assign.target, Some(&assign.value), assign.if_missing),
            _ => {}
        }
    }

    fn write(&mut self, target: &'t Expr, value: Option<&'t Expr>, if_missing: IfMissing) {
        let Some(variable) = self.variable(target) else { return };
        let writes = self.writes.entry(variable).or_default();
        writes.count += 1;
        writes.defines |= if_missing == IfMissing::Create;
        match value.map(|value| &value.kind) {
            Some(Kind::Function(function)) => writes.function = Some(function),
            Some(Kind::Call(call)) => writes.call = Some(call),
            Some(Kind::Import(import)) => {
                writes.module = import.module.as_deref();
                // A grammar's library is a module whose globals a script names directly.
                for (global, value) in
                    import.module.iter().flat_map(|module| global_writes(&module.script.body.statements))
                {
                    let function = value.and_then(|value| {
                        if let Kind::Function(function) = &value.kind { Some(&**function) } else { None }
                    });
                    self.writes.insert(
                        Variable::Global(global),
                        Writes { count: 1, defines: true, function, ..Writes::default() },
                    );
                }
            }
            _ => {}
        }
        if let (Variable::Global(symbol), IfMissing::Fail) = (variable, if_missing) {
            self.globals.push((Name { symbol, span: target.span() }, NameUse::Assigned));
        }
    }

    /// The locals that a node may mean, nearest first. A grammar's template can use one piece of source as both a
    /// local and a global, so the span alone does not decide.
    pub fn locals(&self, node: &Expr) -> &[usize] {
        match node.kind {
            Kind::Local(symbol, _) | Kind::Captured(symbol, _) => {
                self.links.get(&(node.span(), symbol)).map_or(&[], Vec::as_slice)
            }
            _ => &[],
        }
    }

    pub fn variable(&self, node: &Expr) -> Option<Variable> {
        self.locals(node).first().map(|&local| Variable::Local(local)).or(node.symbol().map(Variable::Global))
    }

    /// The function that `callee` names, if the variable never holds anything else.
    pub fn function(&self, callee: &Expr) -> Option<&'t Function> {
        let variable = self.variable(callee).filter(|&variable| !self.is_parameter(variable))?;
        self.writes.get(&variable).filter(|writes| writes.count == 1)?.function
    }

    /// The built-in that `callee` names, if nothing ever replaces it.
    pub fn builtin(&self, callee: &Expr) -> Option<&'static Builtin> {
        match &callee.kind {
            Kind::Field(field) => self.standard_module(&field.object)?.member(self.program.name(field.name.symbol)),
            _ => self.library.find(self.library_name(callee)?).map(|(_, builtin)| builtin),
        }
    }

    /// The standard module that `node` names, if nothing ever replaces it.
    pub fn standard_module(&self, node: &Expr) -> Option<&'static runtime::Module> {
        self.library.find_module(self.library_name(node)?)
    }

    /// The name of a global that keeps whatever value the library gives it.
    fn library_name(&self, node: &Expr) -> Option<&str> {
        let Kind::Global(symbol) = node.kind else { return None };
        let is_replaced = self.writes.contains_key(&Variable::Global(symbol))
            || self.library.provided.contains(&symbol)
            || self.library.hosted.contains_key(&self.program.spelling(symbol));
        (!is_replaced).then(|| self.program.name(symbol))
    }

    pub fn is_parameter(&self, variable: Variable) -> bool {
        matches!(variable, Variable::Local(local) if self.program.variables[local].role == VariableRole::Parameter)
    }
}
