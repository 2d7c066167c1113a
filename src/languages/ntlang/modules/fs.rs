//! The module `fs`: folders, whole files and paths.

use std::ffi::OsString;
use std::io;
use std::path::{Component, Path, PathBuf};

use glob::{MatchOptions, Pattern};

use crate::diagnostics::{Code, words};
use crate::host::{FileAccess, FileKind, FileSystem, TemporaryFolder};
use crate::languages::ntlang::builtins::bytes::data_arg;
use crate::languages::ntlang::builtins::files::{self, quoted, require, unreadable};
use crate::runtime::{Args, Builtin, Caller, Fault, Halt, Machine, Module, Outcome, Part, StaticType, Value};

pub static MODULE: Module = Module {
    name: "fs",
    doc: "folders, whole files and paths",
    members: &[
        Builtin::new("fs.list", &["folder"], "the names in a folder, sorted", list)
            .returning(StaticType::ListOfStrings),
        Builtin::new("fs.walk", &["folder"], "the paths of all the files below a folder, sorted", walk)
            .returning(StaticType::ListOfStrings),
        Builtin::new("fs.glob", &["pattern"], "the paths that match a pattern such as `src/**/*.c`, sorted", glob)
            .returning(StaticType::ListOfStrings),
        Builtin::new("fs.is_dir", &["path"], "whether there is a folder at a path", |m, args| {
            is(m, args, FileKind::Folder)
        }),
        Builtin::new("fs.is_file", &["path"], "whether there is a plain file at a path", |m, args| {
            is(m, args, FileKind::File)
        }),
        Builtin::new("fs.modified", &["path"], "when a file last changed, in seconds since 1970", |m, args| {
            let path = path_arg(m, args, 0)?;
            read(m, &path, |files| files.modified(&path)).map(Value::real)
        }),
        Builtin::new("fs.make_dirs", &["path"], "makes a folder and those above it, unless they exist", |m, args| {
            let path = path_arg(m, args, 0)?;
            change(m, format!("make the folder {}", named(&path)), |files| files.make_folders(&path))
        }),
        Builtin::new("fs.copy", &["from", "to"], "copies a file to a new path, or into a folder", copy),
        Builtin::new("fs.rename", &["from", "to"], "gives a file or folder a new path", |m, args| {
            let (from, to) = (path_arg(m, args, 0)?, path_arg(m, args, 1)?);
            change(m, format!("rename {} to {}", named(&from), named(&to)), |files| files.rename(&from, &to))
        }),
        Builtin::new(
            "fs.link",
            &["target", "path"],
            "makes a symbolic link at a path, which leads to the target",
            |m, args| {
                let (target, path) = (path_arg(m, args, 0)?, path_arg(m, args, 1)?);
                change(m, format!("make the link {}", named(&path)), |files| files.link(&target, &path))
            },
        ),
        Builtin::new("fs.remove", &["path"], "removes a file, a link or an empty folder", |m, args| {
            let path = path_arg(m, args, 0)?;
            change(m, format!("remove {}", named(&path)), |files| files.remove(&path))
        }),
        Builtin::new("fs.remove_tree", &["folder"], "removes a folder and everything in it", remove_tree),
        Builtin::new(
            "fs.temp_dir",
            &[],
            "makes a new folder that is removed when the run ends, and gives its path",
            temp_dir,
        )
        .returning(StaticType::String),
        Builtin::new("fs.patch", &["path", "offset", "bytes"], "overwrites some bytes of a file in place", patch),
        Builtin::new(
            "fs.join",
            &["path", "..."],
            "the parts as one path; an absolute part discards those before it",
            |m, args| {
                let parts = (0..args.len()).map(|position| path_arg(m, args, position));
                new_path(m, &parts.collect::<Outcome<PathBuf>>()?)
            },
        )
        .returning(StaticType::String),
        Builtin::new(
            "fs.parent",
            &["path"],
            "the folder that a path is in, which is `.` for a bare name",
            |m, args| new_path(m, &parent(&path_arg(m, args, 0)?)),
        )
        .returning(StaticType::String),
        Builtin::new("fs.name", &["path"], "the last part of a path", |m, args| {
            new_path(m, path_arg(m, args, 0)?.file_name().unwrap_or_default().as_ref())
        })
        .returning(StaticType::String),
        Builtin::new("fs.stem", &["path"], "the last part of a path, without its extension", |m, args| {
            new_path(m, path_arg(m, args, 0)?.file_stem().unwrap_or_default().as_ref())
        })
        .returning(StaticType::String),
        Builtin::new("fs.extension", &["path"], "the extension without its dot, or the empty string", |m, args| {
            new_path(m, path_arg(m, args, 0)?.extension().unwrap_or_default().as_ref())
        })
        .returning(StaticType::String),
        Builtin::new("fs.with_extension", &["path", "extension"], "a path with another extension", with_extension)
            .returning(StaticType::String),
        Builtin::new("fs.absolute", &["path"], "a path from the root, with no `.` or `..` in it", |m, args| {
            new_path(m, &absolute(m, &path_arg(m, args, 0)?)?)
        })
        .returning(StaticType::String),
        Builtin::new(
            "fs.relative",
            &["path", "start?"],
            "the way to a path from the folder start, by default the current one",
            relative,
        )
        .returning(StaticType::String),
        Builtin::calling(
            "fs.script",
            &[],
            "the path of the file that this call is written in, or none if it is in no file",
            script,
        ),
    ],
    synonyms: &[
        ("listdir", "list"),
        ("read_dir", "list"),
        ("mkdir", "make_dirs"),
        ("makedirs", "make_dirs"),
        ("move", "rename"),
        ("symlink", "link"),
        ("unlink", "remove"),
        ("rmtree", "remove_tree"),
        ("dirname", "parent"),
        ("basename", "name"),
        ("suffix", "extension"),
        ("abspath", "absolute"),
        ("relpath", "relative"),
    ],
};

