//! MiniJava's types, and its classes as the checker knows them.

use indexmap::IndexMap;

use super::Node;
use crate::arithmetic::Constant;
use crate::diagnostics::words;
use crate::ids::{ShapeId, Symbol};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ClassId(pub usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Base {
    Int,
    Double,
    Boolean,
    Void,
    String,
    Null,
    Class(ClassId),
    /// The type of something already reported. It fits anywhere, so one mistake is one diagnostic.
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Type {
    pub base: Base,
    pub dimensions: usize,
}

impl Type {
    pub const INT: Type = Type::of(Base::Int);
    pub const DOUBLE: Type = Type::of(Base::Double);
    pub const BOOLEAN: Type = Type::of(Base::Boolean);
    pub const VOID: Type = Type::of(Base::Void);
    pub const STRING: Type = Type::of(Base::String);
    pub const NULL: Type = Type::of(Base::Null);
    pub const UNKNOWN: Type = Type::of(Base::Unknown);
    pub const ARGUMENTS: Type = Type { base: Base::String, dimensions: 1 };

    pub const fn of(base: Base) -> Type {
        Type { base, dimensions: 0 }
    }

    pub fn is_unknown(self) -> bool {
        self.base == Base::Unknown
    }

    pub fn is_number(self) -> bool {
        self == Type::INT || self == Type::DOUBLE
    }

    pub fn is_reference(self) -> bool {
        self.dimensions > 0 || matches!(self.base, Base::Class(_) | Base::Null | Base::String)
    }

    pub fn class(self) -> Option<ClassId> {
        match self.base {
            Base::Class(class) if self.dimensions == 0 => Some(class),
            _ => None,
        }
    }

    pub fn array(self) -> Type {
        Type { dimensions: self.dimensions + 1, ..self }
    }

    pub fn element(self) -> Option<Type> {
        Some(Type { dimensions: self.dimensions.checked_sub(1)?, ..self })
    }

    /// The default value of a field or element of this type.
    pub fn zero(self) -> Constant {
        match self {
            Type::INT => Constant::Int(0),
            Type::DOUBLE => Constant::Real(0.0),
            Type::BOOLEAN => Constant::Bool(false),
            _ => Constant::None,
        }
    }
}

/// A declared name and its type.
#[derive(Clone, Copy)]
pub struct Declaration<'t> {
    pub name: &'t str,
    pub ty: Type,
    pub span: Span,
    /// Where the type is written.
    pub written: Span,
    pub finality: Finality,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Finality {
    Changeable,
    /// `final`, and yet to be given its one value.
    Blank,
    /// `final`. For a method, that means that nothing may override it.
    Fixed,
    /// `final`, with a value that is known without a run. Each use stands for that value.
    Constant(Constant),
}

impl Finality {
    /// The finality of a variable, given its `final` keyword, if it has one, and whether it has an initialiser.
    pub fn of(word: Option<Node>, has_value: bool) -> Self {
        match (word, has_value) {
            (None, _) => Finality::Changeable,
            (Some(_), false) => Finality::Blank,
            (Some(_), true) => Finality::Fixed,
        }
    }
}

/// Access levels, from the most restrictive to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub enum Access {
    Private,
    Package,
    Protected,
    Public,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    /// A slot of the object, or of its class's method table.
    Instance(u32),
    Static(Symbol),
}

/// What fields and methods have in common. A method's declared type is that of its result.
#[derive(Clone, Copy)]
pub struct MemberInfo<'t> {
    pub declared: Declaration<'t>,
    pub owner: ClassId,
    pub access: Access,
    pub storage: Storage,
}

#[derive(Clone)]
pub struct Method<'t> {
    pub info: MemberInfo<'t>,
    pub parameters: Vec<Declaration<'t>>,
    /// The global that holds its function.
    pub global: Symbol,
    /// The constructor of a class that declares none has no body.
    pub body: Option<Node<'t>>,
}

impl MemberInfo<'_> {
    pub fn is_static(&self) -> bool {
        matches!(self.storage, Storage::Static(_))
    }
}

impl Method<'_> {
    pub fn has_parameters_of(&self, other: &Method) -> bool {
        let mut pairs = self.parameters.iter().zip(&other.parameters);
        self.parameters.len() == other.parameters.len() && pairs.all(|(a, b)| a.ty == b.ty && !a.ty.is_unknown())
    }
}

