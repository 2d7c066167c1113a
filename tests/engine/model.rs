//! Differential tests: random integer expressions, in every integer type, against a simple model that uses a
//! different big-integer crate.

use num_bigint::{BigInt, Sign};
use proptest::prelude::*;
use proptest::sample::select;

use super::{MODES, evaluate, seeded};
use crate::Options;

/// Each binary operator and its precedence, where 0 is the loosest.
const BINARY: [(&str, u8); 12] = [
    ("|", 0),
    ("^", 1),
    ("&", 2),
    ("<<", 3),
    (">>", 3),
    (">-", 3),
    ("+", 4),
    ("-", 4),
    ("*", 5),
    ("/", 5),
    ("%", 5),
    ("**", 7),
];
const PREFIX_TIER: u8 = 6;

/// The calls to test. `a` and `b` are operands, and `w` is a width.
const FORMS: &str =
    "int(a<b) int(a<=b) int(a>b) int(a>=b) int(a==b) int(a!=b) int(ult(a,b)) udiv(a,b) urem(a,b) min(a,b) max(a,b)
    abs(a) popcount(a) clz(a) ctz(a) bswap(a) bitrev(a) rotl(a,b) rotr(a,b) popcount(a,w) clz(a,w) ctz(a,w) bswap(a,w)
    bitrev(a,w) rotl(a,b,w) rotr(a,b,w) sext(a,w) zext(a,w) a[w-1:0] u8(a) i16(a) u32(a) u64(a) i64(a) i128(a)";

/// Contexts for the expression. Top-level code, globals, locals and captured variables each use different handlers.
const WRAPPERS: [&str; 4] =
    ["VARIABLES VALUE", "VARIABLES fn() { VALUE }()", "fn() { VARIABLES VALUE }()", "{ VARIABLES fn() { VALUE }() }"];

#[derive(Clone, Copy, Debug)]
enum IntegerType {
    Signed(u32),
    Unsigned(u32),
    Big,
}