/// What a path is taken to cost while a search holds it, apart from its text.
const PATH_BYTES: usize = 64;

fn path_arg(m: &Machine, args: Args, position: usize) -> Outcome<PathBuf> {
    require(m, FileAccess::Read)?;
    let path = files::path_arg(m, args, position)?;
    if path.as_os_str().len() < m.text_arg(args, position)?.len() {
        return Err(args.bad_value(position, "this is too long for a path".to_owned(), "here".to_owned()).into());
    }
    Ok(path)
}

fn named(path: &Path) -> String {
    quoted(&path.to_string_lossy())
}

fn text_of(path: &Path) -> Outcome<&str> {
    path.to_str().ok_or_else(|| {
        let escaped = path.as_os_str().as_encoded_bytes().escape_ascii().to_string();
        Fault::new(Code::InputFailed, format!("the file name {} is not UTF-8", quoted(&escaped)))
            .label(Part::Whole, "this found it")
            .help("a string cannot hold that name, so rename the file")
            .into()
    })
}

fn new_path(m: &mut Machine, path: &Path) -> Outcome {
    m.new_string(text_of(path)?)
}

fn sorted_list(m: &mut Machine, paths: &[PathBuf]) -> Outcome {
    let mut texts = paths.iter().map(|path| text_of(path)).collect::<Outcome<Vec<_>>>()?;
    texts.sort_unstable();
    texts.dedup();
    m.list_of_strings(texts.into_iter())
}

fn read<T>(m: &Machine, path: &Path, look: impl FnOnce(&dyn FileSystem) -> io::Result<T>) -> Outcome<T> {
    m.poll()?;
    m.host.system.file_system().and_then(look).map_err(|error| unreadable(m, &named(path), &error, Part::Operand(0)))
}

/// Does what `act` describes, if the script may write files.
fn change(m: &Machine, act: String, work: impl FnOnce(&dyn FileSystem) -> io::Result<()>) -> Outcome {
    require(m, FileAccess::ReadAndWrite)?;
    m.host.system.file_system().and_then(work).map(|()| Value::None).map_err(|error| cannot(&act, &error))
}

fn cannot(act: &str, error: &io::Error) -> Box<Halt> {
    let help = match error.kind() {
        io::ErrorKind::DirectoryNotEmpty => "`fs.remove_tree` removes a folder with everything in it",
        io::ErrorKind::NotFound => "test first with `exists(path)`, or make its folder with `fs.make_dirs`",
        _ => "check the paths, and that you may write there",
    };
    let fault = Fault::new(Code::WriteFailed, format!("cannot {act}: {}", words::cause(error)));
    fault.label(Part::Whole, "this failed").help(help).into()
}

fn kind(m: &Machine, path: &Path) -> Option<FileKind> {
    m.host.system.file_system().and_then(|files| files.kind(path)).ok()
}

