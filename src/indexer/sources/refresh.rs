//! Brings the source files up to date: all of them, or those in the regions that the hints name.

use std::collections::HashSet;
use std::path::Path;

use super::check_file::{FileChange, check};
use super::search_terms::SearchTerms;
use crate::extract::{Extracted, MarkerSearch};
use crate::file::Stamper;
use crate::index::{Batch, FileRecord, FileRecords, Result};
use crate::indexer::context::Context;
use crate::indexer::watched::{Purpose, WatchedFolders};
use crate::model::{Diagnostic, EntryKind, Work};
use crate::parallel;
use crate::paths::RelPath;
use crate::spec::Format;
use crate::workspace::{Listing, Located, visit_link_folders, withheld};

const FILES_PER_CHUNK: usize = 32;

pub fn refresh_sources(
    batch: &mut Batch,
    context: &Context,
    watched: &mut WatchedFolders,
    progress: &mut dyn FnMut(Work),
) -> Result<Work> {
    let stems = batch.adopt_stems(context.workspace.project.mentions)?;
    let extra = batch.adopt_extra_markers()?;
    let hints = if batch.has_outdated_files() { None } else { context.hints };
    let context = &Context { hints, ..*context };
    let (Listing { mut files, unread }, mut known) = list(batch, context, watched)?;
    remove_documents(batch, &mut files)?;
    let markers = MarkerSearch::with_extras(&context.workspace.project.markers, &stems, &extra);
    let mut terms = SearchTerms::new(markers, batch.attachments()?);
    // A scan of an old revision loads no lock. But it is compared with today's lock, which may be
    // version 1. So compute both fingerprints.
    terms.v1_prints = context.workspace.project.is_past || batch.has_v1_lock()?;
    terms.strictdoc_sources = batch.source_masks()?.matcher();
    terms.private_sources = context.workspace.private_sources();
    add_attached(batch, context, watched, &mut terms, &mut files, &mut known)?;
    // A named source that cannot be read stays unread, even if a document points to it.
    files.retain(|file| !unread.contains_key(&file.name));
    // A report with `req` properties has its own row in the index, and is no source.
    files.retain(|file| !known.get(&file.name).is_some_and(|known| known.is_report));
    known.retain(|_, known| !known.is_report);
    let mut work = Work { files_total: (files.len() + unread.len()) as u64, ..Work::default() };
    let mut present = Vec::with_capacity(known.len());
    let mut record = |name: &RelPath, known: Option<&FileRecord>, change| {
        work.files_checked += 1;
        work.files_parsed += u64::from(matches!(change, FileChange::Parsed(..)));
        progress(work);
        if !matches!(change, FileChange::Gone) {
            present.extend(known.map(|known| known.id));
        }
        store(batch, name, known, change)
    };
    for (name, warning) in unread {
        record(&name, known.get(&name), FileChange::unread(warning))?;
    }
    let check = |stamper: &mut Stamper, file: &Located| {
        let known = known.get(&file.name);
        (known, check(context, &terms, stamper, file, known.map(|known| &known.state)))
    };
    let stamper = || Stamper::new(context.started);
    parallel::for_each_with(&files, FILES_PER_CHUNK, stamper, check, |file, (known, change)| {
        record(&file.name, known, change)
    })?;
    present.sort_unstable();
    for (name, gone) in known.iter().filter(|(_, known)| present.binary_search(&known.id).is_err())
    {
        work.files_removed += 1;
        batch.remove_file(name, gone)?;
    }
    warn_of_sources(batch, context, &terms.private_sources)?;
    Ok(work)
}

