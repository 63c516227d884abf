//! The files that the index keeps, which a walk and the watcher must pass over.

use std::path::{Path, PathBuf};

use crate::paths::AbsPath;

/// Where the daemon keeps its index, in the root.
pub const STATE_FOLDER: &str = ".sdd-coverage";
pub const HOLDER_SUFFIX: &str = "-holder";
pub const JOURNAL_SUFFIXES: [&str; 3] = ["-wal", "-shm", "-journal"];

/// The index at `path`, and every file that comes and goes with it.
pub fn index_files(path: &Path) -> Vec<AbsPath> {
    let index = AbsPath::resolve_or_guess(path);
    let suffixes = ["", HOLDER_SUFFIX].into_iter().chain(JOURNAL_SUFFIXES);
    suffixes.map(|suffix| AbsPath::of_entry(&beside(&index, suffix))).collect()
}

pub fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
