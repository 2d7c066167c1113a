//! What a caller has chosen for its runs.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::{Collection, IntFormat, Presentation};
use crate::ast::Word;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub depth: usize,
    pub steps: Option<u64>,
    pub memory_bytes: usize,
}

pub struct Settings {
    pub word: Word,
    pub format: IntFormat,
    pub presentation: Presentation,
    pub limits: Limits,
    pub collection: Collection,
    pub arguments: Vec<String>,
    /// Set from another thread to stop the run.
    pub interrupt: Arc<AtomicBool>,
}