/// Adds the files that documents point to but the walk leaves out, such as a picture or another
/// document.
// @req SCS-SPEC-014
fn add_attached(
    batch: &Batch,
    context: &Context,
    watched: &mut WatchedFolders,
    terms: &mut SearchTerms,
    files: &mut Vec<Located>,
    known: &mut FileRecords,
) -> Result<()> {
    let listed: HashSet<_> = if terms.named.is_empty() {
        HashSet::new()
    } else {
        files.iter().map(|file| file.name.clone()).collect()
    };
    let regions = context.hints.map(|hints| context.workspace.regions(hints));
    let mut added = Vec::new();
    watched.replace(Purpose::Attachments, |visit| {
        for name in terms.named.keys() {
            let file = context.workspace.file(name);
            visit_link_folders(&file.path, visit);
            let is_hinted =
                context.hints.iter().copied().flatten().any(|hint| file.path.starts_with(hint));
            let is_looked_at = is_hinted
                || regions.as_ref().is_none_or(|regions| {
                    regions.iter().any(|region| name.is_within(&region.name))
                });
            added.extend((is_looked_at && !listed.contains(name)).then_some(file));
        }
    });
    known.extend(batch.files_in(added.iter().map(|file| &file.name))?);
    terms.only_attached.extend(added.iter().map(|file| file.name.clone()));
    files.append(&mut added);
    Ok(())
}

/// Removes the documents of requirements from `files`. A comment in `requirements.yaml` implements
/// nothing.
fn remove_documents(batch: &Batch, files: &mut Vec<Located>) -> Result<()> {
    if files.iter().any(|file| Format::of(&file.path).is_some()) {
        let documents = batch.document_formats(EntryKind::Requirement)?;
        files.retain(|file| !documents.contains_key(&file.name));
    }
    Ok(())
}

/// The files in the regions of this batch: those on disk, and those in the index.
fn list(
    batch: &Batch,
    context: &Context,
    watched: &mut WatchedFolders,
) -> Result<(Listing, FileRecords)> {
    let workspace = context.workspace;
    let regions = context
        .hints
        .map_or_else(|| vec![workspace.everything()], |hints| workspace.regions(hints));
    let is_everything = regions.iter().any(|region| region.name.is_empty());
    let mut on_disk = || {
        let mut listing = Listing::default();
        for region in &regions {
            // Sources may be outside the root, so a full walk replaces the watches everywhere.
            let top = if is_everything { Path::new("") } else { &region.path };
            watched.replace_below(Purpose::Sources, top, |visit| {
                workspace.list(region, &mut listing, visit)
            });
        }
        listing
    };
    let in_index = || batch.files_in(regions.iter().map(|region| &region.name));
    let (listing, known) =
        if is_everything { parallel::both(on_disk, in_index) } else { (on_disk(), in_index()) };
    Ok((listing, known?))
}

/// Warns of each source that is empty, or whose text is not shown.
// @req SCS-FILE-003, SCS-GUARD-002
fn warn_of_sources(batch: &mut Batch, context: &Context, private: &[Located]) -> Result<()> {
    let mut warnings = Vec::new();
    let workspace = context.workspace;
    // If a source is above the root, such as `..`, the paths of its files do not all start with its
    // name. We cannot tell then whether it is empty.
    let reaches_above =
        workspace.sources().iter().any(|source| workspace.is_above_root(&source.path));
    for source in workspace.sources() {
        if workspace.is_outside(&source.path) || private.contains(source) {
            warnings.push(withheld(&source.name, "--source or --tests"));
        }
        if !reaches_above && !batch.has_files_in(&source.name)? {
            let place = if source.name.is_empty() { "the project's folder" } else { "this path" };
            warnings.push(Diagnostic::in_file(&source.name, format_args!(
                "{place} has no source file to scan; `sdd-coverage doctor` says what was passed over"
            )));
        }
    }
    batch.set_warnings("sources", &warnings)
}

fn store(
    batch: &mut Batch,
    name: &RelPath,
    known: Option<&FileRecord>,
    change: FileChange,
) -> Result<()> {
    match change {
        FileChange::Unchanged | FileChange::Gone => Ok(()),
        FileChange::SameContent(state) => batch.put_file(name, known, &state, None),
        FileChange::Unmarked(state) => {
            batch.put_file(name, known, &state, Some(&Extracted::default()))
        }
        FileChange::Parsed(state, extracted) => {
            batch.put_file(name, known, &state, Some(&extracted))
        }
    }
}
