//! A file by both of its paths.

use std::ffi::OsStr;
use std::path::Path;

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
