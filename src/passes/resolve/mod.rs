//! Turns names into slots before the run.
//!
//! A name means the nearest variable that has been declared when the name is reached. Within one
//! function that is known from the order of the text. A closure can run at any time, so it may
//! find its variable still unset; the evaluator then looks further out by name, and every variable
//! that it could find that way is kept on the heap.
//!
//! Mentions wait in a list until the scope that declares them closes. Only then is it known
//! which variables are captured, and so where each one lives.

mod layout;

use std::rc::Rc;

use foldhash::HashMap;

use crate::diagnostics::{Code, Diag, words};
use crate::ids::{Namespace, Symbol};
use crate::ir::{Block, Expr, Function, FunctionKind, Hoisting, IfMissing, Kind, Layout, Name};
use crate::program::{Program, VariableRole};
use crate::source::Span;
use crate::stack;

/// Where variables may live.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    /// In the stack frame, unless a closure or `this` needs them.
    Fastest,
    /// On the heap, where they can be found by name.
    ByName,
}

#[derive(Default)]
pub struct Resolution {
    /// The slots that the top level's blocks need.
    pub frame_size: u32,
    pub diags: Vec<Diag>,
    /// Each mention of a local, with the index in [`Program::variables`] of one that it may mean.
    pub links: Vec<(Name, usize)>,
}

/// There must be a placement for each statement.
pub fn resolve(
    statements: &mut [Expr],
    program: &mut Program,
    namespace: Namespace,
    placements: impl IntoIterator<Item = Placement>,
) -> Resolution {
    let mut resolution = Resolution::default();
    for (statement, placement) in statements.iter_mut().zip(placements) {
        let mut resolver = Resolver {
            program,
            diags: &mut resolution.diags,
            found: Found { namespace, ..Found::default() },
            context: Context::default(),
            waiting: HashMap::default(),
        };
        resolver.visit(statement);
        resolver.found.lay_out(program, placement, &mut resolution);
    }
    resolution
}

/// What a walk over one top-level statement finds, with the parts of the tree still to be filled in.
#[derive(Default)]
struct Found<'t> {
    /// The file's.
    namespace: Namespace,
    /// Parents first.
    scopes: Vec<Scope<'t>>,
    bindings: Vec<Binding>,
    mentions: Vec<Mention<'t>>,
    /// Each `this`, the scope that it is in, and the scope that it means.
    selves: Vec<(&'t mut Option<u32>, usize, usize)>,
}

struct Scope<'t> {
    parent: Option<usize>,
    span: Span,
    layout: &'t mut Layout,
    /// Set for the body of a function.
    frame_size: Option<&'t mut u32>,
    owner: Option<Symbol>,
    /// How many functions it is inside.
    depth: usize,
    /// The parameters come first.
    bindings: indexmap::IndexMap<Symbol, usize, foldhash::fast::RandomState>,
    parameters: usize,
    is_object: bool,
    /// A closure is its function and its scope, so that scope must be a new one each time.
    makes_closures: bool,
}

struct Binding {
    name: Name,
    scope: usize,
    role: VariableRole,
    /// The first mention that can see it from its own function.
    visible_from: usize,
    is_always_set: bool,
    is_captured: bool,
}

struct Mention<'t> {
    node: &'t mut Expr,
    scope: usize,
    /// What it may mean, nearest first.
    bindings: Vec<usize>,
}

/// What surrounds the node being visited.
#[derive(Clone, Copy, Default)]
struct Context {
    scope: Option<usize>,
    /// The body of the innermost real function.
    function: Option<usize>,
    in_loop: bool,
    /// The block of a form that a jump from here would have to leave.
    form_block: Option<Span>,
}

struct Resolver<'t, 'p> {
    program: &'p Program,
    diags: &'p mut Vec<Diag>,
    found: Found<'t>,
    context: Context,
    /// For each name, the mentions that an enclosing scope may still claim, in order.
    waiting: HashMap<Symbol, Vec<usize>>,
}

