//! The IEEE 754 encodings of 16, 32 and 64 bits.

#[derive(Clone, Copy)]
pub enum Float {
    Half,
    Single,
    Double,
}

const HALF_FRACTION_BITS: i32 = 10;
/// The exponent of the smallest normal half-precision float.
const HALF_MIN_EXPONENT: i32 = -14;
const HALF_INFINITY: u64 = 0x7C00;
const HALF_NAN: u64 = 0x7E00;

impl Float {
    pub fn of_width(bits: u32) -> Option<Self> {
        match bits {
            16 => Some(Self::Half),
            32 => Some(Self::Single),
            64 => Some(Self::Double),
            _ => None,
        }
    }

    /// The bits of the nearest float. Ties round to even.
    pub fn encode(self, real: f64) -> u64 {
        match self {
            Self::Double => real.to_bits(),
            Self::Single => (real as f32).to_bits().into(),
            Self::Half if real.is_nan() => HALF_NAN,
            Self::Half => {
                let power = ((real.abs().to_bits() >> 52) as i32 - 1023).clamp(HALF_MIN_EXPONENT, 16);
                // The leading 1 of a normal number carries into the exponent.
                let units = (real.abs() * 2_f64.powi(HALF_FRACTION_BITS - power)).round_ties_even() as u32;
                let size = (((power - HALF_MIN_EXPONENT) as u64) << HALF_FRACTION_BITS) + u64::from(units);
                u64::from(real.is_sign_negative()) << 15 | size.min(HALF_INFINITY)
            }
        }
    }

    pub fn decode(self, bits: u64) -> f64 {
        match self {
            Self::Double => f64::from_bits(bits),
            Self::Single => f32::from_bits(bits as u32).into(),
            Self::Half => {
                let exponent = (bits >> HALF_FRACTION_BITS & 31) as i32;
                let fraction = (bits & 0x3FF) as f64;
                let size = match exponent {
                    31 if fraction == 0.0 => f64::INFINITY,
                    31 => f64::NAN,
                    0 => fraction * 2_f64.powi(HALF_MIN_EXPONENT - HALF_FRACTION_BITS),
                    _ => (1024.0 + fraction) * 2_f64.powi(exponent - 1 + HALF_MIN_EXPONENT - HALF_FRACTION_BITS),
                };
                if bits >> 15 & 1 == 1 { -size } else { size }
            }
        }
    }

    /// Formats the float that `bits` encode. `None` for zero and subnormals, since any small integer's bits are one.
    pub fn describe(self, bits: u64) -> Option<String> {
        let real = self.decode(bits);
        let (least_normal, text) = match self {
            Self::Half => (2_f64.powi(HALF_MIN_EXPONENT), format!("{:?}", real as f32)),
            Self::Single => (f32::MIN_POSITIVE.into(), format!("{:?}", real as f32)),
            Self::Double => (f64::MIN_POSITIVE, format!("{real:?}")),
        };
        (real.is_nan() || real.abs() >= least_normal).then(|| text.to_lowercase())
    }
}
