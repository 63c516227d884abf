//! Blames many files in one walk of the history. `git blame` walks all of it for each file.
//!
//! Most documents have a plain history: one commit adds the file, and each later commit edits the
//! version before it. Applying git's own diffs of those edits, in order, gives the same result as
//! `git blame`. Any other file is left to `git blame`, such as one that two branches have edited.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ffi::OsStr;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::command::{git, path_of, run, run_with_input, tree_entries};
use super::log::{self, ChangedFile, Commit, FileStatus};

/// With more folders than this, git is given the top folders instead. A command line is limited,
/// and git compares each changed path with each folder.
const MAX_FOLDERS: usize = 100;

/// Runs of lines, in order. Each has its first line and its author time.
pub type LineTimes = Vec<(u32, i64)>;

/// The versions of a file, from the oldest: each as its blob and the commit that wrote it.
type Versions<'c> = Vec<(&'c str, &'c Commit)>;

/// The hunks between two blobs, in order.
type Diffs = HashMap<(String, String), Vec<DiffHunk>>;

struct DiffHunk {
    /// The lines of the old version that are replaced, counted from 0.
    removed: Range<usize>,
    added: usize,
}

/// The times of those `files` that have a plain history, or were never committed. The paths start at
/// `top`. This takes four git commands for any number of files.
// @req SCS-SPEC-011
pub fn replay<'f>(top: &Path, files: &[&'f Path]) -> io::Result<HashMap<&'f Path, LineTimes>> {
    let tops = distinct(files.iter().filter_map(|file| file.iter().next()));
    let uncommitted: HashSet<_> = log::uncommitted(top, &tops)?.into_iter().collect();
    let committed = blobs_at_head(top, &tops)?;
    let commits = log::commits(top, "HEAD", &tops)?;
    let mut histories = plain_histories(&commits, &tops);
    let mut plain = Vec::new();
    for &file in files.iter().filter(|file| !uncommitted.contains(**file)) {
        match (committed.get(file), histories.remove(file).flatten()) {
            (None, _) => plain.push((file, Versions::new())),
            // A merge may have discarded the last edit.
            (Some(blob), Some(versions)) if ends_at(&versions, blob) => {
                plain.push((file, versions));
            }
            _ => {}
        }
    }
    let edits = plain.iter().flat_map(|(_, versions)| versions.iter().skip(1));
    let edits = distinct(edits.map(|(_, commit)| commit.id.as_str()));
    let folders = distinct(files.iter().map(|file| folder_or_file(file)));
    let diffs = diffs(top, &edits, if folders.len() > MAX_FOLDERS { &tops } else { &folders })?;
    Ok(plain.into_iter().filter_map(|(file, own)| Some((file, times(&own, &diffs)?))).collect())
}

fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.collect::<BTreeSet<_>>().into_iter().collect()
}

/// The top of the repository is no folder for this purpose, because it holds all the code too.
fn folder_or_file(file: &Path) -> &OsStr {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(file).as_os_str()
}

fn blobs_at_head(top: &Path, folders: &[&OsStr]) -> io::Result<HashMap<PathBuf, String>> {
    let listing = run(git(top).args(["ls-tree", "-r", "-z", "HEAD", "--"]).args(folders))?;
    Ok(tree_entries(&listing).map(|entry| (path_of(entry.path), entry.id.into())).collect())
}

/// The versions of each file in `folders`. `None` for a file whose history is not plain. `commits`
/// has the newest first.
fn plain_histories<'c>(
    commits: &'c [Commit],
    folders: &[&OsStr],
) -> HashMap<&'c Path, Option<Versions<'c>>> {
    let mut histories = HashMap::<&Path, Option<Versions>>::new();
    for commit in commits.iter().rev() {
        // The history of each deleted blob, in case the commit has moved it to another path.
        let mut deleted = HashMap::<&str, Option<Versions>>::new();
        for change in commit.changes.iter().filter(|own| own.status == FileStatus::Deleted) {
            // If the path comes back, another branch may have kept the file all along.
            let versions = histories.insert(&change.path, None).flatten();
            let versions = versions.filter(|versions| ends_at(versions, &change.old_blob));
            deleted.entry(&change.old_blob).and_modify(|twin| *twin = None).or_insert(versions);
        }
        let is_followed = |change: &&ChangedFile| {
            change.status != FileStatus::Deleted
                && folders.iter().any(|folder| change.path.starts_with(folder))
        };
        for ChangedFile { status, path, old_blob, new_blob } in
            commit.changes.iter().filter(is_followed)
        {
            let versions = match (status, histories.remove(&**path)) {
                (FileStatus::Added, None) if deleted.is_empty() => {
                    Some(vec![(&**new_blob, commit)])
                }
                // A file that is moved and edited at once is left to git, which has to guess.
                (FileStatus::Added, None) => deleted.get(&**new_blob).cloned().flatten(),
                (FileStatus::Modified, Some(Some(versions))) if ends_at(&versions, old_blob) => {
                    with_edit(versions, new_blob, commit)
                }
                _ => None,
            };
            histories.insert(path, versions);
        }
    }
    histories
}

