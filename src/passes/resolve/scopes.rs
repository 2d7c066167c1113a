//! Scope analysis: finds the variables that each name may refer to, and which of them closures capture.
//!
//! A name refers to the nearest variable that has been declared when the name is reached. Within one function, that
//! follows from the order of the text. A closure can run at any time, so it may find its variable still unset. The
//! evaluator then looks further out by name, so every variable that it could find that way counts as captured.

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::NodeKey;
use crate::ast::{Expr, Function, FunctionKind, Kind, Name, Scoping};
use crate::diagnostics::{Code, Diag, message, words};
use crate::ids::Symbol;
use crate::ir::Hoisting;
use crate::program::{Program, VariableRole};
use crate::source::Span;
use crate::stack;

/// The scopes of one top-level statement. The `usize` fields in this file are indexes into these lists.
#[derive(Default)]
pub struct Scopes {
    /// A scope comes before the scopes inside it.
    pub scopes: Vec<Scope>,
    pub bindings: Vec<Binding>,
    pub references: Vec<Reference>,
    pub uses_of_this: Vec<UseOfThis>,
}

pub struct Scope {
    /// The node that opens the scope.
    pub node: NodeKey,
    pub parent: Option<usize>,
    pub span: Span,
    pub kind: ScopeKind,
    /// How many function bodies enclose the scope's statements.
    function_depth: usize,
    /// The variables that it declares, parameters first.
    pub bindings: IndexMap<Symbol, usize, RandomState>,
    pub parameter_count: usize,
    /// Whether `this` makes an object of it.
    pub is_object: bool,
    /// A closure is a function and a scope, so a scope that makes closures must be a new one each time it is entered.
    pub makes_closures: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ScopeKind {
    Block,
    FunctionBody { name: Option<Symbol> },
}

/// A local variable.
pub struct Binding {
    pub name: Name,
    pub scope: usize,
    pub role: VariableRole,
    /// The first reference that can see it from its own function.
    visible_from: usize,
    is_always_set: bool,
    pub is_captured: bool,
}

/// A use or a declaration of a name, inside some scope.
pub struct Reference {
    pub node: NodeKey,
    pub name: Name,
    pub scope: usize,
    /// The variables that it may refer to, nearest first. If there are none, it refers to a global.
    pub bindings: Vec<usize>,
}

pub struct UseOfThis {
    pub node: NodeKey,
    pub scope: usize,
    /// The function body that it stands for.
    pub object: usize,
}

pub fn analyse(statement: &Expr, scoping: Scoping, program: &Program, errors: &mut Vec<Diag>) -> Scopes {
    let mut analysis = Analysis {
        scoping,
        program,
        errors,
        found: Scopes::default(),
        context: Context::default(),
        pending: HashMap::default(),
    };
    analysis.visit(statement);
    analysis.found
}

struct Analysis<'a> {
    scoping: Scoping,
    program: &'a Program,
    errors: &'a mut Vec<Diag>,
    found: Scopes,
    context: Context,
    /// For each name, the references that a scope which is still open may turn out to declare, in order.
    pending: HashMap<Symbol, Vec<usize>>,
}

/// What surrounds the node that is being visited.
#[derive(Clone, Copy, Default)]
struct Context {
    scope: Option<usize>,
    /// The body of the innermost function, not counting the blocks of forms.
    function: Option<usize>,
    in_loop: bool,
    /// The block of a form that a jump from here would have to leave.
    form_block: Option<Span>,
}

/// What a new scope holds.
struct Contents<'t> {
    parameters: &'t [Name],
    role_of_parameters: VariableRole,
    statements: &'t [Expr],
}

impl<'t> Contents<'t> {
    fn new(parameters: &'t [Name], statements: &'t [Expr]) -> Self {
        Self { parameters, role_of_parameters: VariableRole::Parameter, statements }
    }
}

