//! The names by which files are reported: relative to the root, with `/`, and always UTF-8.

use std::ffi::OsStr;
use std::fmt::Write;
use std::path::Path;

/// Appends one part to a name. Bytes that are not UTF-8 are spelled out, so names stay distinct.
// @req SCS-FILE-003
pub fn join(folder: &str, part: &OsStr) -> String {
    let mut name = String::with_capacity(folder.len() + part.len() + 1);
    name.push_str(folder);
    name.extend((!folder.is_empty()).then_some('/'));
    for chunk in part.as_encoded_bytes().utf8_chunks() {
        name.push_str(chunk.valid());
        for byte in chunk.invalid() {
            let _ = write!(name, "\\x{byte:02x}");
        }
    }
    name
}

pub fn join_all(folder: &str, parts: &Path) -> String {
    parts.iter().fold(folder.into(), |name, part| join(&name, part))
}

/// The way from `root` to `path`, both absolute.
pub fn relative(root: &Path, path: &Path) -> String {
    let shared = root.iter().zip(path).take_while(|(a, b)| a == b).count();
    let parts = root.iter().skip(shared).map(|_| OsStr::new("..")).chain(path.iter().skip(shared));
    parts.fold(String::new(), |name, part| join(&name, part))
}

/// Whether `name` is `region` or lies in it. The empty region holds everything.
pub fn is_within(name: &str, region: &str) -> bool {
    region.is_empty()
        || name.strip_prefix(region).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

pub fn file_name(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}
