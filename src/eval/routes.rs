//! Shortcuts into the visitor, for the nodes of loops and functions.
//!
//! Reaching a visitor method takes a jump on the node's kind, another on its operator, and a test
//! of each operand. A route is an entry point compiled for one combination of those, so that one
//! indirect call does it all. It holds no semantics: each only calls what the visitor would.

use super::operands::{Any, Captured, Global, Int, Local, Offset, Operand};
use super::{Evaluator, Event, Flow, Watch};
use crate::ast::{BinaryOp, Expr, Kind, LogicalOp, NodeId, Route, UnaryOp, Visitor};
use crate::runtime::{Machine, Outcome};

type Run = fn(&mut Evaluator<Unwatched>, &Expr) -> Flow;

struct Entry {
    fits: fn(&Expr) -> bool,
    run: Run,
}

macro_rules! route {
    ($kind:pat $(if $guard:expr)? => |$this:ident, $node:ident| $run:expr) => {
        Entry {
            #[allow(unused_variables)]
            fits: |node| matches!(&node.kind, $kind $(if $guard)?),
            #[allow(unused_variables)]
            run: |$this, $node| match &$node.kind {
                $kind => $run,
                _ => unreachable!("a node takes only a route that fits it"),
            },
        }
    };
}

macro_rules! binary {
    ($op:ident: $($left:ident $right:ident),*) => {
        &[$(route!(Kind::Binary(op, _, pair) if *op == BinaryOp::$op && $left::fits(&pair[0]) && $right::fits(&pair[1])
            => |this, node| this.binary::<$left, $right>(node, BinaryOp::$op, pair))),*]
    };
    ($op:ident) => {
        binary!($op: Local Local, Local Int, Local Any, Global Global, Global Int, Global Any, Any Local, Any Int, Any Any)
    };
}

macro_rules! index {
    ($($container:ident $key:ident),*) => {
        &[$(route!(Kind::Index(pair) if $container::fits(&pair[0]) && $key::fits(&pair[1])
            => |this, node| this.index::<$container, $key>(node, pair))),*]
    };
}

macro_rules! assign_element {
    ($($container:ident $key:ident),*) => {
        &[$(route!(Kind::Assign(assign)
            if matches!(&assign.target.kind, Kind::Index(pair) if $container::fits(&pair[0]) && $key::fits(&pair[1]))
            => |this, node| this.assign_element::<$container, $key>(assign))),*]
    };
}

macro_rules! update {
    ($op:ident: $($target:ident $value:ident),*) => {
        &[$(route!(Kind::Update(update)
            if update.op == BinaryOp::$op && update.is_plain() && $target::fits(&update.target) && $value::fits(&update.value)
            => |this, node| this.update_variable::<$target, $value>(node, BinaryOp::$op, update))),*]
    };
}

