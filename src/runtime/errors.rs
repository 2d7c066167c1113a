//! Run-time errors, as facts.
//!
//! An error says what went wrong and labels the values involved. It may state the rule that was broken, as its help.
//! It never guesses what the author meant, or speaks in one language's syntax. For that it records a [`Cause`], which
//! [`crate::suggest::runtime`] turns into advice if the error is ever shown.

use super::caught::CaughtFrames;
use super::{Part, Site, Type, Vocabulary};
use crate::ast::{BinaryOp, UnaryOp};
use crate::diagnostics::{Change, Code, DataExcerpt, Diag, Message, Subject, words};
use crate::ids::Symbol;
use crate::ir::{Expr, Name};
use crate::program::Program;
use crate::source::Span;

/// An error that does not yet know its place in the source.
pub struct Fault {
    pub diag: Diag<Part>,
    cause: Option<Box<Cause>>,
}

/// An error that has its place in the source.
#[derive(Clone)]
pub struct RuntimeError {
    /// The diagnostic has only the frames that were passed since the error was last raised.
    pub diag: Diag,
    pub circumstances: Option<Box<Circumstances>>,
    pub(super) caught_frames: CaughtFrames,
}

/// All that advice needs to know, after the values and the tree may have gone.
#[derive(Clone)]
pub struct Circumstances {
    pub cause: Cause,
    pub site: Site,
}

/// What went wrong, for the errors whose advice depends on the language or on the rest of the program.
#[derive(Clone)]
pub enum Cause {
    /// `print(totl)`
    UnknownName { name: Name, usage: NameUse },
    /// `-true`
    Operand { op: UnaryOp, found: Type },
    /// `1 + "a"`
    Operands { op: BinaryOp, left: Type, right: Type },
    /// `2 ** -1`
    NegativePower { base: String, exponent: String },
    /// `if 1 { }`
    Condition { found: Type },
    /// `filter(xs, fn(x) { 1 })`
    Predicate,
    /// `len(1)`, where `usage` describes `len`.
    Argument { usage: Message, position: usize, found: Type, order: ArgumentOrder },
    /// `map(pairs, fn(a, b) { })`, where a built-in passes one argument to a function that needs more.
    Callback { heading: Span, argument: Type },
    /// `x = 1; x()`, where `name` is `x`.
    NotCallable { found: Type, name: Option<Symbol> },
    /// `none[0]`
    NullAccess,
    /// `len[0]`
    NotIndexable { found: Type },
    /// `xs[1.5]`
    IndexType { found: Type },
    /// `["one": 1]["onn"]`, where `key` is the part that gave the key and `similar` is `one`.
    MissingKey { key: Part, similar: Option<String> },
    /// `for i in 10 { }`
    NotIterable { found: Type, shown: String },
    /// `var [a, b] = 1`
    NotAList { found: Type },
    /// `point.z`
    NoField { name: Name, receiver: Receiver },
}

/// What was being done with a name that means nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NameUse {
    Read,
    /// Assigned inside a function, where that does not create it.
    Assigned,
}

/// Whether the next argument has the type that a wrong one should have had.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ArgumentOrder {
    MaybeSwapped,
    AsIntended,
}

/// The value that lacks a field.
#[derive(Clone)]
pub enum Receiver {
    Object {
        fields: Vec<String>,
    },
    /// An object that will have the field once its declaration has run.
    Unfinished,
    Module {
        fields: Vec<String>,
    },
    /// Userdata, which cannot gain fields.
    Fixed {
        fields: Vec<String>,
    },
    Other(Type),
}

impl Cause {
    /// The operand that was the empty value, if that is what went wrong.
    pub fn empty_operand(&self) -> Option<Part> {
        use Cause::*;
        match *self {
            NullAccess | Operand { found: Type::None, .. } | Operands { left: Type::None, .. } => {
                Some(Part::Operand(0))
            }
            Operands { right: Type::None, .. } | IndexType { found: Type::None } => Some(Part::Operand(1)),
            Argument { position, found: Type::None, .. } => Some(Part::Operand(position)),
            Condition { found: Type::None } | NotIterable { found: Type::None, .. } => Some(Part::Whole),
            NotCallable { found: Type::None, .. } => Some(Part::Operator),
            _ => None,
        }
    }
}

impl Fault {
    pub fn new(code: Code, message: impl Into<Message>) -> Self {
        Diag::new(code, message).into()
    }

