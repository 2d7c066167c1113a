//! The open documents, whose text takes precedence over the files on disk.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use gen_lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Location,
    TextDocumentContentChangeEvent as ContentChange, Uri,
};
use indexmap::{IndexMap, IndexSet};

use super::analysis::Analysis;
use super::client::Client;
use super::disk::{Dependencies, Files, read_regular_file, real_path};
use super::{Setup, positions, uris};
use crate::host::files_under;
use crate::languages::{Language, is_grammar};
use crate::session::{Diagnostics, Session};
use crate::source::{self, SourceFile, SourceMap, Span};

/// The most directory entries that are scanned in one folder of the workspace.
pub const MAX_FILES: usize = 20_000;

pub struct Document {
    /// The name that diagnostics use for the document, which is its path if it has one.
    pub name: String,
    real_path: PathBuf,
    language: Language,
    pub version: i32,
    /// The text exactly as the editor has it.
    pub text: Rc<String>,
    /// The cached diagnostics. Like `analysis`, they are computed on demand.
    pub diagnostics: Option<Diagnostics>,
    analysis: Option<Rc<Analysis>>,
    dependencies: Dependencies,
}

impl Document {
    pub fn with_own_line_ends(&self, text: &str) -> String {
        if text.contains('\n') && self.text.contains("\r\n") { text.replace('\n', "\r\n") } else { text.to_owned() }
    }
}

pub struct Workspace {
    setup: Setup,
    pub client: Client,
    pub documents: IndexMap<Uri, Document>,
    /// The documents whose diagnostics must be published again.
    pub stale: IndexSet<Uri>,
    /// The files in the client's folders, by real path. They are listed at most once for each request.
    files: OnceCell<IndexMap<PathBuf, WorkspaceFile>>,
}

/// A file in one of the client's folders, named as the client would name it.
pub struct WorkspaceFile {
    pub path: PathBuf,
    uri: Uri,
}

impl Workspace {
    pub fn new(setup: Setup) -> Self {
        Self {
            setup,
            client: Client::default(),
            documents: IndexMap::new(),
            stale: IndexSet::new(),
            files: OnceCell::new(),
        }
    }

