//! Asks git which commit was checked out at some time, and what its files held.

use std::collections::HashMap;
use std::io;

use jiff::Timestamp;

use super::command::{git, run, run_with_input, tree_entries};
use crate::paths::{AbsPath, RelPath};

/// We go back at most this far in the reflog and in the history.
const DEPTH: &str = "-n1000";
/// After more commits and stashes than this, we no longer ask what each of them holds.
const MAX_COMMITS_SINCE: usize = 50;
const FILES_PER_CALL: usize = 500;

/// A commit, with its author time or the time of its entry in a reflog.
struct DatedCommit {
    seconds: i64,
    id: String,
    /// The first word of the reflog's entry, such as `commit` or `reset`.
    action: String,
}

/// The commits that a working tree has had.
pub struct Checkouts {
    top: AbsPath,
    /// Each move of `HEAD` and each stash, the latest first. Empty if git keeps no reflog here.
    moves: Vec<DatedCommit>,
    stashes: Vec<DatedCommit>,
    /// For some commits, their first parents, from the commit itself back.
    ancestors: HashMap<String, Vec<DatedCommit>>,
}

impl Checkouts {
    pub fn of(top: AbsPath) -> Self {
        let reflog =
            |name| log(&top, &["--walk-reflogs", "--date=unix", "--format=%gd %H %gs", name]);
        let (moves, stashes) = (reflog("HEAD"), reflog("refs/stash"));
        Self { top, moves, stashes, ancestors: HashMap::new() }
    }

    /// The commits whose files the tests may have run on, if they `ran` at one time and their
    /// report `arrived` in this tree at another. Empty if git cannot tell.
    ///
    /// The first is the commit that was checked out when the report arrived. If the report is older
    /// than that commit, it is the latest ancestor that the report is not older than. The tree may
    /// have had uncommitted changes then, so each commit or stash that was made since counts too. A
    /// reset may have thrown such changes away, and `git stash` does one.
    // @req SCS-RES-010
    pub fn tested(&mut self, ran: Timestamp, arrived: Timestamp) -> Vec<String> {
        let is_later = |entry: &&DatedCommit| entry.seconds > arrived.as_second();
        let then = self.moves.iter().find(|entry| !is_later(entry));
        let start = then.or(self.moves.last()).map_or("HEAD", |entry| &entry.id);
        let ancestors = self
            .ancestors
            .entry(start.into())
            .or_insert_with(|| log(&self.top, &["--first-parent", "--format=%at %H", start]));
        let Some(base) = ancestors.iter().find(|commit| commit.seconds <= ran.as_second()) else {
            return Vec::new();
        };
        // A report that is older than the whole reflog was not made in this tree.
        let is_since = |entry: &&DatedCommit| then.is_some() && is_later(entry);
        let moves = || self.moves.iter().filter(is_since);
        let commits = moves().filter(|entry| entry.action == "commit");
        let made: Vec<_> = commits.chain(self.stashes.iter().filter(is_since)).collect();
        if made.len() > MAX_COMMITS_SINCE || moves().any(|entry| entry.action == "reset") {
            return Vec::new();
        }
        [base].into_iter().chain(made).map(|commit| commit.id.clone()).collect()
    }

    /// `digest` of what each of `files` holds in `commit`. `None` for a file that is not in it.
    pub fn contents<T>(
        &self,
        commit: &str,
        files: &[&AbsPath],
        digest: impl Fn(&[u8]) -> T,
    ) -> io::Result<Vec<Option<T>>> {
        let mut digests = Vec::new();
        for chunk in self.object_names(commit, files)?.chunks(FILES_PER_CALL) {
            let requests = chunk.join("\n") + "\n";
            let mut command = git(&self.top);
            command.env("GIT_NO_LAZY_FETCH", "1").args(["cat-file", "--batch=%(objectsize)"]);
            let output = run_with_input(&mut command, requests.as_bytes())?;
            let mut rest = &output[..];
            digests.extend(chunk.iter().map(|_| next_object(&mut rest).map(&digest)));
        }
        Ok(digests)
    }

    /// What git calls each of `files` in `commit`. Git reads a file's folders anew for each
    /// `commit:path`, so for many files it is faster to list the whole tree and use their ids.
    fn object_names(&self, commit: &str, files: &[&AbsPath]) -> io::Result<Vec<String>> {
        let mut listing = Vec::new();
        if files.len() > FILES_PER_CALL {
            listing = run(git(&self.top).args(["ls-tree", "-r", "-z", commit]))?;
        }
        let ids: HashMap<_, _> = tree_entries(&listing).map(|own| (own.path, own.id)).collect();
        let name = |file: &&AbsPath| {
            let path = RelPath::between(&self.top, file);
            // A name with a line break would be two requests. With a space, it finds nothing.
            let by_path = || format!("{commit}:{}", path.replace(['\n', '\r'], " "));
            ids.get(path.as_bytes()).map_or_else(by_path, ToString::to_string)
        };
        Ok(files.iter().map(name).collect())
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

/// Reads lines such as `1767225600 3f2a` and `HEAD@{1767225600} 3f2a commit: Add`. Empty if git
/// fails, as it does before the first commit.
fn log(top: &AbsPath, arguments: &[&str]) -> Vec<DatedCommit> {
    let mut command = git(top);
    command.args(["log", DEPTH, "--no-show-signature", "--no-patch"]).args(arguments).arg("--");
    let output = run(&mut command).unwrap_or_default();
    let entry = |line: &str| {
        let mut words = line.split(' ');
        Some(DatedCommit {
            seconds: words.next()?.trim_matches(|c: char| !c.is_ascii_digit()).parse().ok()?,
            id: words.next()?.into(),
            action: words.next().unwrap_or_default().trim_end_matches(':').into(),
        })
    };
    String::from_utf8_lossy(&output).lines().filter_map(entry).collect()
}
