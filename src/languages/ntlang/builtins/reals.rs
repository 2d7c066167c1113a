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
    Builtin::new("log", &["x", "base?"], "the logarithm to a base, which is `E` if left out", log)
        .using_argument_as(ArgumentUse::Number),
    Builtin::new("exp", &["x"], "e to the power x", |m, args| apply_unary(m, args, f64::exp)),
    Builtin::new("sin", &["x"], "the sine of an angle in radians", |m, args| apply_unary(m, args, f64::sin)),
    Builtin::new("cos", &["x"], "the cosine of an angle in radians", |m, args| apply_unary(m, args, f64::cos)),
    Builtin::new("tan", &["x"], "the tangent of an angle in radians", |m, args| apply_unary(m, args, f64::tan)),
    Builtin::new("asin", &["x"], "the angle in radians whose sine is x", |m, args| angle_of(m, args, f64::asin)),
    Builtin::new("acos", &["x"], "the angle in radians whose cosine is x", |m, args| angle_of(m, args, f64::acos)),
    Builtin::new("atan", &["x"], "the angle in radians whose tangent is x", |m, args| apply_unary(m, args, f64::atan)),
    Builtin::new("sinh", &["x"], "the hyperbolic sine", |m, args| apply_unary(m, args, f64::sinh)),
    Builtin::new("cosh", &["x"], "the hyperbolic cosine", |m, args| apply_unary(m, args, f64::cosh)),
    Builtin::new("tanh", &["x"], "the hyperbolic tangent", |m, args| apply_unary(m, args, f64::tanh)),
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

fn angle_of(m: &Machine, args: Args, function: fn(f64) -> f64) -> Outcome {
    match m.number_arg(args, 0)? {
        value if value.abs() > 1.0 => Err(bad_argument(m, args, "a sine or cosine is from -1 to 1")),
        value => Ok(Value::real(function(value))),
    }
}

fn log(m: &mut Machine, args: Args) -> Outcome {
    match args.has(1).then(|| m.number_arg(args, 1)).transpose()? {
        None => logarithm(m, args, f64::ln),
        // These two are exact on powers of the base, which a quotient is not.
        Some(2.0) => logarithm(m, args, f64::log2),
        Some(10.0) => logarithm(m, args, f64::log10),
        Some(base) if base > 0.0 && base != 1.0 => logarithm(m, args, |value| value.ln() / base.ln()),
        Some(_) => {
            Err(args.bad_value(1, "a base is above 0, and is not 1".to_owned(), m.this_is(m.arg(args, 1))).into())
        }
    }
}

fn logarithm(m: &Machine, args: Args, of: impl Fn(f64) -> f64) -> Outcome {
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
