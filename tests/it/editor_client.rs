//! A minimal LSP client that talks to the real `ntlang lsp`.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::common::{BINARY, Folder};

pub struct Editor {
    pub folder: Folder,
    pub server: Child,
    output: BufReader<ChildStdout>,
    /// The latest published diagnostics of each document, by URI.
    diagnostics: serde_json::Map<String, Value>,
}

pub fn frame(body: &str) -> String {
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

impl Editor {
    pub fn uninitialized(folder: Folder, flags: &[&str]) -> Self {
        let mut command = Command::new(BINARY);
        command.arg("lsp").args(flags).current_dir(&folder.0).stdin(Stdio::piped()).stdout(Stdio::piped());
        command.env("XDG_STATE_HOME", folder.0.path().join(".state"));
        let mut server = command.spawn().unwrap();
        Self { folder, output: BufReader::new(server.stdout.take().unwrap()), server, diagnostics: Default::default() }
    }

    pub fn new(folder: Folder, flags: &[&str]) -> Self {
        let capabilities = json!({ "textDocument": {
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } }, "isPreferredSupport": true },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "hover": { "contentFormat": ["markdown"] },
            "publishDiagnostics": { "relatedInformation": true },
        } });
        let mut editor = Self::uninitialized(folder, flags);
        editor.initialize(capabilities);
        editor
    }

    /// Returns the server's capabilities.
    pub fn initialize(&mut self, capabilities: Value) -> Value {
        self.request("initialize", json!({ "capabilities": capabilities, "rootUri": self.uri("") }))["capabilities"]
            .take()
    }

    pub fn uri(&self, name: &str) -> String {
        let folder = self.folder.0.path().canonicalize().unwrap();
        format!("file://{}/{}", folder.display(), name.replace(' ', "%20").replace('é', "%C3%A9"))
    }

    pub fn write(&mut self, text: &str) {
        self.server.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write(&frame(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string()));
    }

    pub fn read(&mut self) -> Value {
        let mut header = String::new();
        self.output.read_line(&mut header).unwrap();
        let mut body = vec![0; header.trim().split_once(' ').unwrap().1.parse::<usize>().unwrap() + 2];
        self.output.read_exact(&mut body).unwrap();
        let message: Value = serde_json::from_slice(&body).unwrap();
        if let Some(uri) = message["params"]["uri"].as_str() {
            self.diagnostics.insert(uri.to_owned(), message["params"]["diagnostics"].clone());
        }
        message
    }

    /// Reads the next response. Returns its result, or its error code.
    pub fn response(&mut self) -> Value {
        let response = std::iter::repeat_with(|| self.read()).find(|message| message.get("id").is_some()).unwrap();
        response.get("result").unwrap_or(&response["error"]["code"]).clone()
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.write(&frame(&json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }).to_string()));
        self.response()
    }

    /// Opens a document. Returns the position of the cursor mark `‸`, which is removed from the text.
    pub fn open(&mut self, name: &str, text: &str) -> Value {
        let before = text.split('‸').next().unwrap();
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let document = json!({ "uri": self.uri(name), "languageId": "", "version": 1, "text": text.replace('‸', "") });
        self.diagnostics.remove(&self.uri(name));
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        json!({ "line": before.matches('\n').count(), "character": column })
    }

    /// Opens a document, and sends a request about the position of its `‸`.
    pub fn ask(&mut self, method: &str, name: &str, text: &str, more: Value) -> Value {
        let mut params = json!({ "position": self.open(name, text), "textDocument": { "uri": self.uri(name) } });
        params.as_object_mut().unwrap().extend(more.as_object().cloned().unwrap_or_default());
        self.request(&format!("textDocument/{method}"), params)
    }

    /// Takes a document's latest diagnostics, waiting for them if none have been published since the last call.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        while !self.diagnostics.contains_key(&self.uri(name)) {
            self.read();
        }
        self.diagnostics.remove(&self.uri(name)).unwrap().as_array().unwrap().clone()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}
