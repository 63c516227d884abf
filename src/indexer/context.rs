//! What every step of a batch is given, and how a step can fail.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::SystemTime;

use jiff::Timestamp;

use crate::index::IndexError;
use crate::model::Error;
use crate::workspace::Workspace;

pub struct Context<'a> {
    pub workspace: &'a Workspace,
    /// Where to look. `None` is everywhere.
    pub hints: Option<&'a BTreeSet<PathBuf>>,
    /// Read files even if their stamps are unchanged.
    pub thorough: bool,
    pub started: SystemTime,
    /// It serves a daemon.
    pub is_live: bool,
}

pub enum BatchError {
    /// The user has to mend a file.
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

/// To the millisecond, which is as much as JavaScript's dates take.
pub fn now() -> Timestamp {
    Timestamp::from_millisecond(Timestamp::now().as_millisecond()).unwrap_or_default()
}
