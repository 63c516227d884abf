//! The index's own files, which the walk and the watcher must ignore.

use std::path::{Path, PathBuf};

use crate::paths::AbsPath;

/// The folder in the root where the daemon keeps its index.
pub const STATE_FOLDER: &str = ".sdd-coverage";
pub const WRITER_LOCK_SUFFIX: &str = "-holder";
pub const JOURNAL_SUFFIXES: [&str; 3] = ["-wal", "-shm", "-journal"];

/// The index at `path`, its writer lock and its journals.
pub fn index_files(path: &Path) -> Vec<AbsPath> {
    let index = AbsPath::resolve_or_guess(path);
    let suffixes = ["", WRITER_LOCK_SUFFIX].into_iter().chain(JOURNAL_SUFFIXES);
    suffixes.map(|suffix| AbsPath::of_entry(&beside(&index, suffix))).collect()
}

pub fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
