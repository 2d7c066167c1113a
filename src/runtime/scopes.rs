//! The scopes that live on the heap: those that closures capture, and objects.
//!
//! All of them share one vector. A scope is a header cell and then its slots, so reading a
//! variable or field is one indexing, and making a scope never calls the allocator.

use super::Value;
use super::handle::{Handle, Scope};
use crate::ast::{Program, ShapeId};

pub struct Scopes {
    cells: Vec<Value>,
    /// One for each cell, though only headers are marked.
    marks: Vec<bool>,
    /// The header and the number of slots of each scope in use.
    used: Vec<(u32, u32)>,
    /// Free headers, by the number of slots after them.
    free: Vec<Vec<u32>>,
}

impl Default for Scopes {
    fn default() -> Self {
        Self { cells: vec![header(ShapeId::NONE, Scope::ROOT)], marks: vec![true], used: Vec::new(), free: Vec::new() }
    }
}

#[inline(always)]
fn header(shape: ShapeId, parent: Scope) -> Value {
    Value::Int((u64::from(shape.0) << 32 | parent.index() as u64) as i64)
}

impl Scopes {
    #[inline(always)]
    pub fn bytes_for(slots: usize) -> usize {
        (slots + 1) * (size_of::<Value>() + 1) + size_of::<(u32, u32)>()
    }

    /// A scope whose slots are all unset.
    #[inline]
    pub fn allocate(&mut self, shape: ShapeId, slots: usize, parent: Scope) -> (Scope, &mut [Value]) {
        let index = match self.free.get_mut(slots).and_then(Vec::pop) {
            Some(index) => index,
            None => self.extend(slots),
        };
        self.used.push((index, slots as u32));
        let cells = &mut self.cells[index as usize..][..=slots];
        cells.fill(Value::Unset);
        cells[0] = header(shape, parent);
        (Scope::at(index), &mut cells[1..])
    }

    fn extend(&mut self, slots: usize) -> u32 {
        let index = self.cells.len();
        self.cells.resize(index + slots + 1, Value::Unset);
        self.marks.resize(self.cells.len(), false);
        index as u32
    }

    #[inline(always)]
    fn header(&self, scope: Scope) -> u64 {
        match self.cells[scope.index()] {
            Value::Int(bits) => bits as u64,
            _ => unreachable!("a scope starts with its header"),
        }
    }

    #[inline(always)]
    pub fn shape(&self, scope: Scope) -> ShapeId {
        ShapeId((self.header(scope) >> 32) as u32)
    }

    #[inline(always)]
    pub fn parent(&self, scope: Scope) -> Scope {
        Scope::at(self.header(scope) as u32)
    }

    #[inline(always)]
    pub fn ancestor(&self, scope: Scope, hops: u32) -> Scope {
        (0..hops).fold(scope, |scope, _| self.parent(scope))
    }

    /// The scope and those around it, up to but not including the root.
    pub fn chain(&self, scope: Scope) -> impl Iterator<Item = Scope> {
        std::iter::successors(Some(scope), |&scope| Some(self.parent(scope))).take_while(|&scope| scope != Scope::ROOT)
    }

    #[inline(always)]
    pub fn get(&self, scope: Scope, slot: u32) -> Value {
        self.cells[scope.index() + 1 + slot as usize]
    }

    #[inline(always)]
    pub fn slot(&mut self, scope: Scope, slot: u32) -> &mut Value {
        &mut self.cells[scope.index() + 1 + slot as usize]
    }

    pub fn slots(&self, scope: Scope, program: &Program) -> &[Value] {
        &self.cells[scope.index() + 1..][..program.shape(self.shape(scope)).names.len()]
    }

    /// Marks a scope as alive, and says whether that is news.
    #[inline]
    pub fn mark(&mut self, scope: Scope) -> bool {
        !std::mem::replace(&mut self.marks[scope.index()], true)
    }

    /// Frees what is not marked, and gives the bytes still held.
    pub fn sweep(&mut self) -> usize {
        let mut held = 0;
        self.used.retain(|&(index, slots)| {
            let slots = slots as usize;
            let is_alive = std::mem::take(&mut self.marks[index as usize]);
            if is_alive {
                held += Self::bytes_for(slots);
            } else {
                if self.free.len() <= slots {
                    self.free.resize(slots + 1, Vec::new());
                }
                self.free[slots].push(index);
            }
            is_alive
        });
        held
    }
}
