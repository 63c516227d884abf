//! Where a file really is.

use std::ffi::OsStr;
use std::io;
use std::ops::Deref;
use std::path::{Path, PathBuf};

use super::spelling::{normalised_name, of_resolved};

/// An absolute path with no `.`, `..` or symlink on the way. Only its last part may be a link.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AbsPath(PathBuf);

impl AbsPath {
    /// What `path` leads to, through every link. It must exist.
    // @req SCS-FILE-004
    pub fn resolve(path: &Path) -> io::Result<Self> {
        path.canonicalize().map(of_resolved).map(Self)
    }

    /// The directory entry that `path` names. It may be a symlink, and need not exist. Git and the
    /// watcher name files in this way.
    // @req SCS-FILE-004
    pub fn of_entry(path: &Path) -> Self {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
        match (path.parent(), path.file_name()) {
            (Some(folder), Some(name)) => Self::resolve_or_guess(folder).child(name),
            _ => Self::resolve_or_guess(&path),
        }
    }

    /// As `resolve`, but parts that do not exist yet are taken as written.
    pub fn resolve_or_guess(path: &Path) -> Self {
        Self::resolve(path).unwrap_or_else(|_| match (path.parent(), path.file_name()) {
            (Some(folder), Some(name)) => Self::resolve_or_guess(folder).child(name),
            (Some(folder), None) => {
                let folder = Self::resolve_or_guess(folder);
                folder.folder().unwrap_or(folder)
            }
            (None, _) => Self(path.into()),
        })
    }

    /// The entry called `name` in this folder.
    pub fn child(&self, name: impl AsRef<OsStr>) -> Self {
        let name = &*normalised_name(name.as_ref());
        // `join` would allocate up to twice the space, for every file in the project.
        let mut path = PathBuf::with_capacity(self.as_os_str().len() + 1 + name.len());
        path.extend([self.as_os_str(), name]);
        Self(path)
    }

    pub fn folder(&self) -> Option<Self> {
        self.parent().map(|folder| Self(folder.into()))
    }

    /// Faster than `==`, which compares part by part. Both paths are normalised, so comparing their
    /// bytes is enough.
    pub fn is(&self, other: &Self) -> bool {
        self.as_os_str() == other.as_os_str()
    }
}

impl Deref for AbsPath {
    type Target = Path;

    fn deref(&self) -> &Path {
        &self.0
    }
}

impl AsRef<Path> for AbsPath {
    fn as_ref(&self) -> &Path {
        &self.0
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    // @req SCS-FILE-004
    #[test]
    fn every_spelling_of_a_path_is_one_value() {
        let scratch = tempfile::tempdir().unwrap();
        let top = AbsPath::resolve(scratch.path()).unwrap();
        std::fs::create_dir_all(top.join("real/sub")).unwrap();
        std::os::unix::fs::symlink("real/sub", top.join("link")).unwrap();
        let file = top.child("real").child("sub").child("new.rs");
        for spelling in ["real/sub/new.rs", "./link//new.rs", "link/../sub/gone/../new.rs"] {
            assert!(AbsPath::of_entry(&top.join(spelling)).is(&file), "{spelling}");
        }
        assert_eq!(AbsPath::of_entry(&top.join("link")), top.child("link"));
        assert_eq!(AbsPath::resolve(&top.join("link")).ok(), file.folder());
    }
}