fn ends_at(versions: &Versions, blob: &str) -> bool {
    versions.last().is_some_and(|(last, _)| *last == blob)
}

/// `None` if the edit restores an earlier version. The next edit could then follow either of them.
fn with_edit<'c>(
    mut versions: Versions<'c>,
    blob: &'c str,
    commit: &'c Commit,
) -> Option<Versions<'c>> {
    if ends_at(&versions, blob) {
        // Only the file's mode has changed.
        return Some(versions);
    }
    let is_new = versions.iter().all(|(earlier, _)| *earlier != blob);
    versions.push((blob, commit));
    is_new.then_some(versions)
}

/// What `commits` have changed in `folders`. A file that git takes for binary is not among them.
fn diffs(top: &Path, commits: &[&str], folders: &[&OsStr]) -> io::Result<Diffs> {
    let mut diffs = Diffs::new();
    if commits.is_empty() {
        return Ok(diffs);
    }
    let mut command = git(top);
    command.env("GIT_NO_LAZY_FETCH", "1").env_remove("GIT_DIFF_OPTS");
    command.args(["diff-tree", "--stdin", "-r", "-p", "--unified=0", "--inter-hunk-context=0"]);
    command.args(["--full-index", "--no-renames", "--diff-filter=M", "--no-textconv", "--"]);
    let output = run_with_input(command.args(folders), (commits.join("\n") + "\n").as_bytes())?;
    // A line of a file's own text starts with `+` or `-`, and so cannot be taken for a header.
    for file in String::from_utf8_lossy(&output).split("\nindex ").skip(1) {
        let blobs = file.split([' ', '\n']).next().and_then(|blobs| blobs.split_once(".."));
        let hunks: Option<Vec<_>> = file.split("\n@@ -").skip(1).map(hunk).collect();
        if let Some(((old, new), hunks)) = blobs.zip(hunks.filter(|hunks| !hunks.is_empty())) {
            diffs.insert((old.into(), new.into()), hunks);
        }
    }
    Ok(diffs)
}

/// Reads a header such as `3,2 +3 @@`, where two lines from the third are replaced by one.
fn hunk(header: &str) -> Option<DiffHunk> {
    let start_and_count = |text: &str| -> Option<(usize, usize)> {
        let (start, count) = text.split_once(',').unwrap_or((text, "1"));
        Some((start.parse().ok()?, count.parse().ok()?))
    };
    let (old, new) = header.split_once(" @@")?.0.split_once(" +")?;
    let (start, count) = start_and_count(old)?;
    // A hunk that removes nothing names the line before it.
    let start = if count == 0 { start } else { start.checked_sub(1)? };
    Some(DiffHunk { removed: start..start + count, added: start_and_count(new)?.1 })
}

/// `None` if a diff is missing.
fn times(versions: &Versions, diffs: &Diffs) -> Option<LineTimes> {
    let Some((_, first)) = versions.first() else { return Some(LineTimes::new()) };
    // The time of each line. All lines past the end of the list are from the first version.
    let mut lines = Vec::new();
    for [(old, _), (new, commit)] in versions.array_windows() {
        for DiffHunk { removed, added } in diffs.get(&((*old).into(), (*new).into()))?.iter().rev()
        {
            lines.resize(lines.len().max(removed.end), first.time);
            lines.splice(removed.clone(), std::iter::repeat_n(commit.time, *added));
        }
    }
    let mut runs: LineTimes = (1..).zip(lines.into_iter().chain([first.time])).collect();
    runs.dedup_by_key(|(_, time)| *time);
    Some(runs)
}
