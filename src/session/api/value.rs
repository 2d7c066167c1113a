//! Values, as a Rust program sees them.

/// A value that has been copied out of an interpreter, or is to be copied in.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// NTLang's `none`, Cell's `None`, or the end of a MiniJava program.
    None,
    /// `true` or `false`.
    Bool(bool),
    /// An integer that an `i64` can hold.
    Integer(i64),
    /// An integer that an `i64` cannot hold, from the integer type `u64` or `big`, in decimal digits.
    BigInteger(String),
    /// A real, or one of Cell's numbers.
    Real(f64),
    /// A string.
    String(String),
    /// A range, function or object, as the language prints it. From `run`, a list or a map too.
    Other(String),
    /// The program called `exit` with this status, and has no value.
    Exited(u8),
    /// A list. [`run`](crate::Interpreter::run) returns a list as `Other` instead.
    List(Vec<Value>),
    /// A list of integers from 0 to 255, on its way to a script. It comes back as a `List`, or as a `Vec<u8>`.
    Bytes(Vec<u8>),
    /// A map's keys and values, in its order. `run` returns a map as `Other` instead.
    Map(Vec<(Value, Value)>),
}
