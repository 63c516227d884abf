//! A file with both of its paths: the one that we report, and the one that we open.

use std::ffi::OsStr;
use std::io;
use std::path::Path;

use crate::paths::{AbsPath, RelPath};

/// Called with each folder before the folder is read, so that a watch can be set first.
pub type Visit<'a> = &'a mut dyn FnMut(&Path);

/// A file or folder: the `name` that we report, and the `path` where it is.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Located {
    pub name: RelPath,
    pub path: AbsPath,
}

impl Located {
    pub(super) fn child(&self, part: &OsStr) -> Self {
        Self { name: self.name.child(part), path: self.path.child(part) }
    }
}

/// The warning for a file or folder that cannot be read.
pub fn unreadable(error: &io::Error) -> String {
    format!("skipped: {error}; make it readable, or leave it out with --exclude")
}
