//! Every route, in the order in which they are tried.

use super::calls::{InlinedBody, SingleExpression, Statements};
use super::operands::*;
use crate::ast::{BinaryOp, UnaryOp};
use crate::eval::{Evaluator, Flow, Mode};
use crate::ir::{Block, Expr, Hoisting, IfMissing, Kind, NodeId, Specialisation, Visitor};
use crate::runtime::Value;

type HandlerFn<M> = fn(&mut Evaluator<M>, &Expr) -> Flow;

pub struct Handler<M> {
    pub fits: fn(&Expr) -> bool,
    run: HandlerFn<M>,
}

type ListElement = Element<Local, Local>;
type Row = Element<Simple, Local>;
type Table = Element<Variable, Variable>;
type Grid = Element<Table, Variable>;
type Next = Plus<Local, Int>;
type Last = Minus<Local, Int>;
type NextCell = Element<Local, Next>;
type LastCell = Element<Local, Last>;
type FixedCell = Element<Local, Int>;
type MyCell = Element<TypedField, Local>;
type MyGrid = Element<MyCell, Local>;
type Product = Times<Local, Local>;
type Sum = Plus<Local, Local>;
type Difference = Minus<Local, Local>;
type Flat = Plus<Times<Local, Variable>, Local>;
type Flags = And<Local, Int>;
type Up = Shl<Local, Int>;
type Down = Shr<Local, Int>;
type LocalField = Field<Local>;
type PathField = Field<Path>;

/// Whether `node` applies `op` to such operands.
fn applies<Left: Operand, Right: Operand>(op: BinaryOp, node: &Expr) -> bool {
    matches!(&node.kind, Kind::Binary(own, _, pair) if *own == op && Pair::<Left, Right>::fit(pair))
}

fn has_try(body: &Block) -> bool {
    body.layout.shape.is_none() && body.statements.iter().any(|node| matches!(node.kind, Kind::Try(_)))
}