pub struct Class<'t> {
    pub node: Node<'t>,
    pub name: Node<'t>,
    pub parent: Option<ClassId>,
    pub fields: IndexMap<&'t str, MemberInfo<'t>>,
    pub methods: IndexMap<&'t str, Vec<Method<'t>>>,
    pub constructors: Vec<Method<'t>>,
    /// The fields that are declared with a value, and that value.
    pub initializers: Vec<(&'t str, Node<'t>)>,
    pub shape: ShapeId,
    /// Whether its parent class is unknown. That has been reported, and the class may have any member.
    pub is_partly_known: bool,
    /// Whether creating an instance runs any code, and whether the first use of the class does.
    pub constructs: bool,
    pub initializes: bool,
}

#[derive(Default)]
pub struct Classes<'t>(pub IndexMap<&'t str, Class<'t>>);

impl<'t> std::ops::Index<ClassId> for Classes<'t> {
    type Output = Class<'t>;

    fn index(&self, class: ClassId) -> &Class<'t> {
        &self.0[class.0]
    }
}

impl<'t> Classes<'t> {
    pub fn named(&self, name: &str) -> Option<ClassId> {
        self.0.get_index_of(name).map(ClassId)
    }

    /// The class, then the one that it extends, and so on.
    pub fn lineage(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self[class].parent)
    }

    pub fn field(&self, class: ClassId, name: &str) -> Option<MemberInfo<'t>> {
        self.lineage(class).find_map(|class| self[class].fields.get(name)).copied()
    }

    /// A class's own and inherited methods of one name, without the overridden ones.
    pub fn methods(&self, class: ClassId, name: &str) -> Vec<&Method<'t>> {
        let mut found: Vec<&Method> = Vec::new();
        for own in self.lineage(class).filter_map(|class| self[class].methods.get(name)) {
            let nearer = found.len();
            for method in own {
                if !found[..nearer].iter().any(|other| other.has_parameters_of(method)) {
                    found.push(method);
                }
            }
        }
        found
    }

    pub fn field_names(&self, class: ClassId) -> impl Iterator<Item = &'t str> {
        self.lineage(class).flat_map(|class| self[class].fields.keys().copied())
    }

    pub fn method_names(&self, class: ClassId) -> impl Iterator<Item = &'t str> {
        self.lineage(class).flat_map(|class| self[class].methods.keys().copied())
    }

    /// Whether a value of type `from` is also of type `to`, with no conversion.
    pub fn is_subtype(&self, from: Type, to: Type) -> bool {
        match (from.base, to.base) {
            (Base::Unknown, _) | (_, Base::Unknown) => true,
            (Base::Null, _) => to.is_reference(),
            (Base::Class(sub), Base::Class(class)) => {
                from.dimensions == to.dimensions && self.lineage(sub).any(|ancestor| ancestor == class)
            }
            _ => from == to,
        }
    }

    /// Whether `from` converts implicitly to `to`: it is a subtype, or an `int` that becomes a `double`.
    pub fn widens(&self, from: Type, to: Type) -> bool {
        self.is_subtype(from, to) || (from, to) == (Type::INT, Type::DOUBLE)
    }

    pub fn is_partly_known(&self, class: ClassId) -> bool {
        self.lineage(class).any(|class| self[class].is_partly_known)
    }

    /// `name(int n, boolean b)`, in backticks.
    pub fn signature(&self, method: &Method) -> String {
        let parameters =
            method.parameters.iter().map(|parameter| format!("{} {}", self.written(parameter.ty), parameter.name));
        format!("`{}({})`", method.info.declared.name, words::shorten(&Vec::from_iter(parameters).join(", "), 200))
    }

    /// The type as Java writes it, in backticks.
    pub fn spell(&self, ty: Type) -> String {
        words::code(&self.written(ty))
    }

    pub fn written(&self, ty: Type) -> String {
        let base = match ty.base {
            Base::Int => "int",
            Base::Double => "double",
            Base::Boolean => "boolean",
            Base::Void => "void",
            Base::String => "String",
            Base::Null => "null",
            Base::Class(class) => self[class].name.text(),
            Base::Unknown => "?",
        };
        format!("{base}{}", "[]".repeat(ty.dimensions))
    }
}
