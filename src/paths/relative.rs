//! What a file is called in the index and in reports.

use std::ffi::OsStr;
use std::fmt::{self, Write};
use std::ops::Deref;
use std::path::Path;

use super::absolute::AbsPath;
use super::spelling::normalised_name;

/// The path from the project's root to a file, in UTF-8 and with `/` on every system. The root
/// itself is empty, and a path outside the root starts with `..`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RelPath(String);

impl RelPath {
    /// The path from `root` to `path`.
    // @req SCS-FILE-004
    pub fn between(root: &AbsPath, path: &AbsPath) -> Self {
        let shared = root.iter().zip(path.iter()).take_while(|(a, b)| a == b).count();
        let up = root.iter().skip(shared).map(|_| OsStr::new(".."));
        let down = path.iter().skip(shared);
        up.chain(down).fold(Self::default(), |name, part| name.child(part))
    }

    /// Normalises a path that another program wrote, on any system: `.\a\..\b` gives `b`.
    // @req SCS-FILE-004
    pub fn parse(text: &str) -> Self {
        Self::of_parts(text.split(['/', '\\']))
    }

    /// Restores a `RelPath` that was stored as text. It is not normalised again.
    pub fn from_stored(text: String) -> Self {
        Self(text)
    }

    fn of_parts<'a>(parts: impl Iterator<Item = &'a str>) -> Self {
        let mut kept = Vec::new();
        for part in parts {
            match part {
                "" | "." => {}
                ".." if kept.last().is_some_and(|&last| last != "..") => drop(kept.pop()),
                _ => kept.push(part),
            }
        }
        Self(kept.join("/"))
    }

    /// Adds one part. Bytes that are not UTF-8 are written as `\xff`, so that different names stay
    /// different.
    // @req SCS-FILE-003
    pub fn child(&self, part: &OsStr) -> Self {
        let mut name = String::with_capacity(self.len() + part.len() + 1);
        name.push_str(self);
        if !self.is_empty() {
            name.push('/');
        }
        for chunk in normalised_name(part).as_encoded_bytes().utf8_chunks() {
            name.push_str(chunk.valid());
            for byte in chunk.invalid() {
                let _ = write!(name, "\\x{byte:02x}");
            }
        }
        Self(name)
    }

    pub fn join(&self, parts: &Path) -> Self {
        parts.iter().fold(self.clone(), |name, part| name.child(part))
    }

    /// Turns this path from `root` into a path from `other`.
    pub fn seen_from(&self, root: &AbsPath, other: &AbsPath) -> Self {
        let parts = self.split('/').filter(|&part| !matches!(part, "" | "."));
        let path = parts.fold(root.clone(), |path, part| match part {
            ".." => path.folder().unwrap_or(path),
            _ => path.child(part),
        });
        Self::between(other, &path)
    }

    pub fn is_within(&self, folder: &str) -> bool {
        is_within(self, folder)
    }

    /// The path's folder. Empty for a file in the root.
    pub fn folder(&self) -> &str {
        self.rsplit_once('/').map_or("", |(folder, _)| folder)
    }

    /// The file's name up to its first dot: `cart` for `src/cart.test.ts`.
    pub fn stem(&self) -> &str {
        self.file_name().split('.').next().unwrap_or_default()
    }

    pub fn file_name(&self) -> &str {
        file_name(self)
    }
}

impl Deref for RelPath {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for RelPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_empty() { "." } else { self })
    }
}

/// Whether `path` is `folder` or is inside it. Every path is inside the root.
pub fn is_within(path: &str, folder: &str) -> bool {
    let rest = path.strip_prefix(folder);
    folder.is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

/// The last part of `path`: `cart.py` for `src/cart.py`.
pub fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or_default()
}

/// Whether `ending` is `path`, or its last parts.
pub fn ends_with(path: &str, ending: &str) -> bool {
    path.strip_suffix(ending).is_some_and(|start| start.is_empty() || start.ends_with('/'))
}

/// How many parts two paths share at their ends: 2 for `a/b/c` and `x/b/c`.
pub fn shared_end(a: &str, b: &str) -> usize {
    a.rsplit('/').zip(b.rsplit('/')).take_while(|(a, b)| a == b && !a.is_empty()).count()
}

/// The folders around `file`, innermost first: `a/b`, `a` and the root for `a/b/c.md`.
pub fn folders_of(file: &str) -> impl Iterator<Item = &str> {
    file.rmatch_indices('/').map(|(at, _)| &file[..at]).chain([""])
}

/// `a/b/c`, `b/c` and `c`.
pub fn endings(path: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(path), |rest| Some(rest.split_once('/')?.1))
}

#[cfg(test)]
mod tests {
    use super::*;

    // @req SCS-FILE-004
    #[test]
    fn paths_from_any_system_are_spelled_one_way() {
        for spelling in ["src/a.rs", "./src//a.rs", r".\src\a.rs", "src/gen/../a.rs"] {
            assert_eq!(&*RelPath::parse(spelling), "src/a.rs", "{spelling}");
        }
        assert_eq!(&*RelPath::parse("a/../../../b"), "../../b");
    }

    // @req SCS-FILE-004
    #[test]
    fn a_folder_holds_whole_parts_only() {
        let file = RelPath::parse("src/a.rs");
        let folders = ["", "src", "src/a.rs", "sr", "src/a"];
        assert_eq!(folders.map(|folder| file.is_within(folder)), [true, true, true, false, false]);
    }
}
