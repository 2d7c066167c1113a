//! Finds and loads the files that a script imports.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::Session;
use super::build::{Build, Built, Importer, Task, Unit};
use crate::arithmetic::Integers;
use crate::ast::{Expr, Kind};
use crate::diagnostics::{Change, Code, Diag, Frame, words};
use crate::frontend::WordRule;
use crate::host::FileAccess;
use crate::ir::Module;
use crate::languages::definition::Echo;
use crate::passes::resolve::Imports;
use crate::program::{FieldsIn, Shape};
use crate::runtime::{Part, Value, denied};
use crate::source::{self, MAX_SOURCE_BYTES, SourceFile, Span};
use crate::stack;

/// A file that an `import` or `syntax` statement names.
pub(super) struct Named {
    /// The path as diagnostics show it.
    pub path: PathBuf,
    pub real_path: PathBuf,
    pub place: Span,
}

impl Session {
    /// Forgets the modules that have not run to their end, since the user may have fixed them.
    pub(super) fn forget_unrun_modules(&mut self) {
        let globals = &self.memory.globals;
        self.modules.retain(|_, module| matches!(globals.get(module.object.0 as usize), Some(Value::Object(_))));
    }

    /// The globals that hold modules.
    pub fn imported_names(&mut self) -> Vec<String> {
        self.look(|machine| {
            let (program, scopes) = (machine.program, &machine.memory.heap.scopes);
            let is_module = |&(_, value): &(_, Value)| match value {
                Value::Object(scope) => program.shape(scopes.shape(scope)).fields_in == FieldsIn::Globals,
                _ => false,
            };
            machine.own_globals().filter(is_module).map(|(name, _)| program.name(name).to_owned()).collect()
        })
    }

    /// Loads the file of each `import` among the statements.
    pub(super) fn load_imports(
        &mut self,
        statements: &[Expr],
        unit: &Unit,
        word: Integers,
        build: &mut Build,
    ) -> Built<Imports> {
        let mut modules = Imports::default();
        if !statements.iter().any(|statement| matches!(statement.kind, Kind::Import(_))) {
            return Ok(modules);
        }
        let file = &unit.file;
        let real_path = self.source_files.real_path(Path::new(&file.name)).ok();
        build.import_chain.push(Importer { name: file.name.clone(), real_path });
        for statement in statements {
            let Kind::Import(import) = &statement.kind else { continue };
            let named = self.find_beside(file, &import.path, import.path_span);
            match named.and_then(|named| stack::with_room(|| self.module(named, word, build))) {
                Ok(module) => _ = modules.insert(import.path_span, module),
                Err(_) if build.task == Task::Index => {}
                Err(diags) => return Err(diags),
            }
        }
        build.import_chain.pop();
        Ok(modules)
    }

    /// The file that `from` means by `path`. If `from` is a link, that may be beside either of its ends.
    pub(super) fn find_beside(&self, from: &SourceFile, path: &str, place: Span) -> Built<Named> {
        let beside = |file: &Path| file.parent().unwrap_or(Path::new("")).join(path).components().collect::<PathBuf>();
        let find = |path: PathBuf| Ok(Named { real_path: self.source_files.real_path(&path)?, path, place });
        let first = beside(Path::new(&from.name));
        if let Some(supplied) =
            [first.clone(), path.into()].into_iter().find(|path| self.source_files.is_supplied(path))
        {
            return find(supplied).map_err(|error| vec![unreadable(&first, place, &error)]);
        }
        if self.settings.files < FileAccess::Read {
            return Err(vec![denied("load other files", Part::Whole).at_span(place).diag]);
        }
        let past_link = || find(beside(&self.source_files.real_path(Path::new(&from.name))?));
        find(first.clone()).or_else(|error: io::Error| past_link().or(Err(error))).map_err(|error| {
            let (diag, extension) = (unreadable(&first, place, &error), self.language.extensions[0]);
            vec![match self.source_files.size(&first.with_extension(extension)) {
                Ok(_) => {
                    let meant = Path::new(path).with_extension(extension).display().to_string();
                    let is_plain = !meant.contains(['"', '\\', '{']);
                    diag.help(format!("did you mean `{meant}`?"))
                        .fix(is_plain.then(|| Change::replace(place, format!("\"{meant}\""))))
                }
                Err(_) => diag,
            }]
        })
    }

