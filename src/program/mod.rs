//! The tables that nodes refer to by number. They outlast a run, so a REPL entry can use an earlier one's.

mod hooks;
mod shape;
mod tables;
mod usage;

use std::rc::Rc;

use foldhash::HashSet;

pub use hooks::{Hook, Hooks};
pub use shape::{FieldsIn, Shape};
pub use usage::Usage;

use crate::ids::{FunctionId, Namespace, ShapeId, Symbol, TextId};
use crate::index::Index;
use crate::ir::Function;
use crate::source::{SourceMap, Span};
use tables::{Interner, Pool};

/// A local variable, kept so that a diagnostic can suggest the names visible at a place.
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
    pub functions: Pool<Rc<Function>>,
    pub variables: Vec<Variable>,
    /// The span of each use of a template rule, and of each of its parts, with the rule's definition. Inner ones come
    /// first.
    pub expansions: Vec<(Span, Span)>,
    /// The files that were loaded as modules.
    pub module_files: Vec<Span>,
    /// Whether the main script defines a test.
    pub has_tests: bool,
    /// The files whose grammars have hooks.
    pub hooked_files: Vec<(Span, Rc<Hooks>)>,
    /// Namespaces that cannot see the built-ins.
    pub bare_namespaces: Vec<Namespace>,
    /// The editor's index, while one is being built.
    pub index: Option<Index>,
    /// While this is set, it records each table entry that is created or looked up.
    pub usage: Option<Usage>,
    /// The entries whose numbers have been reused. The heap must refresh its copies of them before the next run.
    pub reused: Usage,
    spellings: Interner<Box<str>>,
    /// By symbol, its namespace and the index of its spelling.
    symbols: Interner<(Namespace, u32)>,
    texts: Interner<Box<str>>,
    shapes: Pool<Shape>,
    namespaces_made: u32,
}

impl Program {
    pub fn intern(&mut self, name: &str) -> Symbol {
        self.intern_in(Namespace::MAIN, name)
    }

    pub fn intern_in(&mut self, namespace: Namespace, name: &str) -> Symbol {
        let key = (namespace, self.spellings.find(name).unwrap_or_else(|| self.spellings.add(name.into()).0));
        let (number, is_reused) =
            self.symbols.find(&key).map_or_else(|| self.symbols.add(key), |number| (number, false));
        self.reused.symbols.extend(is_reused.then_some(Symbol(number)));
        self.usage.iter_mut().for_each(|usage| _ = usage.symbols.insert(Symbol(number)));
        Symbol(number)
    }

    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.find_in(Namespace::MAIN, name)
    }

    pub fn find_in(&self, namespace: Namespace, name: &str) -> Option<Symbol> {
        self.symbols.find(&(namespace, self.spellings.find(name)?)).map(Symbol)
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        self.spellings.get(self.spelling(symbol) as u32)
    }

    /// A number that is the same for symbols with the same text. They are counted as first met.
    pub fn spelling(&self, symbol: Symbol) -> usize {
        self.symbols.get(symbol.0).1 as usize
    }

    pub fn namespace(&self, symbol: Symbol) -> Namespace {
        self.symbols.get(symbol.0).0
    }

    pub fn new_namespace(&mut self) -> Namespace {
        self.namespaces_made += 1;
        Namespace(Namespace::LIBRARY.0 + self.namespaces_made)
    }

    /// The symbol with the same text in another namespace, if anything has mentioned it there.
    pub fn same_name_in(&self, symbol: Symbol, namespace: Namespace) -> Option<Symbol> {
        self.symbols.find(&(namespace, self.spelling(symbol) as u32)).map(Symbol)
    }

    pub fn symbol_count(&self) -> usize {
        self.symbols.end()
    }

    pub fn add_text(&mut self, text: &str) -> TextId {
        let (number, is_reused) =
            self.texts.find(text).map_or_else(|| self.texts.add(text.into()), |number| (number, false));
        self.reused.texts.extend(is_reused.then_some(TextId(number)));
        self.usage.iter_mut().for_each(|usage| _ = usage.texts.insert(TextId(number)));
        TextId(number)
    }

    pub fn text(&self, id: TextId) -> &str {
        self.texts.get(id.0)
    }

    pub fn has_text(&self, text: &str) -> bool {
        self.texts.find(text).is_some()
    }

    pub fn text_count(&self) -> usize {
        self.texts.end()
    }

    /// The shape of each module's object.
    pub fn modules(&self) -> impl Iterator<Item = &Shape> {
        self.shapes.iter().filter(|shape| shape.fields_in == FieldsIn::Globals)
    }

    pub fn add_shape(&mut self, shape: Shape) -> ShapeId {
        let id = ShapeId(self.shapes.add(shape));
        self.usage.iter_mut().for_each(|usage| _ = usage.shapes.insert(id));
        id
    }

    /// Adds a function, whose id must be [`Pool::next`].
    pub fn add_function(&mut self, function: Rc<Function>) -> FunctionId {
        let id = FunctionId(self.functions.add(function));
        self.usage.iter_mut().for_each(|usage| _ = usage.functions.insert(id));
        id
    }

    /// Frees these entries, so that their numbers can be reused.
    pub fn release(&mut self, spare: &Usage) {
        let blank = Rc::new(Function::blank());
        // No name has a NUL, and should a string be just this, its number is never freed.
        let blank_text = |number: u32| format!("\0\0{number}").into();
        spare.functions.iter().for_each(|id| self.functions.release(id.0, blank.clone()));
        spare.shapes.iter().for_each(|id| self.shapes.release(id.0, Shape::default()));
        spare.texts.iter().for_each(|id| self.texts.release(id.0, blank_text(id.0)));
        let mut spellings: HashSet<u32> = spare.symbols.iter().map(|&name| self.spelling(name) as u32).collect();
        spare.symbols.iter().for_each(|name| self.symbols.release(name.0, (Namespace::NONE, name.0)));
        for &(namespace, spelling) in (0..self.symbols.end() as u32).map(|number| self.symbols.get(number)) {
            if namespace != Namespace::NONE {
                spellings.remove(&spelling);
            }
        }
        spellings.into_iter().for_each(|number| self.spellings.release(number, blank_text(number)));
    }

    /// Whether a symbol has not been freed.
    pub fn is_in_use(&self, symbol: Symbol) -> bool {
        self.namespace(symbol) != Namespace::NONE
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
