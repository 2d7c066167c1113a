//! The server's main loop: the connection's lifecycle, and the dispatch of requests to features.

use std::collections::VecDeque;
use std::io::{self, BufRead, Write};
use std::sync::mpsc;

use gen_lsp_types::{self as lsp, LspNotificationMethod as Note, LspRequestMethod as Method};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use serde_json::Value;

use super::client::Client;
use super::transport::{self, Incoming};
use super::workspace::Workspace;
use super::{
    Disconnect, RequestError, RequestResult, Setup, completion, diagnostics, folding, formatting, hints, hover,
    navigation, outline, rename, signatures, tokens,
};

/// The most messages that are read ahead of the one being handled.
const MAX_QUEUED: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Uninitialized,
    Serving,
    ShutDown,
}

pub fn serve(mut input: impl BufRead + Send + 'static, output: impl Write, setup: Setup) -> Disconnect {
    let (sender, receiver) = mpsc::sync_channel(MAX_QUEUED);
    std::thread::spawn(move || {
        std::iter::from_fn(|| transport::read(&mut input)).try_for_each(|message| sender.send(message))
    });
    let mut server =
        Server { workspace: Workspace::new(setup), stage: Stage::Uninitialized, waiting: VecDeque::new(), output };
    // A write fails only if the client has gone, and then the error cannot be reported.
    let _ = server.run(&receiver);
    if server.stage == Stage::ShutDown { Disconnect::AfterShutdown } else { Disconnect::Abrupt }
}

struct Server<W> {
    workspace: Workspace,
    stage: Stage,
    waiting: VecDeque<Incoming>,
    output: W,
}

impl<W: Write> Server<W> {
    fn run(&mut self, receiver: &mpsc::Receiver<Incoming>) -> io::Result<()> {
        loop {
            self.waiting.extend(receiver.try_iter().take(MAX_QUEUED - self.waiting.len()));
            // Edits that arrive together are checked once.
            if self.waiting.is_empty() && self.publish_next()? {
                continue;
            }
            match self.waiting.pop_front().or_else(|| receiver.recv().ok()) {
                None => return Ok(()),
                Some(Incoming::Malformed { id, code, reason }) => {
                    transport::write_error(&mut self.output, &id, code, &reason)?
                }
                Some(Incoming::Message(Message::Request(request))) => self.respond(request)?,
                Some(Incoming::Message(Message::Notification(note))) if note.method == Note::Exit.as_str() => {
                    return Ok(());
                }
                Some(Incoming::Message(Message::Notification(note))) if self.stage == Stage::Serving => {
                    if note.method == Note::Initialized.as_str() {
                        self.register_watchers()?;
                    }
                    _ = self.handle_notification(note)
                }
                Some(Incoming::Message(_)) => {}
            }
        }
    }

