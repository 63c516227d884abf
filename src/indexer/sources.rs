//! Brings the source files of some regions up to date, doing no more to each than its change needs.

use std::collections::{HashMap, HashSet};
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use super::context::Context;
use super::watched::{Purpose, WatchedFolders};
use crate::extract::{Language, extract, may_hold_markers};
use crate::file::{Opened, Stamp, is_gone};
use crate::index::{Batch, FileRecord, FileState, Result};
use crate::model::{Diagnostic, Fingerprint, Marker, Work};
use crate::parallel;
use crate::paths::RelPath;
use crate::text::is_binary;
use crate::workspace::{Listing, Located};

const MAX_SOURCE_BYTES: u64 = 16 << 20;
/// Read first, to see whether the rest is worth reading. Most files are shorter.
const HEAD_BYTES: u64 = 64 << 10;
const FILES_PER_CHUNK: usize = 32;

enum FileChange {
    Unchanged,
    Gone,
    SameContent(FileState),
    /// It holds no marker, or cannot be read.
    Unmarked(FileState),
    Parsed(FileState, Vec<Marker>),
}

impl FileChange {
    /// Without a stamp it is tried again, which costs little and may succeed.
    fn skipped(why: String) -> Self {
        Self::Unmarked(FileState { warning: Some(why), ..FileState::default() })
    }
}

pub fn refresh(
    batch: &mut Batch,
    context: &Context,
    watched: &mut WatchedFolders,
    progress: &mut dyn FnMut(Work),
) -> Result<Work> {
    let (Listing { files, problems }, known) = list(batch, context, watched)?;
    let mut work = Work { files_total: (files.len() + problems.len()) as u64, ..Work::default() };
    let mut present = HashSet::with_capacity(known.len());
    let mut record = |name: &RelPath, known: Option<&FileRecord>, change| {
        work.files_checked += 1;
        work.files_parsed += u64::from(matches!(change, FileChange::Parsed(..)));
        progress(work);
        if !matches!(change, FileChange::Gone) {
            present.extend(known.map(|known| known.id));
        }
        match change {
            FileChange::Unchanged | FileChange::Gone => Ok(()),
            FileChange::SameContent(state) => batch.put_file(name, known, &state, None),
            FileChange::Unmarked(state) => batch.put_file(name, known, &state, Some(&[])),
            FileChange::Parsed(state, markers) => {
                batch.put_file(name, known, &state, Some(&markers))
            }
        }
    };
    for (name, problem) in problems {
        record(&name, known.get(&name), FileChange::skipped(problem))?;
    }
    let check = |file: &Located| {
        let known = known.get(&file.name);
        (known, check(context, file, known.map(|known| &known.state)))
    };
    parallel::for_each(&files, FILES_PER_CHUNK, check, |file, (known, change)| {
        record(&file.name, known, change)
    })?;
    for gone in known.values().filter(|known| !present.contains(&known.id)) {
        work.files_removed += 1;
        batch.remove_file(gone)?;
    }
    warn_of_empty_sources(batch, context)?;
    Ok(work)
}

/// What the disk holds in the regions to look at, and what the index does.
fn list(
    batch: &Batch,
    context: &Context,
    watched: &mut WatchedFolders,
) -> Result<(Listing, HashMap<RelPath, FileRecord>)> {
    let workspace = context.workspace;
    let regions = context
        .hints
        .map_or_else(|| vec![workspace.everything()], |hints| workspace.regions(hints));
    let is_everything = regions.iter().any(|region| region.name.is_empty());
    let mut on_disk = || {
        let mut listing = Listing::default();
        for region in &regions {
            // Sources may lie outside the root.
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

// @req SCS-FILE-003
fn warn_of_empty_sources(batch: &mut Batch, context: &Context) -> Result<()> {
    let mut warnings = Vec::new();
    for source in context.workspace.sources() {
        if !batch.has_files_in(&source.name)? {
            warnings.push(Diagnostic::in_file(&source.name, "no source files here"));
        }
    }
    batch.set_warnings("sources", &warnings)
}

// @req SCS-IDX-001, SCS-FILE-003
fn check(context: &Context, file: &Located, known: Option<&FileState>) -> FileChange {
    let trusted = known.and_then(|known| known.stamp).filter(|_| !context.thorough);
    if trusted.is_some() && trusted == Stamp::at(&file.path, context.started).map(|stamp| stamp.0) {
        return FileChange::Unchanged;
    }
    let mut state = FileState::default();
    let (language, bytes) = match read(context, file, &mut state) {
        Ok(Some(source)) => source,
        Ok(None) => return FileChange::Unmarked(state),
        Err(error) if is_gone(&error) => return FileChange::Gone,
        Err(error) => return FileChange::skipped(format!("skipped: {error}")),
    };
    state.content = Some(Fingerprint::of(&bytes));
    if known.is_some_and(|known| known.content == state.content) {
        return FileChange::SameContent(state);
    }
    let kind = context.workspace.annotation_type(&file.name, language);
    let warning = match catch_unwind(AssertUnwindSafe(|| extract(language, kind, &bytes))) {
        Ok(Ok(markers)) => return FileChange::Parsed(state, markers),
        Ok(Err(over_limit)) => over_limit.to_string(),
        Err(_) => "skipped: it set off a bug in sdd-coverage; please report it".into(),
    };
    FileChange::Parsed(FileState { content: None, warning: Some(warning), ..state }, Vec::new())
}

/// The file's language and bytes, if it is source that may hold a marker.
fn read(
    context: &Context,
    file: &Located,
    state: &mut FileState,
) -> io::Result<Option<(&'static Language, Vec<u8>)>> {
    let opened = Opened::new(&file.path)?;
    state.stamp = Stamp::of(&opened.metadata, context.started).map(|stamp| stamp.0);
    let mut bytes = Vec::new();
    opened.read_up_to(&mut bytes, HEAD_BYTES)?;
    let Some(language) =
        context.workspace.language(&file.name).or_else(|| Language::of_script(&bytes))
    else {
        return Ok(None);
    };
    if is_binary(&bytes) {
        let has_annotations = str::from_utf8(&bytes).is_ok() && may_hold_markers(&bytes);
        state.warning =
            has_annotations.then(|| "skipped: it holds a NUL byte, as binary files do".into());
        return Ok(None);
    }
    if bytes.len() as u64 == HEAD_BYTES {
        opened.read_rest(&mut bytes, MAX_SOURCE_BYTES)?;
    }
    Ok(may_hold_markers(&bytes).then_some((language, bytes)))
}
