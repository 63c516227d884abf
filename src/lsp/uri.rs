//! `file:` URIs.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

use crate::paths::AbsPath;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b':');

pub fn to_path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let rest = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    let path = percent_decode_str(rest.strip_prefix('/')?).decode_utf8().ok()?;
    Some(if cfg!(windows) { PathBuf::from(&*path) } else { Path::new("/").join(&*path) })
}

/// The path of `uri`, with its symlinks resolved.
pub fn to_real_path(uri: &str) -> Option<AbsPath> {
    Some(AbsPath::resolve_or_guess(&to_path(uri)?))
}

pub fn of_path(path: &Path) -> String {
    let path = path.to_string_lossy();
    let path = if cfg!(windows) { path.replace('\\', "/") } else { path.into() };
    format!("file:///{}", percent_encode(path.trim_start_matches('/').as_bytes(), ESCAPED))
}
