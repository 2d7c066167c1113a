//! The tuning: entry points for the nodes of loops and functions.
//!
//! Reaching a visitor method takes a jump on the node's kind, another on its operator, and a call
//! for each operand. A route is compiled for one combination of those, so that one indirect call
//! does it all. No route changes what a node means; the tests run programs with and without them.

/// Unwraps an option, or leaves the node to the visitor.
macro_rules! or_visit {
    ($this:ident, $node:ident, $option:expr) => {
        match $option {
            Some(value) => value,
            None => {
                std::hint::cold_path();
                return $this.dispatch($node);
            }
        }
    };
}

/// The value of the first operand. If a peek gives up, nothing has happened yet.
macro_rules! read_first {
    ($this:ident, $node:ident, $kind:ident, $operand:expr) => {
        if $kind::IS_PEEKED {
            or_visit!($this, $node, $kind::peek($this, $operand))
        } else {
            go_on!(W::evaluate($this, $operand))
        }
    };
}

mod bits;
mod calls;
mod operands;
mod shortcuts;

use calls::{Body, Formula, Statements};
use operands::{
    Any, Captured, Global, Int, Item, Local, Lowered, Masked, Minus, Near, Numbered, Offset, Operand, Path, Plus,
    Raised, Real, Slot, Times, Variable,
};

use super::{Evaluator, Event, Flow, Watch};
use crate::ast::{BinaryOp, Block, Expr, Kind, MethodChoice, NodeId, Route, UnaryOp, Visitor};
use crate::runtime::{Machine, Outcome, Value};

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
                _ => $this.dispatch($node),
            },
        }
    };
}

fn both_fit<Left: Operand, Right: Operand>([left, right]: &[Expr; 2]) -> bool {
    Left::fits(left) && Right::fits(right)
}

macro_rules! peeked {
    ($($kind:ty),*) => {
        &[$(Entry { fits: <$kind>::fits, run: |this, node| this.peeked::<$kind>(node) }),*]
    };
}

macro_rules! binary {
    ($op:ident: $($left:ident $right:ident),*) => {
        &[$(route!(Kind::Binary(op, _, pair) if *op == BinaryOp::$op && both_fit::<$left, $right>(pair)
            => |this, node| this.binary::<$left, $right>(node, BinaryOp::$op, pair))),*]
    };
    ($op:ident on numbers) => {
        binary!($op: Local Local, Local Int, Local Global, Local Own, Local Near, Local Table, Local Any, Global Int, Global Global,
            Captured Real, Captured Captured, Own Local, Own Own, Near Local, Near Int, Near Near, Near Any, Product Product, Product Local,
            Cell Cell, Any Local, Any Int, Any Own, Any Near, Any Product, Any Cell, Any Table, Any Any)
    };
    ($op:ident on integers $(, $left:ident $right:ident)*) => {
        binary!($op: $($left $right,)* Local Local, Local Int, Local Any, Near Int, Near Near, Near Any, Cell Cell, Any Int, Any Near, Any Any)
    };
    ($op:ident on anything) => {
        binary!($op: Local Local, Local Int, Local Global, Local Near, Near Near, Near Any, Cell Local, Table Local, Difference Difference, Any Local, Any Int, Any Near, Any Any)
    };
}

macro_rules! branch {
    ($op:ident: $($left:ident $right:ident),*) => {
        &[$(route!(Kind::If(branch)
            if matches!(&branch.condition.kind, Kind::Binary(BinaryOp::$op, _, pair) if both_fit::<$left, $right>(pair))
            => |this, node| this.compare_and_branch::<$left, $right>(node, BinaryOp::$op, branch))),*]
    };
    ($op:ident) => {
        branch!($op: Local Local, Local Int, Local Global, Near Near, Near Any, Flags Int, Any Local, Any Int, Any Near, Any Any)
    };
}

