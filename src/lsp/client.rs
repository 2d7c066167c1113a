//! What the client has declared that it understands. The server sends nothing beyond that.

use gen_lsp_types::{CompletionItemKind, DiagnosticTag, MarkupKind, Uri};
use indexmap::IndexSet;
use serde_json::Value;

/// The kinds of completion item that every client knows.
const BASIC_COMPLETION_KINDS: std::ops::RangeInclusive<u32> = 1..=18;

/// The parameters of `initialize`. They stay as JSON, so that a field which we never read cannot make us refuse a client.
#[derive(Default)]
pub struct Client(Value);

impl Client {
    pub fn new(params: Value) -> Self {
        Self(params)
    }

    fn capability(&self, path: &str) -> &Value {
        self.0["capabilities"].pointer(path).unwrap_or(&Value::Null)
    }

    fn lists(&self, path: &str, number: u32) -> bool {
        self.capability(path).as_array().is_some_and(|listed| listed.contains(&number.into()))
    }

    pub fn folders(&self) -> IndexSet<Uri> {
        let folders = self.0["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        folders.chain([&self.0["rootUri"]]).filter_map(Value::as_str).map(Uri::from).collect()
    }

    /// The client lists the formats that it has in its order of preference.
    pub fn hover_format(&self) -> MarkupKind {
        let mut formats = self.capability("/textDocument/hover/contentFormat").as_array().into_iter().flatten();
        match formats.find(|format| *format == "markdown" || *format == "plaintext") {
            Some(format) if format == "markdown" => MarkupKind::Markdown,
            _ => MarkupKind::PlainText,
        }
    }

    pub fn has_completion_kind(&self, kind: CompletionItemKind) -> bool {
        BASIC_COMPLETION_KINDS.contains(&kind.into())
            || self.lists("/textDocument/completion/completionItemKind/valueSet", kind.into())
    }

    pub fn has_diagnostic_tag(&self, tag: DiagnosticTag) -> bool {
        self.lists("/textDocument/publishDiagnostics/tagSupport/valueSet", tag.into())
    }

    pub fn has_related_information(&self) -> bool {
        self.capability("/textDocument/publishDiagnostics/relatedInformation") == true
    }

    pub fn has_diagnostic_versions(&self) -> bool {
        self.capability("/textDocument/publishDiagnostics/versionSupport") == true
    }

    pub fn has_code_actions(&self) -> bool {
        self.capability("/textDocument/codeAction/codeActionLiteralSupport").is_object()
    }

    pub fn has_preferred_actions(&self) -> bool {
        self.capability("/textDocument/codeAction/isPreferredSupport") == true
    }

    pub fn has_label_offsets(&self) -> bool {
        self.capability("/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport")
            == true
    }

    pub fn has_nested_symbols(&self) -> bool {
        self.capability("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") == true
    }

    pub fn prepares_renames(&self) -> bool {
        self.capability("/textDocument/rename/prepareSupport") == true
    }

    pub fn watches_files(&self) -> bool {
        self.capability("/workspace/didChangeWatchedFiles/dynamicRegistration") == true
    }
}
