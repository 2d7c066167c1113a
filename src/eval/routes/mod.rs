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
mod digest;
mod loops;
mod operands;
mod shortcuts;
mod targets;

use calls::{Body, Formula, Statements};
use operands::{
    Any, Captured, Closure, Field, Global, Int, Item, Length, Local, Lowered, Masked, Mine, Minus, Near, Nothing,
    Numbered, Operand, Pair, Path, Plus, Quiet, Raised, Real, Slot, Times, Variable,
};

use super::{Evaluator, Event, Flow, Watch};
use crate::ast::{BinaryOp, Block, Expr, IfMissing, Kind, NodeId, Route, Timing, UnaryOp, Visitor};
use crate::runtime::{Machine, Outcome, Value};

type Run<W> = fn(&mut Evaluator<W>, &Expr) -> Flow;

struct Entry<W> {
    fits: fn(&Expr) -> bool,
    run: Run<W>,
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

/// Whether `node` applies `op` to such operands.
fn applies<Left: Operand, Right: Operand>(op: BinaryOp, node: &Expr) -> bool {
    matches!(&node.kind, Kind::Binary(own, _, pair) if *own == op && Pair::<Left, Right>::fit(pair))
}

macro_rules! peeked {
    ($($kind:ty),*) => {
        &[$(Entry { fits: <$kind>::fits, run: |this, node| this.peeked::<$kind>(node) }),*]
    };
}

macro_rules! binary {
    ($op:ident: $($left:ident $right:ident),*) => {
        &[$(Entry {
            fits: |node| applies::<$left, $right>(BinaryOp::$op, node),
            run: |this, node| this.binary::<$left, $right>(node, BinaryOp::$op),
        }),*]
    };
    ($op:ident on numbers) => {
        binary!($op: Local Local, Local Int, Local Mine, Local Cell, Local MyCell, Int Local, Variable Variable, Variable Int, Variable Real, Local Own, Local Near, Variable Table, Local Any,
            Variable Any, Captured Local, Captured Real, Captured Captured, Captured Own, Captured Any, Mine Local, Mine Int, Mine Real, Mine Mine, Mine Any, MyCell Local, MyCell Int, MyCell MyCell, Own Local, Own Variable, Own Own,
            Near Local, Near Int, Near Near, Near Any, Product Product, Product Local, Cell Local, Cell Cell, Table Table, Grid Grid,
            Any Local, Any Int, Any Variable, Any Real, Any Captured, Any Mine, Any Own, Any Near, Any Product, Any Cell, Any MyCell, Any Table, Any Any)
    };
    ($op:ident on integers $(, $left:ident $right:ident)*) => {
        binary!($op: $($left $right,)* Local Local, Local Int, Variable Variable, Variable Int, Local Mine, Local Any, Mine Int, Near Int, Near Near, Near Any, Field Int, Table Int, Cell Cell,
            Any Local, Any Int, Any Variable, Any Mine, Any Near, Any Any)
    };
    ($op:ident on anything) => {
        binary!($op: Local Local, Local Int, Variable Variable, Variable Int, Local Mine, Local Near, Mine Int, Near Near, Near Any, Cell Local, Cell Int, Cell Cell, LastCell Local,
            MyCell Local, MyCell Int, MyCell MyCell, MyGrid Int,
            Table Variable, Table Int, Difference Difference, Any Local, Any Int, Any Mine, Any Near, Any Any)
    };
}

macro_rules! branch {
    ($op:ident: $($left:ident $right:ident),*) => {
        &[$(route!(Kind::If(branch) if applies::<$left, $right>(BinaryOp::$op, &branch.condition)
            => |this, node| this.compare_and_branch::<$left, $right>(node, BinaryOp::$op, branch))),*]
    };
    ($op:ident) => {
        branch!($op: Local Local, Local Int, Local Real, Variable Variable, Variable Int, Local Mine, Mine Int, Near Near, Near Any,
            Cell Local, Cell Int, Cell Cell, MyCell Local, MyCell Int, MyCell MyCell, Table Variable, Table Int, Flags Int,
            Any Local, Any Int, Any Near, Any Any)
    };
}

macro_rules! test {
    ($($test:ident),*) => {
        &[$(route!(Kind::If(branch) if $test::fits(&branch.condition)
            => |this, node| this.test_and_branch::<$test>(node, branch, &branch.condition, true))),*]
    };
    (not $($test:ident),*) => {
        &[$(route!(Kind::If(branch) if matches!(&branch.condition.kind, Kind::Unary(UnaryOp::Not, test) if $test::fits(test))
            => |this, node| match &branch.condition.kind {
                Kind::Unary(_, test) => this.test_and_branch::<$test>(node, branch, test, false),
                _ => this.dispatch(node),
            })),*]
    };
}

macro_rules! index {
    ($($container:ident $key:ident),*) => {
        &[$(Entry { fits: Item::<$container, $key>::fits, run: |this, node| this.index::<$container, $key>(node) }),*]
    };
}

macro_rules! assign {
    ($($target:ident $value:ident),*) => {
        &[$(route!(Kind::Assign(assign) if $target::fits(&assign.target) && $value::fits(&assign.value)
            => |this, node| this.assign_at::<$target, $value>(node, assign))),*]
    };
}

macro_rules! assign_element {
    ($($container:ident $key:ident $value:ident),*) => {
        &[$(route!(Kind::Assign(assign) if Item::<$container, $key>::fits(&assign.target) && $value::fits(&assign.value)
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
                Kind::Index(_) => this.update_element::<Path, Any, Any>(node, BinaryOp::$op, update),
                _ => this.update_at::<Deep, Any>(node, BinaryOp::$op, update),
            })]
    };
    ($op:ident on numbers) => {
        update!($op: Local Int, Local Local, Local Any, Global Int, Global Variable, Global Any, Captured Int, Captured Any, Mine Int, Mine Quiet, Own Int, Own Quiet, Own Any)
    };
    ($op:ident) => {
        update!($op: Local Int, Local Any, Global Any, Captured Any)
    };
}

macro_rules! call {
    ($callee:ident($pattern:pat $(if $guard:expr)?) => $($shortcut:tt)*) => {
        route!(Kind::Call(call) if $callee::fits(&call.callee) && matches!(&call.arguments[..], $pattern $(if $guard)?)
            => |this, node| this.$($shortcut)*(node, call))
    };
    ($first:ident) => {
        call!(Global([only] if $first::fits(only)) => call_with_one::<$first>)
    };
    ($first:ident, $second:ident) => {
        call!(Global([first, second] if $first::fits(first) && $second::fits(second)) => call_with_two::<$first, $second>)
    };
}

macro_rules! define {
    ($($value:ident),*) => {
        &[$(route!(Kind::Assign(assign) if assign.if_missing == IfMissing::Create && Global::fits(&assign.target) && $value::fits(&assign.value)
            => |this, node| this.define::<Global, $value>(node, &assign.target, &assign.value))),*]
    };
}

macro_rules! choose {
    ($($subject:ident),*) => {
        &[$(route!(Kind::Match(choice) if $subject::fits(&choice.subject) => |this, node| this.look_up_arm::<$subject>(node, choice))),*]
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
    ($op:ident: $($container:ident $key:ident $value:ident),*) => {
        &[$(route!(Kind::Update(update) if update.op == BinaryOp::$op && update.conversion.is_none()
            && Item::<$container, $key>::fits(&update.target) && $value::fits(&update.value)
            => |this, node| this.update_element::<$container, $key, $value>(node, BinaryOp::$op, update))),*]
    };
}

macro_rules! repeat {
    ($op:ident: $($left:ident $right:ident),*) => {
        &[$(route!(Kind::While(repeat) if applies::<$left, $right>(BinaryOp::$op, &repeat.condition)
            => |this, node| this.compare_and_repeat::<$left, $right>(node, BinaryOp::$op, repeat))),*]
    };
}

macro_rules! sequence {
    ($($($leading:ident)*),*) => {
        &[$(route!(Kind::Block(block) if block.layout.shape.is_none() && matches!(block.statements[..], [$(ref $leading,)* _])
            => |this, node| match &block.statements[..] {
                [leading @ .., last] if matches!(leading, [$($leading),*]) => this.sequence(leading, last),
                _ => this.dispatch(node),
            }),)*
        route!(Kind::Block(block) if block.layout.shape.is_none() => |this, node| match block.statements.split_last() {
            Some((last, leading)) => this.sequence(leading, last),
            None => Ok(Value::None),
        })]
    };
}

type Cell = Item<Local, Local>;
type Row = Item<Near, Local>;
type Table = Item<Variable, Variable>;
type Grid = Item<Table, Variable>;
type Next = Plus<Local, Int>;
type Last = Minus<Local, Int>;
type NextCell = Item<Local, Next>;
type LastCell = Item<Local, Last>;
type FixedCell = Item<Local, Int>;
type MyCell = Item<Mine, Local>;
type MyGrid = Item<MyCell, Local>;
type Product = Times<Local, Local>;
type Difference = Minus<Local, Local>;
type Flat = Plus<Times<Local, Variable>, Local>;
type Flags = Masked<Local, Int>;
type Up = Raised<Local, Int>;
type Down = Lowered<Local, Int>;
type Own = Slot<Local>;
type Deep = Slot<Path>;

fn has_try(body: &Block) -> bool {
    body.layout.shape.is_none() && body.statements.iter().any(|node| matches!(node.kind, Kind::Try(_)))
}

trait Routes: Watch + 'static {
    /// The first that fits a node is taken. Each group ends with its most general route, so that one test rules a group out.
    const GROUPS: &[&[Entry<Self>]] = &[
        &[Entry { fits: |_| false, run: |this, node| this.dispatch(node) }, Entry { fits: |_| false, run: note }],
        peeked!(Local, Int, Global, Captured, Mine, Own, Near),
        peeked!(Field),
        peeked!(Length),
        peeked!(Slot<Near>),
        peeked!(Slot<Cell>),
        &[
            route!(Kind::Index(pair) if matches!(pair[1].kind, Kind::Binary(BinaryOp::Range, ..)) => |this, node| this.slice(node, pair)),
        ],
        &[
            Entry { fits: FixedCell::fits, run: |this, node| this.index::<Local, Int>(node) },
            Entry { fits: Numbered::fits, run: |this, node| this.numbered(node) },
        ],
        &[
            route!(Kind::Assign(assign) if matches!(assign.target.kind, Kind::Bits(_)) => |this, node| this.assign_bits(node, assign)),
        ],
        &[
            route!(Kind::Update(update) if matches!(update.target.kind, Kind::Bits(_)) => |this, node| this.update_bits(node, update)),
        ],
        index!(Local Local, Local Next, Local Last, Local Cell, Variable Variable, Variable Table, Variable Field, Local Near, Variable Flat, Local Quiet, Variable Quiet, Local Any,
        Captured Local, Mine Local, Mine Mine, Mine Quiet, MyCell Local, Own Local, Near Local, Near Near, Near Flat, Near Quiet, Near Any, Cell Local, Cell Next, Cell Last, Table Variable, Row Local,
        NextCell Local, LastCell Local, LastCell Last, Any Local, Any Int, Any Next, Any Last, Any Near, Any Any),
        define!(Variable, Field, Table, Any),
        assign!(Global Near, Global Any),
        assign!(Captured Near, Captured Any),
        assign!(Mine Local, Mine Quiet, Own Local, Own Quiet, Own Any, Deep Any),
        assign_element!(Local Local Local, Local Local Near, Local Local Cell, Local Local LastCell, Local Local Quiet, Local Local Any,
        Local Next Local, Local Next Cell, Variable Variable Variable, Variable Variable Table, Variable Variable Quiet, Near Flat Near, Near Flat Quiet,
        Local Quiet Near, Local Quiet Quiet, Local Any Any, Mine Local Local, Mine Local MyCell, Mine Local Near, Mine Local Quiet, MyCell Local Near, MyCell Local Quiet, Captured Local Near, Captured Local Quiet,
        Near Near Near, Near Near Quiet, Near Near Any, Near Quiet Near, Near Quiet Quiet, Near Any Any,
        Cell Local Near, Cell Local Quiet, Cell Local Any, Table Variable Near, Table Variable Quiet, Path Near Any, Path Any Any),
        update_element!(Add: Variable Variable Int, Variable Near Quiet, Mine Local Int, Near Near Quiet, Near Any Any),
        update_element!(Add: Cell Local Quiet, Cell Any Any),
        update!(Add on numbers),
        update!(Subtract on numbers),
        update!(Multiply),
        update!(BitAnd),
        update!(BitOr),
        update!(BitXor: Local Int, Local Local, Local Up, Local Down, Local Any, Global Any, Captured Any),
        update!(ShiftLeft),
        update!(ShiftRight),
        binary!(Add on numbers),
        binary!(AddNumbers: Local Local, Local Real, Captured Local, Captured Real, Captured Captured, Near Near, Near Any, Any Near, Any Any),
        binary!(Subtract on numbers),
        binary!(Multiply on numbers),
        binary!(Divide on integers),
        binary!(Remainder on integers, Next Local, Next Mine),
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
        binary!(ShiftArithmetic: Local Int, Mine Int, Any Int, Any Any),
        binary!(Same: Local Nothing, Mine Nothing, Local Local, Near Near, Any Near, Any Any),
        binary!(NotSame: Local Nothing, Mine Nothing, Local Local, Near Near, Any Near, Any Any),
        binary!(DivideIeee: Local Local, Any Local, Any Near, Any Any),
        branch!(Equal: Numbered Int),
        branch!(Equal: Local Nothing),
        branch!(NotEqual: Local Nothing),
        branch!(NotEqual: Numbered Int),
        branch!(Equal),
        branch!(NotEqual),
        branch!(Less),
        branch!(LessOrEqual),
        branch!(Greater),
        branch!(GreaterOrEqual),
        branch!(Same: Local Nothing, Mine Nothing, Local Local, Near Near, Any Near, Any Any),
        branch!(NotSame: Local Nothing, Mine Nothing, Near Near, Any Any),
        test!(Local, Mine, Near),
        test!(Cell),
        test!(MyCell),
        test!(not Variable, Cell, MyCell, Any),
        inlined!(Call, call_inlined),
        inlined!(Invoke, invoke_inlined),
        bits!(Variable, Any),
        choose!(Variable, Field, Any),
        &[
            route!(Kind::Declare(declare) if declare.timing == Timing::Hoisted && Captured::fits(&declare.variable) && declare.value.as_ref().is_some_and(Closure::fits)
            => |this, node| match &declare.value {
                Some(function) => this.define::<Captured, Closure>(node, &declare.variable, function).map(|_| Value::None),
                None => this.dispatch(node),
            }),
        ],
        &[
            call!(Variable),
            call!(Near),
            call!(Any),
            call!(Variable, Variable),
            call!(Variable, Quiet),
            call!(Near, Near),
            call!(Near, Any),
            call!(Any, Int),
            call!(Any, Any),
            call!(Global([first, second, third] if Variable::fits(first) && Variable::fits(second) && Near::fits(third)) => call_with_three::<Variable, Near>),
            call!(Global(_) => call_peeked::<Global>),
            call!(Own(_) => call_peeked::<Own>),
            call!(Near(_) => call_peeked::<Near>),
            call!(Deep(_) => call_peeked::<Deep>),
            route!(Kind::Call(call) => |this, node| this.visit_call(node, call)),
        ],
        sequence!(_first, _first _second),
        &[route!(Kind::While(repeat) if matches!(&repeat.body.kind, Kind::Block(body) if has_try(body))
            => |this, node| this.while_with_tries(node, repeat))],
        repeat!(Less: Local Length),
        repeat!(Less: Local Mine),
        repeat!(LessOrEqual: Local Mine),
        repeat!(Less: Local Local, Local Int, Variable Variable, Near Near),
        repeat!(LessOrEqual: Local Local, Local Int, Variable Variable, Near Near),
        repeat!(Greater: Local Int, Near Near),
        repeat!(GreaterOrEqual: Local Int),
        repeat!(NotEqual: Local Near),
        repeat!(NotSame: Local Nothing, Local Near),
        &[
            route!(Kind::Block(block) => |this, node| this.visit_block(node, block)),
            route!(Kind::Store(slot, value) => |this, node| this.visit_store(node, *slot, value)),
            route!(Kind::If(branch) => |this, node| {
                let holds = this.test_chain(&branch.condition)?;
                this.branch(branch, holds)
            }),
            route!(Kind::Logical(..) => |this, node| this.test_chain(node).map(Value::bool)),
            route!(Kind::AsCall(body) => |this, node| this.visit_as_call(node, body)),
            route!(Kind::This(hops) => |this, node| this.visit_this(node, *hops)),
            route!(Kind::Function(function) => |this, node| this.visit_function(node, function)),
            route!(Kind::Unary(UnaryOp::Not, operand) => |this, node| this.visit_unary(node, UnaryOp::Not, operand)),
            route!(Kind::Unary(op, operand) => |this, node| this.visit_unary(node, *op, operand)),
            route!(Kind::Bits(parts) => |this, node| this.visit_bits(node, parts)),
            route!(Kind::Field(field) => |this, node| this.visit_field(node, field)),
            route!(Kind::Member(member) => |this, node| this.visit_member(node, member)),
            route!(Kind::Invoke(invoke) if invoke.arguments.first().is_some_and(Local::fits) => |this, node| this.invoke_peeked::<Local>(node, invoke)),
            route!(Kind::Invoke(invoke) if invoke.arguments.first().is_some_and(Quiet::fits) => |this, node| this.invoke_peeked::<Path>(node, invoke)),
            route!(Kind::Invoke(invoke) => |this, node| this.visit_invoke(node, invoke)),
            route!(Kind::Declare(declare) => |this, node| this.visit_declare(node, declare)),
            route!(Kind::List(items) => |this, node| this.visit_list(node, items)),
            route!(Kind::Try(guard) => |this, node| this.visit_try(node, guard)),
            route!(Kind::For(binder) if has_try(&binder.body) => |this, node| this.for_with_tries(node, binder)),
            route!(Kind::While(repeat) => |this, node| this.visit_while(node, repeat)),
            route!(Kind::For(binder) => |this, node| this.visit_for(node, binder)),
            route!(Kind::Return(value) => |this, node| this.visit_return(node, value.as_deref())),
            route!(Kind::Break => |this, node| this.visit_break(node)),
            Entry { fits: |_| true, run: |this, node| this.dispatch(node) },
        ],
    ];

    /// There is one for every number that a route can have, so that no bounds check is needed.
    const RUNS: &[Run<Self>; Route::ENTRIES] = &{
        let mut runs = [Self::GROUPS[0][0].run; Route::ENTRIES];
        let (mut groups, mut route) = (Self::GROUPS, 0);
        while let [group, later @ ..] = groups {
            let mut entries = *group;
            while let [entry, others @ ..] = entries {
                (runs[route], route, entries) = (entry.run, route + 1, others);
            }
            groups = later;
        }
        runs
    };
}

/// The plain visitor, which also notes the node's value for [`crate::passes::surprises`].
pub const NOTING: Route = Route { entry: 1, digest: 0 };

fn note<W: Watch>(evaluator: &mut Evaluator<W>, node: &Expr) -> Flow {
    let value = evaluator.dispatch(node)?;
    evaluator.machine.memory.noted.push((NodeId::of(node), value.constant()));
    Ok(value)
}

/// The most specialised route for a node whose children will not change any more.
pub fn route_for(node: &Expr) -> Route {
    let (fits, mut passed) = (|entry: &Entry<_>| (entry.fits)(node), 0);
    for group in <Unwatched>::GROUPS {
        if group.last().is_some_and(fits) {
            let entry = (passed + group.iter().take_while(|entry| !fits(entry)).count()) as u16;
            return Route { entry, digest: digest::digest_of(node) };
        }
        passed += group.len();
    }
    Route::default()
}

/// Nobody is looking, so a node may take its route.
pub struct Unwatched<const IS_TYPED: bool = false>;

impl<const IS_TYPED: bool> Routes for Unwatched<IS_TYPED> {}

impl<const IS_TYPED: bool> Watch for Unwatched<IS_TYPED> {
    const IS_ON: bool = false;
    const IS_TYPED: bool = IS_TYPED;

    #[inline(always)]
    fn evaluate(evaluator: &mut Evaluator<Self>, node: &Expr) -> Flow {
        Self::RUNS[usize::from(node.route().entry)](evaluator, node)
    }

    #[inline(always)]
    fn tell(&mut self, _: Event, _: &Machine) -> Outcome<()> {
        Ok(())
    }
}
