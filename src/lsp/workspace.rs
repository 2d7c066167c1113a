//! The open documents, whose text takes precedence over the files on disk.

use std::cell::RefCell;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use indexmap::{IndexMap, IndexSet};
use lsp_types::{DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Location, Uri};
use serde_json::Value;

use super::analysis::Analysis;
use super::{Setup, positions};
use crate::host::{Os, System};
use crate::languages::{Language, is_grammar};
use crate::session::{Diagnostics, Session};
use crate::source::{self, MAX_SOURCE_BYTES, SourceFile, SourceMap, Span};

pub struct Document {
    /// The name that diagnostics use for the document, which is its path if it has one.
    pub name: String,
    real_path: PathBuf,
    language: Language,
    pub version: i32,
    /// The text exactly as the editor has it.
    pub text: Rc<String>,
    /// The cached diagnostics. Like `analysis`, they are computed on demand, and `reads` lists the other files that
    /// they depend on.
    pub diagnostics: Option<Diagnostics>,
    analysis: Option<Rc<Analysis>>,
    reads: Rc<RefCell<HashSet<PathBuf>>>,
}

/// The client's capabilities and workspace folders.
#[derive(Default)]
pub struct Client {
    pub has_markdown: bool,
    pub has_nested_symbols: bool,
    pub folders: Vec<PathBuf>,
}

pub struct Workspace {
    setup: Setup,
    pub client: Client,
    pub documents: IndexMap<Uri, Document>,
    /// The documents whose diagnostics must be published again.
    pub stale: IndexSet<Uri>,
}

impl Workspace {
    pub fn new(setup: Setup) -> Self {
        Self { setup, client: Client::default(), documents: IndexMap::new(), stale: IndexSet::new() }
    }

