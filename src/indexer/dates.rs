//! Gives every entry its dates: its own, else git's, else the index's.

use std::collections::{HashMap, HashSet};

use super::context::{Context, now};
use super::input::Content;
use crate::git::{self, Blame};
use crate::index::{Batch, Dates, Result, StoredBlame};
use crate::model::EntryKind;
use crate::parallel;
use crate::paths::AbsPath;
use crate::spec::Entry;
use crate::workspace::Located;

/// Whether a commit may have dated lines that were uncommitted when we last looked. A commit changes
/// no file, so only a look at everything asks.
pub fn are_outdated(
    batch: &Batch,
    context: &Context,
    kind: EntryKind,
    files: &[Located],
) -> Result<bool> {
    let stored = if context.hints.is_none() { batch.unsettled_head(kind)? } else { None };
    Ok(stored.zip(files.first()).is_some_and(|(stored, file)| stored != head(file)))
}

/// Empty without git, a repository or a commit.
fn head(file: &Located) -> String {
    let real = AbsPath::resolve_or_guess(&file.path);
    real.parent().and_then(|folder| git::commit(folder, "HEAD").ok()).unwrap_or_default()
}

// @req SCS-SPEC-005
pub fn add_entries(
    batch: &Batch,
    kind: EntryKind,
    entries: &[Entry],
    contents: &[Content],
) -> Result<()> {
    let is_undated = |entry: &&Entry| entry.created_at.is_none() || entry.updated_at.is_none();
    let undated: HashSet<_> =
        entries.iter().filter(is_undated).map(|entry| entry.file.as_str()).collect();
    let blames = blames(
        batch,
        kind,
        contents.iter().filter(|content| undated.contains(&*content.file.name)).collect(),
    )?;
    let now = now();
    for entry in entries {
        let seen = batch.first_seen_dates(kind, entry, now)?;
        let (oldest, newest) =
            blames.get(&entry.file).map_or((None, None), |stored| stored.blame.span(&entry.lines));
        let (created, updated) = (oldest.unwrap_or(seen.created), newest.unwrap_or(seen.updated));
        // A date that we supply must not contradict one that is given.
        let created = entry.created_at.unwrap_or(created.min(entry.updated_at.unwrap_or(updated)));
        batch.add_entry(
            entry,
            &Dates { created, updated: entry.updated_at.unwrap_or(updated.max(created)) },
        )?;
    }
    Ok(())
}

/// Runs one blame for each file that has changed since its last.
fn blames(
    batch: &Batch,
    kind: EntryKind,
    files: Vec<&Content>,
) -> Result<HashMap<String, StoredBlame>> {
    let head = files.first().map(|content| head(content.file)).unwrap_or_default();
    let (mut stored, mut blames, mut changed) = (batch.blames(kind)?, HashMap::new(), Vec::new());
    for content in files {
        let holds = |stored: &StoredBlame| {
            stored.content == content.digest && stored.head.as_ref().is_none_or(|at| *at == head)
        };
        match stored.remove_entry(&*content.file.name).filter(|(_, stored)| holds(stored)) {
            Some((name, stored)) => drop(blames.insert(name, stored)),
            None => changed.push(content),
        }
    }
    let blame = |content: &&Content| {
        if head.is_empty() { Blame::default() } else { git::blame(&content.file.path) }
    };
    parallel::for_each(&changed, 1, blame, |content, blame| {
        let head = (!blame.is_settled()).then(|| head.clone());
        blames.insert(
            content.file.name.to_string(),
            StoredBlame { content: content.digest, head, blame },
        );
        Result::Ok(())
    })?;
    batch.set_blames(kind, &blames)?;
    Ok(blames)
}