    pub fn open(&mut self, DidOpenTextDocumentParams { text_document: new }: DidOpenTextDocumentParams) {
        let path = uris::path_of(&new.uri).unwrap_or_else(|| new.uri.0.clone().into());
        let language =
            Language::claiming(&path).or_else(|| Language::called(&new.language_id.to_string())).unwrap_or_default();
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
            dependencies: Dependencies::default(),
        };
        self.documents.insert(new.uri.clone(), document);
        self.touch(&new.uri);
    }

    pub fn change(
        &mut self,
        DidChangeTextDocumentParams { text_document, content_changes }: DidChangeTextDocumentParams,
    ) {
        let uri = text_document.text_document_identifier.uri;
        self.touch(&uri);
        let Some(document) = self.documents.get_mut(&uri) else { return };
        document.version = text_document.version;
        let text = Rc::make_mut(&mut document.text);
        for change in content_changes {
            match change {
                ContentChange::TextDocumentContentChangeWholeDocument(whole) => *text = whole.text,
                ContentChange::TextDocumentContentChangePartial(part) => {
                    let [start, end] = [part.range.start, part.range.end].map(|at| positions::offset_in(text, at));
                    text.replace_range(start.min(end)..start.max(end), &part.text);
                }
            }
        }
    }

    pub fn close(&mut self, DidCloseTextDocumentParams { text_document }: DidCloseTextDocumentParams) {
        self.touch(&text_document.uri);
        self.documents.shift_remove(&text_document.uri);
    }

    /// Forgets whatever was worked out from files that have since changed on disk. Not every client tells us of changes.
    pub fn refresh_from_disk(&mut self) {
        self.files.take();
        self.invalidate(|document| document.dependencies.have_changed_on_disk());
    }

    fn touch(&mut self, uri: &Uri) {
        let Some(changed) = self.documents.get(uri).map(|document| document.real_path.clone()) else { return };
        self.stale.insert(uri.clone());
        self.invalidate(|document| document.real_path == changed || document.dependencies.include(&changed));
    }

    fn invalidate(&mut self, is_affected: impl Fn(&Document) -> bool) {
        for (uri, document) in self.documents.iter_mut().filter(|(_, document)| is_affected(document)) {
            document.diagnostics = None;
            document.analysis = None;
            document.dependencies = Dependencies::default();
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
        dependencies: Dependencies,
    ) -> (Session, Result<Arc<SourceFile>, Diagnostics>, Diagnostics) {
        let mut session = Session::new(&(self.setup.options)(language));
        let open =
            self.documents.values().map(|document| (document.real_path.clone(), document.text.clone())).collect();
        session.source_files = Rc::new(Files { open, dependencies });
        let grammars = if is_grammar(Path::new(name)) { &[][..] } else { &self.setup.grammars };
        let broken = session
            .overlay_files(grammars)
            .and_then(|()| session.adopt_language_of(Path::new(name)))
            .err()
            .unwrap_or_default();
        // A byte-order mark takes up a column in the editor.
        let file =
            session.add_source(name, text.strip_prefix('\u{feff}').map_or(text.to_owned(), |rest| format!(" {rest}")));
        (session, file, broken)
    }

    /// A fresh session that holds a document. `None` if its grammar is broken.
    pub fn session_for(&self, document: &Document) -> Option<(Session, Arc<SourceFile>)> {
        let (session, file, broken) =
            self.start(&document.name, document.language, &document.text, document.dependencies.clone());
        Some((session, file.ok().filter(|_| broken.is_empty())?))
    }

    /// Brings a document's diagnostics up to date.
    pub fn check(&mut self, uri: &Uri) {
        let Some(document) = self.documents.get(uri).filter(|document| document.diagnostics.is_none()) else { return };
        let diagnostics =
            match self.start(&document.name, document.language, &document.text, document.dependencies.clone()) {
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
        let (session, file, _) = self.start(&document.name, document.language, text, document.dependencies.clone());
        Some(Analysis::new(session, document.language, file.ok()?))
    }

    /// Analyses any file, open or on disk, provided that its text contains `wanted`.
    pub fn analyse_file(&self, path: &Path, wanted: &str) -> Option<Analysis> {
        let real = real_path(path);
        let open = self.documents.values().find(|document| document.real_path == real);
        let text = open
            .map(|document| document.text.to_string())
            .or_else(|| source::decode(read_regular_file(path).ok()?).ok());
        let text = text.filter(|text| text.contains(wanted))?;
        self.analyse_text(&path.display().to_string(), Language::of_path(path), &text)
    }

    pub fn analyse_text(&self, name: &str, language: Language, text: &str) -> Option<Analysis> {
        let (session, file, _) = self.start(name, language, text, Dependencies::default());
        Some(Analysis::new(session, language, file.ok()?))
    }

    pub fn files(&self) -> &IndexMap<PathBuf, WorkspaceFile> {
        self.files.get_or_init(|| {
            let mut files = IndexMap::new();
            for folder in self.client.folders() {
                let Some(root) = uris::path_of(&folder) else { continue };
                for found in files_under(&root, MAX_FILES) {
                    let uri = uris::within(&folder, found.path.strip_prefix(&root).unwrap_or(&found.path));
                    files.entry(found.real_path).or_insert(WorkspaceFile { path: found.path, uri });
                }
            }
            files
        })
    }

    /// The one URI by which the client knows a file, whichever path led us to it.
    pub fn uri_of(&self, name: &str) -> Option<Uri> {
        let real = real_path(Path::new(name));
        let open = self.documents.iter().find(|(_, document)| document.name == name || document.real_path == real);
        let in_a_folder = || {
            self.client.folders().iter().find_map(|folder| {
                Some(uris::within(folder, real.strip_prefix(real_path(&uris::path_of(folder)?)).ok()?))
            })
        };
        (open.map(|(uri, _)| uri.clone()))
            .or_else(in_a_folder)
            .or_else(|| self.files().get(&real).map(|file| file.uri.clone()))
            .or_else(|| real.is_absolute().then(|| uris::of_path(&real, self.documents.keys().next())))
    }

    pub fn locate(&self, sources: &SourceMap, span: Span) -> Option<Location> {
        let file = sources.file(span)?;
        Some(Location::new(self.uri_of(&file.name)?, positions::range(file, span)))
    }
}