impl<'t> Resolver<'t, '_> {
    fn visit(&mut self, node: &'t mut Expr) {
        if let Kind::Global(name) = node.kind {
            return self.mention(name, node);
        }
        let span = node.span();
        stack::with_room(|| match &mut node.kind {
            Kind::This(hops) => {
                if let (Some(here), Some(function)) = (self.context.scope, self.context.function) {
                    self.found.scopes[function].is_object = true;
                    self.found.selves.push((hops, here, function));
                }
            }
            Kind::Declare(declare) => {
                declare.value.iter_mut().for_each(|value| self.visit(value));
                if let Some(symbol) = declare.variable.symbol() {
                    self.declare(Name { symbol, span: declare.variable.span() }, VariableRole::Plain, declare.hoisting);
                }
                self.visit(&mut declare.variable);
            }
            Kind::Assign(assign) => {
                if self.context.function.is_some() {
                    assign.if_missing = IfMissing::Fail;
                }
                self.visit(&mut assign.target);
                self.visit(&mut assign.value);
            }
            Kind::Function(function) => {
                Rc::get_mut(function).into_iter().for_each(|function| self.function(function, span))
            }
            Kind::Block(block) => self.block(block, span, VariableRole::Plain, None),
            Kind::Let(binder) => {
                self.visit(&mut binder.source);
                let body = Span {
                    start: binder.body.statements.first().map_or(span.start, |first| first.span().start),
                    ..span
                };
                self.block(&mut binder.body, body, VariableRole::Plain, None);
            }
            Kind::For(binder) => {
                self.visit(&mut binder.source);
                self.inside(Context { in_loop: true, ..self.context }, |this| {
                    this.block(&mut binder.body, span, VariableRole::Parameter, None);
                });
            }
            Kind::Try(guard) => {
                let handler = Span { start: guard.attempt.span().end, ..span };
                self.visit(&mut guard.attempt);
                self.block(&mut guard.handler, handler, VariableRole::Parameter, None);
            }
            Kind::While(repeat) => {
                self.visit(&mut repeat.condition);
                self.inside(Context { in_loop: true, ..self.context }, |this| this.visit(&mut repeat.body));
                repeat.step.iter_mut().for_each(|step| self.visit(step));
            }
            Kind::Break | Kind::Continue if !self.context.in_loop => self.misplaced_jump(span, "loop"),
            Kind::Return(_) if self.context.function.is_none() || self.context.form_block.is_some() => {
                self.misplaced_jump(span, "function");
            }
            other => other.for_each_child_mut(|child| self.visit(child)),
        });
    }

    fn inside(&mut self, context: Context, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.context, context);
        visit(self);
        self.context = outer;
    }

    fn mention(&mut self, name: Symbol, node: &'t mut Expr) {
        if let Some(scope) = self.context.scope {
            self.waiting.entry(name).or_default().push(self.found.mentions.len());
            self.found.mentions.push(Mention { node, scope, bindings: Vec::new() });
        }
    }

    /// Outside every block there is nothing to do: the name stays a global.
    fn declare(&mut self, name: Name, role: VariableRole, hoisting: Hoisting) {
        let Some(scope) = self.context.scope else { return };
        let Found { scopes, bindings, mentions, .. } = &mut self.found;
        let index = *scopes[scope].bindings.entry(name.symbol).or_insert_with(|| {
            bindings.push(Binding {
                name,
                scope,
                role,
                visible_from: mentions.len(),
                is_always_set: false,
                is_captured: false,
            });
            bindings.len() - 1
        });
        if hoisting == Hoisting::Hoisted {
            (bindings[index].visible_from, bindings[index].is_always_set) = (0, true);
        }
    }

    fn function(&mut self, function: &'t mut Function, span: Span) {
        if let Some(scope) = self.context.scope {
            self.found.scopes[scope].makes_closures = true;
        }
        let context = match function.origin {
            FunctionKind::Function => {
                Context { function: Some(self.found.scopes.len()), in_loop: false, form_block: None, ..self.context }
            }
            FunctionKind::FormBlock => Context { in_loop: false, form_block: Some(function.heading), ..self.context },
        };
        let frame = (&mut function.frame_size, function.name.map(|name| name.symbol));
        self.inside(context, |this| this.block(&mut function.body, span, VariableRole::Parameter, Some(frame)));
    }

    fn block(
        &mut self,
        block: &'t mut Block,
        span: Span,
        role: VariableRole,
        frame: Option<(&'t mut u32, Option<Symbol>)>,
    ) {
        let (parent, index, first_mention) = (self.context.scope, self.found.scopes.len(), self.found.mentions.len());
        let depth = parent.map_or(0, |parent| self.found.scopes[parent].depth) + usize::from(frame.is_some());
        let (frame_size, owner) = frame.unzip();
        self.found.scopes.push(Scope {
            parent,
            span,
            layout: &mut block.layout,
            frame_size,
            owner: owner.flatten(),
            depth,
            bindings: Default::default(),
            parameters: block.parameters.len(),
            is_object: false,
            makes_closures: false,
        });
        self.inside(Context { scope: Some(index), ..self.context }, |this| {
            for &parameter in &block.parameters {
                if let Some(&first) = this.found.scopes[index].bindings.get(&parameter.symbol) {
                    this.repeated_parameter(parameter, this.found.bindings[first].name);
                }
                this.declare(parameter, role, Hoisting::Hoisted);
            }
            block.statements.iter_mut().for_each(|statement| this.visit(statement));
        });
        self.claim_mentions(index, first_mention);
    }

    /// Gives a scope that has just closed the mentions of its variables.
    fn claim_mentions(&mut self, scope: usize, first_mention: usize) {
        let Found { scopes, bindings, mentions, .. } = &mut self.found;
        for (name, &index) in &scopes[scope].bindings {
            let Some(waiting) = self.waiting.get_mut(name) else { continue };
            let binding = &mut bindings[index];
            for inner in waiting.split_off(waiting.partition_point(|&mention| mention < first_mention)) {
                let mention = &mut mentions[inner];
                let in_closure = scopes[mention.scope].depth > scopes[scope].depth;
                let is_visible = in_closure || inner >= binding.visible_from;
                if is_visible {
                    mention.bindings.push(index);
                    binding.is_captured |= in_closure;
                }
                if !is_visible || in_closure && !binding.is_always_set {
                    waiting.push(inner);
                }
            }
        }
    }

    fn repeated_parameter(&mut self, second: Name, first: Name) {
        let message = format!("two parameters are named {}", words::code(self.program.name(second.symbol)));
        let diag =
            Diag::new(Code::DuplicateName, message).label(second.span, "again here").label(first.span, "first here");
        self.diags.push(diag.help("give one of them another name"));
    }

    fn misplaced_jump(&mut self, span: Span, home: &str) {
        let word = words::code(self.program.sources.text(span).split([' ', '(']).next().unwrap_or_default());
        let diag = match self.context.form_block {
            Some(block) => Diag::new(Code::MisplacedJump, format!("{word} cannot leave the block of a form"))
                .label(span, "this would leave it")
                .label(block, "this block is passed to a function")
                .help(format!("set a variable in the block, and use {word} after the form")),
            None => Diag::new(Code::MisplacedJump, format!("{word} is outside any {home}"))
                .label(span, format!("no {home} to leave"))
                .help(format!("move it into a {home}, or use `if` to skip what follows")),
        };
        self.diags.push(diag);
    }
}
