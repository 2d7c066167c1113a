//! The language server. Each feature is a file, and all are thin callers of the session that `check` uses.

mod analysis;
mod completion;
mod diagnostics;
mod hover;
mod navigation;
mod outline;
mod places;
mod rename;
mod server;
mod signatures;
mod tokens;
mod transport;
mod workspace;

use std::path::PathBuf;

use lsp_server::ErrorCode;

pub use server::serve;

use crate::languages::Language;
use crate::session::Options;

/// What the command line has chosen for every file.
pub struct Setup {
    pub options: Box<dyn Fn(Language) -> Options>,
    pub grammars: Vec<PathBuf>,
}

/// How the client asked for a session to end.
#[derive(PartialEq, Eq)]
pub enum Parting {
    AfterShutdown,
    Abrupt,
}

/// Why a request has no result.
struct Refusal(ErrorCode, String);

type Answer<T> = Result<T, Refusal>;