    pub(super) fn read_named(&mut self, named: &Named) -> Built<Arc<SourceFile>> {
        let mut read = || {
            let mut bytes = Vec::new();
            self.source_files.open(&named.path, 0)?.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
            let too_large = || {
                io::Error::other(format!("it is past the limit of {} MiB for a source file", MAX_SOURCE_BYTES >> 20))
            };
            if bytes.len() > MAX_SOURCE_BYTES {
                return Err(too_large());
            }
            let text = source::decode(bytes).map_err(|_| io::Error::other("it is a binary file, not text"))?;
            self.program.sources.add(&named.path.display().to_string(), source::normalize(text)).ok_or_else(too_large)
        };
        read().map_err(|error| vec![unreadable(&named.path, named.place, &error)])
    }

    fn module(&mut self, named: Named, word: Integers, build: &mut Build) -> Built<Rc<Module>> {
        if let Some(loaded) = self.modules.get(&named.real_path) {
            return Ok(loaded.clone());
        }
        if let Some(start) =
            build.import_chain.iter().position(|link| link.real_path.as_ref() == Some(&named.real_path))
        {
            return Err(vec![cycle(&build.import_chain[start..], named.place)]);
        }
        let file = self.read_named(&named)?;
        let namespace = self.program.new_namespace();
        let unit = self.unit(&file, self.modules_front_end.clone(), namespace);
        unit.and_then(|unit| self.compile_module(unit, named.real_path, word, build)).map_err(|mut diags| {
            diags.iter_mut().for_each(|diag| diag.frames.push(Frame::import(&file.name, named.place)));
            diags
        })
    }

    pub(super) fn compile_module(
        &mut self,
        unit: Unit,
        key: PathBuf,
        word: Integers,
        build: &mut Build,
    ) -> Built<Rc<Module>> {
        let (name, namespace) = (unit.file.name.clone(), unit.namespace);
        self.program.module_files.push(unit.file.whole());
        let script = match build.task {
            Task::Compile(purpose) => self.compile_unit(&unit, WordRule::Unless(word), purpose, build)?,
            Task::Check => self.check_unit(&unit, word, Echo::Script, build)?,
            Task::Index => self.index_unit(unit, word, build),
        };
        let unseen = self.program.new_namespace();
        let object =
            self.program.intern_in(unseen, &Path::new(&name).file_stem().unwrap_or_default().to_string_lossy());
        let shape = Shape { owner: Some(object), namespace, fields_in: FieldsIn::Globals, ..Shape::default() };
        let module = Rc::new(Module { name, script, shape: self.program.add_shape(shape), object });
        self.modules.insert(key, module.clone());
        Ok(module)
    }
}

fn unreadable(path: &Path, place: Span, error: &io::Error) -> Diag {
    let path = words::shorten(&path.to_string_lossy(), 300).into_owned();
    Diag::new(Code::BadImport, format!("cannot read `{path}`: {}", words::cause(error)))
        .label(place, "named here")
        .help("this path starts from the folder of the file that it is written in")
}

fn cycle(ring: &[Importer], place: Span) -> Diag {
    let names: Vec<&str> = ring.iter().chain(ring.first()).map(|link| link.name.as_str()).collect();
    Diag::new(Code::BadImport, format!("a cycle of imports: {}", words::shorten(&names.join(" → "), 600)))
        .label(place, "this file is still being loaded")
        .help("move what the files share into another, and import that")
}
