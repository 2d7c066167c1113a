//! Kinds of operand and of target, as types. Code that is generic over them is compiled once for each.

use crate::ast::{BinaryOp, Expr, Kind};
use crate::eval::{Evaluator, Watch};
use crate::runtime::{Key, Scope, Value};

pub trait Operand {
    /// Whether it is read by [`Self::peek`], so that other operands need not be rooted meanwhile.
    const IS_PEEKED: bool = true;

    fn fits(node: &Expr) -> bool;

    /// The node's value, if it can be had with no effect, allocation or error.
    fn peek<W: Watch>(evaluator: &Evaluator<W>, node: &Expr) -> Option<Value>;
}

/// Evaluated by a call.
pub struct Any;

impl Operand for Any {
    const IS_PEEKED: bool = false;

    fn fits(_: &Expr) -> bool {
        true
    }

    #[inline(always)]
    fn peek<W: Watch>(_: &Evaluator<W>, _: &Expr) -> Option<Value> {
        None
    }
}

#[inline(always)]
fn if_set(value: Value) -> Option<Value> {
    (!matches!(value, Value::Unset)).then_some(value)
}

macro_rules! operand {
    ($(#[$doc:meta])* $name:ident: $kind:pat $(if $guard:expr)? => |$this:ident| $peek:expr) => {
        $(#[$doc])*
        pub struct $name;

        impl Operand for $name {
            #[allow(unused_variables)]
            fn fits(node: &Expr) -> bool {
                matches!(&node.kind, $kind $(if $guard)?)
            }

            #[inline(always)]
            fn peek<W: Watch>($this: &Evaluator<W>, node: &Expr) -> Option<Value> {
                if let $kind = &node.kind { $peek } else { None }
            }
        }
    };
}

operand!(Int: Kind::Int(value) => |_this| Some(Value::Int(*value)));
operand!(Real: Kind::Real(value) => |_this| Some(Value::real(*value)));
operand!(Local: Kind::Local(_, slot) => |this| this.machine.stack.get(this.base + *slot as usize).copied());
operand!(Global: Kind::Global(name) => |this| if_set(*this.machine.memory.globals.get(name.0 as usize)?));
operand!(Captured: Kind::Captured(_, address) => |this| {
    let scopes = &this.machine.memory.heap.scopes;
    if_set(scopes.peek(scopes.ancestor(this.machine.scope, address.hops), address.slot)?)
});

/// A local plus or minus a small integer, as many indices are. It gives up where the word would matter.
pub struct Offset;

impl Operand for Offset {
    fn fits(node: &Expr) -> bool {
        matches!(&node.kind, Kind::Binary(BinaryOp::Add | BinaryOp::AddNumbers | BinaryOp::Subtract, _, pair)
            if Local::fits(&pair[0]) && matches!(pair[1].kind, Kind::Int(step) if i32::try_from(step).is_ok()))
    }

    #[inline(always)]
    fn peek<W: Watch>(this: &Evaluator<W>, node: &Expr) -> Option<Value> {
        let Kind::Binary(op, _, pair) = &node.kind else { return None };
        let (Value::Int(local), Value::Int(step)) = (Local::peek(this, &pair[0])?, Int::peek(this, &pair[1])?) else {
            return None;
        };
        let sum = if *op == BinaryOp::Subtract { local.wrapping_sub(step) } else { local.wrapping_add(step) };
        this.machine.word.is_modest(sum).then_some(Value::Int(sum))
    }
}

macro_rules! operation {
    ($name:ident: $op:ident $(| $alike:pat)?) => {
        pub struct $name<Left, Right>(Left, Right);

        impl<Left: Operand, Right: Operand> Operand for $name<Left, Right> {
            fn fits(node: &Expr) -> bool {
                matches!(&node.kind, Kind::Binary(BinaryOp::$op $(| $alike)?, _, pair) if Left::fits(&pair[0]) && Right::fits(&pair[1]))
            }

            #[inline(always)]
            fn peek<W: Watch>(this: &Evaluator<W>, node: &Expr) -> Option<Value> {
                let Kind::Binary(_, _, pair) = &node.kind else { return None };
                this.at_a_glance(BinaryOp::$op, Left::peek(this, &pair[0])?, Right::peek(this, &pair[1])?)
            }
        }
    };
}

operation!(Plus: Add | BinaryOp::AddNumbers);
operation!(Times: Multiply);
operation!(Minus: Subtract);
operation!(Masked: BitAnd);
operation!(Raised: ShiftLeft);
operation!(Lowered: ShiftRight);

/// A local or a global. Unlike [`Near`], it takes no jump table.
pub struct Variable;

impl Operand for Variable {
    fn fits(node: &Expr) -> bool {
        Local::fits(node) || Global::fits(node)
    }

    #[inline(always)]
    fn peek<W: Watch>(this: &Evaluator<W>, node: &Expr) -> Option<Value> {
        if Local::fits(node) { Local::peek(this, node) } else { Global::peek(this, node) }
    }
}

/// A literal, a variable, or a field of a local.
pub struct Near;

impl Operand for Near {
    fn fits(node: &Expr) -> bool {
        match &node.kind {
            Kind::Field(field) => Local::fits(&field.object),
            Kind::Member(member) => Local::fits(&member.object),
            other => matches!(other, Kind::Text(_)) || node.literal().is_some() || node.symbol().is_some(),
        }
    }

    #[inline(always)]
    fn peek<W: Watch>(this: &Evaluator<W>, node: &Expr) -> Option<Value> {
        match &node.kind {
            Kind::Local(..) => Local::peek(this, node),
            Kind::Global(_) => Global::peek(this, node),
            Kind::Captured(..) => Captured::peek(this, node),
            Kind::Field(_) | Kind::Member(_) => Slot::<Local>::peek(this, node),
            Kind::Text(text) => Some(this.machine.literal(*text)),
            _ => node.literal().map(Value::from),
        }
    }
}

/// An item of a list.
pub struct Item<List, Index>(List, Index);

impl<List: Operand, Index: Operand> Operand for Item<List, Index> {
    fn fits(node: &Expr) -> bool {
        matches!(&node.kind, Kind::Index(pair) if List::fits(&pair[0]) && Index::fits(&pair[1]))
    }

    #[inline(always)]
    fn peek<W: Watch>(this: &Evaluator<W>, node: &Expr) -> Option<Value> {
        let Kind::Index(pair) = &node.kind else { return None };
        this.item(List::peek(this, &pair[0])?, Index::peek(this, &pair[1])?)
    }
}

/// `x[3]`, be it an item or a bit.
pub struct Numbered;

impl Operand for Numbered {
    fn fits(node: &Expr) -> bool {
        Item::<Variable, Int>::fits(node)
    }

    #[inline(always)]
    fn peek<W: Watch>(this: &Evaluator<W>, node: &Expr) -> Option<Value> {
        let Kind::Index(pair) = &node.kind else { return None };
        let (container, key) = (Variable::peek(this, &pair[0])?, Int::peek(this, &pair[1])?);
        this.item(container, key).or_else(|| this.bit(container, key))
    }
}

/// A field of an object, in the slot where it was last found.
pub struct Slot<Object>(Object);

impl<Object: Operand> Operand for Slot<Object> {
    fn fits(node: &Expr) -> bool {
        matches!(&node.kind, Kind::Field(field) if Object::fits(&field.object))
            || matches!(&node.kind, Kind::Member(member) if Object::fits(&member.object))
    }

    #[inline(always)]
    fn peek<W: Watch>(this: &Evaluator<W>, node: &Expr) -> Option<Value> {
        let (object, slot) = Self::find(this, node)?;
        if_set(this.machine.memory.heap.scopes.peek(object, slot)?)
    }
}

/// Fields, elements and arithmetic to any depth. It takes a call, and gives up at what it does not know.
pub struct Path;

impl Operand for Path {
    fn fits(_: &Expr) -> bool {
        true
    }

    #[inline(always)]
    fn peek<W: Watch>(this: &Evaluator<W>, node: &Expr) -> Option<Value> {
        Local::peek(this, node).or_else(|| follow(this, node))
    }
}

#[inline(never)]
fn follow<W: Watch>(this: &Evaluator<W>, node: &Expr) -> Option<Value> {
    match &node.kind {
        Kind::Index(pair) => match (Path::peek(this, &pair[0])?, Path::peek(this, &pair[1])?) {
            (Value::Map(map), key) => this.machine.map_get(map, Key::new(key)?),
            (list, index) => this.item(list, index),
        },
        Kind::Binary(op, _, pair) => this.at_a_glance(*op, Path::peek(this, &pair[0])?, Path::peek(this, &pair[1])?),
        Kind::Field(_) | Kind::Member(_) => Slot::<Path>::peek(this, node),
        _ => Near::peek(this, node),
    }
}

/// What can be assigned, and stays where it is while the value is evaluated.
pub trait Target: Operand {
    type Spot: Copy;

    fn find<W: Watch>(evaluator: &Evaluator<W>, node: &Expr) -> Option<Self::Spot>;

    fn at<'e, W: Watch>(evaluator: &'e mut Evaluator<W>, spot: Self::Spot) -> &'e mut Value;

    /// The object that has to be rooted meanwhile.
    #[inline(always)]
    fn owner(_: Self::Spot) -> Option<Scope> {
        None
    }
}

impl Target for Local {
    type Spot = usize;

    #[inline(always)]
    fn find<W: Watch>(this: &Evaluator<W>, node: &Expr) -> Option<usize> {
        if let Kind::Local(_, slot) = node.kind { Some(this.base + slot as usize) } else { None }
    }

    #[inline(always)]
    fn at<'e, W: Watch>(this: &'e mut Evaluator<W>, spot: usize) -> &'e mut Value {
        &mut this.machine.stack[spot]
    }
}

