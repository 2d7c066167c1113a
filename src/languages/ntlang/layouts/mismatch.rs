//! The errors of reading and packing, which gather the path of their field as they pass outwards.

use std::ops::Range;

use crate::diagnostics::{Code, DataExcerpt, Diag, words};
use crate::runtime::{Fault, Halt, RuntimeError};
use crate::source::Span;

/// How many steps at each end of a long path are shown.
const PATH_ENDS: usize = 4;

pub type Step<T> = Result<T, Failure>;

pub enum Failure {
    /// An error in one of the layout's expressions, or a limit.
    Halt(Box<Halt>),
    Mismatch(Box<Mismatch>),
}

/// Data or a value that does not agree with its declaration.
pub struct Mismatch {
    /// What is wrong, as the rest of a sentence about the field.
    problem: String,
    help: &'static str,
    /// The bytes at fault, and a label for them.
    marked: Option<(Range<usize>, String)>,
    /// The steps to the field, innermost first.
    path: Vec<String>,
    declared: Option<Span>,
}

impl From<Box<Halt>> for Failure {
    fn from(halt: Box<Halt>) -> Self {
        Failure::Halt(halt)
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Failure::Halt(fault.into())
    }
}

impl Failure {
    #[cold]
    pub fn new(problem: String, help: &'static str) -> Self {
        Failure::Mismatch(Box::new(Mismatch { problem, help, marked: None, path: Vec::new(), declared: None }))
    }

    fn with(mut self, change: impl FnOnce(&mut Mismatch)) -> Self {
        if let Failure::Mismatch(mismatch) = &mut self {
            change(mismatch);
        }
        self
    }

    pub fn marking(self, bytes: Range<usize>, label: impl Into<String>) -> Self {
        self.with(|it| _ = it.marked.get_or_insert((bytes, label.into())))
    }

    pub fn declared_at(self, span: Span) -> Self {
        self.with(|it| _ = it.declared.get_or_insert(span))
    }

    #[cold]
    pub fn in_field(self, name: &str, span: Span) -> Self {
        self.with(|it| it.path.push(format!(".{name}"))).declared_at(span)
    }

    #[cold]
    pub fn in_item(self, index: usize) -> Self {
        self.with(|it| it.path.push(format!("[{index}]")))
    }

    /// The error for a read at `site`, which has got as far as `at` in `data`.
    #[cold]
    pub fn in_reading(
        mut self,
        layout: &str,
        site: Span,
        (data, at): (&[u8], usize),
        file: Option<String>,
    ) -> Box<Halt> {
        if let Failure::Halt(halt) = &mut self
            && let Halt::Error(RuntimeError { diag, .. }) = &mut **halt
            && diag.data.is_none()
        {
            let label = format!("`{layout}` had been read up to here");
            diag.data = Some(Box::new(DataExcerpt::in_bytes(data, at..at, label).in_file(file.clone())));
        }
        self.into_halt(|mismatch| {
            let (bytes, label) = mismatch.marked.clone().unwrap_or((at..at, "it starts here".to_owned()));
            let excerpt = DataExcerpt::in_bytes(data, bytes, label).in_file(file);
            let message = format!("{} at {} {}", mismatch.subject(layout), excerpt.place(), mismatch.problem);
            let diag = Diag::new(Code::DataMismatch, message).label_if(mismatch.declared, "declared here");
            diag.label(site, "read here").in_data(excerpt)
        })
    }

    #[cold]
    pub fn in_packing(self, layout: &str, site: Span) -> Box<Halt> {
        self.into_halt(|mismatch| {
            let diag = Diag::new(Code::CannotPack, format!("{} {}", mismatch.subject(layout), mismatch.problem));
            diag.label(site, "in this call").label_if(mismatch.declared, "declared here")
        })
    }

    fn into_halt(self, describe: impl FnOnce(&Mismatch) -> Diag) -> Box<Halt> {
        match self {
            Failure::Halt(halt) => halt,
            Failure::Mismatch(mismatch) => describe(&mismatch).help(mismatch.help).into(),
        }
    }
}

impl Mismatch {
    fn subject(&self, layout: &str) -> String {
        let mut steps = Vec::from_iter(self.path.iter().rev().map(String::as_str));
        if steps.len() > 3 * PATH_ENDS {
            steps.splice(PATH_ENDS..steps.len() - PATH_ENDS, ["…"]);
        }
        let path = steps.concat();
        format!("`{}`", words::shorten(&path.strip_prefix('.').map_or(format!("{layout}{path}"), str::to_owned), 200))
    }
}
