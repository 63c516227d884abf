//! Asks git which files each commit changed, and which files have changed since.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};

use super::command::{commit, git, path_of, records, run};

pub struct Commit {
    pub id: String,
    /// The author time, in seconds.
    pub time: i64,
    /// For a merge, only the files that differ from all its parents.
    pub changes: Vec<ChangedFile>,
}

pub struct ChangedFile {
    pub status: FileStatus,
    pub path: PathBuf,
    /// The ids of the file's content before and after the commit.
    pub old_blob: String,
    pub new_blob: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum FileStatus {
    Added,
    Modified,
    Deleted,
    /// Also any change by a merge.
    Other,
}

/// The commits in `range` that touch `folders`, each with all its changes. With no `folders`, all
/// commits. Each commit comes before its parents.
pub fn commits(top: &Path, range: &str, folders: &[&OsStr]) -> io::Result<Vec<Commit>> {
    let mut command = git(top);
    command.env("GIT_NO_LAZY_FETCH", "1").args([
        "-c",
        "log.follow=false",
        "log",
        "-z",
        "--format=%at %H",
        "--raw",
        "--no-abbrev",
        "--topo-order",
    ]);
    command.args([
        "--no-renames",
        "--full-diff",
        "--full-history",
        "--root",
        "-c",
        "--no-show-signature",
        "--encoding=none",
    ]);
    let output = run(command.args([range, "--"]).args(folders))?;
    let mut commits = Vec::new();
    let mut records = records(&output);
    while let Some(record) = records.next() {
        let word = String::from_utf8_lossy(record.trim_ascii());
        if let Some((time, id)) = word.split_once(' ')
            && let Ok(time) = time.parse()
        {
            commits.push(Commit { id: id.into(), time, changes: Vec::new() });
        } else if let Some(commit) = commits.last_mut()
            && !word.is_empty()
        {
            commit.changes.extend(records.next().map(|path| change(&word, path_of(path))));
        }
    }
    Ok(commits)
}

/// Reads `:OLD_MODE NEW_MODE OLD_BLOB NEW_BLOB STATUS`. A merge has more of each, for its parents.
fn change(record: &str, path: PathBuf) -> ChangedFile {
    let (status, old_blob, new_blob) = match record.split(' ').collect::<Vec<_>>()[..] {
        [_, _, old, new, "A"] => (FileStatus::Added, old, new),
        [_, _, old, new, "M"] => (FileStatus::Modified, old, new),
        [_, _, old, new, "D"] => (FileStatus::Deleted, old, new),
        _ => (FileStatus::Other, "", ""),
    };
    ChangedFile { status, path, old_blob: old_blob.into(), new_blob: new_blob.into() }
}

/// The tracked files in `folders` that differ from the last commit.
pub fn uncommitted(top: &Path, folders: &[&OsStr]) -> io::Result<Vec<PathBuf>> {
    let mut command = git(top);
    command.args([
        "status",
        "--porcelain",
        "-z",
        "--no-renames",
        "--untracked-files=no",
        "--ignore-submodules",
        "--",
    ]);
    let output = run(command.args(folders))?;
    // Each record is two letters, a space and the path.
    Ok(records(&output).filter_map(|record| record.get(3..)).map(path_of).collect())
}

/// The tracked files below `folder` that an ignore rule matches. The paths are relative to
/// `folder`.
pub fn ignored_but_tracked(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut command = git(folder);
    command.args([
        "-c",
        "core.excludesFile=",
        "ls-files",
        "-z",
        "--cached",
        "--ignored",
        "--exclude-standard",
    ]);
    Ok(records(&run(&mut command)?).map(path_of).collect())
}

/// The commits that may have the tree in which `line` was written into `file`: the commit that
/// added the line, its parent, and `HEAD`.
pub fn commits_around(folder: &Path, file: &str, line: &str) -> io::Result<Vec<String>> {
    let head = commit(git(folder), "HEAD")
        .map_err(|_| io::Error::other("the project is not in a git repository with a commit"))?;
    let mut command = git(folder);
    command.args([
        "log",
        "-n1",
        "--format=%H %P",
        "--no-patch",
        "--no-show-signature",
        "--no-textconv",
    ]);
    let output = run(command.arg(format!("-S{line}")).args(["--", file]))?;
    let mut commits: Vec<String> =
        String::from_utf8_lossy(&output).split_whitespace().take(2).map(String::from).collect();
    if !commits.contains(&head) {
        commits.push(head);
    }
    Ok(commits)
}