fn is(m: &mut Machine, args: Args, wanted: FileKind) -> Outcome {
    Ok(Value::bool(kind(m, &path_arg(m, args, 0)?) == Some(wanted)))
}

fn entries(m: &Machine, folder: &Path) -> Outcome<Vec<(OsString, FileKind)>> {
    read(m, folder, |files| files.entries(folder))
}

fn list(m: &mut Machine, args: Args) -> Outcome {
    let names = entries(m, &path_arg(m, args, 0)?)?.into_iter().map(|(name, _)| name.into());
    sorted_list(m, &Vec::from_iter(names))
}

fn walk(m: &mut Machine, args: Args) -> Outcome {
    let (mut folders, mut files, mut bytes) = (vec![path_arg(m, args, 0)?], Vec::new(), 0);
    while let Some(folder) = folders.pop() {
        for (name, own_kind) in entries(m, &folder)? {
            let path = folder.join(name);
            bytes += PATH_BYTES + text_of(&path)?.len();
            match own_kind {
                FileKind::Folder => folders.push(path),
                FileKind::Link if kind(m, &path) == Some(FileKind::Folder) => {}
                _ => files.push(path),
            }
        }
        m.need_space(bytes)?;
    }
    sorted_list(m, &files)
}

fn glob(m: &mut Machine, args: Args) -> Outcome {
    let pattern = path_arg(m, args, 0)?;
    let mut parts = Vec::from_iter(pattern.iter().map(|part| part.to_string_lossy()));
    parts.dedup_by(|part, previous| part == "**" && previous == "**");
    if parts.last().is_some_and(|last| last == "**") {
        parts.push("*".into());
    }
    let mut found = vec![PathBuf::new()];
    for part in &parts {
        if part.split_once('{').is_some_and(|(_, rest)| rest.contains(',') && rest.contains('}')) {
            let fault =
                args.bad_value(0, "a pattern has no alternatives in `{ }`".to_owned(), "written here".to_owned());
            return Err(fault.help("join two searches with `+`, or write a set such as `*.[ch]`").into());
        }
        let pattern = Pattern::new(part).map_err(|error| {
            args.bad_value(0, format!("{} is not a pattern for a name", words::code(part)), error.msg.to_owned())
                .help("`*` is any text, `?` any character, `[a-z]` one of a set, and `**` alone any folders")
        })?;
        found.retain(|folder| kind(m, or_current(folder)) == Some(FileKind::Folder));
        found = match &**part {
            "**" => with_subfolders(m, found)?,
            _ if Pattern::escape(part) == *part => found.iter().map(|folder| folder.join(&**part)).collect(),
            _ => matching(m, &found, &pattern)?,
        };
        // A part with no wildcard was not looked for.
        if Pattern::escape(part) == *part {
            found.retain(|path| kind(m, path).is_some());
        }
    }
    if pattern.as_os_str().as_encoded_bytes().ends_with(b"/") {
        found.retain(|path| kind(m, path) == Some(FileKind::Folder));
    }
    found.retain(|path| !path.as_os_str().is_empty());
    sorted_list(m, &found)
}