    /// Publishes the diagnostics of one stale document. Returns whether there was one.
    fn publish_next(&mut self) -> io::Result<bool> {
        let Some(uri) = self.workspace.stale.shift_remove_index(0) else { return Ok(false) };
        let params = diagnostics::publish(&mut self.workspace, uri);
        Message::from(Notification::new(Note::TextDocumentPublishDiagnostics.into(), params))
            .write(&mut self.output)?;
        Ok(true)
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        let refuse = |code, reason: &str| Err(RequestError(code, reason.to_owned()));
        let answer = match (self.stage, Method::from(method.as_str())) {
            (Stage::Uninitialized, Method::Initialize) => self.initialize(params),
            (Stage::Uninitialized, _) => refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first"),
            (Stage::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has been shut down"),
            (_, Method::Initialize) => refuse(ErrorCode::InvalidRequest, "the server is initialized already"),
            _ if self.is_cancelled(&id) => refuse(ErrorCode::RequestCanceled, "cancelled"),
            (_, Method::Shutdown) => {
                while self.publish_next()? {}
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            _ => self.answer(&method, params),
        };
        let response = match answer {
            Ok(result) => Response::new_ok(id, result),
            Err(RequestError(code, reason)) => Response::new_err(id, code as i32, reason),
        };
        Message::from(response).write(&mut self.output)
    }

    fn is_cancelled(&self, id: &RequestId) -> bool {
        self.waiting.iter().any(|later| {
            matches!(later, Incoming::Message(Message::Notification(note))
                if note.method == Note::CancelRequest.as_str() && serde_json::to_value(id).is_ok_and(|id| note.params["id"] == id))
        })
    }

    fn initialize(&mut self, params: Value) -> RequestResult<Value> {
        self.workspace.client = Client::new(params);
        self.stage = Stage::Serving;
        let server_info =
            lsp::ServerInfo { name: "ntlang".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) };
        to_value(lsp::InitializeResult {
            capabilities: capabilities(&self.workspace.client),
            server_info: Some(server_info),
        })
    }

    /// Asks the client to say when a file changes on disk, so that diagnostics follow a module or a grammar.
    fn register_watchers(&mut self) -> io::Result<()> {
        if !self.workspace.client.watches_files() {
            return Ok(());
        }
        let watcher = lsp::FileSystemWatcher::new(lsp::GlobPattern::Pattern("**/*.{ntl,pest}".to_owned()), None);
        let options = serde_json::to_value(lsp::DidChangeWatchedFilesRegistrationOptions::new(vec![watcher]))?;
        let method = Note::WorkspaceDidChangeWatchedFiles.into();
        let params =
            lsp::RegistrationParams::new(vec![lsp::Registration::new("files".to_owned(), method, Some(options))]);
        Message::from(Request::new("watch".to_owned().into(), Method::ClientRegisterCapability.into(), params))
            .write(&mut self.output)
    }

    fn answer(&mut self, method: &str, params: Value) -> RequestResult<Value> {
        self.workspace.refresh_from_disk();
        macro_rules! features {
            ($($request:ident => $feature:expr,)*) => {
                match Method::from(method) {
                    $(method if method == <lsp::$request as lsp::Request>::METHOD => {
                        let params = serde_json::from_value(params).map_err(|error| RequestError(ErrorCode::InvalidParams, error.to_string()))?;
                        let result: <lsp::$request as lsp::Request>::Result = $feature(&mut self.workspace, params)?;
                        to_value(result)
                    })*
                    _ => Err(RequestError(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
                }
            };
        }
        features! {
            CodeActionRequest => diagnostics::quick_fixes,
            CompletionRequest => completion::complete,
            DocumentSymbolRequest => outline::outline,
            DocumentFormattingRequest => formatting::format,
            DocumentHighlightRequest => navigation::highlights,
            FoldingRangeRequest => folding::ranges,
            InlayHintRequest => hints::inlay_hints,
            WorkspaceSymbolRequest => outline::workspace_symbols,
            DefinitionRequest => navigation::definition,
            HoverRequest => hover::hover,
            PrepareRenameRequest => rename::prepare,
            ReferencesRequest => navigation::references,
            RenameRequest => rename::rename,
            SemanticTokensRequest => tokens::semantic_tokens,
            SignatureHelpRequest => signatures::help,
        }
    }

    /// Handles a notification. The protocol has no reply to one, so a malformed or unknown one is dropped.
    fn handle_notification(&mut self, Notification { method, params }: Notification) -> serde_json::Result<()> {
        match Note::from(method.as_str()) {
            Note::TextDocumentDidOpen => self.workspace.open(serde_json::from_value(params)?),
            Note::TextDocumentDidChange => self.workspace.change(serde_json::from_value(params)?),
            Note::TextDocumentDidClose => self.workspace.close(serde_json::from_value(params)?),
            Note::TextDocumentDidSave | Note::WorkspaceDidChangeWatchedFiles => self.workspace.refresh_from_disk(),
            _ => {}
        }
        Ok(())
    }
}

fn to_value(result: impl serde::Serialize) -> RequestResult<Value> {
    serde_json::to_value(result).map_err(|error| RequestError(ErrorCode::InternalError, error.to_string()))
}

fn capabilities(client: &Client) -> lsp::ServerCapabilities {
    let marks = |marks: &[&str]| Some(marks.iter().map(|&mark| mark.to_owned()).collect());
    let sync = lsp::TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(lsp::TextDocumentSyncKind::Incremental),
        save: Some(true.into()),
        ..Default::default()
    };
    let semantic_tokens =
        lsp::SemanticTokensOptions { legend: tokens::legend(), full: Some(true.into()), ..Default::default() };
    let rename = lsp::RenameOptions { prepare_provider: Some(true), ..Default::default() };
    lsp::ServerCapabilities {
        text_document_sync: Some(sync.into()),
        code_action_provider: Some(client.has_code_actions().into()),
        completion_provider: Some(lsp::CompletionOptions { trigger_characters: marks(&["."]), ..Default::default() }),
        definition_provider: Some(true.into()),
        document_symbol_provider: Some(true.into()),
        document_formatting_provider: Some(true.into()),
        document_highlight_provider: Some(true.into()),
        folding_range_provider: Some(true.into()),
        inlay_hint_provider: Some(true.into()),
        workspace_symbol_provider: Some(true.into()),
        hover_provider: Some(true.into()),
        references_provider: Some(true.into()),
        rename_provider: Some(if client.prepares_renames() { rename.into() } else { true.into() }),
        semantic_tokens_provider: Some(semantic_tokens.into()),
        signature_help_provider: Some(lsp::SignatureHelpOptions {
            trigger_characters: marks(&["(", ","]),
            ..Default::default()
        }),
        ..Default::default()
    }
}
