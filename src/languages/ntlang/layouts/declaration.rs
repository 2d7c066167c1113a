//! A `layout` as it was declared.

use crate::ids::ClassKey;
use crate::runtime::Float;
use crate::source::Span;

pub struct Declaration {
    pub name: String,
    pub parameters: Vec<String>,
    pub order: Order,
    pub members: Vec<Member>,
    pub field_names: Vec<String>,
    /// How many functions its expressions became.
    pub function_count: usize,
    /// The key of the class of its values.
    pub key: ClassKey,
    /// The types of the layout's fields, if they are all integers of up to 64 bits that need no expression. Files hold
    /// long tables of such records, so the reader has a fast path for them.
    pub integers: Option<Vec<Number>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ByteOrder {
    Little,
    Big,
}

pub enum Order {
    /// The order of the layout around this one.
    Inherited,
    Fixed(ByteOrder),
    Chosen(Expression),
}

pub enum Member {
    Field(Field),
    Align(Expression),
}

pub struct Field {
    /// The field's position among the layout's fields.
    pub index: usize,
    pub span: Span,
    pub of: FieldType,
    /// What follows `=`.
    pub computed: Option<Expression>,
}

pub enum FieldType {
    Absent,
    Number(Number),
    /// Text that ends with a zero, or that is padded with zeros to a size.
    Text(Option<Count>),
    List(Box<FieldType>, Count),
    /// A `bits` type or a layout.
    Named(Expression),
    Choice(Choice),
    /// `T as MAP`
    Names(Box<FieldType>, Expression),
    /// `T be`
    Ordered(Box<FieldType>, ByteOrder),
    Within(Box<FieldType>, Expression),
    At(Box<FieldType>, Expression),
}

#[derive(Clone, Copy)]
pub enum Number {
    Unsigned { bytes: usize },
    Signed { bytes: usize },
    Float { format: Float, bytes: usize },
    UnsignedLeb128,
    SignedLeb128,
}

pub enum Count {
    Exactly(Expression),
    ToEnd,
    Until(Expression),
}

pub struct Choice {
    pub subject: Expression,
    /// The function from the subject to the index of a branch, or to `none`.
    pub selector: usize,
    pub branches: Vec<FieldType>,
}

pub struct Expression {
    /// An index among the layout's functions.
    pub function: usize,
    /// The function's arguments.
    pub inputs: Vec<Input>,
    /// The value of an integer literal, which needs no call.
    pub constant: Option<i64>,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Parameter(usize),
    Field(usize),
    /// `it`, in the condition of an `until`.
    Item,
}

impl Declaration {
    pub fn fields(&self) -> impl Iterator<Item = &Field> + Clone {
        self.members.iter().filter_map(|member| if let Member::Field(field) = member { Some(field) } else { None })
    }
}

impl Member {
    /// The type of a field that belongs in [`Declaration::integers`].
    pub fn as_integer(&self) -> Option<Number> {
        let Member::Field(Field { of: FieldType::Number(number), computed: None, .. }) = self else { return None };
        matches!(number, Number::Unsigned { bytes: ..=8 } | Number::Signed { bytes: ..=8 }).then_some(*number)
    }
}

impl Number {
    /// The type that has a name such as `u16`.
    pub fn named(name: &str) -> Option<Self> {
        let bits = || name.get(1..)?.parse::<usize>().ok().filter(|bits| (8..=128).contains(bits) && bits % 8 == 0);
        Some(match (name, name.chars().next()?) {
            ("uleb128", _) => Self::UnsignedLeb128,
            ("sleb128", _) => Self::SignedLeb128,
            (_, 'u') => Self::Unsigned { bytes: bits()? / 8 },
            (_, 'i') => Self::Signed { bytes: bits()? / 8 },
            (_, 'f') => Self::Float { format: Float::of_width(bits()? as u32)?, bytes: bits()? / 8 },
            _ => return None,
        })
    }

    pub fn size(self) -> Option<usize> {
        match self {
            Self::Unsigned { bytes } | Self::Signed { bytes } | Self::Float { bytes, .. } => Some(bytes),
            Self::UnsignedLeb128 | Self::SignedLeb128 => None,
        }
    }

    pub fn name(self) -> String {
        match self {
            Self::Unsigned { bytes } => format!("u{}", 8 * bytes),
            Self::Signed { bytes } => format!("i{}", 8 * bytes),
            Self::Float { bytes, .. } => format!("f{}", 8 * bytes),
            Self::UnsignedLeb128 => "uleb128".to_owned(),
            Self::SignedLeb128 => "sleb128".to_owned(),
        }
    }
}

impl FieldType {
    /// Whether it is written with `[..]`.
    pub fn takes_the_rest(&self) -> bool {
        match self {
            FieldType::Ordered(inner, _) => inner.takes_the_rest(),
            other => matches!(other, FieldType::List(_, Count::ToEnd) | FieldType::Text(Some(Count::ToEnd))),
        }
    }

    pub fn is_byte(&self) -> bool {
        matches!(self, FieldType::Number(Number::Unsigned { bytes: 1 }))
    }
}