/// The first that fits a node is taken. Route 0 is the plain visitor, and there is room for 256.
const GROUPS: &[&[Entry]] = &[
    &[Entry { fits: |_| false, run: |this, node| this.dispatch(node) }, Entry { fits: |_| false, run: note }],
    &[
        route!(Kind::Local(..) => |this, node| Local::read(this, node)),
        route!(Kind::Int(_) => |this, node| Int::read(this, node)),
        route!(Kind::Global(_) => |this, node| Global::read(this, node)),
        route!(Kind::Captured(..) => |this, node| Captured::read(this, node)),
        route!(Kind::None => |this, node| this.visit_none(node)),
        route!(Kind::Bool(value) => |this, node| this.visit_bool(node, *value)),
        route!(Kind::Real(value) => |this, node| this.visit_real(node, *value)),
        route!(Kind::Text(text) => |this, node| this.visit_text(node, *text)),
        route!(Kind::This(hops) => |this, node| this.visit_this(node, *hops)),
        route!(Kind::Function(function) => |this, node| this.visit_function(node, function)),
        route!(Kind::Unary(UnaryOp::Not, operand) => |this, node| this.visit_unary(node, UnaryOp::Not, operand)),
        route!(Kind::Unary(op, operand) => |this, node| this.visit_unary(node, *op, operand)),
        route!(Kind::Logical(LogicalOp::And, _, pair) => |this, node| this.visit_logical(node, LogicalOp::And, pair)),
        route!(Kind::Logical(LogicalOp::Or, _, pair) => |this, node| this.visit_logical(node, LogicalOp::Or, pair)),
        route!(Kind::Bits(parts) => |this, node| this.visit_bits(node, parts)),
        route!(Kind::Field(field) => |this, node| this.visit_field(node, field)),
        route!(Kind::Member(member) => |this, node| this.visit_member(node, member)),
        route!(Kind::Call(call) if Global::fits(&call.callee) => |this, node| this.call_of::<Global>(node, call)),
        route!(Kind::Call(call) => |this, node| this.visit_call(node, call)),
        route!(Kind::Invoke(invoke) => |this, node| this.visit_invoke(node, invoke)),
        route!(Kind::Declare(declare) => |this, node| this.visit_declare(node, declare)),
        route!(Kind::Assign(assign) if Local::fits(&assign.target) => |this, node| this.assign_variable::<Local>(assign)),
        route!(Kind::Assign(assign) if Global::fits(&assign.target) => |this, node| this.assign_variable::<Global>(assign)),
        route!(Kind::Block(block) => |this, node| this.visit_block(node, block)),
        route!(Kind::If(branch) => |this, node| this.visit_if(node, branch)),
        route!(Kind::Match(choice) => |this, node| this.visit_match(node, choice)),
        route!(Kind::Try(guard) => |this, node| this.visit_try(node, guard)),
        route!(Kind::Return(value) => |this, node| this.visit_return(node, value.as_deref())),
    ],
    index!(Local Local, Local Offset, Local Int, Local Any, Global Local, Global Global, Global Any, Any Local, Any Any),
    assign_element!(Local Local, Local Any, Global Global, Global Any),
    &[route!(Kind::Assign(assign) => |this, node| this.visit_assign(node, assign))],
    update!(Add: Local Int, Local Any, Global Int, Global Any, Captured Any),
    update!(Subtract: Local Int, Local Any, Global Any, Captured Any),
    update!(AddNumbers: Local Int, Local Any),
    update!(Multiply: Local Any, Global Any),
    update!(BitAnd: Local Any, Global Any),
    update!(BitOr: Local Any, Global Any),
    update!(BitXor: Local Any, Global Any),
    update!(ShiftLeft: Local Any, Global Any),
    update!(ShiftRight: Local Any, Global Any),
    &[route!(Kind::Update(update) => |this, node| this.visit_update(node, update))],
    binary!(Add),
    binary!(Subtract),
    binary!(Multiply),
    binary!(Divide),
    binary!(Remainder),
    binary!(Equal),
    binary!(NotEqual),
    binary!(Less),
    binary!(LessOrEqual),
    binary!(Greater),
    binary!(GreaterOrEqual),
    binary!(BitAnd),
    binary!(BitOr),
    binary!(BitXor),
    binary!(ShiftLeft),
    binary!(ShiftRight),
    binary!(ShiftArithmetic: Any Int, Any Any),
    binary!(AddNumbers: Local Local, Local Int, Local Any, Any Any),
    binary!(Same: Local Any, Any Any),
    binary!(NotSame: Local Any, Any Any),
    binary!(DivideIeee: Any Any),
];

/// The plain visitor, which also notes the node's value for [`crate::passes::surprises`].
pub const NOTING: Route = Route(1);

fn note(evaluator: &mut Evaluator<Unwatched>, node: &Expr) -> Flow {
    let value = evaluator.dispatch(node)?;
    evaluator.machine.memory.noted.push((NodeId::of(node), value.constant()));
    Ok(value)
}

/// Indexed by any byte, so that no bounds check is needed.
static RUNS: [Run; 256] = {
    let mut runs = [GROUPS[0][0].run; 256];
    let (mut groups, mut route) = (GROUPS, 0);
    while let [group, later @ ..] = groups {
        let mut entries = *group;
        while let [entry, others @ ..] = entries {
            (runs[route], route, entries) = (entry.run, route + 1, others);
        }
        groups = later;
    }
    runs
};

/// The most specialised route for a node whose children will not change any more.
pub fn route_for(node: &Expr) -> Route {
    Route(GROUPS.iter().copied().flatten().position(|entry| (entry.fits)(node)).unwrap_or(0) as u8)
}

/// Nobody is looking, so a node may take its route.
pub struct Unwatched;

impl Watch for Unwatched {
    const IS_ON: bool = false;

    #[inline(always)]
    fn evaluate(evaluator: &mut Evaluator<Self>, node: &Expr) -> Flow {
        RUNS[usize::from(node.route().0)](evaluator, node)
    }

    #[inline(always)]
    fn tell(&mut self, _: Event, _: &Machine) -> Outcome<()> {
        Ok(())
    }
}
