//! Rewrites a program for the rule of scope that its grammar chooses, as far as the resolver's own rules cannot express it.
//!
//! Under `@scope function`, the body `if c { x = 1 }; x` becomes `var x = UNSET; if c { x = 1 }; assigned(x, "x")`.
//! Under `@scope sequential`, `var x = 1; var x = 2; x` becomes `var x = 1; { var x = 2; x }`.

use foldhash::HashSet;
use indexmap::IndexSet;

use crate::ast::{Expr, Function, FunctionKind, Kind, Literal, Name, Scoping};
use crate::ids::{Namespace, Symbol};
use crate::languages::ntlang::modules::lang::{ASSIGNED, GLOBAL, NONLOCAL};
use crate::program::Program;
use crate::stack;

/// `own` is the namespace of the script's names, and `library` that of the templates' free names.
pub fn apply(scoping: Scoping, statements: &mut Vec<Expr>, program: &mut Program, own: Namespace, library: Namespace) {
    match scoping {
        Scoping::Sequential => statements.iter_mut().for_each(nest_redeclarations),
        Scoping::Shadowing => {
            statements.iter_mut().for_each(nest_redeclarations);
            nest_from(shadowing_declarations(statements), statements);
        }
        Scoping::Function => {
            let mut pass = FunctionScope { program, own, library, unsure: HashSet::default(), settled: Vec::new() };
            statements.iter_mut().for_each(|statement| pass.visit(statement));
        }
        Scoping::Block | Scoping::Global => {}
    }
}

fn declared_name(statement: &Expr) -> Option<Symbol> {
    match &statement.kind {
        Kind::DeclareVariable(declaration) => Some(declaration.name.symbol),
        Kind::DeclareFunction(declaration) => Some(declaration.name.symbol),
        _ => None,
    }
}

fn function_of(node: &mut Expr) -> Option<&mut Function> {
    match &mut node.kind {
        Kind::Function(function) => Some(function),
        Kind::DeclareFunction(declaration) => Some(&mut declaration.function),
        _ => None,
    }
}

/// Gives the rest of a block a scope of its own wherever a name is declared again, so that it gets a new variable.
fn nest_redeclarations(node: &mut Expr) {
    stack::with_room(|| node.for_each_child_mut(nest_redeclarations));
    let (mut declared, statements): (HashSet<Symbol>, _) = match &mut node.kind {
        Kind::Block(block) => (HashSet::default(), &mut block.statements),
        Kind::For(each) => (HashSet::from_iter([each.variable.symbol]), &mut each.body),
        _ => match function_of(node) {
            Some(function) => (function.parameters.iter().map(|name| name.symbol).collect(), &mut function.body),
            None => return,
        },
    };
    let mut starts = Vec::new();
    for (index, name) in statements.iter().enumerate().filter_map(|(index, it)| Some((index, declared_name(it)?))) {
        if !declared.insert(name) {
            declared = HashSet::from_iter([name]);
            starts.push(index);
        }
    }
    nest_from(starts, statements);
}

/// The top-level declarations that need a new variable: those whose name an earlier function has used, and all after them.
fn shadowing_declarations(statements: &[Expr]) -> Vec<usize> {
    fn mentions(node: &Expr, counts: bool, found: &mut HashSet<Symbol>) {
        found.extend(node.symbol().filter(|_| counts));
        let counts = counts || matches!(node.kind, Kind::Function(_));
        stack::with_room(|| node.for_each_child(|child| mentions(child, counts, found)));
    }
    let (mut kept_by_functions, mut starts) = (HashSet::default(), Vec::new());
    for (index, statement) in statements.iter().enumerate() {
        // A declared function's own name means the function itself.
        let is_function = matches!(statement.kind, Kind::DeclareFunction(_));
        let is_kept = |kept: &HashSet<Symbol>| declared_name(statement).is_some_and(|name| kept.contains(&name));
        let was_kept = is_kept(&kept_by_functions);
        mentions(statement, is_function, &mut kept_by_functions);
        let is_local_again = !starts.is_empty() && declared_name(statement).is_some();
        if was_kept || is_local_again || !is_function && is_kept(&kept_by_functions) {
            starts.push(index);
        }
    }
    starts
}