pub trait Handlers: Mode + 'static {
    /// The first that fits a node is taken. Each group ends with its most general route, so that one test rules a group out.
    const GROUPS: &[&[Handler<Self>]] = &[
        &[
            Handler { fits: |_| false, run: |this, node| this.dispatch(node) },
            Handler { fits: |_| false, run: record_value },
        ],
        peeked!(Local, Int, Global, Captured, TypedField, LocalField, Simple),
        peeked!(NoneLiteral),
        peeked!(BitField),
        peeked!(ArrayLength),
        peeked!(Field<Simple>),
        peeked!(Field<ListElement>),
        &[
            handler!(Kind::Index(pair) if matches!(pair[1].kind, Kind::Binary(BinaryOp::Range, ..)) => |this, node| this.slice(node, pair)),
        ],
        &[
            Handler { fits: FixedCell::fits, run: |this, node| this.index::<Local, Int>(node) },
            Handler { fits: ElementOrBit::fits, run: |this, node| this.element_or_bit(node) },
        ],
        &[
            handler!(Kind::Assign(assign) if matches!(assign.target.kind, Kind::Bits(_)) => |this, node| this.assign_bits(node, assign)),
        ],
        &[
            handler!(Kind::Update(update) if matches!(update.target.kind, Kind::Bits(_)) => |this, node| this.update_bits(node, update)),
        ],
        index!(Local Local, Local Next, Local Last, Local ListElement, Variable Variable, Variable Table, Variable BitField, Variable Difference, Local Simple, Variable Flat, Local Pure, Variable Pure, Local Any,
        Captured Local, TypedField Local, TypedField TypedField, TypedField Next, TypedField Pure, MyCell Local, LocalField Local, Simple Local, Simple Simple, Simple Flat, Simple Pure, Simple Any, ListElement Local, ListElement Next, ListElement Last, Table Variable, Row Local,
        NextCell Local, LastCell Local, LastCell Last, Any Local, Any Int, Any Next, Any Last, Any Simple, Any Any),
        define!(Variable, BitField, Table, Any),
        assign!(Global Simple, Global Any),
        assign!(Captured Simple, Captured Any),
        assign!(TypedField Local, TypedField Pure, LocalField Local, LocalField Pure, LocalField Any, PathField Any),
        assign_element!(Local Local Local, Local Local Simple, Local Local ListElement, Local Local LastCell, Local Local Pure, Local Local Any,
        Local Next Local, Local Next ListElement, Variable Variable Variable, Variable Variable Table, Variable Variable Pure, Simple Flat Simple, Simple Flat Pure,
        Local Pure Simple, Local Pure Pure, Local Any Any, TypedField Local Local, TypedField Local MyCell, TypedField Local Simple, TypedField Local Pure, MyCell Local Simple, MyCell Local Pure, Captured Local Simple, Captured Local Pure,
        Simple Simple Simple, Simple Simple Pure, Simple Simple Any, Simple Pure Simple, Simple Pure Pure, Simple Any Any,
        ListElement Local Simple, ListElement Local Pure, ListElement Local Any, Table Variable Simple, Table Variable Pure, Path Simple Any, Path Any Any),
        update_element!(Add: Variable Variable Int, Variable Simple Pure, TypedField Local Int, Simple Simple Pure, Simple Any Any),
        update_element!(Add: ListElement Local Pure, ListElement Any Any),
        update!(Add on numbers),
        update!(Subtract on numbers),
        update!(Multiply),
        update!(BitAnd),
        update!(BitOr),
        update!(BitXor: Local Int, Local Local, Local Up, Local Down, Local Any, Global Any, Captured Any),
        update!(ShiftLeft),
        update!(ShiftRight),
        binary!(Add on numbers),
        binary!(AddNumbers: Local Local, Local Real, Captured Local, Captured Real, Captured Captured, Simple Simple, Simple Any, Any Simple, Any Any),
        binary!(Subtract on numbers),
        binary!(Multiply on numbers),
        binary!(Divide on integers, Last Int),
        binary!(Remainder on integers, Next Local, Next TypedField, Sum Local, Sum TypedField),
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
        binary!(ShiftArithmetic: Local Int, TypedField Int, Any Int, Any Any),
        binary!(Same: Local NoneLiteral, TypedField NoneLiteral, Local Local, Simple Simple, Any Simple, Any Any),
        binary!(NotSame: Local NoneLiteral, TypedField NoneLiteral, Local Local, Simple Simple, Any Simple, Any Any),
        binary!(DivideIeee: Local Local, Any Local, Any Simple, Any Any),
        branch!(Equal: ElementOrBit Int),
        branch!(Equal: Local NoneLiteral),
        branch!(NotEqual: Local NoneLiteral),
        branch!(NotEqual: ElementOrBit Int),
        branch!(Equal),
        branch!(NotEqual),
        branch!(Less),
        branch!(LessOrEqual),
        branch!(Greater),
        branch!(GreaterOrEqual),
        branch!(Same: Local NoneLiteral, TypedField NoneLiteral, Local Local, Simple Simple, Any Simple, Any Any),
        branch!(NotSame: Local NoneLiteral, TypedField NoneLiteral, Simple Simple, Any Any),
        test!(Local, TypedField, Simple),
        test!(ListElement),
        test!(MyCell),
        test!(not Variable, ListElement, MyCell, Any),
        inlined!(Call, call_inlined),
        inlined!(Invoke, invoke_inlined),
        bits!(Variable, Any),
        choose!(Variable, BitField, Any),
        &[
            handler!(Kind::Declare(declare) if declare.hoisting == Hoisting::Hoisted && Captured::fits(&declare.variable) && declare.value.as_ref().is_some_and(Closure::fits)
            => |this, node| match &declare.value {
                Some(function) => this.define::<Captured, Closure>(node, &declare.variable, function).map(|_| Value::None),
                None => this.dispatch(node),
            }),
        ],
        &[
            call!(Variable),
            call!(Simple),
            call!(Any),
            call!(Variable, Variable),
            call!(Variable, Pure),
            call!(Simple, Simple),
            call!(Simple, Any),
            call!(Any, Int),
            call!(Any, Any),
            call!(Global([first, second, third] if Variable::fits(first) && Variable::fits(second) && Simple::fits(third)) => call_with_three::<Variable, Simple>),
            call!(Global(_) => call_peeked::<Global>),
            call!(LocalField(_) => call_peeked::<LocalField>),
            call!(Simple(_) => call_peeked::<Simple>),
            call!(PathField(_) => call_peeked::<PathField>),
            handler!(Kind::Call(call) => |this, node| this.visit_call(node, call)),
        ],
        sequence!(_first, _first _second),
        &[handler!(Kind::While(repeat) if matches!(&repeat.body.kind, Kind::Block(body) if has_try(body))
            => |this, node| this.while_with_tries(node, repeat))],
        repeat!(Less: Local ArrayLength),
        repeat!(Less: Local TypedField),
        repeat!(LessOrEqual: Local TypedField),
        repeat!(Less: Local Local, Local Int, Variable Variable, Simple Simple),
        repeat!(LessOrEqual: Local Local, Local Int, Variable Variable, Simple Simple),
        repeat!(Greater: Local Int, Simple Simple),
        repeat!(GreaterOrEqual: Local Int),
        repeat!(NotEqual: Local Simple),
        repeat!(NotSame: Local NoneLiteral, Local Simple),
        &[
            handler!(Kind::Block(block) => |this, node| this.visit_block(node, block)),
            handler!(Kind::Store(slot, value) => |this, node| this.visit_store(node, *slot, value)),
            handler!(Kind::If(branch) => |this, node| {
                let holds = this.test_chain(&branch.condition)?;
                this.branch(branch, holds)
            }),
            handler!(Kind::Logical(..) => |this, node| this.test_chain(node).map(Value::bool)),
            handler!(Kind::InlineCall(step, body) => |this, node| this.visit_inline_call(node, *step, body)),
            handler!(Kind::This(hops) => |this, node| this.visit_this(node, *hops)),
            handler!(Kind::Function(function) => |this, node| this.visit_function(node, function)),
            handler!(Kind::Unary(UnaryOp::Not, operand) => |this, node| this.visit_unary(node, UnaryOp::Not, operand)),
            handler!(Kind::Unary(op, operand) => |this, node| this.visit_unary(node, *op, operand)),
            handler!(Kind::Bits(parts) => |this, node| this.visit_bits(node, parts)),
            handler!(Kind::Field(field) => |this, node| this.visit_field(node, field)),
            handler!(Kind::Member(member) => |this, node| this.visit_member(node, member)),
            handler!(Kind::Invoke(invoke) if invoke.arguments.first().is_some_and(Local::fits) => |this, node| this.invoke_peeked::<Local>(node, invoke)),
            handler!(Kind::Invoke(invoke) if invoke.arguments.first().is_some_and(Pure::fits) => |this, node| this.invoke_peeked::<Path>(node, invoke)),
            handler!(Kind::Invoke(invoke) => |this, node| this.visit_invoke(node, invoke)),
            handler!(Kind::Declare(declare) => |this, node| this.visit_declare(node, declare)),
            handler!(Kind::List(items) => |this, node| this.visit_list(node, items)),
            handler!(Kind::Try(guard) => |this, node| this.visit_try(node, guard)),
            handler!(Kind::For(binder) if has_try(&binder.body) => |this, node| this.for_with_tries(node, binder)),
            handler!(Kind::While(repeat) => |this, node| this.visit_while(node, repeat)),
            handler!(Kind::For(binder) => |this, node| this.visit_for(node, binder)),
            handler!(Kind::Return(value) => |this, node| this.visit_return(node, value.as_deref())),
            handler!(Kind::Break => |this, node| this.visit_break(node)),
            Handler { fits: |_| true, run: |this, node| this.dispatch(node) },
        ],
    ];

    /// There is one for every number that a route can have, so that no bounds check is needed.
    const FUNCTIONS: &[HandlerFn<Self>; Specialisation::MAX_HANDLERS] = &{
        let mut runs = [Self::GROUPS[0][0].run; Specialisation::MAX_HANDLERS];
        let (mut groups, mut index) = (Self::GROUPS, 0);
        while let [group, later @ ..] = groups {
            let mut handlers = *group;
            while let [handler, others @ ..] = handlers {
                (runs[index], index, handlers) = (handler.run, index + 1, others);
            }
            groups = later;
        }
        runs
    };
}

fn record_value<M: Mode>(evaluator: &mut Evaluator<M>, node: &Expr) -> Flow {
    let value = evaluator.dispatch(node)?;
    evaluator.machine.memory.recorded.push((NodeId::of(node), value.constant()));
    Ok(value)
}
