//! Random integer expressions against an independent model, and printed values read back.

use proptest::prelude::*;

use super::{MODES, evaluate, seeded};
use crate::{Base, Interpreter, Options, Signedness, Value, Word};

/// Each binary operator, and its tier from the loosest.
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

/// Code that runs once, and functions of globals, locals and captured variables, take different routes.
const WRAPPERS: [&str; 4] =
    ["VARIABLES VALUE", "VARIABLES fn() { VALUE }()", "fn() { VARIABLES VALUE }()", "{ VARIABLES fn() { VALUE }() }"];

#[derive(Clone, Debug)]
enum Term {
    Literal { value: u64, radix: u32, via_variable: bool },
    Prefix(char, Box<Term>),
    Binary(&'static str, u8, Box<Term>, Box<Term>),
}

fn terms() -> impl Strategy<Value = Term> {
    let edges = prop::sample::select(vec![31, 32, 63, 64, (1 << 31) - 1, 1 << 31, u32::MAX.into(), 1 << 63, u64::MAX]);
    let values = prop_oneof![4 => 0..10_u64, 2 => edges, 2 => any::<u64>()];
    let literal = (values, prop::sample::select(vec![2, 8, 10, 16]), any::<bool>());
    literal.prop_map(|(value, radix, via_variable)| Term::Literal { value, radix, via_variable }).prop_recursive(5, 24, 2, |inner| {
        prop_oneof![
            1 => (prop::sample::select(vec!['-', '~']), inner.clone()).prop_map(|(op, operand)| Term::Prefix(op, operand.into())),
            4 => (prop::sample::select(&BINARY[..]), inner.clone(), inner).prop_map(|((op, tier), a, b)| Term::Binary(op, tier, a.into(), b.into())),
        ]
    })
}

impl Term {
    /// With only the parentheses that precedence needs. Variables keep it from being folded away.
    fn source(&self, bits: u32, loosest: u8, variables: &mut Vec<String>) -> String {
        let (tier, text) = match self {
            Term::Literal { value, radix, via_variable } => {
                let value = value & u64::MAX >> (64 - bits);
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
            Term::Prefix(op, operand) => (PREFIX_TIER, format!("{op}{}", operand.source(bits, PREFIX_TIER, variables))),
            Term::Binary(op, tier, a, b) => {
                let (left, right) = if *op == "**" { (tier + 1, PREFIX_TIER) } else { (*tier, tier + 1) };
                (*tier, format!("{} {op} {}", a.source(bits, left, variables), b.source(bits, right, variables)))
            }
        };
        if tier < loosest { format!("({text})") } else { text }
    }

    /// Works on plain mathematical integers, and reduces them modulo the word. An error is its code.
    fn value(&self, bits: u32) -> Result<i128, &'static str> {
        let modulus = 1_i128 << bits;
        let signed = |value: i128| (value + modulus / 2).rem_euclid(modulus) - modulus / 2;
        Ok(signed(match self {
            Term::Literal { value, .. } => (*value).into(),
            Term::Prefix('-', operand) => -operand.value(bits)?,
            Term::Prefix(_, operand) => -operand.value(bits)? - 1,
            Term::Binary(op, _, a, b) => {
                let (a, b) = (a.value(bits)?, b.value(bits)?);
                let scale = || 1_i128 << b.min(bits.into());
                match *op {
                    "/" | "%" if b == 0 => return Err("E0305"),
                    "<<" | ">>" | ">-" if b < 0 => return Err("E0306"),
                    "**" if b < 0 => return Err("E0312"),
                    "+" => a + b,
                    "-" => a - b,
                    "*" => a * b,
                    "/" => a / b,
                    "%" => a % b,
                    "&" => a & b,
                    "^" => a ^ b,
                    "|" => a | b,
                    "<<" => (a * scale()).rem_euclid(modulus),
                    ">>" => a.rem_euclid(modulus) / scale(),
                    ">-" => a.div_euclid(scale()),
                    _ => (0..64)
                        .rev()
                        .fold(1, |power, bit| signed(signed(power * power) * if b >> bit & 1 == 1 { a } else { 1 })),
                }
            }
        }))
    }
}

fn words() -> impl Strategy<Value = Word> {
    prop_oneof![Just(Word::Bits32), Just(Word::Bits64)]
}

fn value_of(options: &Options, source: &str) -> Value {
    Interpreter::new(options).run("test", source, &mut std::io::sink()).unwrap()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn expressions_agree_with_the_model(term in terms(), word in words(), wrapper in prop::sample::select(&WRAPPERS[..])) {
        let mut options = Options::default();
        options.word = word;
        let mut variables = Vec::new();
        let expression = term.source(word.bits(), 0, &mut variables);
        let source = wrapper.replace("VARIABLES", &variables.concat()).replace("VALUE", &expression);
        let (output, reports) = evaluate(&options, &source, MODES[0]);
        let found = reports.first().map_or(Ok(output), |report| Err(report.code()));
        prop_assert_eq!(found, term.value(word.bits()).map(|value| format!("{value}\n")), "{}", source);
    }

    #[test]
    fn printed_integers_read_back(
        value in any::<i64>(),
        word in words(),
        base in prop::sample::select(vec![Base::Binary, Base::Decimal, Base::Hexadecimal]),
        signedness in prop::sample::select(vec![Signedness::Signed, Signedness::Unsigned]),
    ) {
        let value = value >> (64 - word.bits());
        let mut options = Options::default();
        (options.word, options.base, options.signedness) = (word, base, signedness);
        let (printed, _) = evaluate(&options, &value.to_string(), MODES[0]);
        prop_assert_eq!(value_of(&options, &printed), Value::Integer(value));
    }

    #[test]
    fn printed_reals_read_back(value in prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL | prop::num::f64::ZERO) {
        let (printed, _) = evaluate(&Options::default(), &format!("{value:.20e}"), MODES[0]);
        prop_assert_eq!(value_of(&Options::default(), &printed), Value::Real(value));
    }

    #[test]
    fn printed_strings_read_back(characters in prop::collection::vec(any::<char>(), 0..12)) {
        let escaped: String = characters.iter().flat_map(|character| character.escape_unicode()).collect();
        let (printed, _) = evaluate(&Options::default(), &format!("[\"{escaped}\"]"), MODES[0]);
        prop_assert_eq!(value_of(&Options::default(), &format!("{}[0]", printed.trim_end())), Value::String(characters.iter().collect()));
    }
}
