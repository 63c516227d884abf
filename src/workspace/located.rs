//! A file by both of its paths.

use std::ffi::OsStr;
use std::io;
use std::path::Path;

use crate::model::Diagnostic;
use crate::paths::{AbsPath, RelPath};

/// Told of each folder before it is read, so that a watch can be in place first.
pub type Visit<'a> = &'a mut dyn FnMut(&Path);

/// A file or folder: what it is reported as, and where it is.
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

/// The files of an input, and what there is to say of those that are absent or out of reach.
#[derive(Clone, Default)]
pub struct Found {
    pub files: Vec<Located>,
    pub warnings: Vec<Diagnostic>,
}

/// The warning for a file or folder that cannot be read.
pub fn unreadable(error: &io::Error) -> String {
    format!("skipped: {error}; make it readable, or leave it out with --exclude")
}
