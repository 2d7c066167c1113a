//! `bits` types, which name the bit fields of a register, and their values.

use std::any::Any;
use std::ops::RangeInclusive;
use std::rc::Rc;

use dashu_int::IBig;

use super::leaves::{new_signed, sign_extended};
use crate::arithmetic::low_bits;
use crate::diagnostics::{Code, Diag, spelling_suggestions, words};
use crate::ids::ClassKey;
use crate::ir::{FieldPlace, Name};
use crate::runtime::{
    Args, Caller, Class, Fault, IntFormat, Machine, Outcome, Part, Signedness, Type, UserdataId, Value,
};

pub const MAX_WIDTH: u32 = 128;

/// A `bits` type. It is also the class of its values, which keep their number in their `bits`.
#[derive(Clone)]
pub struct Register {
    pub name: String,
    pub width: u32,
    pub field_names: Vec<String>,
    pub fields: Vec<BitField>,
    pub key: ClassKey,
}

#[derive(Clone)]
pub struct BitField {
    /// The most significant first.
    pub ranges: Vec<RangeInclusive<u32>>,
    pub signedness: Signedness,
    /// How many zeros follow the stored bits in the field's value.
    pub shift: u32,
    /// `Some` if the field has an `as`.
    pub names: Option<Vec<(IBig, String)>>,
}

pub fn ones(count: u32) -> u128 {
    u128::MAX.checked_shr(128 - count).unwrap_or(0)
}

fn length(range: &RangeInclusive<u32>) -> u32 {
    range.end() - range.start() + 1
}

impl BitField {
    pub fn width(&self) -> u32 {
        self.ranges.iter().map(length).sum()
    }

    pub fn mask(&self) -> u128 {
        self.ranges.iter().fold(0, |mask, range| mask | ones(length(range)) << range.start())
    }

    /// The field's bits, side by side.
    #[inline]
    pub fn stored(&self, bits: u128) -> u128 {
        self.ranges
            .iter()
            .fold(0, |stored, range| stored.unbounded_shl(length(range)) | bits >> range.start() & ones(length(range)))
    }

    pub fn number(&self, bits: u128) -> IBig {
        let stored = self.stored(bits);
        let number = if self.signedness == Signedness::Signed {
            IBig::from(sign_extended(stored, self.width()))
        } else {
            stored.into()
        };
        number << self.shift as usize
    }

    /// The least and the greatest value.
    pub fn limits(&self) -> [IBig; 2] {
        let magnitude = IBig::from(ones(self.width() - u32::from(self.signedness == Signedness::Signed)));
        let least = if self.signedness == Signedness::Signed { -&magnitude - 1 } else { IBig::ZERO };
        [least, magnitude].map(|limit| limit << self.shift as usize)
    }

    pub fn name_of(&self, number: &IBig) -> Option<&str> {
        self.names.as_ref()?.iter().find(|(own, _)| own == number).map(|(_, name)| name.as_str())
    }

    /// The field's value as a script would write it.
    pub fn shown(&self, bits: u128) -> String {
        let number = self.number(bits);
        self.name_of(&number).map_or_else(|| number.to_string(), |name| format!("{name:?}"))
    }
}

impl Register {
    pub fn new_value(self: &Rc<Self>, m: &mut Machine, bits: u128) -> Outcome {
        let value = m.new_userdata(self.clone(), [])?;
        Ok(m.with_bits(value, bits))
    }

    /// The bits of a value of this type, or of an integer that fits it.
    pub fn bits_of(self: &Rc<Self>, m: &Machine, value: Value) -> Option<u128> {
        if let Some((own, id)) = m.downcast::<Register>(value) {
            return Rc::ptr_eq(&own, self).then(|| m.userdata(id).bits);
        }
        let bits = if let (Value::Int(held), Some(_)) = (value, m.word.bits()) {
            m.word.pattern(held).into()
        } else {
            u128::try_from(&*m.integer(value)?).ok()?
        };
        Some(bits).filter(|bits| bits & !ones(self.width) == 0)
    }

    /// The bits that are set and in no field.
    pub fn stray_bits(&self, bits: u128) -> u128 {
        self.fields.iter().fold(bits, |stray, field| stray & !field.mask())
    }

