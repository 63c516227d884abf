//! Which commit wrote each line of a file, and what else that commit changed.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use super::blame::{blame_command, runs};
use super::command::run_with_input;
use super::log;

/// The files that each commit changed, for the commits that touch `folders`.
pub fn changes_by_commit(
    top: &Path,
    folders: &[&Path],
) -> io::Result<HashMap<String, Vec<PathBuf>>> {
    let folders: Vec<_> = folders.iter().map(|folder| folder.as_os_str()).collect();
    let paths = |commit: log::Commit| {
        (commit.id, commit.changes.into_iter().map(|change| change.path).collect())
    };
    Ok(log::commits(top, "HEAD", &folders)?.into_iter().map(paths).collect())
}

/// The commit of each of `lines`, if the file `name` had this `text`. White space is ignored, so
/// the text may have other line ends than the commits.
pub fn commits_of_lines(
    top: &Path,
    name: &Path,
    text: &str,
    lines: &[u32],
) -> io::Result<Vec<String>> {
    let mut command = blame_command(top);
    let output =
        run_with_input(command.args(["-w", "--contents", "-", "--"]).arg(name), text.as_bytes())?;
    let output = String::from_utf8_lossy(&output);
    let (runs, _) = runs(&output);
    let commit_at = |line: &u32| runs[..runs.partition_point(|(start, _)| start <= line)].last();
    Ok(lines.iter().filter_map(commit_at).map(|&(_, commit)| commit.into()).collect())
}
