//! Says whether a source file has changed since a report was made.
//!
//! A file that was written before the report has not. One that was written later has, unless git
//! shows that it still holds what the tested commit held. That is how a fresh checkout, in which
//! every file is new, can use the results of an earlier job.

use std::collections::{BTreeSet, HashMap};

use jiff::{SignedDuration, Timestamp};

use crate::file::{self, read_whole};
use crate::git::{Checkouts, Repository};
use crate::indexer::context::Context;
use crate::indexer::sources::MAX_SOURCE_BYTES;
use crate::model::{Digest, ReportFile};
use crate::paths::{AbsPath, RelPath};
use crate::results::FileId;
use crate::text::decode;

/// A file that is written this soon after a report was copied or unpacked together with it.
const TOGETHER: SignedDuration = SignedDuration::from_millis(50);

/// What git has said so far. It holds as long as the reports stay the same.
#[derive(Default)]
pub struct TestedRevisions {
    /// By the top of each repository.
    tested: HashMap<AbsPath, TestedCommits>,
}

struct TestedCommits {
    checkouts: Checkouts,
    /// The tested commit of each report, if there is one.
    commits: Vec<Option<String>>,
    /// By commit and file, a digest of what the file held. `None` if the commit lacks the file.
    contents: HashMap<String, HashMap<AbsPath, Option<Digest>>>,
}

/// A file that was written after some of the reports.
struct NewerFile {
    id: FileId,
    path: AbsPath,
    /// How many reports are older.
    older_reports: usize,
}

impl TestedRevisions {
    /// For each of `files`, the rank of the newest report that it has changed since. `reports` are
    /// sorted from the oldest to the newest.
    // @req SCS-RES-010
    pub fn outdated_reports(
        &mut self,
        files: &[(FileId, RelPath)],
        reports: &[ReportFile],
        context: &Context,
    ) -> Vec<(FileId, Option<usize>)> {
        let mut outdated = Vec::new();
        let mut tops = HashMap::new();
        let mut by_repository = HashMap::<_, Vec<_>>::new();
        for (id, name) in files {
            let path = context.workspace.file(name).path;
            let written = written_at(&path, context);
            let older_reports = reports.partition_point(|report| {
                written.is_some_and(|written| written.duration_since(report.ran()) > TOGETHER)
            });
            let top = match path.folder() {
                Some(folder) if older_reports > 0 => tops
                    .entry(folder)
                    .or_insert_with_key(|folder| Repository::around(folder).map(|found| found.top))
                    .clone(),
                _ => None,
            };
            match top {
                Some(top) => {
                    by_repository.entry(top).or_default().push(NewerFile {
                        id: *id,
                        path,
                        older_reports,
                    });
                }
                None => outdated.push((*id, older_reports.checked_sub(1))),
            }
        }
        for (top, files) in by_repository {
            let tested = self.tested.entry(top);
            let tested = tested.or_insert_with_key(|top| TestedCommits::new(top, reports));
            tested.load(&files);
            outdated
                .extend(files.iter().map(|file| (file.id, tested.outdated_report(file, context))));
        }
        outdated
    }
}

impl TestedCommits {
    fn new(top: &AbsPath, reports: &[ReportFile]) -> Self {
        let mut checkouts = Checkouts::of(top.clone());
        let commits = reports.iter().map(|own| checkouts.tested(own.ran(), own.arrived)).collect();
        Self { checkouts, commits, contents: HashMap::new() }
    }

    /// Asks git for each of `files` that it has not been asked for. If git fails, a file counts as
    /// changed.
    fn load(&mut self, files: &[NewerFile]) {
        for commit in self.commits.iter().flatten().collect::<BTreeSet<_>>() {
            let known = self.contents.entry(commit.clone()).or_default();
            let paths = files.iter().map(|file| &file.path);
            let wanted: Vec<_> = paths.filter(|path| !known.contains_key(*path)).collect();
            let digests = self.checkouts.contents(commit, &wanted, digest).unwrap_or_default();
            known.extend(wanted.into_iter().cloned().zip(digests));
        }
    }

    fn outdated_report(&self, file: &NewerFile, context: &Context) -> Option<usize> {
        let now = match context.unsaved(&file.path) {
            Some(text) => Some(digest(text.as_bytes())),
            None => digest_on_disk(&file.path),
        };
        self.commits[..file.older_reports].iter().rposition(|commit| {
            let then = commit.as_ref().and_then(|commit| *self.contents[commit].get(&file.path)?);
            then.is_none() || then != now
        })
    }
}

/// Text that an editor has changed and not yet saved is newer than any report.
fn written_at(path: &AbsPath, context: &Context) -> Option<Timestamp> {
    match context.unsaved(path) {
        Some(text) if Some(digest(text.as_bytes())) != digest_on_disk(path) => Some(Timestamp::MAX),
        _ => file::times(path).map(|[modified, _]| modified),
    }
}

fn digest_on_disk(path: &AbsPath) -> Option<Digest> {
    read_whole(path, MAX_SOURCE_BYTES).ok().map(|bytes| digest(&bytes))
}

/// Git may change the line ends on checkout, so this digest ignores them.
fn digest(bytes: &[u8]) -> Digest {
    Digest::of(&*decode(bytes).text)
}