    pub fn label(self, part: Part, text: impl Into<Message>) -> Self {
        Self { diag: self.diag.label(part, text), ..self }
    }

    pub fn help(self, text: impl Into<Message>) -> Self {
        Self { diag: self.diag.help(text), ..self }
    }

    /// Lets a language's own built-in suggest a change, since it knows that language's syntax.
    pub fn guess(self, changes: impl IntoIterator<Item = Change<Part>>) -> Self {
        Self { diag: self.diag.guess(changes), ..self }
    }

    /// Records the value that the headline calls "this".
    pub fn about(self, shown: String) -> Self {
        Self { diag: self.diag.about(Subject::Value(shown)), ..self }
    }

    /// Shows the place in some data that is at fault.
    pub fn in_data(self, excerpt: DataExcerpt) -> Self {
        Self { diag: self.diag.in_data(excerpt), ..self }
    }

    pub fn because(self, cause: Cause) -> Self {
        Self { cause: Some(Box::new(cause)), ..self }
    }

    /// Renumbers the operands, for a call whose arguments are not written in the order of its parameters.
    pub fn with_operands_at(self, written_at: impl Fn(usize) -> Part) -> Self {
        let diag =
            self.diag.map_places(|part| if let Part::Operand(position) = part { written_at(position) } else { part });
        Self { diag, ..self }
    }

    /// Places the fault in `node`.
    pub fn at(self, node: &Expr) -> RuntimeError {
        self.at_site(Site::of(node))
    }

    /// Places all of the fault at `span`, for lack of a node.
    pub fn at_span(self, span: Span) -> RuntimeError {
        self.at_site(Site::bare(span))
    }

    fn at_site(mut self, site: Site) -> RuntimeError {
        let has_place = |change: &Change<Part>| site.span_of(change.place).is_some();
        self.diag.suggestions.retain(|suggestion| suggestion.changes.iter().all(has_place));
        let diag = self.diag.map_places(|part| site.span_of(part).unwrap_or(site.whole.span));
        let circumstances = self.cause.map(|cause| Box::new(Circumstances { cause: *cause, site }));
        RuntimeError { circumstances, ..diag.into() }
    }
}

impl From<Diag<Part>> for Fault {
    fn from(diag: Diag<Part>) -> Self {
        Self { diag, cause: None }
    }
}

impl From<Diag> for RuntimeError {
    fn from(diag: Diag) -> Self {
        Self { diag, circumstances: None, caught_frames: CaughtFrames::default() }
    }
}

impl RuntimeError {
    /// Prepares the error to be stored, so that it is cheap to raise again.
    pub fn caught(mut self) -> Self {
        self.caught_frames.extend(std::mem::take(&mut self.diag.frames));
        self
    }

    /// Prepares the error to be shown, by putting its whole backtrace into its diagnostic.
    pub fn uncaught(mut self) -> Self {
        self.diag.frames.splice(0..0, std::mem::take(&mut self.caught_frames).to_vec());
        self
    }

    /// About how much memory it takes, apart from the frames that it shares.
    pub fn bytes(&self) -> usize {
        let Some(Circumstances { cause, site }) = self.circumstances.as_deref() else { return self.diag.bytes() };
        let fields = match cause {
            Cause::NoField {
                receiver: Receiver::Object { fields } | Receiver::Module { fields } | Receiver::Fixed { fields },
                ..
            } => &fields[..],
            _ => &[],
        };
        let field_bytes: usize = fields.iter().map(|field| size_of::<String>() + field.len()).sum();
        self.diag.bytes() + size_of::<Circumstances>() + size_of_val(&site.operands[..]) + field_bytes
    }
}

/// The error for a name that means nothing.
#[cold]
pub fn unknown_name(name: Name, usage: NameUse, program: &Program, vocabulary: &Vocabulary) -> RuntimeError {
    let text = program.name(name.symbol);
    let short = words::shorten(text, 48);
    let diag = match usage {
        NameUse::Read => Diag::new(Code::UndefinedName, format!("{}: {short}", vocabulary.undefined))
            .label(Part::Whole, "not defined here"),
        NameUse::Assigned => {
            Diag::new(Code::UndeclaredAssignment, format!("assignment to an undeclared variable: {short}"))
                .label(Part::Whole, "no variable of this name is visible")
        }
    };
    let fault = Fault::from(diag.about(Subject::Name(text.to_owned())));
    fault.because(Cause::UnknownName { name, usage }).at_span(name.span)
}
