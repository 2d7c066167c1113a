//! Round trips: a printed value parses back to the same value.

use proptest::prelude::*;

use super::{MODES, evaluate, seeded};
use crate::{Base, Interpreter, Options, Signedness, Value, Word};

fn words() -> impl Strategy<Value = Word> {
    prop_oneof![Just(Word::Bits32), Just(Word::Bits64)]
}

fn value_of(options: &Options, source: &str) -> Value {
    Interpreter::new(options).run("test", source, &mut std::io::sink()).unwrap()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn printed_integers_read_back(
        value in any::<i64>(),
        word in words(),
        base in prop::sample::select(vec![Base::Binary, Base::Decimal, Base::Hexadecimal]),
        signedness in prop::sample::select(vec![Signedness::Signed, Signedness::Unsigned]),
    ) {
        let value = value >> (64 - word.bits());
        let options = Options { word, base, signedness, ..Options::default() };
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