macro_rules! index {
    ($($container:ident $key:ident),*) => {
        &[$(route!(Kind::Index(pair) if both_fit::<$container, $key>(pair)
            => |this, node| this.index::<$container, $key>(node, pair))),*]
    };
}

macro_rules! assign {
    ($($target:ty),*) => {
        &[$(route!(Kind::Assign(assign) if <$target>::fits(&assign.target) => |this, node| this.assign_at::<$target>(node, assign))),*]
    };
}

macro_rules! assign_element {
    ($($container:ident $key:ident $value:ident),*) => {
        &[$(route!(Kind::Assign(assign)
            if matches!(&assign.target.kind, Kind::Index(pair) if both_fit::<$container, $key>(pair)) && $value::fits(&assign.value)
            => |this, node| this.assign_element::<$container, $key, $value>(node, assign))),*]
    };
}

macro_rules! update {
    ($op:ident: $($target:ident $value:ident),*) => {
        &[$(route!(Kind::Update(update)
            if update.op == BinaryOp::$op && update.conversion.is_none() && $target::fits(&update.target) && $value::fits(&update.value)
            => |this, node| this.update_at::<$target, $value>(node, BinaryOp::$op, update)),)*
        route!(Kind::Update(update) if update.op == BinaryOp::$op && update.conversion.is_none()
            => |this, node| match update.target.kind {
                Kind::Index(_) => this.update_element::<Path>(node, BinaryOp::$op, update),
                _ => this.update_at::<Slot<Path>, Any>(node, BinaryOp::$op, update),
            })]
    };
    ($op:ident on numbers) => {
        update!($op: Local Int, Local Local, Local Any, Global Int, Global Any, Captured Int, Captured Any, Own Int, Own Any)
    };
    ($op:ident) => {
        update!($op: Local Int, Local Any, Global Any, Captured Any)
    };
}

macro_rules! call {
    ($pattern:pat $(if $guard:expr)? => $callee:ident, $shortcut:ident $(, $more:ident)?) => {
        route!(Kind::Call(call) if $callee::fits(&call.callee) && matches!(&call.arguments[..], $pattern $(if $guard)?)
            => |this, node| this.$shortcut::<$callee $(, $more)?>(node, call))
    };
}

macro_rules! inlined {
    ($kind:ident, $shortcut:ident) => {
        inlined!($kind, $shortcut: Formula<0>, Formula<1>, Formula<2>, Statements)
    };
    ($kind:ident, $shortcut:ident: $($body:ty),*) => {
        &[$(route!(Kind::$kind(call) if call.inlined.as_deref().is_some_and(<$body>::fits)
            => |this, node| this.$shortcut::<$body>(node, call))),*]
    };
}

macro_rules! bits {
    ($($integer:ident),*) => {
        &[$(route!(Kind::Bits(parts) if $integer::fits(&parts[0]) && Int::fits(&parts[1]) && Int::fits(&parts[2])
            => |this, node| this.bits::<$integer>(node, parts))),*]
    };
}

macro_rules! update_element {
    ($op:ident: $container:ident) => {
        &[route!(Kind::Update(update) if update.op == BinaryOp::$op && update.conversion.is_none()
            && matches!(&update.target.kind, Kind::Index(pair) if $container::fits(&pair[0]))
            => |this, node| this.update_element::<$container>(node, BinaryOp::$op, update))]
    };
}

type Cell = Item<Local, Local>;
type Row = Item<Near, Local>;
type Table = Item<Variable, Local>;
type NextRow = Item<Local, Offset>;
type Product = Times<Local, Local>;
type Difference = Minus<Local, Local>;
type Flat = Plus<Times<Local, Variable>, Local>;
type Flags = Masked<Local, Int>;
type Up = Raised<Local, Int>;
type Down = Lowered<Local, Int>;
type Own = Slot<Local>;

fn has_try(body: &Block) -> bool {
    body.layout.shape.is_none() && body.statements.iter().any(|node| matches!(node.kind, Kind::Try(_)))
}

