//! Asks git which commit was checked out at some time, and what its files held.

use std::collections::HashMap;
use std::io;

use jiff::Timestamp;

use super::command::{git, run, run_with_input};
use crate::paths::{AbsPath, RelPath};

/// We go back at most this far in the reflog and in the history.
const DEPTH: &str = "-n1000";
const FILES_PER_CALL: usize = 500;

/// A time in seconds, and a commit.
type DatedCommit = (i64, String);

/// The commits that a working tree has had.
pub struct Checkouts {
    top: AbsPath,
    /// Each move of `HEAD`, the latest first. Empty if git keeps no reflog here.
    moves: Vec<DatedCommit>,
    /// For some commits, their first parents with their author times, from the commit itself back.
    ancestors: HashMap<String, Vec<DatedCommit>>,
}

impl Checkouts {
    pub fn of(top: AbsPath) -> Self {
        let moves = log(&top, &["--walk-reflogs", "--date=unix", "--format=%gd %H", "HEAD"]);
        Self { top, moves, ancestors: HashMap::new() }
    }

    /// The commit that tests most likely ran on, if they `ran` at one time and their report
    /// `arrived` in this tree at another.
    ///
    /// That is the commit that was checked out when the report arrived. If the report is older than
    /// that commit, it is the latest ancestor that the report is not older than.
    // @req SCS-RES-010
    pub fn tested(&mut self, ran: Timestamp, arrived: Timestamp) -> Option<String> {
        let then = self.moves.iter().find(|(time, _)| *time <= arrived.as_second());
        let start = then.or(self.moves.last()).map_or("HEAD", |(_, commit)| commit);
        let ancestors = self
            .ancestors
            .entry(start.into())
            .or_insert_with(|| log(&self.top, &["--first-parent", "--format=%at %H", start]));
        let (_, commit) = ancestors.iter().find(|(time, _)| *time <= ran.as_second())?;
        Some(commit.clone())
    }

    /// `digest` of what each of `files` holds in `commit`. `None` for a file that is not in it.
    pub fn contents<T>(
        &self,
        commit: &str,
        files: &[&AbsPath],
        digest: impl Fn(&[u8]) -> T,
    ) -> io::Result<Vec<Option<T>>> {
        let mut digests = Vec::new();
        for chunk in files.chunks(FILES_PER_CALL) {
            // A name with a line break would be two requests. As a space, it finds nothing.
            let name = |file| RelPath::between(&self.top, file).replace(['\n', '\r'], " ");
            let requests: String =
                chunk.iter().map(|file| format!("{commit}:{}\n", name(file))).collect();
            let mut command = git(&self.top);
            command.env("GIT_NO_LAZY_FETCH", "1").args(["cat-file", "--batch=%(objectsize)"]);
            let output = run_with_input(&mut command, requests.as_bytes())?;
            let mut rest = &output[..];
            digests.extend(chunk.iter().map(|_| next_object(&mut rest).map(&digest)));
        }
        Ok(digests)
    }
}

/// The output is a line with the size and then the content, or only a line that ends in `missing`.
fn next_object<'o>(output: &mut &'o [u8]) -> Option<&'o [u8]> {
    let (header, rest) = output.split_at(memchr::memchr(b'\n', output)? + 1);
    *output = rest;
    let size: usize = str::from_utf8(header).ok()?.trim().parse().ok()?;
    *output = rest.get(size + 1..)?;
    rest.get(..size)
}

/// Reads lines such as `1767225600 3f2a…` and `HEAD@{1767225600} 3f2a…`. Empty if git fails, as it
/// does before the first commit.
fn log(top: &AbsPath, arguments: &[&str]) -> Vec<DatedCommit> {
    let mut command = git(top);
    command.args(["log", DEPTH, "--no-show-signature", "--no-patch"]).args(arguments).arg("--");
    let output = run(&mut command).unwrap_or_default();
    let entry = |line: &str| {
        let (time, commit) = line.split_once(' ')?;
        Some((time.trim_matches(|c: char| !c.is_ascii_digit()).parse().ok()?, commit.into()))
    };
    String::from_utf8_lossy(&output).lines().filter_map(entry).collect()
}