impl Analysis<'_> {
    fn visit(&mut self, node: &Expr) {
        let span = node.span;
        stack::with_room(|| match &node.kind {
            &Kind::Variable(symbol) => self.refer(node, Name { symbol, span }),
            Kind::This => {
                if let (Some(scope), Some(object)) = (self.context.scope, self.context.function) {
                    self.found.scopes[object].is_object = true;
                    self.found.uses_of_this.push(UseOfThis { node: NodeKey::of(node), scope, object });
                }
            }
            Kind::DeclareVariable(declaration) => {
                node.for_each_child(|value| self.visit(value));
                self.declare(declaration.name, VariableRole::Plain, Hoisting::InPlace);
                self.refer(node, declaration.name);
            }
            Kind::DeclareFunction(declaration) if self.scoping.is_sequential() => {
                self.declare(declaration.name, VariableRole::Plain, Hoisting::InPlace);
                self.function(node, &declaration.function);
                self.refer(node, declaration.name);
            }
            Kind::DeclareFunction(declaration) => {
                self.function(node, &declaration.function);
                self.declare(declaration.name, VariableRole::Plain, Hoisting::Hoisted);
                self.refer(node, declaration.name);
            }
            Kind::Function(function) => self.function(node, function),
            Kind::Call(call) => {
                self.visit(&call.callee);
                for argument in &call.arguments {
                    self.visit(if let Kind::Argument(argument) = &argument.kind { &argument.value } else { argument });
                }
            }
            Kind::List(list) => list.items.iter().for_each(|item| self.visit(item.spread_list().unwrap_or(item))),
            Kind::Argument(argument) => {
                self.errors.push(misplaced_argument(span));
                self.visit(&argument.value);
            }
            Kind::Block(block) => self.scope(node, span, ScopeKind::Block, Contents::new(&[], &block.statements)),
            Kind::Let(binding) => {
                self.visit(&binding.value);
                let contents = Contents {
                    parameters: &[binding.name],
                    role_of_parameters: VariableRole::Plain,
                    statements: std::slice::from_ref(&binding.body),
                };
                self.scope(node, Span { start: binding.body.span.start, ..span }, ScopeKind::Block, contents);
            }
            Kind::For(each) => {
                self.visit(&each.iterable);
                self.inside(Context { in_loop: true, ..self.context }, |this| {
                    this.scope(node, span, ScopeKind::Block, Contents::new(&[each.variable], &each.body));
                });
            }
            Kind::Try(guard) => {
                self.visit(&guard.attempt);
                let handler = Span { start: guard.attempt.span.end, ..span };
                self.scope(node, handler, ScopeKind::Block, Contents::new(guard.error.as_slice(), &guard.handler));
            }
            Kind::While(repeat) => {
                self.visit(&repeat.condition);
                self.inside(Context { in_loop: true, ..self.context }, |this| this.visit(&repeat.body));
                if let Some(step) = &repeat.step {
                    self.visit(step);
                }
            }
            Kind::Break | Kind::Continue if !self.context.in_loop => self.misplaced_jump(span, "loop"),
            Kind::Return(_) if self.context.function.is_none() || self.context.form_block.is_some() => {
                self.misplaced_jump(span, "function");
            }
            _ => node.for_each_child(|child| self.visit(child)),
        });
    }

    fn inside(&mut self, context: Context, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.context, context);
        visit(self);
        self.context = outer;
    }

    /// Outside every scope a name is a global, and needs no record.
    fn refer(&mut self, node: &Expr, name: Name) {
        if let Some(scope) = self.context.scope {
            self.pending.entry(name.symbol).or_default().push(self.found.references.len());
            self.found.references.push(Reference { node: NodeKey::of(node), name, scope, bindings: Vec::new() });
        }
    }

    /// Declaring a name twice in one scope makes one variable.
    fn declare(&mut self, name: Name, role: VariableRole, hoisting: Hoisting) {
        let Some(scope) = self.context.scope else { return };
        let Scopes { scopes, bindings, references, .. } = &mut self.found;
        let index = *scopes[scope].bindings.entry(name.symbol).or_insert_with(|| {
            let visible_from = references.len();
            bindings.push(Binding { name, scope, role, visible_from, is_always_set: false, is_captured: false });
            bindings.len() - 1
        });
        if hoisting == Hoisting::Hoisted {
            bindings[index].visible_from = 0;
            bindings[index].is_always_set = true;
        }
    }

    fn function(&mut self, node: &Expr, function: &Function) {
        function.optional.defaults.iter().for_each(|default| self.visit(default));
        if let Some(scope) = self.context.scope {
            self.found.scopes[scope].makes_closures = true;
        }
        let context = match function.kind {
            FunctionKind::Function => {
                Context { function: Some(self.found.scopes.len()), in_loop: false, form_block: None, ..self.context }
            }
            FunctionKind::FormBlock => Context { in_loop: false, form_block: Some(function.heading), ..self.context },
        };
        let kind = ScopeKind::FunctionBody { name: function.name.map(|name| name.symbol) };
        self.inside(context, |this| {
            this.scope(node, node.span, kind, Contents::new(&function.parameters, &function.body))
        });
    }

    fn scope(&mut self, node: &Expr, span: Span, kind: ScopeKind, contents: Contents) {
        let parent = self.context.scope;
        let index = self.found.scopes.len();
        let first_reference = self.found.references.len();
        let outer_depth = parent.map_or(0, |parent| self.found.scopes[parent].function_depth);
        self.found.scopes.push(Scope {
            node: NodeKey::of(node),
            parent,
            span,
            kind,
            function_depth: if kind == ScopeKind::Block { outer_depth } else { outer_depth + 1 },
            bindings: IndexMap::default(),
            parameter_count: contents.parameters.len(),
            is_object: false,
            makes_closures: false,
        });
        self.inside(Context { scope: Some(index), ..self.context }, |this| {
            for &parameter in contents.parameters {
                if let Some(&first) = this.found.scopes[index].bindings.get(&parameter.symbol) {
                    this.repeated_parameter(parameter, this.found.bindings[first].name);
                }
                this.declare(parameter, contents.role_of_parameters, Hoisting::Hoisted);
            }
            contents.statements.iter().for_each(|statement| this.visit(statement));
        });
        self.bind_references(index, first_reference);
    }

    /// Binds the pending references inside a scope that has just closed to its variables.
    fn bind_references(&mut self, scope: usize, first_reference: usize) {
        let Scopes { scopes, bindings, references, .. } = &mut self.found;
        for (name, &index) in &scopes[scope].bindings {
            let Some(pending) = self.pending.get_mut(name) else { continue };
            let binding = &mut bindings[index];
            for inner in pending.split_off(pending.partition_point(|&reference| reference < first_reference)) {
                let reference = &mut references[inner];
                let in_closure = scopes[reference.scope].function_depth > scopes[scope].function_depth;
                let sees_later = in_closure && !self.scoping.is_sequential();
                let is_visible = sees_later || inner >= binding.visible_from;
                if is_visible {
                    reference.bindings.push(index);
                    binding.is_captured |= in_closure;
                }
                if !is_visible || sees_later && !binding.is_always_set {
                    pending.push(inner);
                }
            }
        }
    }

    fn repeated_parameter(&mut self, second: Name, first: Name) {
        let message = format!("two parameters are named {}", words::code(self.program.name(second.symbol)));
        let diag =
            Diag::new(Code::DuplicateName, message).label(second.span, "again here").label(first.span, "first here");
        self.errors.push(diag.help("give one of them another name"));
    }

    fn misplaced_jump(&mut self, span: Span, construct: &str) {
        let word = words::code(words::first_word(self.program.sources.text(span)));
        let diag = match self.context.form_block {
            Some(block) => Diag::new(Code::MisplacedJump, format!("{word} cannot leave the block of a form"))
                .label(span, "this would leave it")
                .label(block, "this block is passed to a function")
                .help(format!("set a variable in the block, and use {word} after the form")),
            None => Diag::new(Code::MisplacedJump, format!("{word} is outside any {construct}"))
                .label(span, format!("no {construct} to leave"))
                .help(message!("move it into a {construct}, or use `if` to skip what follows", construct)),
        };
        self.errors.push(diag);
    }
}

fn misplaced_argument(span: Span) -> Diag {
    Diag::new(Code::UnexpectedToken, "this can only be an argument of a call, or an item of a list")
        .label(span, "here")
        .help("put it in the parentheses of a call, or in square brackets")
}