/// Makes a block of the statements from each of the `starts` on.
fn nest_from(starts: Vec<usize>, statements: &mut Vec<Expr>) {
    for start in starts.into_iter().rev() {
        let rest = statements.split_off(start);
        let span = rest[0].span.to(rest[rest.len() - 1].span);
        statements.push(Expr::block(rest, span));
    }
}

struct FunctionScope<'p> {
    program: &'p mut Program,
    own: Namespace,
    library: Namespace,
    /// The variables that may not have been assigned when the node that is being visited runs.
    unsure: HashSet<Symbol>,
    /// The variables that assignments have taken out of `unsure`, in order.
    settled: Vec<Symbol>,
}

impl FunctionScope<'_> {
    fn is_own(&self, name: Symbol) -> bool {
        self.program.namespace(name) == self.own
    }

    /// Turns the script's function declarations and loop variables into assignments.
    fn declare_by_assigning(&mut self, node: &mut Expr) {
        let span = node.span;
        match &mut node.kind {
            Kind::For(each) if self.is_own(each.variable.symbol) => {
                let item = Name { symbol: self.program.intern_in(Namespace::LIBRARY, "the item"), ..each.variable };
                let variable = Expr::variable(std::mem::replace(&mut each.variable, item));
                each.body.insert(0, Expr::assign(variable, Expr::variable(item)));
            }
            Kind::DeclareFunction(declaration) if self.is_own(declaration.name.symbol) => {
                let body = std::mem::take(&mut declaration.function.body);
                let function = Function { body, ..declaration.function.clone() }.at(span);
                *node = Expr::assign(Expr::variable(declaration.name), function);
                node.span = span;
            }
            _ => {}
        }
    }

    /// Finds the names that a function's own code assigns, and those that it leaves to outer scopes.
    fn find_locals(&mut self, node: &mut Expr, assigned: &mut IndexSet<Name>, outer: &mut HashSet<Symbol>) {
        self.declare_by_assigning(node);
        match &node.kind {
            Kind::Function(function) if function.kind == FunctionKind::Function => return,
            Kind::DeclareFunction(_) => return,
            Kind::Call(call) if self.is_nonlocal(&call.callee) => {
                outer.extend(call.arguments.iter().filter_map(Expr::symbol));
                return *node = Literal::None.at(node.span);
            }
            Kind::Assign(assign) => assigned.extend(self.own_variable(&assign.target)),
            Kind::Update(update) => assigned.extend(self.own_variable(&update.target)),
            _ => {}
        }
        stack::with_room(|| node.for_each_child_mut(|child| self.find_locals(child, assigned, outer)));
    }

    fn own_variable(&self, target: &Expr) -> Option<Name> {
        target.symbol().filter(|&symbol| self.is_own(symbol)).map(|symbol| Name { symbol, span: target.span })
    }

    fn is_nonlocal(&self, callee: &Expr) -> bool {
        self.is_member(callee, NONLOCAL) || self.is_member(callee, GLOBAL)
    }

    /// Finds the names that `lang.global` declares in a function's own code, or else in the functions inside it.
    fn find_globals(&self, node: &Expr, enters_functions: bool, found: &mut HashSet<Symbol>) {
        match &node.kind {
            Kind::Function(_) | Kind::DeclareFunction(_) if !enters_functions => {}
            Kind::Call(call) if self.is_member(&call.callee, GLOBAL) => {
                found.extend(call.arguments.iter().filter_map(Expr::symbol))
            }
            _ => stack::with_room(|| node.for_each_child(|child| self.find_globals(child, enters_functions, found))),
        }
    }

    /// Renames a variable in a function, except in those inside it that declare the name global.
    fn rename_in(&mut self, function: &mut Function, old: Symbol, new: Symbol) {
        let mut globals = HashSet::default();
        function.body.iter().for_each(|statement| self.find_globals(statement, false, &mut globals));
        if !globals.contains(&old) {
            function.parameters.iter_mut().filter(|name| name.symbol == old).for_each(|name| name.symbol = new);
            function.body.iter_mut().for_each(|statement| self.rename(statement, old, new));
        }
    }

    fn rename(&mut self, node: &mut Expr, old: Symbol, new: Symbol) {
        self.declare_by_assigning(node);
        stack::with_room(|| match &mut node.kind {
            Kind::Variable(name) if *name == old => *name = new,
            Kind::Function(function) => self.rename_in(function, old, new),
            _ => node.for_each_child_mut(|child| self.rename(child, old, new)),
        })
    }

    fn is_member(&self, callee: &Expr, member: &str) -> bool {
        let Kind::Field(field) = &callee.kind else { return false };
        let module = field.object.symbol().filter(|&module| self.program.namespace(module) == self.library);
        module.is_some_and(|module| {
            member.split_once('.') == Some((self.program.name(module), self.program.name(field.name.symbol)))
        })
    }

    fn visit(&mut self, node: &mut Expr) {
        self.declare_by_assigning(node);
        let (span, mark) = (node.span, self.settled.len());
        if let Some(function) = function_of(node).filter(|function| function.kind == FunctionKind::Function) {
            return stack::with_room(|| self.function(function));
        }
        stack::with_room(|| match &mut node.kind {
            Kind::Call(call) if self.is_nonlocal(&call.callee) => *node = Literal::None.at(span),
            Kind::Variable(name) if self.unsure.contains(name) => *node = self.checked(Name { symbol: *name, span }),
            Kind::Assign(assign) if let Some(name) = assign.target.symbol() => {
                self.visit(&mut assign.value);
                self.settled.extend(self.unsure.take(&name));
            }
            Kind::Update(update) if let Some(symbol) = update.target.symbol() => {
                self.visit(&mut update.value);
                if self.unsure.contains(&symbol) {
                    let check = self.checked(Name { symbol, span: update.target.span });
                    *node = Expr::block(vec![check, node.take()], span);
                }
            }
            Kind::Destructure(_) => node.for_each_child_mut(|child| self.visit(child)),
            Kind::Block(_) | Kind::For(_) => {
                node.for_each_child_mut(|child| self.visit(child));
                self.unsure.extend(self.settled.drain(mark..));
            }
            // Any other node may skip some of its children.
            _ => node.for_each_child_mut(|child| {
                self.visit(child);
                self.unsure.extend(self.settled.drain(mark..));
            }),
        })
    }

    fn function(&mut self, function: &mut Function) {
        let (mut assigned, mut known, mut globals) = (IndexSet::new(), HashSet::default(), HashSet::default());
        function.body.iter_mut().for_each(|statement| self.find_locals(statement, &mut assigned, &mut known));
        function.body.iter().for_each(|statement| self.find_globals(statement, true, &mut globals));
        known.extend(function.parameters.iter().map(|name| name.symbol));
        assigned.retain(|name| known.insert(name.symbol));
        // A variable must not hide a global from a function inside this one that asks for it.
        let mut assigned = Vec::from_iter(assigned);
        let mut parameters = function.parameters.clone();
        for name in assigned.iter_mut().chain(&mut parameters).filter(|name| globals.contains(&name.symbol)) {
            let (text, namespace) = (self.program.name(name.symbol).to_owned(), self.program.new_namespace());
            let new = self.program.intern_in(namespace, &text);
            self.rename_in(function, std::mem::replace(&mut name.symbol, new), new);
        }
        let (outside, mark) = (self.unsure.clone(), self.settled.len());
        self.unsure.extend(assigned.iter().map(|name| name.symbol));
        function.body.iter_mut().for_each(|statement| self.visit(statement));
        self.settled.truncate(mark);
        self.unsure = outside;
        let unset = self.program.intern_in(Namespace::LIBRARY, ASSIGNED);
        let declare =
            |name: &Name| Expr::declare(*name, Some(Kind::Variable(unset).at(name.span)), name.span.part(0, 0));
        function.body.splice(..0, assigned.iter().map(declare));
    }

    /// Reads a variable, and fails if it has not been assigned.
    fn checked(&mut self, name: Name) -> Expr {
        let text = self.program.name(name.symbol).to_owned();
        let arguments = vec![Expr::variable(name), Literal::Text(self.program.add_text(&text)).at(name.span)];
        let function = Kind::Variable(self.program.intern_in(Namespace::LIBRARY, ASSIGNED)).at(name.span);
        Expr::call(function, arguments, name.span)
    }
}