    /// `bits` with one field changed to `value`, which comes from `part`.
    fn with_field(&self, m: &Machine, mut bits: u128, index: usize, value: Value, part: Part) -> Outcome<u128> {
        let (field, name) = (&self.fields[index], words::code(&self.field_names[index]));
        let names = field.names.as_deref().unwrap_or_default();
        let error =
            |message: String, help: String| Fault::new(Code::BadValue, message).label(part, "given here").help(help);
        let [least, most] = field.limits();
        let step = if field.shift > 0 {
            format!(", in steps of {}", IBig::ONE << field.shift as usize)
        } else {
            String::new()
        };
        let range = || format!("it holds the integers from {least} to {most}{step}");
        let number = match value {
            Value::True | Value::False if field.width() == 1 => IBig::from(value == Value::True),
            Value::String(text) if !names.is_empty() => {
                let text = m.str(text);
                names.iter().find(|(_, own)| **own == *text).map(|(number, _)| number.clone()).ok_or_else(|| {
                    let listed = Vec::from_iter(names.iter().take(20).map(|(_, name)| format!("{name:?}")));
                    error(
                        format!("the field {name} has no value named {}", m.shown(value)),
                        format!("its names are {}", words::list(&listed, "and")),
                    )
                })?
            }
            // In a word as wide as the field, a literal with the top bit set is negative.
            Value::Int(held) if m.word.bits() == Some(field.width()) && least == IBig::ZERO => {
                m.word.pattern(held).into()
            }
            _ => m
                .integer(value)
                .ok_or_else(|| error(format!("the field {name} cannot hold {}", m.a_type(value.type_of())), range()))?
                .into_owned(),
        };
        if number < least || number > most || !low_bits(&number, field.shift).is_zero() {
            return Err(error(format!("{} does not fit the field {name}", m.shown(value)), range()).into());
        }
        let mut stored = u128::try_from(low_bits(&(number >> field.shift as usize), field.width())).unwrap_or(0);
        for range in field.ranges.iter().rev() {
            let mask = ones(length(range));
            bits = bits & !(mask << range.start()) | (stored & mask) << range.start();
            stored = stored.unbounded_shr(length(range));
        }
        Ok(bits)
    }
}

impl Class for Register {
    fn name(&self) -> &str {
        &self.name
    }

    fn fields(&self) -> &[String] {
        &self.field_names
    }

    fn key(&self) -> ClassKey {
        self.key
    }

    fn place(&self, field: usize) -> Option<FieldPlace> {
        let field = &self.fields[field];
        let [range] = &field.ranges[..] else { return None };
        let is_plain = field.names.is_none() && field.shift == 0 && *range.end() < 64 && field.width() < 64;
        let (left, right) = is_plain.then(|| (63 - *range.end() as u8, 64 - field.width() as u8))?;
        Some(match field.signedness {
            Signedness::Signed => FieldPlace::SignedBits { left, right },
            Signedness::Unsigned => FieldPlace::UnsignedBits { left, right },
        })
    }

    fn get(&self, caller: &mut dyn Caller, this: UserdataId, field: usize) -> Outcome {
        let (m, field) = (caller.machine(), &self.fields[field]);
        let number = field.number(m.userdata(this).bits);
        match (field.name_of(&number), number.clone().try_into()) {
            (Some(name), _) => m.new_string(name),
            (None, Ok(pattern)) => m.new_pattern(pattern),
            (None, Err(_)) => m.new_integer(number),
        }
    }

    fn set(&self, m: &mut Machine, this: UserdataId, field: usize, value: Value) -> Outcome<()> {
        m.userdata_mut(this).bits = self.with_field(m, m.userdata(this).bits, field, value, Part::Whole)?;
        Ok(())
    }

    fn text(&self, m: &Machine, this: UserdataId, _: IntFormat) -> Option<String> {
        let bits = m.userdata(this).bits;
        let fields =
            self.field_names.iter().zip(&self.fields).map(|(name, field)| format!("{name}: {}", field.shown(bits)));
        let stray =
            Some(self.stray_bits(bits)).filter(|&stray| stray != 0).map(|stray| format!("other bits: {stray:#X}"));
        Some(format!("{}({})", self.name, Vec::from_iter(fields.chain(stray)).join(", ")))
    }

    fn drawing(&self, m: &Machine, this: UserdataId) -> Option<String> {
        Some(self.draw(m.userdata(this).bits))
    }

    fn is_plain_data(&self) -> bool {
        true
    }

    fn is_bit_pattern(&self) -> bool {
        true
    }
}

/// The class of a `bits` type itself.
pub struct RegisterType {
    pub register: Rc<Register>,
    /// `name`, `size`, and whatever else is known about it. The userdata holds their values.
    pub facts: Rc<[String]>,
}

impl Class for RegisterType {
    fn name(&self) -> &str {
        &self.register.name
    }

    fn type_of(&self) -> Type {
        Type::Function
    }

    fn fields(&self) -> &[String] {
        &self.facts
    }

    fn set(&self, _: &mut Machine, _: UserdataId, _: usize, _: Value) -> Outcome<()> {
        Err(read_only().into())
    }