fn is_function(node: &Expr) -> bool {
    matches!(node.kind, Kind::Function(_))
}

/// The first that fits a node is taken. Each group ends with its most general route, so that one test rules a group out.
const GROUPS: &[&[Entry]] = &[
    &[Entry { fits: |_| false, run: |this, node| this.dispatch(node) }, Entry { fits: |_| false, run: note }],
    peeked!(Local, Int, Global, Captured, Own, Near),
    peeked!(Slot<Near>),
    peeked!(Slot<Cell>),
    &[
        route!(Kind::Index(pair) if matches!(pair[1].kind, Kind::Binary(BinaryOp::Range, ..)) => |this, node| this.slice(node, pair)),
    ],
    &[route!(Kind::Index(pair) if both_fit::<Variable, Int>(pair) => |this, node| this.numbered(node, pair))],
    &[
        route!(Kind::Assign(assign) if matches!(assign.target.kind, Kind::Bits(_)) => |this, node| this.assign_bits(node, assign)),
    ],
    &[
        route!(Kind::Update(update) if matches!(update.target.kind, Kind::Bits(_)) => |this, node| this.update_bits(node, update)),
    ],
    index!(Local Local, Local Offset, Local Near, Variable Flat, Local Any, Global Local, Captured Local, Own Local, Near Local, Near Near, Near Flat, Near Any,
        Cell Local, Cell Offset, Row Local, NextRow Local, NextRow Offset, Any Local, Any Near, Any Any),
    assign!(Global),
    assign!(Captured),
    assign!(Own, Slot<Path>),
    assign_element!(Local Local Near, Local Local Any, Near Flat Near, Near Flat Any, Local Any Near, Local Any Any, Own Local Near, Own Local Any, Captured Local Near, Captured Local Any, Near Near Near, Near Near Any,
        Cell Local Near, Cell Local Any, Path Near Any, Path Any Any),
    update_element!(Add: Variable),
    update_element!(Add: Cell),
    update_element!(AddNumbers: Variable),
    update_element!(AddNumbers: Cell),
    update!(Add on numbers),
    update!(AddNumbers on numbers),
    update!(Subtract on numbers),
    update!(Multiply),
    update!(BitAnd),
    update!(BitOr),
    update!(BitXor: Local Int, Local Local, Local Up, Local Down, Local Any, Global Any, Captured Any),
    update!(ShiftLeft),
    update!(ShiftRight),
    binary!(Add on numbers),
    binary!(AddNumbers: Local Local, Local Int, Local Any, Captured Real, Near Int, Near Near, Near Any, Cell Cell, Any Local, Any Int, Any Near, Any Any),
    binary!(Subtract on numbers),
    binary!(Multiply on numbers),
    binary!(Divide on integers),
    binary!(Remainder on integers),
    binary!(BitAnd on integers, Down Int),
    binary!(BitOr on integers, Up Local),
    binary!(BitXor on integers, Up Int, Down Int, Any Down),
    binary!(ShiftLeft on integers),
    binary!(ShiftRight on integers),
    binary!(Equal on anything),
    binary!(NotEqual on anything),
    binary!(Less on anything),
    binary!(LessOrEqual on anything),
    binary!(Greater on anything),
    binary!(GreaterOrEqual on anything),
    binary!(ShiftArithmetic: Local Int, Any Int, Any Any),
    binary!(Same: Local Int, Near Near, Any Near, Any Any),
    binary!(NotSame: Local Int, Near Near, Any Near, Any Any),
    binary!(DivideIeee: Any Any),
    branch!(Equal: Numbered Int),
    branch!(NotEqual: Numbered Int),
    branch!(Equal),
    branch!(NotEqual),
    branch!(Less),
    branch!(LessOrEqual),
    branch!(Greater),
    branch!(GreaterOrEqual),
    branch!(Same: Local Int, Near Near, Any Near, Any Any),
    branch!(NotSame: Near Near, Any Any),
    inlined!(Call, call_inlined),
    inlined!(Invoke, invoke_inlined),
    bits!(Local, Global, Any),
    &[
        call!([only] if Near::fits(only) => Global, call_with_one, Near),
        call!([_] => Global, call_with_one, Any),
        call!([_, yes, no] if is_function(yes) && is_function(no) => Global, call_with_branches),
        call!(_ => Global, call_peeked),
        call!(_ => Near, call_peeked),
        route!(Kind::Call(call) => |this, node| this.visit_call(node, call)),
    ],
    &[
        route!(Kind::Block(block) => |this, node| this.visit_block(node, block)),
        route!(Kind::Store(slot, value) => |this, node| this.visit_store(node, *slot, value)),
        route!(Kind::If(branch) => |this, node| {
            let holds = this.test_chain(&branch.condition)?;
            this.branch(branch, holds)
        }),
        route!(Kind::Logical(..) => |this, node| this.test_chain(node).map(Value::bool)),
        route!(Kind::This(hops) => |this, node| this.visit_this(node, *hops)),
        route!(Kind::Function(function) => |this, node| this.visit_function(node, function)),
        route!(Kind::Unary(UnaryOp::Not, operand) => |this, node| this.visit_unary(node, UnaryOp::Not, operand)),
        route!(Kind::Unary(op, operand) => |this, node| this.visit_unary(node, *op, operand)),
        route!(Kind::Bits(parts) => |this, node| this.visit_bits(node, parts)),
        route!(Kind::Field(field) => |this, node| this.visit_field(node, field)),
        route!(Kind::Member(member) => |this, node| this.visit_member(node, member)),
        route!(Kind::Invoke(invoke) if invoke.arguments.first().is_some_and(Local::fits) => |this, node| match invoke.choice {
            MethodChoice::Only(method) => this.invoke_only(node, method, &invoke.arguments),
            MethodChoice::Slot(_) => this.visit_invoke(node, invoke),
        }),
        route!(Kind::Invoke(invoke) => |this, node| this.visit_invoke(node, invoke)),
        route!(Kind::Declare(declare) => |this, node| this.visit_declare(node, declare)),
        route!(Kind::List(items) => |this, node| this.visit_list(node, items)),
        route!(Kind::Match(choice) => |this, node| this.visit_match(node, choice)),
        route!(Kind::Try(guard) => |this, node| this.visit_try(node, guard)),
        route!(Kind::While(repeat) if matches!(&repeat.body.kind, Kind::Block(body) if has_try(body))
            => |this, node| this.while_with_tries(node, repeat)),
        route!(Kind::For(binder) if has_try(&binder.body) => |this, node| this.for_with_tries(node, binder)),
        route!(Kind::While(repeat) => |this, node| this.visit_while(node, repeat)),
        route!(Kind::For(binder) => |this, node| this.visit_for(node, binder)),
        route!(Kind::Return(value) => |this, node| this.visit_return(node, value.as_deref())),
        route!(Kind::Break => |this, node| this.visit_break(node)),
        Entry { fits: |_| true, run: |this, node| this.dispatch(node) },
    ],
];

/// The plain visitor, which also notes the node's value for [`crate::passes::surprises`].
pub const NOTING: Route = Route(1);

fn note(evaluator: &mut Evaluator<Unwatched>, node: &Expr) -> Flow {
    let value = evaluator.dispatch(node)?;
    evaluator.machine.memory.noted.push((NodeId::of(node), value.constant()));
    Ok(value)
}

/// There is one for every number that a route can have, so that no bounds check is needed.
static RUNS: [Run; Route::COUNT] = {
    let mut runs = [GROUPS[0][0].run; Route::COUNT];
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
    let (fits, mut passed) = (|entry: &Entry| (entry.fits)(node), 0);
    for group in GROUPS {
        if group.last().is_some_and(fits) {
            return Route((passed + group.iter().take_while(|entry| !fits(entry)).count()) as u16);
        }
        passed += group.len();
    }
    Route::default()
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
