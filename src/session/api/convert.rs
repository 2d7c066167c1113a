//! Conversions between Rust's types and [`Value`].

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};

use super::value::Value;

/// A Rust type that a script's value can become. Implement it to take your own types as arguments.
pub trait FromValue: Sized {
    /// # Errors
    /// If the value is of another kind, or does not fit.
    fn from_value(value: Value) -> Result<Self, Mismatch>;

    /// Whether this type prefers to receive a list of bytes as [`Value::Bytes`].
    #[doc(hidden)]
    const TAKES_BYTES: bool = false;

    #[doc(hidden)]
    fn from_bytes(bytes: Vec<u8>) -> Result<Vec<Self>, Mismatch> {
        bytes.into_iter().map(|byte| Self::from_value(Value::Integer(byte.into()))).collect()
    }
}

/// A Rust type that can be given to a script.
pub trait IntoValue: Sized {
    /// Converts the value. Whether an integer fits the script's integer type is checked later.
    fn into_value(self) -> Value;

    #[doc(hidden)]
    fn list_of(items: Vec<Self>) -> Value {
        Value::List(items.into_iter().map(Self::into_value).collect())
    }
}

/// The arguments of a call into a script: a tuple of up to eight [`IntoValue`]s, or a `Vec<Value>`.
pub trait Arguments {
    /// Passes each argument to `take`, in order.
    fn for_each(self, take: impl FnMut(Value));
}

/// Why a value cannot become a Rust type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    pub(super) wanted: String,
}

impl Mismatch {
    /// `wanted` completes "this needs ...", as in "an even integer".
    pub fn new(wanted: impl Into<String>) -> Self {
        Self { wanted: wanted.into() }
    }

    fn inside(self, container: &str) -> Self {
        Self::new(format!("{container} {}", self.wanted))
    }
}

impl FromValue for Value {
    fn from_value(value: Value) -> Result<Self, Mismatch> {
        Ok(value)
    }
}

/// Accepts any value, for a caller that ignores the result.
impl FromValue for () {
    fn from_value(_: Value) -> Result<Self, Mismatch> {
        Ok(())
    }
}

impl FromValue for bool {
    fn from_value(value: Value) -> Result<Self, Mismatch> {
        if let Value::Bool(truth) = value { Ok(truth) } else { Err(Mismatch::new("a bool")) }
    }
}

impl FromValue for String {
    fn from_value(value: Value) -> Result<Self, Mismatch> {
        if let Value::String(text) = value { Ok(text) } else { Err(Mismatch::new("a string")) }
    }
}

/// An integer becomes the nearest real.
impl FromValue for f64 {
    fn from_value(value: Value) -> Result<Self, Mismatch> {
        let real = match value {
            Value::Real(real) => Some(real),
            Value::Integer(number) => Some(number as f64),
            Value::BigInteger(digits) => digits.parse().ok().filter(|real: &f64| real.is_finite()),
            _ => None,
        };
        real.ok_or_else(|| Mismatch::new("a number"))
    }
}

impl FromValue for f32 {
    fn from_value(value: Value) -> Result<Self, Mismatch> {
        let real = f64::from_value(value)?;
        Some(real as f32)
            .filter(|narrow| narrow.is_finite() == real.is_finite())
            .ok_or_else(|| Mismatch::new("a number that fits 32 bits"))
    }
}

/// `none` is `None`.
impl<T: FromValue> FromValue for Option<T> {
    const TAKES_BYTES: bool = T::TAKES_BYTES;

