//! Says whether a source file has changed since a report was made.
//!
//! A file that was written before the report has not. One that was written later has, unless git
//! shows that it still holds what the tested commit held. That is how a fresh checkout, in which
//! every file is new, can use the results of an earlier job.

use std::collections::{BTreeMap, BTreeSet, HashMap};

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

/// When each file of a repository's reflog was last written.
type ReflogTimes = [Option<[Timestamp; 2]>; 3];

/// What git has said so far. It holds as long as the reports and the reflogs stay the same.
#[derive(Default)]
pub struct TestedRevisions {
    tested: BTreeMap<Repository, TestedCommits>,
}

struct TestedCommits {
    reflog_times: ReflogTimes,
    checkouts: Checkouts,
    /// For each report, the commits that its tests may have run on.
    commits: Vec<Vec<String>>,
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
    /// Forgets what git said of each repository with a new commit, checkout or stash. Returns
    /// whether there was one. If so, the answer may have changed for a file that has not.
    pub fn forget_moved(&mut self) -> bool {
        let before = self.tested.len();
        self.tested.retain(|repository, old| old.reflog_times == reflog_times(repository));
        self.tested.len() < before
    }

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
        let mut repositories = HashMap::new();
        let mut by_repository = BTreeMap::<_, Vec<_>>::new();
        for &(id, ref name) in files {
            let path = context.workspace.file(name).path;
            let written = written_at(&path, context);
            let older_reports = reports.partition_point(|report| {
                written.is_some_and(|written| written.duration_since(report.ran()) > TOGETHER)
            });
            let repository = match path.folder() {
                Some(folder) if older_reports > 0 => {
                    repositories.entry(folder).or_insert_with_key(Repository::around).clone()
                }
                _ => None,
            };
            let file = NewerFile { id, path, older_reports };
            match repository {
                Some(repository) => by_repository.entry(repository).or_default().push(file),
                None => outdated.push((id, older_reports.checked_sub(1))),
            }
        }
        for (repository, files) in by_repository {
            let tested = self.tested.entry(repository).or_insert_with_key(|repository| {
                let reflog_times = reflog_times(repository);
                let mut checkouts = Checkouts::of(repository.top.clone());
                let commits =
                    reports.iter().map(|own| checkouts.tested(own.ran(), own.arrived)).collect();
                TestedCommits { reflog_times, checkouts, commits, contents: HashMap::new() }
            });
            tested.load(&files);
            outdated
                .extend(files.iter().map(|file| (file.id, tested.outdated_report(file, context))));
        }
        outdated
    }
}

impl TestedCommits {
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
        let is_as_now =
            |commit: &String| now.is_some() && self.contents[commit].get(&file.path) == Some(&now);
        let has_changed =
            |commits: &Vec<String>| commits.is_empty() || !commits.iter().all(is_as_now);
        self.commits[..file.older_reports].iter().rposition(has_changed)
    }
}

fn reflog_times(repository: &Repository) -> ReflogTimes {
    repository.reflog_files().map(|path| file::times(&path))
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
