//! When each line of a file was last changed.

use std::collections::{HashMap, HashSet};
use std::io;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::Command;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::command::{commit, git, run};
use super::log;
use super::replay::{LineTimes, replay};
use super::repository::Repository;
use crate::model::Fingerprint;
use crate::paths::AbsPath;

/// A repository's history, as it stands now.
pub struct History {
    repository: Repository,
    /// A value that changes with each commit, rebase and checkout, and with each fetch into a
    /// shallow clone.
    pub state: String,
}

/// Runs of lines, in order. Each has its first line and its author time. Uncommitted lines have no
/// time.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Blame(Vec<(u32, Option<i64>)>);

impl History {
    /// `None` before the first commit.
    pub fn of(repository: Repository) -> io::Result<Option<Self>> {
        let head = match commit(git(&repository.top), "HEAD") {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            head => head?,
        };
        let state = format!("{head} {:016x}", Fingerprint::of(repository.shallow_commits()).0);
        Ok(Some(Self { repository, state }))
    }

    /// The files whose blame may have changed since the `earlier` state. `None` if any file's may
    /// have, as after a rebase.
    // @req SCS-SPEC-011
    pub fn touched_since(&self, earlier: &str) -> Option<HashSet<PathBuf>> {
        let [(old, old_depth), (new, depth)] =
            [earlier.split_once(' ')?, self.state.split_once(' ')?];
        let top = &self.repository.top;
        let is_commit = old_depth == depth && old.bytes().all(|digit| digit.is_ascii_hexdigit());
        is_commit.then(|| run(git(top).args(["merge-base", "--is-ancestor", old, new])).ok())??;
        let commits = log::commits(top, &format!("{old}..{new}"), &[]).ok()?;
        Some(
            commits
                .into_iter()
                .flat_map(|commit| commit.changes)
                .map(|change| top.join(change.path))
                .collect(),
        )
    }

    /// The blames of those `files` that need no `git blame` of their own.
    // @req SCS-SPEC-011
    pub fn replayed_blames(&self, files: &[AbsPath]) -> io::Result<HashMap<AbsPath, Blame>> {
        let top = &self.repository.top;
        let by_name: HashMap<_, _> =
            files.iter().filter_map(|file| Some((file.strip_prefix(top).ok()?, file))).collect();
        let replayed = replay(top, &Vec::from_iter(by_name.keys().copied()))?;
        let blame = |(name, runs): (&Path, LineTimes)| {
            let runs = runs.into_iter().map(|(line, time)| (line, Some(time)));
            (by_name[name].clone(), Blame(runs.collect()))
        };
        Ok(replayed.into_iter().map(blame).collect())
    }

    /// Runs `git blame`. The result is empty for a file that is not committed.
    // @req SCS-SPEC-005
    pub fn blame(&self, file: &AbsPath) -> io::Result<Blame> {
        let top = &self.repository.top;
        let name = file.strip_prefix(top).map_err(io::Error::other)?;
        match run(blame_command(top).arg("--").arg(name)) {
            Ok(output) => Ok(Blame::parse(&String::from_utf8_lossy(&output))),
            Err(error) if error.to_string().contains("no such path") => Ok(Blame::default()),
            Err(error) => Err(error),
        }
    }
}

/// A blame is not worth a download in a partial clone, and must not depend on the user's settings.
pub(super) fn blame_command(top: &Path) -> Command {
    let mut command = git(top);
    command.env("GIT_NO_LAZY_FETCH", "1").arg("blame");
    command.args(["--incremental", "--no-textconv", "--no-ignore-revs-file", "--encoding=none"]);
    command
}

/// Parses the output of `--incremental` into runs, sorted by their first lines, and the time of
/// each commit. Each run starts with the line `commit old-line line count`. A commit's details
/// follow only its first run.
pub(super) fn runs(output: &str) -> (Vec<(u32, &str)>, HashMap<&str, i64>) {
    let mut runs: Vec<(u32, &str)> = Vec::new();
    let mut times = HashMap::new();
    let mut expects_run = true;
    for line in output.lines() {
        let words: Vec<_> = line.split(' ').collect();
        match words[..] {
            [commit, _, start, _] if expects_run => {
                runs.extend(start.parse().map(|start| (start, commit)))
            }
            ["author-time", time] if let Some(&(_, commit)) = runs.last() => {
                times.extend(time.parse::<i64>().map(|time| (commit, time)))
            }
            _ => {}
        }
        expects_run = line.starts_with("filename ");
    }
    runs.sort_unstable();
    (runs, times)
}

impl Blame {
    fn parse(output: &str) -> Self {
        let (runs, mut times) = runs(output);
        // Lines that are not committed have a commit of zeros.
        times.retain(|commit, _| commit.contains(|digit| digit != '0'));
        Self(runs.into_iter().map(|(start, commit)| (start, times.get(commit).copied())).collect())
    }

    /// The times of the oldest and the newest of `lines`. The newest is unknown if any line is
    /// uncommitted.
    pub fn span(&self, lines: &RangeInclusive<u32>) -> (Option<Timestamp>, Option<Timestamp>) {
        let runs_through = |line: &u32| self.0.partition_point(|(start, _)| start <= line);
        let runs =
            &self.0[runs_through(lines.start()).saturating_sub(1)..runs_through(lines.end())];
        let times: Vec<_> =
            runs.iter().filter_map(|(_, time)| Timestamp::from_second((*time)?).ok()).collect();
        let newest = if times.len() == runs.len() { times.iter().max() } else { None };
        (times.iter().min().copied(), newest.copied())
    }
}
