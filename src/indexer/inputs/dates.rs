//! Gives every entry its dates. An entry's own dates come first, then those from git, then the
//! times at which the index first saw the entry and saw it change.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::io;
use std::path::{Path, PathBuf};

use jiff::Timestamp;

use super::documents::{KeptDocument, RecordAge};
use crate::git::{Blame, History, Repository};
use crate::index::{Batch, Dates, Result};
use crate::indexer::context::{Context, now};
use crate::model::{Diagnostic, EntryKind};
use crate::parallel;
use crate::paths::AbsPath;
use crate::spec::{Entry, SharedEntry};
use crate::workspace::{LinkTargets, Located, Visit, visit_link_folders};

/// For this many files or more, one walk of the history is faster than a `git blame` of each file.
const MANY_FILES: usize = 8;

/// Visits git's own folders, so that the watcher notices a commit, a checkout or a fetch.
pub fn visit_history(files: &[Located], links: &LinkTargets, visit: Visit) {
    for repository in by_repository(files, |file| links.real(file)).into_keys().flatten() {
        for path in repository.history_files() {
            visit_link_folders(&path, visit);
        }
    }
}

/// Whether the history has changed since the files were blamed.
// @req SCS-SPEC-005
pub fn are_outdated(
    batch: &Batch,
    context: &Context,
    kind: EntryKind,
    files: &[Located],
    links: &LinkTargets,
) -> Result<bool> {
    if !context.workspace.project.wants_dates {
        return Ok(false);
    }
    for (repository, files) in by_repository(files, |file| links.real(file)) {
        let is_hinted = context.hints.is_none_or(|hints| {
            repository.iter().flat_map(Repository::history_files).any(|path| hints.contains(&path))
        });
        if !is_hinted {
            continue;
        }
        let stored = batch.blamed_histories(kind)?;
        let blamed_at: HashSet<_> =
            files.iter().filter_map(|file| stored.get(&file.name)).collect();
        if !blamed_at.is_empty() && blamed_at != HashSet::from([&Some(state(&history(repository)))])
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Runs `git blame` on each document whose content or history has changed since its last blame.
/// Returns warnings for those that failed.
// @req SCS-SPEC-005, SCS-SPEC-011
pub fn blame(
    context: &Context,
    documents: &mut [KeptDocument],
    links: &LinkTargets,
) -> Vec<Diagnostic> {
    let wants_dates = context.workspace.project.wants_dates;
    let undated = documents
        .iter_mut()
        .filter(|kept| wants_dates && kept.record.is_undated() && kept.age != RecordAge::LastGood);
    let mut warnings = Vec::new();
    for (repository, mut documents) in by_repository(undated, |kept| links.real(kept.file)) {
        let history = history(repository);
        let state = state(&history);
        let mut touched = TouchedFiles::new();
        documents.retain_mut(|kept| {
            needs_blame(kept, links.real(kept.file), &history, &state, &mut touched)
        });
        let files: Vec<_> = documents.iter().map(|kept| links.real(kept.file).clone()).collect();
        let mut blames = blame_all(&history, &files);
        for (kept, file) in documents.into_iter().zip(&files) {
            // After a failure we store no blame, so that the next batch tries again and reports
            // again.
            let blame = blames.remove(file).unwrap_or_else(|| Ok(Blame::default()));
            kept.record.blame =
                blame.map_err(|cause| warnings.push(failure(kept.file, &cause))).ok();
        }
    }
    // One cause, such as a repository that git does not trust, usually makes all of them fail.
    // Report it once.
    warnings.dedup_by(|later, earlier| later.message == earlier.message);
    warnings
}

/// The blame of each file, or the reason why it failed.
fn blame_all(
    history: &io::Result<Option<History>>,
    files: &[AbsPath],
) -> HashMap<AbsPath, std::result::Result<Blame, String>> {
    let history = match history {
        Ok(Some(history)) => history,
        Ok(None) => return HashMap::new(),
        Err(error) => {
            return files.iter().map(|file| (file.clone(), Err(error.to_string()))).collect();
        }
    };
    // If the walk fails, `git blame` runs on each file below, and reports the error.
    let replayed =
        (files.len() >= MANY_FILES).then(|| history.replayed_blames(files).ok()).flatten();
    let mut blames: HashMap<_, _> =
        replayed.into_iter().flatten().map(|(file, blame)| (file, Ok(blame))).collect();
    let rest: Vec<_> = files.iter().filter(|file| !blames.contains_key(file)).collect();
    let results =
        parallel::map(&rest, 1, |file| history.blame(file).map_err(|error| error.to_string()));
    blames.extend(rest.into_iter().cloned().zip(results));
    blames
}

fn failure(file: &Located, cause: &str) -> Diagnostic {
    let message = format_args!(
        "git blame failed ({cause}), so entries without dates are dated by when they were first seen"
    );
    Diagnostic::in_file(&file.name, message)
}

/// The dates of each of `entries`, given the blames of their `documents`.
// @req SCS-SPEC-005
pub fn of_entries(
    batch: &mut Batch,
    kind: EntryKind,
    entries: &[SharedEntry],
    documents: &[KeptDocument],
) -> Result<Vec<Dates>> {
    let first_seen = batch.first_seen_dates(kind, entries, now())?;
    let blames: foldhash::HashMap<_, _> = documents
        .iter()
        .filter_map(|kept| Some((&*kept.file.name, kept.record.blame.as_ref()?)))
        .collect();
    let of_entry = |(entry, first_seen): (&SharedEntry, &Dates)| {
        let blamed = blames.get(&*entry.file).map(|blame| blame.span(&entry.lines));
        dates(entry, blamed.unwrap_or_default(), first_seen)
    };
    Ok(entries.iter().zip(&first_seen).map(of_entry).collect())
}

/// The dates of one entry. A date that we supply never contradicts one that the entry states:
/// `created` is not after `updated`.
fn dates(
    entry: &Entry,
    (oldest, newest): (Option<Timestamp>, Option<Timestamp>),
    first_seen: &Dates,
) -> Dates {
    let updated = entry.updated_at.or(newest).unwrap_or(first_seen.updated);
    let created = entry.created_at.unwrap_or(oldest.unwrap_or(first_seen.created).min(updated));
    Dates { created, updated: entry.updated_at.unwrap_or(updated.max(created)) }
}

/// `None` outside a repository, and before its first commit.
fn history(repository: Option<Repository>) -> io::Result<Option<History>> {
    repository.map_or(Ok(None), History::of)
}

fn state(history: &io::Result<Option<History>>) -> String {
    match history {
        Ok(history) => history.as_ref().map_or(String::new(), |history| history.state.clone()),
        Err(error) => error.to_string(),
    }
}

fn by_repository<'f, T>(
    items: impl IntoIterator<Item = T>,
    real_path: impl Fn(&T) -> &'f AbsPath,
) -> BTreeMap<Option<Repository>, Vec<T>> {
    let mut by_folder = foldhash::HashMap::default();
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for item in items {
        let real = real_path(&item);
        let repository = by_folder
            .entry(real.parent().map(Path::as_os_str))
            .or_insert_with(|| Repository::around(&real.folder()?));
        groups.entry(repository.clone()).or_default().push(item);
    }
    groups
}

/// For an earlier state of the history, the files that commits have touched since then. `None` if
/// git cannot tell.
type TouchedFiles = HashMap<String, Option<HashSet<PathBuf>>>;

/// Records in `kept` that the history is now at `state`, and says whether it needs a new blame.
// @req SCS-SPEC-005, SCS-SPEC-011
fn needs_blame(
    kept: &mut KeptDocument,
    real: &Path,
    history: &io::Result<Option<History>>,
    state: &str,
    touched: &mut TouchedFiles,
) -> bool {
    let earlier = kept.record.history.replace(state.into());
    let blamed_at = if kept.record.blame.is_some() { earlier } else { None };
    if blamed_at.as_deref() != Some(state) {
        kept.age = RecordAge::New;
    }
    let (Some(blamed_at), Ok(Some(history))) = (blamed_at, history) else {
        return kept.age == RecordAge::New;
    };
    if blamed_at == state {
        return false;
    }
    let files =
        touched.entry(blamed_at).or_insert_with_key(|earlier| history.touched_since(earlier));
    files.as_ref().is_none_or(|files| files.contains(real))
}