    fn from_value(value: Value) -> Result<Self, Mismatch> {
        if value == Value::None {
            Ok(None)
        } else {
            T::from_value(value).map(Some).map_err(|error| error.inside("`none` or"))
        }
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    const TAKES_BYTES: bool = size_of::<T>() == 1;

    fn from_value(value: Value) -> Result<Self, Mismatch> {
        let items = match value {
            Value::List(items) => items.into_iter().map(T::from_value).collect(),
            Value::Bytes(bytes) => T::from_bytes(bytes),
            _ => return Err(Mismatch::new("a list")),
        };
        items.map_err(|error| error.inside("a list in which each item is"))
    }
}

fn entries<K: FromValue, V: FromValue, Map: FromIterator<(K, V)>>(value: Value) -> Result<Map, Mismatch> {
    let Value::Map(entries) = value else { return Err(Mismatch::new("a map")) };
    let entry = |(key, value)| {
        let key = K::from_value(key).map_err(|error| error.inside("a map in which each key is"))?;
        Ok((key, V::from_value(value).map_err(|error| error.inside("a map in which each value is"))?))
    };
    entries.into_iter().map(entry).collect()
}

impl<K: FromValue + Ord, V: FromValue> FromValue for BTreeMap<K, V> {
    fn from_value(value: Value) -> Result<Self, Mismatch> {
        entries(value)
    }
}

impl<K: FromValue + Hash + Eq, V: FromValue, S: BuildHasher + Default> FromValue for HashMap<K, V, S> {
    fn from_value(value: Value) -> Result<Self, Mismatch> {
        entries(value)
    }
}

macro_rules! into_value {
    ($($([$($generics:tt)*])? $type:ty: $this:pat => $value:expr,)*) => {$(
        impl$(<$($generics)*>)? IntoValue for $type {
            fn into_value(self) -> Value {
                let $this = self;
                $value
            }
        }
    )*};
}

into_value! {
    Value: value => value,
    (): () => Value::None,
    bool: truth => Value::Bool(truth),
    f32: real => Value::Real(real.into()),
    f64: real => Value::Real(real),
    String: text => Value::String(text),
    &str: text => Value::String(text.to_owned()),
}

impl<T: IntoValue> IntoValue for Option<T> {
    fn into_value(self) -> Value {
        self.map_or(Value::None, T::into_value)
    }
}

impl<T: IntoValue> IntoValue for Vec<T> {
    fn into_value(self) -> Value {
        T::list_of(self)
    }
}

impl<T: IntoValue + Clone> IntoValue for &[T] {
    fn into_value(self) -> Value {
        T::list_of(self.to_vec())
    }
}

impl<T: IntoValue, const N: usize> IntoValue for [T; N] {
    fn into_value(self) -> Value {
        T::list_of(self.into())
    }
}

impl<K: IntoValue, V: IntoValue> IntoValue for BTreeMap<K, V> {
    fn into_value(self) -> Value {
        Value::Map(self.into_iter().map(|(key, value)| (key.into_value(), value.into_value())).collect())
    }
}

impl<K: IntoValue, V: IntoValue, S> IntoValue for HashMap<K, V, S> {
    fn into_value(self) -> Value {
        Value::Map(self.into_iter().map(|(key, value)| (key.into_value(), value.into_value())).collect())
    }
}

macro_rules! integers {
    ($($type:ident $({ $from_bytes:item $list_of:item })?)*) => {$(
        impl FromValue for $type {
            #[inline]
            fn from_value(value: Value) -> Result<Self, Mismatch> {
                let number = match value {
                    Value::Integer(number) => Self::try_from(number).ok(),
                    Value::BigInteger(digits) => digits.parse().ok(),
                    _ => return Err(Mismatch::new("an integer")),
                };
                number.ok_or_else(|| Mismatch::new(format!("an integer from {} to {}", Self::MIN, Self::MAX)))
            }

            $($from_bytes)?
        }

        impl IntoValue for $type {
            #[inline]
            fn into_value(self) -> Value {
                i64::try_from(self).map_or_else(|_| Value::BigInteger(self.to_string()), Value::Integer)
            }

            $($list_of)?
        }
    )*};
}

integers! {
    i8 i16 i32 i64 i128 isize u16 u32 u64 u128 usize
    u8 {
        fn from_bytes(bytes: Vec<u8>) -> Result<Vec<u8>, Mismatch> { Ok(bytes) }
        fn list_of(bytes: Vec<u8>) -> Value { Value::Bytes(bytes) }
    }
}

impl Arguments for Vec<Value> {
    fn for_each(self, take: impl FnMut(Value)) {
        self.into_iter().for_each(take);
    }
}

impl Arguments for () {
    fn for_each(self, _: impl FnMut(Value)) {}
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: IntoValue, $($rest: IntoValue),*> Arguments for ($first, $($rest),*) {
            #[expect(non_snake_case, reason = "each part goes by the name of its type")]
            fn for_each(self, mut take: impl FnMut(Value)) {
                let ($first, $($rest),*) = self;
                take($first.into_value());
                $(take($rest.into_value());)*
            }
        }

        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H);
