//! `bits` and `layout`: registers and binary formats that are declared once, and then read, written and drawn.
//!
//! The lowering turns a declaration into plain data, which [`declaration`] and [`register`] define. A layout's
//! expressions become functions of the fields that they mention, so the evaluator needs no nodes for any of this.

mod build;
pub mod declaration;
mod dump;
mod integers;
mod leaves;
mod methods;
mod mismatch;
mod pack;
mod read;
mod record;
pub mod register;
mod ruler;
mod size;
mod verify;

use crate::runtime::Builtin;

/// The built-ins that the lowering calls. A script cannot spell their names.
pub const DECLARE_BITS: &str = "declare bits";
pub const DECLARE_LAYOUT: &str = "declare layout";

pub const BUILTINS: &[Builtin] = &[
    Builtin::new(DECLARE_BITS, &["declaration", "..."], "declares a register", register::declare),
    Builtin::new(DECLARE_LAYOUT, &["declaration", "..."], "declares a layout", methods::declare),
    Builtin::calling(
        "dump",
        &["value"],
        "prints a register under a ruler, or a layout's value or a list of bytes as a hex dump",
        dump::dump,
    ),
    Builtin::new(
        "offset_of",
        &["value", "field"],
        "where in its bytes a field of a layout's value was read",
        methods::offset_of,
    ),
];
