//! Decimal rounding of reals, where the standard library's choice differs from Python's and Java's.

use dashu_int::UBig;

/// Corrects the last digit of `shortest`, which is Rust's shortest text for `value` in any notation.
///
/// When two texts of that length read back as `value` and are equally near it, Rust takes the larger. Python and Java
/// take the one whose last digit is even: 2^-25 is exactly 2.98023223876953125e-8, which they end in `312`.
pub fn with_even_tie(value: f64, mut shortest: String) -> String {
    // Fifteen digits tell any two reals apart, so a tie has more. It is also an exact decimal of 18 digits at most.
    let may_be_tie = shortest.len() > 16 && (value * f64::from(1 << 25)).fract() == 0.0;
    if !may_be_tie {
        return shortest;
    }
    let mantissa_length = |text: &str| text.find(['e', 'E']).unwrap_or(text.len());
    let scientific = format!("{:e}", value.abs());
    let places = mantissa_length(&scientific).saturating_sub("0.".len());
    // A stated precision rounds a tie to even.
    let even = format!("{:.places$e}", value.abs());
    if even.parse() == Ok(value.abs())
        && let Some(last) = shortest[..mantissa_length(&shortest)].rfind(|digit| matches!(digit, '1'..='9'))
    {
        let end = mantissa_length(&even);
        shortest.replace_range(last..=last, &even[end - 1..end]);
    }
    shortest
}

/// The real that is nearest to `value` rounded to so many decimal places. A half goes away from zero.
pub fn round_to_places(value: f64, places: usize) -> f64 {
    let size = value.abs();
    // Formatting rounds exactly, but sends a half to the even digit. A half is an odd multiple of 2^-(places + 1).
    let is_half = (size * 2_f64.powi(places as i32 + 1)) % 2.0 == 1.0;
    let rounded = if is_half {
        let exact_digits: UBig = format!("{size:.0$}", places + 1).replace('.', "").parse().unwrap_or_default();
        format!("{}e-{places}", (exact_digits + 5_u8) / 10_u8)
    } else {
        format!("{size:.places$}")
    };
    rounded.parse().unwrap_or(size).copysign(value)
}
