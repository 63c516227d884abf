//! When each line of a file was last changed.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::path::Path;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::command::{git, run};

/// Runs of lines, in order: where each starts, and its author time. Uncommitted lines have none.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Blame(Vec<(u32, Option<i64>)>);

/// Empty if git knows nothing of the file.
// @req SCS-SPEC-005
pub fn blame(file: &Path) -> Blame {
    let output = file.canonicalize().ok().and_then(|real| {
        let mut command = git(real.parent()?);
        // Dates are not worth a download, nor running the repository's text converters.
        command.env("GIT_NO_LAZY_FETCH", "1").args([
            "blame",
            "--incremental",
            "--no-textconv",
            "--",
        ]);
        run(command.arg(real.file_name()?)).ok()
    });
    Blame::parse(&String::from_utf8_lossy(&output.unwrap_or_default()))
}

impl Blame {
    /// Each run starts with `commit old-line line count`. A commit's details follow its first run only.
    fn parse(output: &str) -> Self {
        let (mut runs, mut times) = (Vec::new(), HashMap::new());
        let mut expects_run = true;
        for line in output.lines() {
            let mut words = line.split(' ');
            match words.next() {
                Some(commit) if expects_run => runs.extend(
                    words.nth(1).and_then(|start| start.parse().ok()).map(|start| (start, commit)),
                ),
                Some("author-time") => times.extend(
                    runs.last()
                        .map(|&(_, commit)| commit)
                        .zip(words.next().and_then(|time| time.parse::<i64>().ok())),
                ),
                _ => {}
            }
            expects_run = line.starts_with("filename ");
        }
        times.retain(|commit, _| commit.contains(|digit| digit != '0'));
        runs.sort_unstable();
        Self(runs.into_iter().map(|(start, commit)| (start, times.get(commit).copied())).collect())
    }

    /// Whether every line is committed, so that no later commit changes the answer.
    pub fn is_settled(&self) -> bool {
        !self.0.is_empty() && self.0.iter().all(|(_, time)| time.is_some())
    }

    /// The times of the oldest and the newest of `lines`. The newest is unknown if one is uncommitted.
    pub fn span(&self, lines: &RangeInclusive<u32>) -> (Option<Timestamp>, Option<Timestamp>) {
        let runs_through = |line: &u32| self.0.partition_point(|(start, _)| start <= line);
        let runs =
            &self.0[runs_through(lines.start()).saturating_sub(1)..runs_through(lines.end())];
        let times: Vec<_> =
            runs.iter().filter_map(|(_, time)| Timestamp::from_second((*time)?).ok()).collect();
        (
            times.iter().min().copied(),
            times.iter().max().copied().filter(|_| times.len() == runs.len()),
        )
    }
}