impl Target for Global {
    type Spot = usize;

    #[inline(always)]
    fn find<W: Watch>(_: &Evaluator<W>, node: &Expr) -> Option<usize> {
        if let Kind::Global(name) = node.kind { Some(name.0 as usize) } else { None }
    }

    #[inline(always)]
    fn at<'e, W: Watch>(this: &'e mut Evaluator<W>, spot: usize) -> &'e mut Value {
        &mut this.machine.memory.globals[spot]
    }
}

impl Target for Captured {
    type Spot = (Scope, u32);

    #[inline(always)]
    fn find<W: Watch>(this: &Evaluator<W>, node: &Expr) -> Option<Self::Spot> {
        let Kind::Captured(_, address) = node.kind else { return None };
        Some((this.machine.memory.heap.scopes.ancestor(this.machine.scope, address.hops), address.slot))
    }

    #[inline(always)]
    fn at<'e, W: Watch>(this: &'e mut Evaluator<W>, (scope, slot): Self::Spot) -> &'e mut Value {
        this.machine.memory.heap.scopes.slot(scope, slot)
    }
}

impl<Object: Operand> Target for Slot<Object> {
    type Spot = (Scope, u32);

    #[inline(always)]
    fn find<W: Watch>(this: &Evaluator<W>, node: &Expr) -> Option<Self::Spot> {
        let scope_of = |object| if let Value::Object(scope) = Object::peek(this, object)? { Some(scope) } else { None };
        match &node.kind {
            Kind::Field(field) => {
                let (object, (shape, slot)) = (scope_of(&field.object)?, field.cache.get());
                this.machine.memory.heap.scopes.has_shape(object, shape).then_some((object, slot))
            }
            Kind::Member(member) => Some((scope_of(&member.object)?, member.slot)),
            _ => None,
        }
    }

    #[inline(always)]
    fn at<'e, W: Watch>(this: &'e mut Evaluator<W>, spot: Self::Spot) -> &'e mut Value {
        Captured::at(this, spot)
    }

    #[inline(always)]
    fn owner((object, _): Self::Spot) -> Option<Scope> {
        Some(object)
    }
}
