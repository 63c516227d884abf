//! What every step of a batch is given, and how a step can fail.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use jiff::Timestamp;

use crate::index::IndexError;
use crate::model::Error;
use crate::paths::AbsPath;
use crate::workspace::Workspace;

/// The unsaved text of files that are open in an editor. It is used instead of the text on disk.
pub type Unsaved = HashMap<AbsPath, String>;

pub struct Context<'a> {
    pub workspace: &'a Workspace,
    /// The paths that may have changed. `None` means look everywhere.
    pub hints: Option<&'a BTreeSet<PathBuf>>,
    pub unsaved: &'a Unsaved,
    /// Read files even if their stamps are unchanged.
    pub thorough: bool,
    pub started: SystemTime,
    /// The batch runs in a daemon.
    pub is_live: bool,
}

impl Context<'_> {
    /// Whether an unchanged stamp shows that the file at `path` is unchanged. A file that an event
    /// names is always read: on Windows, a copy over a file can keep its size, time and id.
    // @req SCS-FILE-007
    pub fn trusts_stamp(&self, path: &Path) -> bool {
        !self.thorough && !self.hints.is_some_and(|hints| hints.contains(path))
    }

    pub fn unsaved(&self, path: &AbsPath) -> Option<&str> {
        self.unsaved.get(path).map(String::as_str)
    }
}

pub enum BatchError {
    /// The user has to fix a file.
    Input(Error),
    Index(IndexError),
}

impl From<Error> for BatchError {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

impl From<IndexError> for BatchError {
    fn from(error: IndexError) -> Self {
        Self::Index(error)
    }
}

/// The current time, to the millisecond, because JavaScript's dates take no more digits.
pub fn now() -> Timestamp {
    Timestamp::from_millisecond(Timestamp::now().as_millisecond()).unwrap_or_default()
}
