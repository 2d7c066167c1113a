//! The module `random`: pseudo-random numbers, which are not fit for keys.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use fastrand::Rng;

use crate::arithmetic::{low_bits, to_index};
use crate::runtime::{Args, Builtin, Machine, Module, Outcome, PIECE, StaticType, Type, USE_BIG, Value};

pub static MODULE: Module = Module {
    name: "random",
    doc: "pseudo-random numbers, which are not fit for keys",
    members: &[
        Builtin::new(
            "random.seed",
            &["n"],
            "makes the numbers from here on the same in every run with this integer",
            |m, args| {
                let seed = low_bits(&*m.exact_arg(args, 0)?, 64).try_into().unwrap_or(0);
                m.state::<Generator>().0 = Some(Rng::with_seed(seed));
                Ok(Value::None)
            },
        ),
        Builtin::new("random.int", &["from", "to"], "an integer from one end to the other, both included", int)
            .returning(StaticType::Integer),
        Builtin::new("random.real", &[], "a real that is at least 0 and less than 1", |m, _| {
            Ok(Value::real(generator(m).f64()))
        })
        .returning(StaticType::Real),
        Builtin::new("random.choice", &["items"], "one item of a list or range, or one character of a string", choice),
        Builtin::new("random.shuffle", &["list"], "shuffles a list in place, and gives it", shuffle)
            .returning(StaticType::List),
        Builtin::new("random.bytes", &["count"], "a list of so many bytes", bytes)
            .returning(StaticType::ListOfIntegers),
    ],
    synonyms: &[
        ("randint", "int"),
        ("randrange", "int"),
        ("random", "real"),
        ("uniform", "real"),
        ("randbytes", "bytes"),
    ],
};

/// The generator, once it has been seeded.
#[derive(Default)]
struct Generator(Option<Rng>);

fn generator<'m>(m: &'m mut Machine) -> &'m mut Rng {
    let system = m.host.system;
    m.state::<Generator>().0.get_or_insert_with(|| Rng::with_seed(system.entropy()))
}

/// A uniformly chosen integer from 0 to `most`.
fn up_to(generator: &mut Rng, most: &UBig) -> UBig {
    if let Ok(most) = u64::try_from(most) {
        return generator.u64(..=most).into();
    }
    let mut bytes = vec![0; most.bit_len().div_ceil(8)];
    loop {
        generator.fill(&mut bytes);
        let candidate = UBig::from_le_bytes(&bytes) >> (8 * bytes.len() - most.bit_len());
        if candidate <= *most {
            return candidate;
        }
    }
}

fn int(m: &mut Machine, args: Args) -> Outcome {
    let [from, to] = [m.exact_arg(args, 0)?.into_owned(), m.exact_arg(args, 1)?.into_owned()];
    let width = UBig::try_from(to - &from).map_err(|_| {
        args.bad_value(1, "`to` is less than `from`".to_owned(), m.this_is(m.arg(args, 1))).help(USE_BIG)
    })?;
    let number = from + up_to(generator(m), &width);
    m.new_integer(number)
}

fn choice(m: &mut Machine, args: Args) -> Outcome {
    let items = m.arg(args, 0);
    let length = match items {
        Value::Range(range) => m.range_length(range),
        Value::List(_) | Value::String(_) => m.length(items).unwrap_or(0).into(),
        _ => return Err(m.wrong_type(args, 0, &[Type::List, Type::String, Type::Range]).into()),
    };
    let last = UBig::try_from(length - IBig::ONE)
        .map_err(|_| args.bad_value(0, "there is nothing to choose from".to_owned(), "this is empty".to_owned()))?;
    let chosen = up_to(generator(m), &last);
    let index = usize::try_from(&chosen).unwrap_or(0);
    match items {
        Value::Range(range) => m.new_integer(&m.exact_ends(range)[0] + chosen),
        Value::List(list) => Ok(m.items(list).at(index).unwrap_or(Value::None)),
        text => m.slice(text, index..index + 1),
    }
}

fn shuffle(m: &mut Machine, args: Args) -> Outcome {
    let list = m.list_arg(args, 0)?;
    for last in (1..m.items(list).len()).rev() {
        m.poll()?;
        let other = generator(m).u64(..=last as u64) as usize;
        let items = m.items_mut(list);
        if let (Some(one), Some(another)) = (items.at(last), items.at(other)) {
            items.set(last, another);
            items.set(other, one);
        }
    }
    Ok(Value::List(list))
}

fn bytes(m: &mut Machine, args: Args) -> Outcome {
    let count = to_index(m.int_arg_in(args, 0, 0..=i64::MAX)?);
    m.charge(count)?;
    let mut bytes = vec![0; count];
    for piece in bytes.chunks_mut(PIECE) {
        m.poll()?;
        generator(m).fill(piece);
    }
    m.new_bytes(bytes, count)
}
