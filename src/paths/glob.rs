//! Recognises a glob, and finds the folder at which it starts.

use std::path::{Component, Path, PathBuf};

/// Whether `path` has wildcards, and no file has that exact name.
pub fn is_glob(path: &Path) -> bool {
    !path.components().all(|part| is_literal(&part)) && path.symlink_metadata().is_err()
}

/// The folder that holds all matches of a glob: `docs` for `docs/**/*.md`.
pub fn glob_base(glob: &Path) -> PathBuf {
    // Start from the part that exists, because a real folder may be called `[id]`.
    let existing =
        glob.ancestors().find(|folder| folder.symlink_metadata().is_ok()).unwrap_or(Path::new(""));
    let below = glob.strip_prefix(existing).unwrap_or(glob);
    existing.components().chain(below.components().take_while(is_literal)).collect()
}

fn is_literal(part: &Component) -> bool {
    !part.as_os_str().to_string_lossy().contains(['*', '?', '[', '{'])
}
