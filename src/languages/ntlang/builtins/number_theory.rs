//! Built-ins on divisors, roots and modular powers. They compute exactly, whatever the integer type.

use dashu_int::ops::{BitTest, ExtendedGcd, Gcd, RemEuclid, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::numbers::bad_argument;
use crate::runtime::{Args, Builtin, Machine, Outcome, StaticType};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("gcd", &["a", "b"], "the greatest common divisor", |m, args| {
        let [a, b] = sizes(m, args)?;
        m.new_integer(gcd(&a, &b).into())
    })
    .returning(StaticType::Integer),
    Builtin::new("lcm", &["a", "b"], "the least common multiple", |m, args| {
        let [a, b] = sizes(m, args)?;
        m.new_integer((&a / gcd(&a, &b).max(UBig::ONE) * b).into())
    })
    .returning(StaticType::Integer),
    Builtin::new("isqrt", &["x"], "the square root of an integer, rounded down", isqrt).returning(StaticType::Integer),
    Builtin::new(
        "pow_mod",
        &["base", "exponent", "modulus"],
        "a power modulo a positive number, with no overflow on the way; an exponent of -1 gives the inverse",
        pow_mod,
    )
    .returning(StaticType::Integer),
];

fn sizes(m: &Machine, args: Args) -> Outcome<[UBig; 2]> {
    Ok([(&*m.exact_arg(args, 0)?).unsigned_abs(), (&*m.exact_arg(args, 1)?).unsigned_abs()])
}

/// The library's own function refuses two zeros.
fn gcd(a: &UBig, b: &UBig) -> UBig {
    if a.is_zero() { b.clone() } else { a.gcd(b) }
}

fn isqrt(m: &mut Machine, args: Args) -> Outcome {
    let number = UBig::try_from(m.exact_arg(args, 0)?.into_owned());
    let number = number.map_err(|_| bad_argument(m, args, "a negative number has no square root"))?;
    m.new_integer(number.sqrt().into())
}

fn pow_mod(m: &mut Machine, args: Args) -> Outcome {
    m.int_arg_in(args, 2, 1..=i64::MAX)?;
    let (exponent, modulus) = (m.exact_arg(args, 1)?, m.exact_arg(args, 2)?);
    let mut base = IBig::from((&*m.exact_arg(args, 0)?).rem_euclid(&*modulus));
    if *exponent < IBig::ZERO {
        let (divisor, inverse, _) = (&base).gcd_ext(&*modulus);
        if divisor != UBig::ONE {
            return Err(bad_argument(m, args, "this has no inverse, since it shares a factor with the modulus"));
        }
        base = inverse.rem_euclid(&*modulus).into();
    }
    let exponent = (&*exponent).unsigned_abs();
    let mut result = IBig::ONE % &*modulus;
    for bit in (0..exponent.bit_len()).rev() {
        m.poll()?;
        result = &result * &result % &*modulus;
        if exponent.bit(bit) {
            result = result * &base % &*modulus;
        }
    }
    m.new_integer(result)
}
