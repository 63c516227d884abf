//! Finds a repository and its files, without running git.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::command::path_of;
use crate::file::read_whole;
use crate::paths::AbsPath;

/// A folder in an ordinary clone. In a submodule or a linked worktree, a file that points to that
/// folder.
pub const GIT_ENTRY: &str = ".git";
pub const MODULES_FILE: &str = ".gitmodules";
const MAX_FILE_BYTES: u64 = 16 << 20;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Repository {
    /// The top of the working tree.
    pub top: AbsPath,
    /// The folder with what belongs to this working tree alone, such as `HEAD`.
    pub(super) git_dir: AbsPath,
    /// The folder that all worktrees of the repository share.
    pub(super) common_dir: AbsPath,
}

impl Repository {
    /// The repository whose top is `folder`.
    pub fn at(folder: &AbsPath) -> Option<Self> {
        let entry = folder.child(GIT_ENTRY);
        let git_dir = if entry.is_dir() {
            AbsPath::resolve_or_guess(&entry)
        } else {
            let pointer = read(&entry)?;
            AbsPath::resolve_or_guess(
                &folder.join(path_of(pointer.strip_prefix(b"gitdir:")?.trim_ascii())),
            )
        };
        let common_dir = match read(&git_dir.child("commondir")) {
            Some(pointer) => {
                AbsPath::resolve_or_guess(&git_dir.join(path_of(pointer.trim_ascii())))
            }
            None => git_dir.clone(),
        };
        Some(Self { top: folder.clone(), git_dir, common_dir })
    }

    /// The innermost repository that holds `path`.
    pub fn around(path: &AbsPath) -> Option<Self> {
        std::iter::successors(Some(path.clone()), AbsPath::folder)
            .find_map(|folder| Self::at(&folder))
    }

    /// Whether `git worktree add` made this working tree. Its main repository may be out of reach,
    /// as in a container.
    pub fn is_linked_worktree(&self) -> bool {
        let looks_like_one =
            self.git_dir.parent().is_some_and(|folder| folder.ends_with("worktrees"));
        self.git_dir != self.common_dir || (looks_like_one && !self.git_dir.exists())
    }

    /// Whether `folder` is a submodule that has not been checked out. `names` are its entries, of
    /// which hidden ones such as `.DS_Store` do not count.
    pub fn is_absent_submodule(
        folder: &AbsPath,
        mut names: impl Iterator<Item = impl AsRef<OsStr>>,
    ) -> bool {
        names.all(|name| name.as_ref().as_encoded_bytes().starts_with(b"."))
            && Self::awaits_submodule(folder)
    }

    /// Whether `.gitmodules` names `folder`, but `folder` is not a repository.
    pub fn awaits_submodule(folder: &AbsPath) -> bool {
        let Some(outer) = Self::around(folder).filter(|outer| outer.top != *folder) else {
            return false;
        };
        let listing = read(&outer.top.child(MODULES_FILE)).unwrap_or_default();
        let listing = String::from_utf8_lossy(&listing);
        let mut settings = listing.lines().filter_map(|line| line.split_once('='));
        settings.any(|(key, value)| {
            key.trim() == "path" && outer.top.join(value.trim().trim_matches('"')) == **folder
        })
    }

    /// The file with the repository's own ignore rules, which are not committed.
    pub fn exclude_file(&self) -> AbsPath {
        self.common_dir.child("info").child("exclude")
    }

    pub fn is_exclude_file(path: &Path) -> bool {
        path.ends_with("info/exclude")
    }

    /// Whether `core.ignoreCase` is set. Git sets it on a file system that ignores case.
    pub fn ignores_case(&self) -> bool {
        let config = read(&self.common_dir.child("config")).unwrap_or_default();
        let mut settings = config.split(|&byte| byte == b'\n');
        settings.any(|line| line.trim_ascii().eq_ignore_ascii_case(b"ignorecase = true"))
    }

    /// The files in `.git` that change when the history of `HEAD` changes.
    pub fn history_files(&self) -> Vec<PathBuf> {
        let head = self.git_dir.join("HEAD");
        let branch =
            read(&head).and_then(|text| Some(path_of(text.strip_prefix(b"ref:")?.trim_ascii())));
        let shared = ["shallow", "packed-refs", "reftable/tables.list"].map(PathBuf::from);
        let shared = shared.into_iter().chain(branch).map(|name| self.common_dir.join(name));
        shared.chain([head, self.top.join(GIT_ENTRY)]).collect()
    }

    /// The files in `.git` that change with each commit, checkout or stash.
    pub fn reflog_files(&self) -> [PathBuf; 3] {
        let shared = |name| self.common_dir.join(name);
        [self.git_dir.join("logs/HEAD"), shared("logs/refs/stash"), shared("reftable/tables.list")]
    }

    /// The commits at which a shallow clone's history stops.
    pub(super) fn shallow_commits(&self) -> Vec<u8> {
        read(&self.common_dir.child("shallow")).unwrap_or_default()
    }
}

fn read(path: &Path) -> Option<Vec<u8>> {
    read_whole(path, MAX_FILE_BYTES).ok()
}
