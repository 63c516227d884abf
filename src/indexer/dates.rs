//! Gives every entry its dates: its own, else git's, else those at which the index first saw it.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::io;

use jiff::Timestamp;

use super::context::{Context, now};
use super::input::Content;
use crate::git::{Blame, History, Repository};
use crate::index::{Batch, Dates, Result, StoredBlame};
use crate::model::{Diagnostic, EntryKind, Fingerprint};
use crate::parallel;
use crate::paths::AbsPath;
use crate::spec::Entry;
use crate::workspace::{Located, Visit, visit_link_folders};

/// Visits the folders in which a commit, a checkout or a fetch would show.
pub fn visit_history(files: &[Located], visit: Visit) {
    for repository in by_repository(files, |file| file).into_keys().flatten() {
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
) -> Result<bool> {
    for (repository, files) in by_repository(files, |file| file) {
        let is_hinted = context.hints.is_none_or(|hints| {
            repository.iter().flat_map(Repository::history_files).any(|path| hints.contains(&path))
        });
        if !is_hinted {
            continue;
        }
        let stored = batch.blamed_histories(kind)?;
        let blamed_at: HashSet<_> =
            files.iter().filter_map(|file| stored.get(&*file.name)).collect();
        if !blamed_at.is_empty() && blamed_at != HashSet::from([&state(&history(repository))]) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Stores `entries` with their dates, and returns the warnings.
// @req SCS-SPEC-005
pub fn add_entries(
    batch: &Batch,
    kind: EntryKind,
    entries: &[Entry],
    contents: &[Content],
) -> Result<Vec<Diagnostic>> {
    let is_undated = |entry: &&Entry| entry.created_at.is_none() || entry.updated_at.is_none();
    let undated: HashSet<_> =
        entries.iter().filter(is_undated).map(|entry| entry.file.as_str()).collect();
    let files: Vec<_> =
        contents.iter().filter(|content| undated.contains(&*content.file.name)).collect();
    let mut blames = Blames { earlier: batch.blames(kind)?, ..Blames::default() };
    for (repository, files) in by_repository(&files, |content| content.file) {
        blames.add(&history(repository), files.into_iter().copied());
    }
    batch.set_blames(kind, &blames.current)?;
    let now = now();
    for entry in entries {
        let first_seen = batch.first_seen_dates(kind, entry, now)?;
        let blamed = blames.current.get(&entry.file).map(|stored| stored.blame.span(&entry.lines));
        batch.add_entry(entry, &dates(entry, blamed.unwrap_or_default(), &first_seen))?;
    }
    blames.warnings.sort_by(|a, b| a.file.cmp(&b.file));
    // One cause, such as a repository that git distrusts, is likely behind them all.
    blames.warnings.dedup_by(|later, earlier| later.message == earlier.message);
    Ok(blames.warnings)
}

/// A date that we supply must not contradict one that is given.
fn dates(
    entry: &Entry,
    (oldest, newest): (Option<Timestamp>, Option<Timestamp>),
    first_seen: &Dates,
) -> Dates {
    let updated = entry.updated_at.or(newest).unwrap_or(first_seen.updated);
    let created = entry.created_at.unwrap_or(oldest.unwrap_or(first_seen.created).min(updated));
    Dates { created, updated: entry.updated_at.unwrap_or(updated.max(created)) }
}

#[derive(Default)]
struct Blames {
    earlier: HashMap<String, StoredBlame>,
    current: HashMap<String, StoredBlame>,
    warnings: Vec<Diagnostic>,
}

impl Blames {
    /// Runs one blame for each file whose content or history has changed since its last.
    fn add<'c>(
        &mut self,
        history: &io::Result<Option<History>>,
        files: impl Iterator<Item = &'c Content<'c>>,
    ) {
        let state = state(history);
        let mut changed = Vec::new();
        for content in files {
            match self.earlier.remove_entry(&*content.file.name) {
                Some((name, stored))
                    if stored.content == content.digest && stored.history == state =>
                {
                    drop(self.current.insert(name, stored))
                }
                _ => changed.push(content),
            }
        }
        let blame = |content: &&Content| match history {
            Ok(Some(history)) => history
                .blame(&AbsPath::resolve_or_guess(&content.file.path))
                .map_err(|error| error.to_string()),
            Ok(None) => Ok(Blame::default()),
            Err(error) => Err(error.to_string()),
        };
        let Ok(()) = parallel::for_each(&changed, 1, blame, |content, blame| {
            self.record(content, &state, blame);
            Ok::<_, std::convert::Infallible>(())
        });
    }

    fn record(
        &mut self,
        content: &Content,
        state: &str,
        blame: std::result::Result<Blame, String>,
    ) {
        let name = &content.file.name;
        if let Err(cause) = &blame {
            let message = format_args!(
                "git blame failed ({cause}), so entries without dates are dated by when they were first seen"
            );
            self.warnings.push(Diagnostic::in_file(name, message));
        }
        // A failure is kept with no content, so that it is tried and reported again.
        let content = if blame.is_ok() { content.digest } else { Fingerprint::default() };
        self.current.insert(
            name.to_string(),
            StoredBlame { content, history: state.into(), blame: blame.unwrap_or_default() },
        );
    }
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

fn by_repository<T>(
    items: &[T],
    file: impl Fn(&T) -> &Located,
) -> BTreeMap<Option<Repository>, Vec<&T>> {
    let mut by_folder = HashMap::new();
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for item in items {
        let path = &file(item).path;
        let real = if path.is_symlink() { AbsPath::resolve_or_guess(path) } else { path.clone() };
        let repository = by_folder
            .entry(real.folder())
            .or_insert_with_key(|folder| Repository::around(folder.as_ref()?));
        groups.entry(repository.clone()).or_default().push(item);
    }
    groups
}
