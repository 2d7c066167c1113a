//! The tables that nodes refer to by number. They only grow, so a REPL entry can use an earlier one's.

use std::cell::OnceCell;
use std::rc::Rc;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::{Constant, Function, Index};
use crate::source::{SourceMap, Span};

/// A name. It is also the slot of the global of that name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub u32);

/// Whose name a symbol is. The same text in two namespaces is two variables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Namespace(u32);

impl Namespace {
    /// The names of the program itself, and not of its modules.
    pub const MAIN: Namespace = Namespace(0);
    /// Names that a lowering uses, which no program can shadow.
    pub const LIBRARY: Namespace = Namespace(1);
}

/// A string literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextId(pub u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FunctionId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShapeId(pub u32);

impl ShapeId {
    /// The shape of no scope, which no cache lookup matches.
    pub const NONE: ShapeId = ShapeId(u32::MAX);
}

/// The layout of a scope on the heap, or of the instances of a class.
#[derive(Debug, Default)]
pub struct Shape {
    /// The function or class.
    pub owner: Option<Symbol>,
    /// The class that this one extends.
    pub parent: Option<ShapeId>,
    /// Only names from here are fields.
    pub namespace: Namespace,
    pub fields_in: FieldsIn,
    /// In slot order.
    pub names: Vec<Symbol>,
    /// What a class's fields start as.
    pub initial: Vec<Constant>,
    /// The globals that hold a class's methods, in slot order.
    pub methods: Vec<Symbol>,
    /// Made when one of many names is first looked for.
    pub slots: OnceCell<HashMap<Symbol, u32>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FieldsIn {
    #[default]
    Slots,
    /// As a module's are.
    Globals,
}

impl Shape {
    pub fn slot(&self, name: Symbol) -> Option<u32> {
        if self.names.len() <= 16 {
            return self.names.iter().position(|&own| own == name).map(|slot| slot as u32);
        }
        let index = || self.names.iter().enumerate().rev().map(|(slot, &name)| (name, slot as u32)).collect();
        self.slots.get_or_init(index).get(&name).copied()
    }
}

/// A local variable, kept so that a report can suggest the names visible at a place.
#[derive(Debug)]
pub struct Variable {
    pub name: Symbol,
    pub declared: Span,
    pub block: Span,
    pub role: VariableRole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableRole {
    /// Declared in order to be read.
    Plain,
    /// Bound by a call or a loop, wanted or not.
    Parameter,
    /// Part of an object, so it may be read from anywhere.
    Field,
}

#[derive(Default)]
pub struct Program {
    pub sources: SourceMap,
    pub functions: Vec<Rc<Function>>,
    pub variables: Vec<Variable>,
    /// Each use of a rule that has a template, and each of its parts, with where that rule is defined. Inner ones come first.
    pub expansions: Vec<(Span, Span)>,
    /// Those in which the built-ins are not defined.
    pub bare_namespaces: Vec<Namespace>,
    /// Kept only while an editor has asked for it.
    pub index: Option<Index>,
    spellings: IndexSet<Box<str>, RandomState>,
    /// By symbol, its namespace and the index of its spelling.
    symbols: IndexSet<(Namespace, u32), RandomState>,
    texts: IndexSet<Box<str>, RandomState>,
    shapes: Vec<Shape>,
    namespaces_made: u32,
}

impl Program {
    pub fn intern(&mut self, name: &str) -> Symbol {
        self.intern_in(Namespace::MAIN, name)
    }

    pub fn intern_in(&mut self, namespace: Namespace, name: &str) -> Symbol {
        Symbol(self.symbols.insert_full((namespace, intern(&mut self.spellings, name))).0 as u32)
    }

    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.find_in(Namespace::MAIN, name)
    }

    pub fn find_in(&self, namespace: Namespace, name: &str) -> Option<Symbol> {
        let spelling = self.spellings.get_index_of(name)? as u32;
        self.symbols.get_index_of(&(namespace, spelling)).map(|index| Symbol(index as u32))
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.spellings[self.spelling(symbol)]
    }

    /// A number that is the same for symbols with the same text. They are counted as first met.
    pub fn spelling(&self, symbol: Symbol) -> usize {
        self.symbols[symbol.0 as usize].1 as usize
    }

    pub fn namespace(&self, symbol: Symbol) -> Namespace {
        self.symbols[symbol.0 as usize].0
    }

    pub fn new_namespace(&mut self) -> Namespace {
        self.namespaces_made += 1;
        Namespace(Namespace::LIBRARY.0 + self.namespaces_made)
    }

    /// The symbol with the same text in another namespace, if anything has mentioned it there.
    pub fn namesake(&self, symbol: Symbol, namespace: Namespace) -> Option<Symbol> {
        self.symbols.get_index_of(&(namespace, self.spelling(symbol) as u32)).map(|index| Symbol(index as u32))
    }

    pub fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    pub fn add_text(&mut self, text: &str) -> TextId {
        TextId(intern(&mut self.texts, text))
    }

    pub fn text(&self, id: TextId) -> &str {
        &self.texts[id.0 as usize]
    }

    pub fn has_text(&self, text: &str) -> bool {
        self.texts.contains(text)
    }

    pub fn text_count(&self) -> usize {
        self.texts.len()
    }

    /// The shape of each module's object.
    pub fn modules(&self) -> impl Iterator<Item = &Shape> {
        self.shapes.iter().filter(|shape| shape.fields_in == FieldsIn::Globals)
    }

    pub fn add_shape(&mut self, shape: Shape) -> ShapeId {
        self.shapes.push(shape);
        ShapeId(self.shapes.len() as u32 - 1)
    }

    #[inline]
    pub fn shape(&self, id: ShapeId) -> &Shape {
        &self.shapes[id.0 as usize]
    }

    pub fn shape_mut(&mut self, id: ShapeId) -> &mut Shape {
        &mut self.shapes[id.0 as usize]
    }

    /// Whether a class is `ancestor`, or inherits from it.
    pub fn extends(&self, class: ShapeId, ancestor: ShapeId) -> bool {
        std::iter::successors(Some(class), |&class| self.shape(class).parent).any(|class| class == ancestor)
    }

    pub fn class_name(&self, class: ShapeId) -> &str {
        self.shape(class).owner.map_or("", |name| self.name(name))
    }

    #[inline]
    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id.0 as usize]
    }
}

fn intern(set: &mut IndexSet<Box<str>, RandomState>, text: &str) -> u32 {
    set.get_index_of(text).unwrap_or_else(|| set.insert_full(text.into()).0) as u32
}