    fn text(&self, _: &Machine, _: UserdataId, _: IntFormat) -> Option<String> {
        Some(format!("<bits {}>", self.name()))
    }

    fn bytes(&self) -> usize {
        let names = |field: &BitField| field.names.as_ref().map_or(0, Vec::len);
        self.register.fields.iter().map(|field| 160 + 80 * names(field)).sum()
    }

    fn call(&self, caller: &mut dyn Caller, _: UserdataId, first: usize, names: &[Name]) -> Option<Outcome> {
        Some(build(caller.machine(), &self.register, first, names))
    }
}

/// `Control(0x0B)`, `Control(enable: 1)`, or both at once.
fn build(m: &mut Machine, register: &Rc<Register>, first: usize, names: &[Name]) -> Outcome {
    let (unnamed, Register { name, width, .. }) = (m.stack.len() - first - names.len(), &**register);
    let usage = || format!("write `{name}(integer)`, or `{name}(field: value)`");
    let mut bits = match unnamed {
        0 => 0,
        1 => register.bits_of(m, m.stack[first]).ok_or_else(|| {
            let message = format!("`{name}` needs an integer of {width} bits that is not negative");
            Fault::new(Code::BadValue, message).label(Part::Operand(0), m.this_is(m.stack[first])).help(usage())
        })?,
        _ => {
            return Err(Fault::new(Code::ArgumentCount, format!("the fields of `{name}` are given by name"))
                .label(Part::Operand(1), "this has no name")
                .help(usage())
                .into());
        }
    };
    for position in 0..names.len() {
        let index = field_index(m, &**register, names, position)?;
        bits = register.with_field(
            m,
            bits,
            index,
            m.stack[first + unnamed + position],
            Part::Operand(unnamed + position),
        )?;
    }
    register.new_value(m, bits)
}

/// The field that the named argument at `position` is for.
pub fn field_index(m: &Machine, class: &dyn Class, names: &[Name], position: usize) -> Outcome<usize> {
    let (Name { symbol, span }, fields) = (names[position], class.fields());
    let name = m.program.name(symbol);
    if names[..position].iter().any(|earlier| earlier.symbol == symbol) {
        let diag = Diag::new(Code::BadArgumentName, format!("the field {} is given twice", words::code(name)));
        return Err(diag.label(span, "the second").help("remove one of the two").into());
    }
    fields.iter().position(|own| own == name).ok_or_else(|| {
        let listed = Vec::from_iter(fields.iter().take(12).map(|field| words::code(field)));
        Diag::new(Code::BadArgumentName, format!("`{}` has no field {}", class.name(), words::code(name)))
            .label(span, "no such field")
            .help(format!("it has {}", words::list(&listed, "and")))
            .with_spelling_suggestions(spelling_suggestions(span, name, fields.iter().map(String::as_str)))
            .into()
    })
}

pub fn read_only() -> Fault {
    Fault::new(Code::BadTarget, "a declared type cannot be changed")
        .label(Part::Operator, "assigned here")
        .help("call it to make a value, and change that")
}

/// The declaration that the object in the first argument carries.
pub fn declaration_of<T: Any>(m: &Machine, args: Args) -> Outcome<Rc<T>> {
    let shape = m.class_of(m.arg(args, 0)).map(|shape| m.program.shape(shape));
    shape
        .and_then(|shape| shape.declaration.clone()?.downcast().ok())
        .ok_or_else(|| m.unsuitable(args, 0, "a declaration").into())
}

/// The further arguments are the maps of the fields that have an `as`.
pub fn declare(m: &mut Machine, args: Args) -> Outcome {
    let mut register = Register::clone(&*declaration_of(m, args)?);
    for (position, names) in (1..).zip(register.fields.iter_mut().filter_map(|field| field.names.as_mut())) {
        let error = || {
            Fault::new(Code::WrongType, "`as` needs a map from integers to strings")
                .label(Part::Operand(position), m.this_is(m.arg(args, position)))
                .help("write one as `[0: \"off\", 1: \"on\"]`")
        };
        for entry in m.memory.heap.maps[m.map_arg(args, position).map_err(|_| error())?].iter() {
            let (Some(number), Value::String(name)) = (m.integer(entry.0), entry.1) else { return Err(error().into()) };
            names.push((number.into_owned(), m.str(name).to_string()));
        }
    }
    let facts = [new_signed(m, register.width.div_ceil(8).into())?, m.new_string(&register.name)?];
    m.new_userdata(
        Rc::new(RegisterType { register: Rc::new(register), facts: ["size", "name"].map(str::to_owned).into() }),
        facts,
    )
}
