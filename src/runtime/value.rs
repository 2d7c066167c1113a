//! The run-time value: a tag and a 64-bit payload.
//!
//! Every payload is a 64-bit integer, even that of a real. This lets Rust pass and return a value in two registers,
//! which the evaluator's speed depends on.

use super::handle::{BigId, Handle, ListId, MapId, PartialId, RangeId, Scope};
use super::string::StringRef;
use crate::arithmetic::Constant;
use crate::ids::FunctionId;

/// A value of any language. Rust's `==` compares bits and handles; a script's `==` is [`super::Machine::equal`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Int(i64),
    Real(Real),
    False,
    True,
    None,
    /// What a variable holds until its declaration has run. No expression has this value.
    Unset,
    Builtin(BuiltinId),
    /// An embedder's function, by its index in [`super::Library::hosted`].
    Hosted(BuiltinId),
    /// A standard module, by its index in [`super::Library::modules`].
    Module(BuiltinId),
    /// An arbitrary-precision integer that does not fit `Int`.
    Big(BigId),
    String(StringRef),
    List(ListId),
    Map(MapId),
    Range(RangeId),
    Object(Scope),
    Closure(Closure),
    Partial(PartialId),
    Userdata(UserdataId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Real(u64);

impl Real {
    #[inline(always)]
    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

/// An index into the language's library.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BuiltinId(pub u64);

/// A function and the scope that it captured. Creating a closure allocates nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Closure(u64);

impl Closure {
    #[inline(always)]
    pub fn new(function: FunctionId, scope: Scope) -> Self {
        Self(u64::from(function.0) << 32 | scope.index() as u64)
    }

    #[inline(always)]
    pub fn function(self) -> FunctionId {
        FunctionId((self.0 >> 32) as u32)
    }

    #[inline(always)]
    pub fn scope(self) -> Scope {
        Scope::at(self.0 as u32)
    }
}

/// A handle that also holds the value's type, so that [`Value::type_of`] needs no heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct UserdataId(u64);

impl UserdataId {
    const TYPES: [Type; 3] = [Type::Object, Type::Function, Type::Stream];

    pub(super) fn with_type(self, of: Type) -> Self {
        Self(self.0 | (Self::TYPES.iter().position(|&known| known == of).unwrap_or(0) as u64) << 32)
    }

    pub fn type_of(self) -> Type {
        Self::TYPES[(self.0 >> 32) as usize]
    }
}

impl Handle for UserdataId {
    fn at(index: u32) -> Self {
        Self(index.into())
    }

    #[inline(always)]
    fn index(self) -> usize {
        self.0 as u32 as usize
    }
}

/// The types that a user can tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    None,
    Bool,
    Integer,
    Real,
    String,
    List,
    Map,
    Range,
    Function,
    Object,
    Stream,
}

impl Value {
    #[inline(always)]
    pub fn real(value: f64) -> Value {
        Value::Real(Real(value.to_bits()))
    }

    #[inline(always)]
    pub fn bool(value: bool) -> Value {
        if value { Value::True } else { Value::False }
    }

    /// Whether a variable with this value may be one that the program has not defined itself.
    #[inline(always)]
    pub fn is_vacant(self) -> bool {
        matches!(self, Value::Unset | Value::Builtin(_) | Value::Hosted(_) | Value::Module(_))
    }

    pub fn type_of(self) -> Type {
        match self {
            Value::None | Value::Unset => Type::None,
            Value::False | Value::True => Type::Bool,
            Value::Int(_) | Value::Big(_) => Type::Integer,
            Value::Real(_) => Type::Real,
            Value::String(_) => Type::String,
            Value::List(_) => Type::List,
            Value::Map(_) => Type::Map,
            Value::Range(_) => Type::Range,
            Value::Closure(_) | Value::Builtin(_) | Value::Hosted(_) | Value::Partial(_) => Type::Function,
            Value::Object(_) | Value::Module(_) => Type::Object,
            Value::Userdata(id) => id.type_of(),
        }
    }

    #[inline(always)]
    pub fn constant(self) -> Option<Constant> {
        match self {
            Value::Int(value) => Some(Constant::Int(value)),
            Value::Real(value) => Some(Constant::Real(value.get())),
            Value::False => Some(Constant::Bool(false)),
            Value::True => Some(Constant::Bool(true)),
            Value::None => Some(Constant::None),
            _ => None,
        }
    }

    /// A number that identifies a container, or `None` for any other value.
    pub(super) fn identity(self) -> Option<u64> {
        match self {
            Value::List(list) => Some((list.index() as u64) << 3),
            Value::Map(map) => Some((map.index() as u64) << 3 | 1),
            Value::Object(scope) => Some((scope.index() as u64) << 3 | 2),
            Value::Range(range) => Some((range.index() as u64) << 3 | 3),
            Value::Partial(partial) => Some((partial.index() as u64) << 3 | 4),
            Value::Userdata(id) => Some((id.index() as u64) << 3 | 5),
            _ => None,
        }
    }
}

impl From<Constant> for Value {
    #[inline(always)]
    fn from(constant: Constant) -> Self {
        match constant {
            Constant::None => Value::None,
            Constant::Bool(value) => Value::bool(value),
            Constant::Int(value) => Value::Int(value),
            Constant::Real(value) => Value::real(value),
        }
    }
}
