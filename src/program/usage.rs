//! Sets of table entries, with which an embedded interpreter frees what a finished run used.

use foldhash::HashSet;

use crate::ids::{FunctionId, ShapeId, Symbol, TextId};

/// Some entries of a program's tables.
#[derive(Default)]
pub struct Usage {
    pub functions: HashSet<FunctionId>,
    pub shapes: HashSet<ShapeId>,
    pub symbols: HashSet<Symbol>,
    pub texts: HashSet<TextId>,
}

impl Usage {
    pub fn extend(&mut self, other: &Usage) {
        self.functions.extend(&other.functions);
        self.shapes.extend(&other.shapes);
        self.symbols.extend(&other.symbols);
        self.texts.extend(&other.texts);
    }

    pub fn remove(&mut self, other: &Usage) {
        self.functions.retain(|entry| !other.functions.contains(entry));
        self.shapes.retain(|entry| !other.shapes.contains(entry));
        self.symbols.retain(|entry| !other.symbols.contains(entry));
        self.texts.retain(|entry| !other.texts.contains(entry));
    }
}
