//! A light inference of types, for the lints. It ignores the order of statements.
//!
//! A variable has a type only if every value that reaches it has that type. In
//!
//! ```text
//! fn shout(text) { text + "!" }
//! loud = shout("hey")
//! ```
//!
//! the first round finds that `text` is a string, from the only call. The second finds that `shout` returns one, and
//! so that `loud` is one. The rounds stop when nothing changes.

use foldhash::{HashMap, HashSet};

use super::uses::{Uses, Variable};
use super::walk::for_each_node;
use crate::ast::{BinaryOp, UnaryOp};
use crate::ids::FunctionId;
use crate::ir::{Call, Destructure, Expr, Function, Kind, Name};
use crate::runtime::StaticType;

/// These two limits keep the cost linear. What lies beyond them is unknown.
const MAX_ROUNDS: usize = 12;
const MAX_DEPTH: usize = 16;

/// Something that values flow into.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sink {
    Variable(Variable),
    ResultOf(FunctionId),
}

#[derive(Clone, Copy)]
enum Source<'t> {
    Value(&'t Expr),
    ItemsOf(&'t Expr),
    Unknown,
}

/// A type so far. `None` means that no value is known to get there yet.
type Estimate = Option<StaticType>;

pub struct Types<'t> {
    uses: &'t Uses<'t>,
    known: HashMap<Sink, StaticType>,
}

impl<'t> Types<'t> {
    pub fn infer(statements: &'t [Expr], uses: &'t Uses<'t>) -> Self {
        let flows = Flows::find(statements, uses);
        let mut types = Self { uses, known: HashMap::default() };
        for _ in 0..MAX_ROUNDS {
            let mut has_changed = false;
            for &(sink, source) in &flows {
                has_changed |= types.widen(sink, source);
            }
            if !has_changed {
                break;
            }
        }
        types
    }

    pub fn of(&self, node: &Expr) -> StaticType {
        self.estimate(node, MAX_DEPTH).unwrap_or(StaticType::Unknown)
    }

    /// Widens the type of `sink` to take in `source`. Returns whether that changed it.
    fn widen(&mut self, sink: Sink, source: Source) -> bool {
        let arriving = match source {
            Source::Value(node) => self.estimate(node, MAX_DEPTH),
            Source::ItemsOf(node) => self.estimate(node, MAX_DEPTH).map(StaticType::item),
            Source::Unknown => Some(StaticType::Unknown),
        };
        let old = self.known.get(&sink).copied();
        join(old, arriving).is_some_and(|new| self.known.insert(sink, new) != Some(new))
    }

    fn estimate(&self, node: &Expr, depth: usize) -> Estimate {
        let Some(depth) = depth.checked_sub(1) else { return Some(StaticType::Unknown) };
        let of = |child: &Expr| self.estimate(child, depth);
        match &node.kind {
            Kind::Int(_) | Kind::Big(_) | Kind::Bits(_) => Some(StaticType::Integer),
            Kind::Real(_) => Some(StaticType::Real),
            Kind::Bool(_) | Kind::Logical(..) => Some(StaticType::Bool),
            Kind::Text(_) | Kind::Interpolation(_) => Some(StaticType::String),
            Kind::Map(_) => Some(StaticType::Map),
            Kind::List(items) => {
                Some(items.0.iter().map(of).fold(None, join).map_or(StaticType::List, StaticType::list_of))
            }
            Kind::Global(_) | Kind::Local(..) | Kind::Captured(..) => match self.uses.variable(node)? {
                global @ Variable::Global(_) if !self.uses.writes.contains_key(&global) => Some(StaticType::Unknown),
                variable => self.known.get(&Sink::Variable(variable)).copied(),
            },
            Kind::Unary(UnaryOp::Negate | UnaryOp::Complement, operand) => of(operand),
            Kind::Binary(op, _, pair) => Some(result_of(*op, of(&pair[0])?, of(&pair[1])?)),
            Kind::Update(update) => Some(result_of(update.op, of(&update.target)?, of(&update.value)?)),
            Kind::Index(pair) => Some(element_of(of(&pair[0])?, of(&pair[1])?)),
            Kind::Call(call) => match (self.uses.builtin(&call.callee), self.uses.function(&call.callee)) {
                (Some(builtin), _) => Some(builtin.result),
                (_, Some(function)) => self.known.get(&Sink::ResultOf(function.id)).copied(),
                _ => Some(StaticType::Unknown),
            },
            Kind::Let(binder) => binder.body.statements.last().map_or(Some(StaticType::Unknown), of),
            Kind::Block(block) => block.statements.last().map_or(Some(StaticType::Unknown), of),
            Kind::If(branch) if let Some(otherwise) = &branch.otherwise => join(of(&branch.then), of(otherwise)),
            Kind::Match(choice) => choice.arms.iter().map(|arm| of(&arm.body)).fold(None, join),
            Kind::Return(_) | Kind::Break | Kind::Continue => None,
            _ => Some(StaticType::Unknown),
        }
    }
}

fn join(first: Estimate, second: Estimate) -> Estimate {
    first.into_iter().chain(second).reduce(StaticType::join)
}

