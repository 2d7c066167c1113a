//! Kinds of operand, as types. A fast path is generic over them, and so is compiled once for each.
//!
//! The kinds nest as the source does: `xs[i + 1]` is an `Element<Local, Plus<Local, Int>>`. To *peek* at an
//! operand is to read its value with no side effect, allocation or error. A peek may give up and return `None`.

use super::packed::{FIRST_GLOBAL, is_packable, is_slot, split, split_member};
use crate::ast::{BinaryOp, UnaryOp};
use crate::eval::{Evaluator, Mode};
use crate::ir::{Expr, Kind};
use crate::runtime::{FRAME_SLOTS, Key, Scope, Value};

/// How an operand is read, from the slowest way to the quickest.
#[derive(Clone, Copy)]
pub enum Access {
    /// The operand's handler is called, and may do anything.
    Evaluated,
    /// The operand's handler is called, but changes no variable or container. Values read from those
    /// earlier therefore stay alive without being rooted.
    Pure,
    /// [`Operand::peek`] reads the operand in place.
    Peeked,
    /// [`Operand::unpack`] can also read the operand, from its packed form alone.
    Packed,
    /// The packed form is a single slot, so another operand can be packed above it.
    PackedSlot,
}

pub trait Operand {
    const ACCESS: Access = Access::Peeked;
    const IS_PURE: bool = Self::ACCESS as u8 >= Access::Pure as u8;
    const IS_PEEKED: bool = Self::ACCESS as u8 >= Access::Peeked as u8;

    fn fits(node: &Expr) -> bool;

    /// Reads a node that fits, if that takes no side effect, allocation or error.
    #[inline(always)]
    fn peek<M: Mode>(evaluator: &Evaluator<M>, node: &Expr) -> Option<Value> {
        debug_assert!(Self::fits(node));
        Self::unpack(evaluator, node.specialisation().packed)
    }

    /// Peeks at a node given only its [packed form](super::packed).
    #[inline(always)]
    fn unpack<M: Mode>(_: &Evaluator<M>, _packed: i64) -> Option<Value> {
        None
    }
}

/// The two operands of an operator or an index.
pub struct Pair<Left, Right>(Left, Right);

impl<Left: Operand, Right: Operand> Pair<Left, Right> {
    pub const IS_PACKED: bool =
        matches!((Left::ACCESS, Right::ACCESS), (Access::PackedSlot, Access::Packed | Access::PackedSlot));
    const ACCESS: Access = if Self::IS_PACKED { Access::Packed } else { Access::Peeked };

    pub fn fit([left, right]: &[Expr; 2]) -> bool {
        Left::fits(left) && Right::fits(right) && (!Self::IS_PACKED || is_slot(left.specialisation().packed))
    }

    #[inline(always)]
    pub fn unpack<M: Mode>(this: &Evaluator<M>, packed: i64) -> Option<(Value, Value)> {
        let (left, right) = split(packed);
        Some((Left::unpack(this, left)?, Right::unpack(this, right)?))
    }

    /// Peeks at both operands of a binary operator.
    #[inline(always)]
    pub fn peek<M: Mode>(this: &Evaluator<M>, node: &Expr) -> Option<(Value, Value)> {
        if Self::IS_PACKED {
            return Self::unpack(this, node.specialisation().packed);
        }
        let Kind::Binary(_, _, pair) = &node.kind else { return None };
        Some((Left::peek(this, &pair[0])?, Right::peek(this, &pair[1])?))
    }
}

/// Any expression.
pub struct Any;

impl Operand for Any {
    const ACCESS: Access = Access::Evaluated;

    fn fits(_: &Expr) -> bool {
        true
    }
}

/// A short expression with no call or assignment in it.
pub struct Pure;

impl Operand for Pure {
    const ACCESS: Access = Access::Pure;

