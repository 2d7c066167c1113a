//! The resolver: it turns the AST into the IR, in which every name has become a slot.
//!
//! ```text
//! fn counter(step) {         `counter` is a global.
//!     var n = 0              A closure uses `n` and `step`, so they get slots 1 and 0 of a scope on the heap.
//!     fn(times) {            Nothing captures `times`, so it gets slot 0 of the call's frame.
//!         n += step * times
//!     }
//! }
//! ```
//!
//! Where a variable lives is known only at the end of its scope, so each top-level statement takes three steps.
//! [`scopes`] finds the declaration that each name refers to, [`layout`] gives each variable a slot, and the visitor in
//! [`build`] makes the resolved nodes.

mod build;
mod layout;
mod scopes;

use std::rc::Rc;

use foldhash::HashMap;

use crate::arithmetic::Integers;
use crate::ast::{self, Name, Scoping};
use crate::diagnostics::Diag;
use crate::ids::Namespace;
use crate::ir::{self, Module};
use crate::program::Program;
use crate::source::Span;

/// Where variables may live.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    /// In the call's frame, unless a closure or `this` needs them.
    Fastest,
    /// On the heap, where they can be found by name.
    ByName,
}

/// The module of each `import`, by the span of its path.
pub type Imports = HashMap<Span, Rc<Module>>;

/// What the resolver needs to know about the file that the statements are in.
#[derive(Clone, Copy)]
pub struct FileContext<'a> {
    pub imports: &'a Imports,
    pub namespace: Namespace,
    pub word: Integers,
    pub scoping: Scoping,
}

/// A file's statements with their names resolved. They can be checked or indexed, and must be optimised before they run.
#[derive(Default)]
pub struct Resolved {
    pub statements: Vec<ir::Expr>,
    /// How many frame slots the blocks of the top level need.
    pub frame_size: u32,
    /// Each use of a local variable, with the index in [`Program::variables`] of a variable that it may refer to.
    pub links: Vec<(Name, usize)>,
}

/// The resolver goes on after an error, so that an editor can index a broken file.
#[derive(Default)]
pub struct Resolution {
    pub resolved: Resolved,
    pub errors: Vec<Diag>,
}

impl Resolution {
    pub fn into_result(self) -> Result<Resolved, Vec<Diag>> {
        if self.errors.is_empty() { Ok(self.resolved) } else { Err(self.errors) }
    }
}

/// Each statement's AST is freed as soon as it is resolved, so a long script is never in memory twice.
pub fn resolve(
    statements: impl IntoIterator<Item = (ast::Expr, Placement)>,
    file: FileContext,
    program: &mut Program,
) -> Resolution {
    let (mut resolved, mut errors) = (Resolved::default(), Vec::new());
    let statements = statements.into_iter();
    resolved.statements.reserve(statements.size_hint().0);
    for (statement, placement) in statements {
        let scopes = scopes::analyse(&statement, file.scoping, program, &mut errors);
        let slots = layout::assign_slots(scopes, placement, file.namespace, program, &mut resolved);
        resolved.statements.push(build::resolved_node(&statement, slots, file, program));
    }
    Resolution { resolved, errors }
}

/// Identifies a node of the AST by its address. A span would not do, because all the nodes of a template share one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct NodeKey(usize);

impl NodeKey {
    fn of(node: &ast::Expr) -> Self {
        Self(std::ptr::from_ref(node).addr())
    }
}