#[derive(Clone, Debug)]
enum Term {
    /// The value `(2^power - below) ^ noise`. With no `power`, the exponent is the type's width minus `under_word`.
    Literal {
        power: Option<u32>,
        under_word: u32,
        below: i8,
        noise: u64,
        radix: u32,
        via_variable: bool,
    },
    Prefix(char, Box<Term>),
    Binary(&'static str, u8, Box<Term>, Box<Term>),
    Form(&'static str, Box<[Term; 2]>, u32),
}

/// A value, or the code of the expected error.
type Outcome = Result<BigInt, &'static str>;

fn power_of_two(power: u32) -> BigInt {
    BigInt::from(1) << power
}

fn modulo(value: &BigInt, modulus: &BigInt) -> BigInt {
    (value % modulus + modulus) % modulus
}

fn as_unsigned(value: &BigInt, bits: u32) -> BigInt {
    modulo(value, &power_of_two(bits))
}

fn as_signed(value: &BigInt, bits: u32) -> BigInt {
    as_unsigned(&(value + power_of_two(bits - 1)), bits) - power_of_two(bits - 1)
}

impl IntegerType {
    fn bits(self) -> Option<u32> {
        if let IntegerType::Signed(bits) | IntegerType::Unsigned(bits) = self { Some(bits) } else { None }
    }

    fn name(self) -> String {
        match self {
            IntegerType::Signed(bits) => format!("i{bits}"),
            IntegerType::Unsigned(bits) => format!("u{bits}"),
            IntegerType::Big => "big".to_owned(),
        }
    }

    fn wrap(self, value: BigInt) -> BigInt {
        match self {
            IntegerType::Signed(bits) => as_signed(&value, bits),
            IntegerType::Unsigned(bits) => as_unsigned(&value, bits),
            IntegerType::Big => value,
        }
    }

    fn unsigned(self, value: &BigInt) -> Outcome {
        self.bits()
            .map(|bits| as_unsigned(value, bits))
            .or((value.sign() != Sign::Minus).then(|| value.clone()))
            .ok_or("E0312")
    }

    fn operate(self, op: &str, a: BigInt, b: BigInt) -> Outcome {
        let count = u32::try_from(&b).unwrap_or(u32::MAX).min(self.bits().unwrap_or(2 << 20));
        Ok(match (op, self.bits()) {
            ("/" | "%", _) if b == BigInt::ZERO => return Err("E0305"),
            ("<<" | ">>" | ">-", _) if b < BigInt::ZERO => return Err("E0306"),
            ("**", _) if b < BigInt::ZERO => return Err("E0312"),
            ("<<" | "**", None) if count > 200 || a.bits() > 2000 => return Err("too large to model"),
            ("+", _) => a + b,
            ("-", _) => a - b,
            ("*", _) => a * b,
            ("/", _) => a / b,
            ("%", _) => a % b,
            ("&", _) => a & b,
            ("^", _) => a ^ b,
            ("|", _) => a | b,
            ("<<", _) => a << count,
            (">>", Some(bits)) => as_unsigned(&a, bits) >> count,
            (">-", Some(bits)) => as_signed(&a, bits) >> count,
            (">>" | ">-", None) => a >> count,
            (_, Some(bits)) => a.modpow(&b, &power_of_two(bits)),
            (_, None) => a.pow(count),
        })
    }

    /// Models a bit-manipulation built-in on a string of binary digits.
    fn on_digits(self, name: &str, a: BigInt, b: BigInt, width: Option<u32>) -> Outcome {
        let width = match (width.or(self.bits()), name) {
            (Some(width), _) => width,
            (None, "popcount") if a >= BigInt::ZERO => a.bits() as u32 + 1,
            (None, "ctz") if a != BigInt::ZERO => a.bits() as u32 + 1,
            (None, _) => return Err("E0308"),
        };
        let mut digits = format!("{:01$b}", as_unsigned(&a, width), width as usize).into_bytes();
        let count = self.bits().map_or(b.clone(), |bits| as_signed(&b, bits));
        let rotation = usize::try_from(modulo(&count, &width.into())).unwrap();
        match name {
            "popcount" => return Ok(digits.iter().filter(|&&digit| digit == b'1').count().into()),
            "clz" => return Ok(digits.iter().take_while(|&&digit| digit == b'0').count().into()),
            "ctz" => return Ok(digits.iter().rev().take_while(|&&digit| digit == b'0').count().into()),
            "bswap" if width % 8 != 0 => return Err("E0308"),
            "bswap" => digits = digits.chunks(8).rev().flatten().copied().collect(),
            "bitrev" => digits.reverse(),
            "rotl" => digits.rotate_left(rotation),
            _ => digits.rotate_right(rotation),
        }
        Ok(BigInt::parse_bytes(&digits, 2).unwrap())
    }

    fn apply(self, form: &str, a: BigInt, b: BigInt, width: u32) -> Outcome {
        let (name, inside) = form.split_once(['(', '[']).unwrap();
        Ok(match (name, inside.trim_end_matches(')')) {
            ("int", "a<b") => (a < b).into(),
            ("int", "a<=b") => (a <= b).into(),
            ("int", "a>b") => (a > b).into(),
            ("int", "a>=b") => (a >= b).into(),
            ("int", "a==b") => (a == b).into(),
            ("int", "a!=b") => (a != b).into(),
            ("int", _) => (self.unsigned(&a)? < self.unsigned(&b)?).into(),
            ("udiv", _) => IntegerType::Big.operate("/", self.unsigned(&a)?, self.unsigned(&b)?)?,
            ("urem", _) => IntegerType::Big.operate("%", self.unsigned(&a)?, self.unsigned(&b)?)?,
            ("min", _) => a.min(b),
            ("max", _) => a.max(b),
            ("abs", _) => a.clone().max(-a),
            ("sext", _) => as_signed(&a, width),
            ("zext" | "a", _) => as_unsigned(&a, width),
            _ if let Ok(bits) = name[1..].parse() => {
                let cut = if name.starts_with('u') { as_unsigned(&a, bits) } else { as_signed(&a, bits) };
                Some(cut.clone()).filter(|_| self.wrap(cut.clone()) == cut).ok_or("E0312")?
            }
            (_, inside) => self.on_digits(name, a, b, inside.ends_with('w').then_some(width))?,
        })
    }

    fn width(self, wanted: u32) -> u32 {
        (wanted - 1) % self.bits().unwrap_or(u32::MAX) + 1
    }
}

fn terms() -> impl Strategy<Value = Term> {
    let power = prop_oneof![3 => (0..4_u32).prop_map(Some), 3 => select(vec![5, 6, 31, 32, 63, 63, 64, 64, 128]).prop_map(Some), 3 => Just(None)];
    let literal = (
        power,
        0..2_u32,
        -1..2_i8,
        prop_oneof![4 => Just(0), 1 => any::<u64>()],
        select(vec![2, 8, 10, 16]),
        any::<bool>(),
    );
    let literal = literal.prop_map(|(power, under_word, below, noise, radix, via_variable)| Term::Literal {
        power,
        under_word,
        below,
        noise,
        radix,
        via_variable,
    });
    literal.prop_recursive(3, 8, 2, |inner| {
        let (forms, widths) = (select(Vec::from_iter(FORMS.split_whitespace())), select(vec![1, 7, 8, 16, 32, 63, 64, 65, 128]));
        prop_oneof![
            2 => (select(vec!['-', '~']), inner.clone()).prop_map(|(op, operand)| Term::Prefix(op, operand.into())),
            4 => (select(&BINARY[..]), inner.clone(), inner.clone()).prop_map(|((op, tier), a, b)| Term::Binary(op, tier, a.into(), b.into())),
            4 => (forms, [inner.clone(), inner], widths).prop_map(|(form, operands, width)| Term::Form(form, operands.into(), width)),
        ]
    })
}

impl Term {
    /// The term as source, with only the parentheses that precedence needs. Variables prevent constant folding.
    fn source(&self, word: IntegerType, loosest: u8, variables: &mut Vec<String>) -> String {
        let (tier, text) = match self {
            Term::Literal { radix, via_variable, .. } => {
                let value = word.unsigned(&self.value(word).unwrap()).unwrap();
                let text = match radix {
                    2 => format!("{value:#b}"),
                    8 => format!("{value:#o}"),
                    10 => format!("{value}"),
                    _ => format!("{value:#X}"),
                };
                if !via_variable {
                    return text;
                }
                variables.push(format!("var v{} = {text}\n", variables.len()));
                return format!("v{}", variables.len() - 1);
            }
            Term::Prefix(op, operand) => (PREFIX_TIER, format!("{op}{}", operand.source(word, PREFIX_TIER, variables))),
            Term::Binary(op, tier, a, b) => {
                let (left, right) = if *op == "**" { (tier + 1, PREFIX_TIER) } else { (*tier, tier + 1) };
                (*tier, format!("{} {op} {}", a.source(word, left, variables), b.source(word, right, variables)))
            }
            Term::Form(form, operands, width) => {
                let pieces = form.split_inclusive(|mark: char| !mark.is_alphanumeric());
                return pieces
                    .map(|piece| match piece.split_at(piece.len() - 1) {
                        ("a", after) => format!("({}) {after} ", operands[0].source(word, 0, variables)),
                        ("b", after) => format!("({}){after}", operands[1].source(word, 0, variables)),
                        ("w", after) => format!("{}{after}", word.width(*width)),
                        _ => piece.to_owned(),
                    })
                    .collect::<String>()
                    .replace(" =", "=");
            }
        };
        if tier < loosest { format!("({text})") } else { text }
    }

    fn value(&self, word: IntegerType) -> Outcome {
        Ok(word.wrap(match self {
            Term::Literal { power, under_word, below, noise, .. } => {
                (power_of_two(power.unwrap_or(word.bits().unwrap_or(64) - under_word)) - below) ^ BigInt::from(*noise)
            }
            Term::Prefix('-', operand) => -operand.value(word)?,
            Term::Prefix(_, operand) => -operand.value(word)? - 1,
            Term::Binary(op, _, a, b) => word.operate(op, a.value(word)?, b.value(word)?)?,
            Term::Form(form, operands, width) => {
                let a = operands[0].value(word)?;
                let b =
                    if form.contains("b)") || form.contains("b,") { operands[1].value(word)? } else { BigInt::ZERO };
                word.apply(form, a, b, word.width(*width))?
            }
        }))
    }
}

fn words() -> impl Strategy<Value = IntegerType> {
    let bits = || prop_oneof![select(vec![8, 32, 63, 64, 64]), 8..=64_u32];
    prop_oneof![bits().prop_map(IntegerType::Signed), bits().prop_map(IntegerType::Unsigned), Just(IntegerType::Big)]
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn expressions_agree_with_the_model(term in terms(), word in words(), wrapper in select(&WRAPPERS[..])) {
        let expected = term.value(word).map(|value| format!("{value}\n"));
        prop_assume!(expected != Err("too large to model"));
        let mut variables = Vec::new();
        let expression = term.source(word, 0, &mut variables);
        let source = format!("word {}\n", word.name()) + &wrapper.replace("VARIABLES", &variables.concat()).replace("VALUE", &expression);
        for mode in MODES {
            let (output, diagnostics) = evaluate(&Options::default(), &source, mode);
            prop_assert_eq!(&diagnostics.first().map_or(Ok(output), |diagnostic| Err(diagnostic.code())), &expected, "{}", source);
        }
    }
}
