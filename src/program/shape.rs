//! Shapes say which name is in which slot of a heap scope or an object.

use std::any::Any;
use std::cell::OnceCell;
use std::rc::Rc;

use foldhash::HashMap;

use crate::arithmetic::Constant;
use crate::ids::{Namespace, ShapeId, Symbol};
use crate::source::Span;

/// The layout of a scope on the heap, or of the instances of a class.
#[derive(Debug, Default)]
pub struct Shape {
    /// The function or class that the scope belongs to.
    pub owner: Option<Symbol>,
    /// The class that this one extends.
    pub parent: Option<ShapeId>,
    /// The namespace of the names that count as fields. A template's own variables do not.
    pub namespace: Namespace,
    pub fields_in: FieldsIn,
    /// The names, in slot order.
    pub names: Vec<Symbol>,
    /// What a class's fields start as.
    pub initial: Vec<Constant>,
    /// The globals that hold a class's methods, in slot order.
    pub methods: Vec<Symbol>,
    /// A declaration that only the language's built-ins understand. An object of this shape hands it to them.
    pub declaration: Option<Rc<dyn Any>>,
    /// Where the declaration names each of its fields.
    pub declared_at: Vec<Span>,
    /// Whether calling the declared type gives another type, and not a value.
    pub has_parameters: bool,
    /// An index of the names, which is built on the first lookup if there are many.
    pub slots: OnceCell<HashMap<Symbol, u32>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FieldsIn {
    #[default]
    Slots,
    /// The fields are globals, as a module's are.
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
