//! A request to run another program, and its result.

use std::path::PathBuf;
use std::time::Duration;

pub struct Job {
    pub program: String,
    pub arguments: Vec<String>,
    /// The program's standard input. Without it, the program shares the interpreter's.
    pub input: Option<Vec<u8>>,
    pub folder: Option<PathBuf>,
    /// Changes to the environment. `None` removes a variable.
    pub variables: Vec<(String, Option<String>)>,
    pub timeout: Option<Duration>,
    pub output: JobOutput,
}

#[derive(Clone, Copy)]
pub enum JobOutput {
    /// The program writes to the interpreter's own streams.
    Shared,
    /// Both streams are collected, up to this many bytes in all.
    Captured { most_bytes: usize },
}

pub struct Finished {
    pub ending: Ending,
    pub out: Vec<u8>,
    pub err: Vec<u8>,
}

#[derive(Clone, Copy)]
pub enum Ending {
    Exited(i32),
    Signalled(i32),
    /// In this and the following cases, the program was killed.
    TimedOut,
    Interrupted,
    TooMuchOutput,
}
