//! The language server. Each feature has its own file, and is a thin layer over the session that `check` uses.

mod analysis;
mod client;
mod completion;
mod diagnostics;
mod disk;
mod folding;
mod formatting;
mod hints;
mod hover;
mod navigation;
mod outline;
mod positions;
mod rename;
mod server;
mod signatures;
mod tokens;
mod transport;
mod uris;
mod workspace;

use std::path::PathBuf;

use lsp_server::ErrorCode;

pub use server::serve;

use crate::languages::Language;
use crate::session::Options;

/// The command-line options, which apply to every document.
pub struct Setup {
    pub options: Box<dyn Fn(Language) -> Options>,
    pub grammars: Vec<PathBuf>,
}

/// Whether the client sent `shutdown` before the connection ended.
#[derive(PartialEq, Eq)]
pub enum Disconnect {
    AfterShutdown,
    Abrupt,
}

/// The error response to a request.
struct RequestError(ErrorCode, String);

type RequestResult<T> = Result<T, RequestError>;
