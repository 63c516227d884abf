//! How a working tree differs from a commit, according to git.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use super::command::{git, path_of, records, run};
use crate::paths::AbsPath;

/// The paths are relative to the top of the repository.
#[derive(Default)]
pub struct WorkTree {
    /// The files that may differ from the commit. Any other file equals the commit's, apart from
    /// filters and line ends.
    changed: HashSet<PathBuf>,
    /// The files that a sparse checkout leaves out.
    left_out: HashSet<PathBuf>,
}

impl WorkTree {
    pub fn compare(top: &AbsPath, commit: &str) -> io::Result<Self> {
        const STATUS_WIDTH: usize = "XY ".len();
        let mut tree = Self::default();
        let committed = run(git(top).args([
            "diff-tree",
            "-r",
            "-z",
            "--name-only",
            "--no-renames",
            "--ignore-submodules=none",
            commit,
            "HEAD",
            "--",
        ]))?;
        tree.changed.extend(records(&committed).map(path_of));
        let status = run(git(top).args([
            "status",
            "--porcelain",
            "-z",
            "--no-renames",
            "--untracked-files=no",
            "--ignore-submodules=dirty",
        ]))?;
        tree.changed
            .extend(records(&status).filter_map(|record| record.get(STATUS_WIDTH..)).map(path_of));
        // Git does not look at files marked skip-worktree (`S`) or assume-unchanged (lower case).
        let listing = run(git(top).args(["ls-files", "-v", "-z"]))?;
        for record in records(&listing) {
            let [tag @ (b'S' | b'a'..=b'z'), b' ', path @ ..] = record else { continue };
            let path = path_of(path);
            if tag.eq_ignore_ascii_case(&b's') && top.join(&path).symlink_metadata().is_err() {
                tree.left_out.insert(path);
            } else {
                tree.changed.insert(path);
            }
        }
        Ok(tree)
    }

    pub fn has_changed(&self, path: &Path) -> bool {
        self.changed.contains(path)
    }

    pub fn leaves_out(&self, path: &Path) -> bool {
        self.left_out.contains(path)
    }

    /// The files that have changed, but that the sparse checkout leaves out.
    pub fn unseen_changes(&self) -> impl Iterator<Item = &PathBuf> {
        self.changed.intersection(&self.left_out)
    }
}
