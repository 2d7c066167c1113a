//! Every route, in the order in which they are tried.

use super::calls::{Body, Formula, Statements};
use super::operands::*;
use crate::ast::{BinaryOp, UnaryOp};
use crate::eval::{Evaluator, Flow, Mode};
use crate::ir::{Block, Expr, Hoisting, IfMissing, Kind, NodeId, Specialisation, Visitor};
use crate::runtime::Value;

type Run<M> = fn(&mut Evaluator<M>, &Expr) -> Flow;

pub struct Entry<M> {
    pub fits: fn(&Expr) -> bool,
    run: Run<M>,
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
type Sum = Plus<Local, Local>;
type Difference = Minus<Local, Local>;
type Flat = Plus<Times<Local, Variable>, Local>;
type Flags = Masked<Local, Int>;
type Up = Raised<Local, Int>;
type Down = Lowered<Local, Int>;
type Own = Slot<Local>;
type Deep = Slot<Path>;

/// Whether `node` applies `op` to such operands.
fn applies<Left: Operand, Right: Operand>(op: BinaryOp, node: &Expr) -> bool {
    matches!(&node.kind, Kind::Binary(own, _, pair) if *own == op && Pair::<Left, Right>::fit(pair))
}

fn has_try(body: &Block) -> bool {
    body.layout.shape.is_none() && body.statements.iter().any(|node| matches!(node.kind, Kind::Try(_)))
}

pub trait Handlers: Mode + 'static {
    /// The first that fits a node is taken. Each group ends with its most general route, so that one test rules a group out.
    const GROUPS: &[&[Entry<Self>]] = &[
        &[Entry { fits: |_| false, run: |this, node| this.dispatch(node) }, Entry { fits: |_| false, run: note }],
        peeked!(Local, Int, Global, Captured, Mine, Own, Near),
        peeked!(Nothing),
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
        index!(Local Local, Local Next, Local Last, Local Cell, Variable Variable, Variable Table, Variable Field, Variable Difference, Local Near, Variable Flat, Local Quiet, Variable Quiet, Local Any,
        Captured Local, Mine Local, Mine Mine, Mine Next, Mine Quiet, MyCell Local, Own Local, Near Local, Near Near, Near Flat, Near Quiet, Near Any, Cell Local, Cell Next, Cell Last, Table Variable, Row Local,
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
        binary!(Divide on integers, Last Int),
        binary!(Remainder on integers, Next Local, Next Mine, Sum Local, Sum Mine),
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
            route!(Kind::Declare(declare) if declare.hoisting == Hoisting::Hoisted && Captured::fits(&declare.variable) && declare.value.as_ref().is_some_and(Closure::fits)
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
            route!(Kind::InlineCall(step, body) => |this, node| this.visit_inline_call(node, *step, body)),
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
    const RUNS: &[Run<Self>; Specialisation::ENTRIES] = &{
        let mut runs = [Self::GROUPS[0][0].run; Specialisation::ENTRIES];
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

fn note<M: Mode>(evaluator: &mut Evaluator<M>, node: &Expr) -> Flow {
    let value = evaluator.dispatch(node)?;
    evaluator.machine.memory.noted.push((NodeId::of(node), value.constant()));
    Ok(value)
}
