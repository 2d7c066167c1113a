//! Heap-allocated scopes: the environments that closures capture, and objects.
//!
//! All scopes share one vector. A scope is a header cell followed by its slots, so reading a variable or field is
//! one indexing operation, and creating a scope never calls the allocator.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;

use super::RuntimeError;
use super::Value;
use super::arena::Stop;
use super::caught::CaughtFrames;
use super::handle::{Handle, Scope};
use crate::diagnostics::Frame;
use crate::ids::ShapeId;
use crate::program::Program;

/// The minimum number of cells by which the vector grows.
const MIN_GROWTH: usize = 256;

pub struct Scopes {
    cells: Vec<Value>,
    /// A mark bit for each cell. Only header cells are ever marked.
    marks: FixedBitSet,
    /// The run of free cells from which new scopes are being bump-allocated.
    gap: Range<usize>,
    /// The other free runs, with the lowest last. A scope of any size can reuse them.
    gaps: Vec<Range<u32>>,
    /// The diagnostic for each error object that `catch` has created.
    pub errors: HashMap<Scope, RuntimeError>,
}

impl Default for Scopes {
    fn default() -> Self {
        let cells = vec![header(ShapeId::NONE, Scope::ROOT)];
        Self { cells, marks: FixedBitSet::with_capacity(1), gap: 0..0, gaps: Vec::new(), errors: HashMap::default() }
    }
}

/// Packs a scope's shape and parent into its header cell.
#[inline(always)]
fn header(shape: ShapeId, parent: Scope) -> Value {
    Value::Int((u64::from(shape.0) << 32 | parent.index() as u64) as i64)
}

impl Scopes {
    #[inline(always)]
    pub fn bytes_for(slots: usize) -> usize {
        (slots + 1) * size_of::<Value>() + size_of::<Range<u32>>()
    }

    /// Allocates a scope whose slots are all unset.
    #[inline]
    pub fn allocate(&mut self, shape: ShapeId, slots: usize, parent: Scope) -> Scope {
        if self.gap.len() <= slots {
            self.find_gap(slots + 1);
        }
        let index = self.gap.start;
        self.gap.start += slots + 1;
        let cells = &mut self.cells[index..][..=slots];
        cells[0] = header(shape, parent);
        // Most scopes are so small that a loop would cost more than it saves.
        match &mut cells[1..] {
            [only] => *only = Value::Unset,
            slots => slots.fill(Value::Unset),
        }
        Scope::at(index as u32)
    }

    #[inline(never)]
    fn find_gap(&mut self, size: usize) {
        while let Some(gap) = self.gaps.pop() {
            self.gap = gap.start as usize..gap.end as usize;
            if self.gap.len() >= size {
                return;
            }
        }
        let start = if self.gap.end == self.cells.len() { self.gap.start } else { self.cells.len() };
        self.cells.resize(start + size.max(MIN_GROWTH), Value::Unset);
        self.marks.grow(self.cells.len());
        self.gap = start..self.cells.len();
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

    /// A scope's shape. This and [`Self::peek`] cannot panic, so their callers need no stack frame.
    #[inline(always)]
    pub fn peek_shape(&self, scope: Scope) -> Option<ShapeId> {
        let &Value::Int(header) = self.cells.get(scope.index())? else { return None };
        Some(ShapeId((header >> 32) as u32))
    }

    #[inline(always)]
    pub fn peek(&self, scope: Scope, slot: u32) -> Option<Value> {
        self.cells.get(scope.index() + 1 + slot as usize).copied()
    }

    #[inline(always)]
    pub fn peek_mut(&mut self, scope: Scope, slot: u32) -> Option<&mut Value> {
        self.cells.get_mut(scope.index() + 1 + slot as usize)
    }

    #[inline(always)]
    pub fn parent(&self, scope: Scope) -> Scope {
        Scope::at(self.header(scope) as u32)
    }

    #[inline(always)]
    pub fn ancestor(&self, mut scope: Scope, hops: u32) -> Scope {
        for _ in 0..hops {
            scope = self.parent(scope);
        }
        scope
    }

    /// The scope and its ancestors, excluding the root.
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

    /// Marks a scope as alive. Returns `true` if it was not marked already.
    #[inline]
    pub fn mark(&mut self, scope: Scope) -> bool {
        scope != Scope::ROOT && !self.marks.put(scope.index())
    }

    /// Frees the unmarked scopes, and returns the bytes still in use.
    pub fn sweep(&mut self, program: &Program, stop: &Stop) -> usize {
        if stop.is_due() {
            self.marks.clear();
            return 0;
        }
        self.errors.retain(|scope, _| self.marks.contains(scope.index()));
        let mut held = self.errors.values().map(RuntimeError::bytes).sum();
        held += Frame::BYTES * CaughtFrames::distinct(self.errors.values().map(|error| &error.caught_frames)).count();
        let mut end = 1;
        let mut gaps = std::mem::take(&mut self.gaps);
        gaps.clear();
        for start in self.marks.ones() {
            if start > end {
                gaps.push(end as u32..start as u32);
            }
            let slots = self.slots(Scope::at(start as u32), program).len();
            held += Self::bytes_for(slots);
            end = start + 1 + slots;
        }
        gaps.push(end as u32..self.cells.len() as u32);
        gaps.reverse();
        self.marks.clear();
        (self.gap, self.gaps) = (0..0, gaps);
        held
    }

    /// The size of the mark bitmap, which every sweep scans however little is alive.
    pub fn mark_bytes(&self) -> usize {
        self.marks.len() / 8
    }

    /// Frees the cells after the last live scope. It must be called straight after a sweep.
    pub fn trim(&mut self) {
        self.cells.truncate(self.gaps.remove(0).start as usize);
        self.cells.shrink_to_fit();
        self.gaps.shrink_to_fit();
        self.marks = FixedBitSet::with_capacity(self.cells.len());
    }
}
