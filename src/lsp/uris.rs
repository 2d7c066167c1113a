//! Converts between `file:` URIs and paths.
//!
//! Clients disagree on which characters to escape, so a URI is read leniently, and one that a client gave us is kept.

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// The host and the still-escaped path of a `file:` URI.
fn split(uri: &Uri) -> Option<(&str, &str)> {
    let (_, rest) = uri.0.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let rest = rest.split(['?', '#']).next()?;
    Some(match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/').unwrap_or(rest.len())),
        None => ("", rest),
    })
}

/// The path of a `file:` URI, or `None` for a document that is not on disk.
pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    let (host, path) = split(uri)?;
    Some(local_path(host, percent_decode_str(path).collect()))
}

/// Unix has no paths on other hosts, so the host can only be a name for this one.
#[cfg(unix)]
fn local_path(_host: &str, path: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(path).into()
}

#[cfg(not(unix))]
fn local_path(host: &str, path: Vec<u8>) -> PathBuf {
    let path = String::from_utf8_lossy(&path);
    if matches!(host, "" | "localhost") {
        path.trim_start_matches('/').into()
    } else {
        format!("//{host}{path}").into()
    }
}

fn escaped(path: &Path) -> String {
    let separator = std::path::MAIN_SEPARATOR as u8;
    let bytes = path.as_os_str().as_encoded_bytes().iter().map(|&byte| if byte == separator { b'/' } else { byte });
    percent_encode(&Vec::from_iter(bytes), ESCAPED).to_string()
}

/// The URI of a path that starts from `folder`.
pub fn within(folder: &Uri, relative: &Path) -> Uri {
    format!("{}/{}", folder.0.trim_end_matches('/'), escaped(relative)).into()
}

/// The URI of an absolute path, on the same host as `model`.
pub fn of_path(path: &Path, model: Option<&Uri>) -> Uri {
    let host = model.and_then(split).filter(|_| cfg!(unix)).map_or("", |(host, _)| host);
    format!("file://{host}/{}", escaped(path).trim_start_matches("//%3F/").trim_start_matches('/')).into()
}