fn or_current(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

/// The folders and all those below them, apart from hidden ones and links.
fn with_subfolders(m: &Machine, mut folders: Vec<PathBuf>) -> Outcome<Vec<PathBuf>> {
    folders.sort();
    folders.dedup_by(|inner, outer| inner.starts_with(outer));
    let mut next = 0;
    while let Some(folder) = folders.get(next).cloned() {
        let is_entered = |(name, kind): &(OsString, FileKind)| {
            *kind == FileKind::Folder && !name.as_encoded_bytes().starts_with(b".")
        };
        folders
            .extend(entries(m, or_current(&folder))?.into_iter().filter(is_entered).map(|(name, _)| folder.join(name)));
        m.need_space(folders.len() * (PATH_BYTES + folder.as_os_str().len()))?;
        next += 1;
    }
    Ok(folders)
}

fn matching(m: &Machine, folders: &[PathBuf], pattern: &Pattern) -> Outcome<Vec<PathBuf>> {
    let options = MatchOptions { require_literal_leading_dot: true, ..MatchOptions::new() };
    let mut found = Vec::new();
    for folder in folders {
        let names = entries(m, or_current(folder))?.into_iter().map(|(name, _)| name);
        found.extend(
            names.filter(|name| pattern.matches_with(&name.to_string_lossy(), options)).map(|name| folder.join(name)),
        );
        m.need_space(found.len() * (PATH_BYTES + folder.as_os_str().len()))?;
    }
    Ok(found)
}

fn copy(m: &mut Machine, args: Args) -> Outcome {
    let (from, mut to) = (path_arg(m, args, 0)?, path_arg(m, args, 1)?);
    if kind(m, &to) == Some(FileKind::Folder) {
        to.extend(from.file_name());
    }
    change(m, format!("copy {} to {}", named(&from), named(&to)), |files| files.copy(&from, &to))
}

fn remove_tree(m: &mut Machine, args: Args) -> Outcome {
    let folder = path_arg(m, args, 0)?;
    // Such a path is what `"{build}/"` becomes when the variable is empty.
    if folder.file_name().is_none() {
        let message = format!("{} does not end in the name of a folder", named(&folder));
        let fault = args.bad_value(0, message, m.this_is(m.arg(args, 0)));
        return Err(fault
            .help("to be safe, `fs.remove_tree` takes no path that is empty, `/` or `.`, or ends in `..`")
            .into());
    }
    change(m, format!("remove {}", named(&folder)), |files| files.remove_tree(&folder))
}

#[derive(Default)]
struct TemporaryFolders(Vec<Box<dyn TemporaryFolder>>);

fn temp_dir(m: &mut Machine, _: Args) -> Outcome {
    require(m, FileAccess::ReadAndWrite)?;
    let folder = m.host.system.file_system().and_then(|files| files.temporary_folder());
    let folder = folder.map_err(|error| cannot("make a temporary folder", &error))?;
    let path = folder.path().to_owned();
    m.state::<TemporaryFolders>().0.push(folder);
    new_path(m, &path)
}

fn patch(m: &mut Machine, args: Args) -> Outcome {
    let (path, offset) = (path_arg(m, args, 0)?, m.int_arg_in(args, 1, 0..=i64::MAX)?);
    let bytes = data_arg(m, args, 2)?;
    change(m, format!("patch {}", named(&path)), |files| files.patch(&path, offset as u64, &bytes))
}

fn parent(path: &Path) -> PathBuf {
    match path.components().next_back() {
        Some(Component::Normal(_)) => or_current(path.parent().unwrap_or(path)).to_owned(),
        Some(Component::RootDir | Component::Prefix(_)) => path.to_owned(),
        Some(Component::ParentDir) => path.join(".."),
        Some(Component::CurDir) | None => "..".into(),
    }
}

fn with_extension(m: &mut Machine, args: Args) -> Outcome {
    let (path, extension) = (path_arg(m, args, 0)?, m.str_arg(args, 1)?.to_string());
    if extension.contains(std::path::is_separator) {
        return Err(args.bad_value(1, "an extension cannot have a `/`".to_owned(), m.this_is(m.arg(args, 1))).into());
    }
    new_path(m, &path.with_extension(extension.strip_prefix('.').unwrap_or(&extension)))
}

/// Works on the text alone, so the path need not exist.
fn absolute(m: &Machine, path: &Path) -> Outcome<PathBuf> {
    let mut absolute =
        if path.is_absolute() { PathBuf::new() } else { read(m, Path::new("."), |files| files.current_folder())? };
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir => _ = absolute.pop(),
            other => absolute.push(other),
        }
    }
    Ok(absolute)
}

fn relative(m: &mut Machine, args: Args) -> Outcome {
    let path = absolute(m, &path_arg(m, args, 0)?)?;
    let start = absolute(m, &if args.has(1) { path_arg(m, args, 1)? } else { PathBuf::new() })?;
    let shared = path.components().zip(start.components()).take_while(|(one, other)| one == other).count();
    let up = start.components().skip(shared).map(|_| Component::ParentDir);
    new_path(m, or_current(&up.chain(path.components().skip(shared)).collect::<PathBuf>()))
}

fn script(caller: &mut dyn Caller, _: Args) -> Outcome {
    let site = caller.site();
    let m = caller.machine();
    require(m, FileAccess::Read)?;
    let file = m.program.sources.file(site).filter(|file| kind(m, file.name.as_ref()).is_some());
    file.map_or(Ok(Value::None), |file| m.new_string(&file.name))
}
