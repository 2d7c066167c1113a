//! The settings and resource limits of a run.

use super::{Collection, IntFormat, Presentation};
use crate::arithmetic::Integers;
use crate::host::{FileAccess, Interrupt};

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub depth: usize,
    pub steps: Option<u64>,
    pub memory_bytes: usize,
}

pub struct Settings {
    pub word: Integers,
    pub format: IntFormat,
    pub presentation: Presentation,
    pub limits: Limits,
    pub collection: Collection,
    pub files: FileAccess,
    pub reads_environment: bool,
    pub runs_programs: bool,
    pub arguments: Vec<String>,
    pub interrupt: Interrupt,
}
