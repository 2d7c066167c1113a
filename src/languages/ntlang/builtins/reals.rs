//! Built-ins whose results are reals.

use dashu_int::IBig;

use super::numbers::bad_argument;
use crate::arithmetic::size_in_bits;
use crate::runtime::{Args, ArgumentUse, Builtin, Machine, Outcome, StaticType, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("sqrt", &["x"], "the square root, as a real", sqrt)
        .returning(StaticType::Real)
        .using_argument_as(ArgumentUse::Number)
        .with_unary_fast_path(|_, value| match value {
            Value::Real(real) if real.get() >= 0.0 => Some(Value::real(real.get().sqrt())),
            _ => None,
        }),
    Builtin::new("log2", &["x"], "the logarithm to base 2, as a real", |m, args| logarithm(m, args, f64::log2))
        .using_argument_as(ArgumentUse::Number),
    Builtin::new("log10", &["x"], "the logarithm to base 10", |m, args| logarithm(m, args, f64::log10))
        .using_argument_as(ArgumentUse::Number),
    Builtin::new("ln", &["x"], "the natural logarithm", |m, args| logarithm(m, args, f64::ln))
        .using_argument_as(ArgumentUse::Number),
    Builtin::new("exp", &["x"], "e to the power x", |m, args| apply_unary(m, args, f64::exp)),
    Builtin::new("sin", &["x"], "the sine of an angle in radians", |m, args| apply_unary(m, args, f64::sin)),
    Builtin::new("cos", &["x"], "the cosine of an angle in radians", |m, args| apply_unary(m, args, f64::cos)),
    Builtin::new("tan", &["x"], "the tangent of an angle in radians", |m, args| apply_unary(m, args, f64::tan)),
    Builtin::new("atan2", &["y", "x"], "the angle of the point (x, y), from -PI to PI", |m, args| {
        Ok(Value::real(m.number_arg(args, 0)?.atan2(m.number_arg(args, 1)?)))
    }),
];

fn apply_unary(m: &Machine, args: Args, function: fn(f64) -> f64) -> Outcome {
    m.number_arg(args, 0).map(function).map(Value::real)
}

fn sqrt(m: &mut Machine, args: Args) -> Outcome {
    match m.number_arg(args, 0)? {
        value if value < 0.0 => Err(bad_argument(m, args, "a negative number has no square root")),
        value => Ok(Value::real(value.sqrt())),
    }
}

fn logarithm(m: &Machine, args: Args, of: fn(f64) -> f64) -> Outcome {
    // An arbitrary-precision integer can be too large for a real, and still have a logarithm.
    if let Value::Big(_) = m.arg(args, 0)
        && let number = m.exact_arg(args, 0)?
        && *number > IBig::ZERO
        && size_in_bits(&number) > 1000
    {
        let dropped = size_in_bits(&number) - 64;
        return Ok(Value::real(of((&*number >> dropped).to_f64().value()) + dropped as f64 * of(2.0)));
    }
    match m.number_arg(args, 0)? {
        value if value <= 0.0 => Err(bad_argument(m, args, "only a number above zero has a logarithm")),
        value => Ok(Value::real(of(value))),
    }
}