    /// Reads the `initialize` parameters. It picks out only the fields that it needs, so an unusual one cannot make
    /// it reject a client.
    pub fn read_client_info(&mut self, params: &Value) {
        let capabilities = &params["capabilities"]["textDocument"];
        let formats = capabilities["hover"]["contentFormat"].as_array();
        let folders = params["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        let folders =
            folders.chain([&params["rootUri"]]).filter_map(|uri| positions::path_of(&uri.as_str()?.parse().ok()?));
        self.client = Client {
            has_markdown: formats.is_none_or(|formats| formats.iter().any(|format| format == "markdown")),
            has_nested_symbols: capabilities["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            folders: folders.collect::<IndexSet<_>>().into_iter().collect(),
        };
    }

    pub fn open(&mut self, DidOpenTextDocumentParams { text_document: new }: DidOpenTextDocumentParams) {
        let path = positions::path_of(&new.uri).unwrap_or_else(|| new.uri.as_str().into());
        let language = Language::claiming(&path).or_else(|| Language::called(&new.language_id)).unwrap_or_default();
        let name = path.display().to_string();
        let real_path = real_path(&path);

        let document = Document {
            name,
            real_path,
            language,
            version: new.version,
            text: Rc::new(new.text),
            diagnostics: None,
            analysis: None,
            reads: Rc::default(),
        };
        self.documents.insert(new.uri.clone(), document);
        self.touch(&new.uri);
    }

    pub fn change(
        &mut self,
        DidChangeTextDocumentParams { text_document, content_changes }: DidChangeTextDocumentParams,
    ) {
        self.touch(&text_document.uri);
        let Some(document) = self.documents.get_mut(&text_document.uri) else { return };
        document.version = text_document.version;
        let text = Rc::make_mut(&mut document.text);
        for change in content_changes {
            let [start, end] = change
                .range
                .map_or([0, text.len()], |range| [range.start, range.end].map(|at| positions::offset_in(text, at)));
            text.replace_range(start.min(end)..start.max(end), &change.text);
        }
    }

    pub fn close(&mut self, DidCloseTextDocumentParams { text_document }: DidCloseTextDocumentParams) {
        self.touch(&text_document.uri);
        self.documents.shift_remove(&text_document.uri);
    }

    pub fn invalidate_disk_reads(&mut self) {
        self.invalidate(|document| !document.reads.borrow().is_empty());
    }

    fn touch(&mut self, uri: &Uri) {
        let Some(changed) = self.documents.get(uri).map(|document| document.real_path.clone()) else { return };
        self.stale.insert(uri.clone());
        self.invalidate(|document| document.real_path == changed || document.reads.borrow().contains(&changed));
    }

    fn invalidate(&mut self, is_affected: impl Fn(&Document) -> bool) {
        for (uri, document) in self.documents.iter_mut().filter(|(_, document)| is_affected(document)) {
            document.diagnostics = None;
            document.analysis = None;
            self.stale.insert(uri.clone());
        }
    }

    /// Starts a fresh session for one text, so that nothing is kept from one edit to the next. Returns the session,
    /// the text as a source file, and the diagnostics of any broken `--grammar`.
    fn start(
        &self,
        name: &str,
        language: Language,
        text: &str,
        reads: Rc<RefCell<HashSet<PathBuf>>>,
    ) -> (Session, Result<Arc<SourceFile>, Diagnostics>, Diagnostics) {
        let mut session = Session::new(&(self.setup.options)(language));
        let open =
            self.documents.values().map(|document| (document.real_path.clone(), document.text.clone())).collect();
        session.source_files = Rc::new(Files { open, reads });
        let grammars = if is_grammar(Path::new(name)) { &[][..] } else { &self.setup.grammars };
        let broken = session.overlay_files(grammars).err().unwrap_or_default();
        // A byte-order mark takes up a column in the editor.
        let file =
            session.add_source(name, text.strip_prefix('\u{feff}').map_or(text.to_owned(), |rest| format!(" {rest}")));
        (session, file, broken)
    }

    /// Brings a document's diagnostics up to date.
    pub fn check(&mut self, uri: &Uri) {
        let Some(document) = self.documents.get(uri).filter(|document| document.diagnostics.is_none()) else { return };
        let diagnostics = match self.start(&document.name, document.language, &document.text, document.reads.clone()) {
            (mut session, Ok(file), broken) if broken.is_empty() => session.check_any(&file),
            (_, Ok(_), diagnostics) | (_, Err(diagnostics), _) => diagnostics,
        };
        self.documents[uri].diagnostics = Some(diagnostics);
    }

    pub fn analysis(&mut self, uri: &Uri) -> Option<Rc<Analysis>> {
        let document = self.documents.get(uri)?;
        let analysis = document.analysis.clone().or_else(|| self.analyse(uri, &document.text).map(Rc::new))?;
        Some(self.documents[uri].analysis.insert(analysis).clone())
    }

    /// Analyses an open document as if it contained `text`.
    pub fn analyse(&self, uri: &Uri, text: &str) -> Option<Analysis> {
        let document = self.documents.get(uri)?;
        let (session, file, _) = self.start(&document.name, document.language, text, document.reads.clone());
        Some(Analysis::new(session, document.language, file.ok()?))
    }

    /// Analyses any file, open or on disk, provided that its text contains `wanted`.
    pub fn analyse_file(&self, path: &Path, wanted: &str) -> Option<Analysis> {
        let open = self.documents.values().find(|document| document.real_path == real_path(path));
        let text = open.map(|document| document.text.to_string()).or_else(|| {
            let mut bytes = Vec::new();
            regular_file(path).ok()?.take(MAX_SOURCE_BYTES as u64).read_to_end(&mut bytes).ok()?;
            source::decode(bytes).ok()
        });
        let text = text.filter(|text| text.contains(wanted))?;
        self.analyse_text(&path.display().to_string(), Language::of_path(path), &text)
    }

    pub fn analyse_text(&self, name: &str, language: Language, text: &str) -> Option<Analysis> {
        let (session, file, _) = self.start(name, language, text, Rc::default());
        Some(Analysis::new(session, language, file.ok()?))
    }

    /// The URI of a file. An open document keeps the URI that the client gave it.
    fn uri_of(&self, name: &str) -> Option<Uri> {
        let real = real_path(Path::new(name));
        let open = self.documents.iter().find(|(_, document)| document.name == name || document.real_path == real);
        open.map(|(uri, _)| uri.clone()).or_else(|| positions::uri_of(Some(&real).filter(|path| path.is_absolute())?))
    }

    pub fn locate(&self, sources: &SourceMap, span: Span) -> Option<Location> {
        let file = sources.file(span)?;
        Some(Location::new(self.uri_of(&file.name)?, positions::range(file, span)))
    }
}

/// The canonical path. For a file that has not been saved yet, only its folder is canonicalised.
pub fn real_path(path: &Path) -> PathBuf {
    let in_folder = || Some(Os::new().real_path(path.parent()?).ok()?.join(path.file_name()?));
    Os::new().real_path(path).ok().or_else(in_folder).unwrap_or(path.to_owned())
}

/// Opens a file only if it is a regular one, since a pipe or a device could block the server.
fn regular_file(path: &Path) -> io::Result<Box<dyn Read>> {
    Os::new().size(path)?.ok_or_else(|| io::Error::other("it is not a regular file"))?;
    Os::new().open(path, 0)
}

/// The file system as an analysis sees it: open documents first, then the disk. It records which files are read.
struct Files {
    open: HashMap<PathBuf, Rc<String>>,
    reads: Rc<RefCell<HashSet<PathBuf>>>,
}

impl System for Files {
    fn open(&self, path: &Path, _: u64) -> io::Result<Box<dyn Read>> {
        match self.open.get(&real_path(path)) {
            Some(text) => Ok(Box::new(io::Cursor::new(text.to_string()))),
            None => regular_file(path),
        }
    }

    fn size(&self, path: &Path) -> io::Result<Option<u64>> {
        Os::new().size(path)
    }

    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        let real = real_path(path);
        self.reads.borrow_mut().insert(real.clone());
        if self.open.contains_key(&real) { Ok(real) } else { Os::new().real_path(path) }
    }
}