    fn fits(node: &Expr) -> bool {
        const MAX_NODES: usize = 40;
        fn is_pure(node: &Expr, nodes_left: &mut usize) -> bool {
            use Kind::*;
            let is_operation = matches!(
                node.kind,
                Unary(..) | Binary(..) | Logical(..) | Index(_) | Bits(_) | Field(_) | Member(_) | If(_)
            );
            if *nodes_left == 0 || node.specialisation().may_call_hooks || !(is_operation || Simple::fits(node)) {
                return false;
            }
            *nodes_left -= 1;
            let mut all_pure = true;
            node.kind.for_each_child(|child| all_pure = all_pure && is_pure(child, nodes_left));
            all_pure
        }
        let mut nodes_left = MAX_NODES;
        is_pure(node, &mut nodes_left)
    }
}

#[inline(always)]
fn if_set(value: Value) -> Option<Value> {
    (!matches!(value, Value::Unset)).then_some(value)
}

/// Defines an operand kind from the nodes that fit it and the code that unpacks it.
macro_rules! operand {
    ($(#[$doc:meta])* $name:ident, $access:ident: $kind:pat $(if $guard:expr)? => |$this:ident, $packed:ident| $value:expr) => {
        $(#[$doc])*
        pub struct $name;

        impl Operand for $name {
            const ACCESS: Access = Access::$access;

            fn fits(node: &Expr) -> bool {
                matches!(&node.kind, $kind $(if $guard)?)
            }

            #[inline(always)]
            fn unpack<M: Mode>($this: &Evaluator<M>, $packed: i64) -> Option<Value> {
                $value
            }
        }
    };
}

operand!(Int, Packed: Kind::Int(value) if is_packable(*value) => |_this, value| Some(Value::Int(value)));
operand!(NoneLiteral, Packed: Kind::None => |_this, _packed| Some(Value::None));
operand!(Real, Peeked: Kind::Real(_) => |_this, bits| Some(Value::real(f64::from_bits(bits as u64))));
operand!(Local, PackedSlot: Kind::Local(_, slot) if (*slot as usize) < FRAME_SLOTS
    => |this, slot| Some(this.machine.frames.locals[usize::from(slot as u8)].get()));
operand!(Global, PackedSlot: Kind::Global(_) => |this, name| {
    let value = *this.machine.memory.globals.get((name as usize).wrapping_sub(FIRST_GLOBAL))?;
    if M::IS_TYPED { Some(value) } else { if_set(value) }
});
operand!(Captured, Packed: Kind::Captured(_, address) if is_slot(address.hops.into()) => |this, packed| {
    let scopes = &this.machine.memory.heap.scopes;
    let (hops, slot) = split(packed);
    if_set(scopes.peek(scopes.ancestor(this.machine.scope, hops as u32), slot as u32)?)
});
operand!(
    /// A field of a local or of `this`, whose slot a type checker has chosen. It is never unset.
    TypedField, PackedSlot: Kind::Member(member) if Local::fits(&member.object) => |this, packed| {
    let (object, slot) = split_member(packed);
    let Value::Object(object) = Local::unpack(this, object)? else { return None };
    this.machine.memory.heap.scopes.peek(object, slot)
});

operand!(
    /// The length of a local array, as in MiniJava's `xs.length`.
    ArrayLength, Packed: Kind::Unary(UnaryOp::Length, array) if Local::fits(array) => |this, array| {
    let Value::List(array) = Local::unpack(this, array)? else { return None };
    Some(Value::Int(this.machine.memory.heap.lists.peek(array)?.items.len() as i64))
});
operand!(
    /// A bit field of a variable with literal ends, as in `x[7:4]`.
    BitField, Packed: Kind::Bits(parts) if Variable::fits(&parts[0]) && is_slot(parts[0].specialisation().packed)
        && matches!((&parts[1].kind, &parts[2].kind), (Kind::Int(high @ 0..63), Kind::Int(low @ 0..)) if low <= high) => |this, packed| {
    let word = this.machine.word;
    let (variable, shifts) = split(packed);
    let (up, down) = split(shifts);
    let Value::Int(integer) = Variable::unpack(this, variable)? else { return None };
    let bits = (integer as u64).wrapping_shl(up as u32).wrapping_shr(down as u32) as i64;
    let is_in_word = (word.pattern(-1).wrapping_shl(up as u32) as i64) < 0;
    if is_in_word { word.result(bits, || Some(bits)).map(Value::Int) } else { None }
});

/// Defines the operand kind for a binary operator, such as `Plus<Local, Int>` for `i + 1`.
macro_rules! operation {
    ($name:ident: $op:ident $(| $alike:pat)?) => {
        pub struct $name<Left, Right>(Left, Right);

        impl<Left: Operand, Right: Operand> Operand for $name<Left, Right> {
            const ACCESS: Access = Pair::<Left, Right>::ACCESS;

            fn fits(node: &Expr) -> bool {
                matches!(&node.kind, Kind::Binary(BinaryOp::$op $(| $alike)?, _, pair) if Pair::<Left, Right>::fit(pair))
            }

            #[inline(always)]
            fn peek<M: Mode>(this: &Evaluator<M>, node: &Expr) -> Option<Value> {
                let (left, right) = Pair::<Left, Right>::peek(this, node)?;
                this.binary_fast_path(BinaryOp::$op, left, right)
            }

            #[inline(always)]
            fn unpack<M: Mode>(this: &Evaluator<M>, packed: i64) -> Option<Value> {
                let (left, right) = Pair::<Left, Right>::unpack(this, packed)?;
                this.binary_fast_path(BinaryOp::$op, left, right)
            }
        }
    };
}

operation!(Plus: Add | BinaryOp::AddNumbers);
operation!(Times: Multiply);
operation!(Minus: Subtract);
operation!(And: BitAnd);
operation!(Shl: ShiftLeft);
operation!(Shr: ShiftRight);

/// A local or a global. Unlike [`Simple`], it is read without a jump table.
pub struct Variable;

impl Operand for Variable {
    const ACCESS: Access = Access::PackedSlot;

    fn fits(node: &Expr) -> bool {
        Local::fits(node) || Global::fits(node)
    }

    #[inline(always)]
    fn unpack<M: Mode>(this: &Evaluator<M>, slot: i64) -> Option<Value> {
        if (slot as usize) < FIRST_GLOBAL { Local::unpack(this, slot) } else { Global::unpack(this, slot) }
    }
}

/// A literal, a variable, or a field of a local.
pub struct Simple;

impl Operand for Simple {
    fn fits(node: &Expr) -> bool {
        match &node.kind {
            Kind::Field(field) => Local::fits(&field.object),
            Kind::Member(member) => Local::fits(&member.object),
            Kind::Text(_) => true,
            _ => node.literal().is_some() || Variable::fits(node) || Captured::fits(node),
        }
    }

    #[inline(always)]
    fn peek<M: Mode>(this: &Evaluator<M>, node: &Expr) -> Option<Value> {
        match &node.kind {
            Kind::Local(..) => Local::peek(this, node),
            Kind::Global(_) => Global::peek(this, node),
            Kind::Captured(..) => Captured::peek(this, node),
            Kind::Field(_) => Field::<Local>::peek(this, node),
            Kind::Member(_) => TypedField::peek(this, node),
            Kind::Text(text) => Some(this.machine.literal(*text)),
            _ => node.literal().map(Value::from),
        }
    }
}

/// An element of a list, as in `xs[i]`.
pub struct Element<List, Index>(List, Index);

impl<List: Operand, Index: Operand> Operand for Element<List, Index> {
    const ACCESS: Access = Pair::<List, Index>::ACCESS;

    fn fits(node: &Expr) -> bool {
        matches!(&node.kind, Kind::Index(pair) if Pair::<List, Index>::fit(pair))
    }

    #[inline(always)]
    fn peek<M: Mode>(this: &Evaluator<M>, node: &Expr) -> Option<Value> {
        let (list, index) = match &node.kind {
            _ if Pair::<List, Index>::IS_PACKED => Pair::<List, Index>::unpack(this, node.specialisation().packed)?,
            Kind::Index(pair) => (List::peek(this, &pair[0])?, Index::peek(this, &pair[1])?),
            _ => return None,
        };
        this.item(list, index)
    }

    #[inline(always)]
    fn unpack<M: Mode>(this: &Evaluator<M>, packed: i64) -> Option<Value> {
        let (list, index) = Pair::<List, Index>::unpack(this, packed)?;
        this.item(list, index)
    }
}

/// A variable with a literal index, as in `x[3]`, which is an element of a list or a bit of an integer.
pub struct ElementOrBit;

impl Operand for ElementOrBit {
    fn fits(node: &Expr) -> bool {
        Element::<Variable, Int>::fits(node)
    }

    #[inline(always)]
    fn peek<M: Mode>(this: &Evaluator<M>, node: &Expr) -> Option<Value> {
        let (container, key) = Pair::<Variable, Int>::unpack(this, node.specialisation().packed)?;
        this.item(container, key).or_else(|| this.bit(container, key))
    }
}

/// A field of an object, as in `p.x`. Its slot comes from the node's inline cache or from a type checker.
pub struct Field<Object>(Object);

impl<Object: Operand> Field<Object> {
    #[inline(always)]
    pub fn address<M: Mode>(this: &Evaluator<M>, node: &Expr) -> Option<(Scope, u32)> {
        let scope_of = |object| if let Value::Object(scope) = Object::peek(this, object)? { Some(scope) } else { None };
        match &node.kind {
            Kind::Field(field) => {
                let object = scope_of(&field.object)?;
                Some((object, field.cache.slot_in(this.machine.memory.heap.scopes.peek_shape(object)?)?))
            }
            Kind::Member(member) => Some((scope_of(&member.object)?, member.slot)),
            _ => None,
        }
    }
}

impl<Object: Operand> Operand for Field<Object> {
    fn fits(node: &Expr) -> bool {
        matches!(&node.kind, Kind::Field(field) if Object::fits(&field.object))
            || matches!(&node.kind, Kind::Member(member) if Object::fits(&member.object))
    }

    #[inline(always)]
    fn peek<M: Mode>(this: &Evaluator<M>, node: &Expr) -> Option<Value> {
        let scopes = &this.machine.memory.heap.scopes;
        match &node.kind {
            Kind::Field(field) => match Object::peek(this, &field.object)? {
                Value::Object(object) => if_set(scopes.peek(object, field.cache.slot_in(scopes.peek_shape(object)?)?)?),
                other => this.peek_userdata(field, other),
            },
            _ => Self::address(this, node).and_then(|(object, slot)| if_set(scopes.peek(object, slot)?)),
        }
    }
}

/// Fields, elements and arithmetic to any depth, as in `a.rows[i + 1].cells`. Every node fits, and the
/// peek gives up when it meets a node of another kind.
pub struct Path;

impl Operand for Path {
    fn fits(_: &Expr) -> bool {
        true
    }

    #[inline(always)]
    fn peek<M: Mode>(this: &Evaluator<M>, node: &Expr) -> Option<Value> {
        if Local::fits(node) { Local::peek(this, node) } else { peek_path(this, node) }
    }
}

#[inline(never)]
fn peek_path<M: Mode>(this: &Evaluator<M>, node: &Expr) -> Option<Value> {
    match &node.kind {
        Kind::Index(pair) => match (Path::peek(this, &pair[0])?, Path::peek(this, &pair[1])?) {
            (Value::Map(map), key) => this.machine.map_get(map, Key::new(key)?),
            (list, index) => this.item(list, index),
        },
        Kind::Binary(op, _, pair) => {
            this.binary_fast_path(*op, Path::peek(this, &pair[0])?, Path::peek(this, &pair[1])?)
        }
        Kind::Field(_) | Kind::Member(_) => Field::<Path>::peek(this, node),
        _ if Simple::fits(node) => Simple::peek(this, node),
        _ => None,
    }
}