/// The type of an operator's result, if it does not fail.
fn result_of(op: BinaryOp, left: StaticType, right: StaticType) -> StaticType {
    use StaticType::{Bool, Integer, List, Range, Real, String, Unknown};
    match (op, left, right) {
        (BinaryOp::Range, ..) => Range,
        _ if op.is_comparison() => Bool,
        (BinaryOp::Add, String, _) | (BinaryOp::Add, _, String) => String,
        (BinaryOp::Add, ..) if left.is_list() || right.is_list() => {
            if left == right {
                left
            } else {
                List
            }
        }
        (BinaryOp::Multiply, sequence, Integer) | (BinaryOp::Multiply, Integer, sequence)
            if sequence == String || sequence.is_list() =>
        {
            sequence
        }
        (BinaryOp::FromEnd, ..) | (_, Integer, Integer) => Integer,
        (_, Real, _) | (_, _, Real) => Real,
        _ => Unknown,
    }
}

/// The type of `container[key]`.
fn element_of(container: StaticType, key: StaticType) -> StaticType {
    match (container, key) {
        (StaticType::String | StaticType::Integer, _) | (_, StaticType::Range) => container,
        (_, StaticType::Integer) => container.item(),
        _ => StaticType::Unknown,
    }
}

/// Collects what flows into each variable and out of each function.
struct Flows<'t> {
    uses: &'t Uses<'t>,
    /// The index in [`crate::program::Program::variables`] of the local that each name declares.
    declared: HashMap<Name, usize>,
    flows: Vec<(Sink, Source<'t>)>,
    /// For each function, how many mentions of its name are not direct calls.
    escapes: HashMap<FunctionId, isize>,
    called: HashSet<FunctionId>,
}

impl<'t> Flows<'t> {
    fn find(statements: &'t [Expr], uses: &'t Uses<'t>) -> Vec<(Sink, Source<'t>)> {
        let locals = uses.program.variables.iter().enumerate();
        let declared =
            locals.map(|(index, local)| (Name { symbol: local.name, span: local.declared }, index)).collect();
        let (flows, escapes, called) = Default::default();
        let mut this = Self { uses, declared, flows, escapes, called };
        let mut functions = Vec::new();
        for_each_node(statements, |node, context| match &node.kind {
            Kind::Function(function) => functions.push(&**function),
            Kind::Return(value) if let Some((function, _)) = context.function => {
                this.result(function, value.as_deref())
            }
            _ => this.record(node),
        });
        for function in functions {
            this.result(function, function.body.statements.last());
            if !this.called.contains(&function.id) || this.escapes.get(&function.id) != Some(&0) {
                function.body.parameters.iter().for_each(|name| this.bind(name, Source::Unknown));
            }
        }
        this.flows
    }

    fn record(&mut self, node: &'t Expr) {
        match &node.kind {
            Kind::Declare(declare) => {
                self.assign(&declare.variable, declare.value.as_ref().map_or(Source::Unknown, Source::Value))
            }
            Kind::Assign(assign) => self.assign(&assign.target, Source::Value(&assign.value)),
            Kind::Update(update) => self.assign(&update.target, Source::Value(node)),
            Kind::For(binder) => {
                binder.body.parameters.iter().for_each(|name| self.bind(name, Source::ItemsOf(&binder.source)))
            }
            Kind::Let(binder) => {
                binder.body.parameters.iter().for_each(|name| self.bind(name, Source::Value(&binder.source)))
            }
            Kind::Try(guard) => guard.handler.parameters.iter().for_each(|name| self.bind(name, Source::Unknown)),
            Kind::Destructure(destructure) => self.take_apart(destructure),
            Kind::Call(call) => self.pass_arguments(call),
            _ if let Some(function) = self.uses.function(node) => *self.escapes.entry(function.id).or_default() += 1,
            _ => {}
        }
    }

    fn take_apart(&mut self, destructure: &'t Destructure) {
        for (position, statement) in destructure.targets.iter().enumerate() {
            let source = match &destructure.value.kind {
                _ if destructure.rest == Some(position) => Source::Value(&destructure.value),
                Kind::List(items) if destructure.rest.is_none() && position < items.0.len() => {
                    Source::Value(&items.0[position])
                }
                _ => Source::ItemsOf(&destructure.value),
            };
            if let Some((target, _)) = statement.write() {
                self.flows.extend(self.uses.variable(target).map(|variable| (Sink::Variable(variable), source)));
            }
        }
    }

    fn pass_arguments(&mut self, call: &'t Call) {
        let is_direct = |function: &&Function| call.is_positional() && call.arguments.len() == function.direct_count;
        let Some(function) = self.uses.function(&call.callee).filter(is_direct) else { return };
        self.called.insert(function.id);
        // The walk goes on to count the callee as a mention.
        *self.escapes.entry(function.id).or_default() -= 1;
        for (name, argument) in function.body.parameters.iter().zip(&call.arguments) {
            self.bind(name, Source::Value(argument));
        }
    }

    fn result(&mut self, function: &Function, value: Option<&'t Expr>) {
        self.flows.push((Sink::ResultOf(function.id), value.map_or(Source::Unknown, Source::Value)));
    }

    fn assign(&mut self, target: &Expr, source: Source<'t>) {
        // The destructuring has given this target its source.
        if let Source::Value(Expr { kind: Kind::Item, .. }) = source {
            return;
        }
        self.flows.extend(self.uses.variable(target).map(|variable| (Sink::Variable(variable), source)));
    }

    fn bind(&mut self, name: &Name, source: Source<'t>) {
        self.flows.extend(self.declared.get(name).map(|&local| (Sink::Variable(Variable::Local(local)), source)));
    }
}
