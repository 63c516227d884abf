//! Brings the source files of some regions up to date, doing no more to each than its change needs.

use std::collections::{HashMap, HashSet};
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::Pass;
use super::attention::{Attention, Purpose};
use crate::extract::{Language, extract, may_hold_markers};
use crate::index::{Batch, FileRecord, FileState, Result};
use crate::model::{Diagnostic, Fingerprint, Marker, Work};
use crate::parallel;
use crate::text::is_binary;
use crate::workspace::{Listing, Located, Opened, Stamp, is_gone};

const MAX_SOURCE_BYTES: u64 = 16 << 20;
/// Read first, to see whether the rest is worth reading. Most files are shorter.
const HEAD_BYTES: u64 = 64 << 10;
const FILES_PER_CHUNK: usize = 32;

enum Finding {
    Unchanged,
    Gone,
    SameContent(FileState),
    /// It holds no marker, or cannot be read.
    Unmarked(FileState),
    Parsed(FileState, Vec<Marker>),
}

impl Finding {
    /// Without a stamp it is tried again, which costs little and may succeed.
    fn skipped(why: String) -> Self {
        Self::Unmarked(FileState { warning: Some(why), ..FileState::default() })
    }
}

pub fn refresh(
    batch: &mut Batch,
    pass: &Pass,
    attention: &mut Attention,
    progress: &mut dyn FnMut(Work),
) -> Result<Work> {
    let (Listing { files, problems }, known) = survey(batch, pass, attention)?;
    let mut work = Work { files_total: (files.len() + problems.len()) as u64, ..Work::default() };
    let mut present = HashSet::with_capacity(known.len());
    let mut record = |name: &str, known: Option<&FileRecord>, finding| {
        work.files_checked += 1;
        work.files_parsed += u64::from(matches!(finding, Finding::Parsed(..)));
        progress(work);
        present.extend(known.filter(|_| !matches!(finding, Finding::Gone)).map(|known| known.id));
        match finding {
            Finding::Unchanged | Finding::Gone => Ok(()),
            Finding::SameContent(state) => batch.put_file(name, known, &state, None),
            Finding::Unmarked(state) => batch.put_file(name, known, &state, Some(&[])),
            Finding::Parsed(state, markers) => batch.put_file(name, known, &state, Some(&markers)),
        }
    };
    for (name, problem) in problems {
        record(&name, known.get(&name), Finding::skipped(problem))?;
    }
    let examine = |file: &Located| {
        let known = known.get(&file.name);
        (known, examine(pass, file, known.map(|known| &known.state)))
    };
    parallel::for_each(&files, FILES_PER_CHUNK, examine, |file, (known, finding)| {
        record(&file.name, known, finding)
    })?;
    for gone in known.values().filter(|known| !present.contains(&known.id)) {
        work.files_removed += 1;
        batch.remove_file(gone)?;
    }
    warn_of_empty_sources(batch, pass)?;
    Ok(work)
}

/// What the disk holds in the regions to look at, and what the index does.
fn survey(
    batch: &Batch,
    pass: &Pass,
    attention: &mut Attention,
) -> Result<(Listing, HashMap<String, FileRecord>)> {
    let workspace = pass.workspace;
    let regions =
        pass.hints.map_or_else(|| vec![workspace.everything()], |hints| workspace.regions(hints));
    let is_everything = regions.iter().any(|region| region.name.is_empty());
    let mut list = || {
        let mut listing = Listing::default();
        for region in &regions {
            let within = Some(&*region.path).filter(|_| !is_everything);
            attention.review(Purpose::Sources, within, |visit| {
                workspace.list(region, &mut listing, visit)
            });
        }
        listing
    };
    let recall = || batch.files_in(regions.iter().map(|region| region.name.as_str()));
    let (listing, known) =
        if is_everything { parallel::both(list, recall) } else { (list(), recall()) };
    Ok((listing, known?))
}

// @req SCS-FILE-003
fn warn_of_empty_sources(batch: &mut Batch, pass: &Pass) -> Result<()> {
    let mut warnings = Vec::new();
    for source in pass.workspace.sources() {
        if !batch.has_files_in(&source.name)? {
            warnings.push(Diagnostic::in_file(
                if source.name.is_empty() { "." } else { &source.name },
                "no source files here",
            ));
        }
    }
    batch.set_warnings("sources", &warnings)
}

// @req SCS-IDX-001, SCS-FILE-003
fn examine(pass: &Pass, file: &Located, known: Option<&FileState>) -> Finding {
    let trusted = known.and_then(|known| known.stamp).filter(|_| !pass.thorough);
    if trusted.is_some() && trusted == Stamp::at(&file.path, pass.started).map(|stamp| stamp.0) {
        return Finding::Unchanged;
    }
    let mut state = FileState::default();
    let (language, bytes) = match read(pass, file, &mut state) {
        Ok(Some(source)) => source,
        Ok(None) => return Finding::Unmarked(state),
        Err(error) if is_gone(&error) => return Finding::Gone,
        Err(error) => return Finding::skipped(format!("skipped: {error}")),
    };
    state.content = Some(Fingerprint::of(&bytes));
    if known.is_some_and(|known| known.content == state.content) {
        return Finding::SameContent(state);
    }
    let kind = pass.workspace.annotation_type(&file.name, language);
    let warning = match catch_unwind(AssertUnwindSafe(|| extract(language, kind, &bytes))) {
        Ok(Ok(markers)) => return Finding::Parsed(state, markers),
        Ok(Err(too_slow)) => too_slow.to_string(),
        Err(_) => "skipped: it set off a bug in sdd-coverage; please report it".into(),
    };
    Finding::Parsed(FileState { content: None, warning: Some(warning), ..state }, Vec::new())
}

/// The file's language and bytes, if it is source that may hold a marker.
fn read(
    pass: &Pass,
    file: &Located,
    state: &mut FileState,
) -> io::Result<Option<(&'static Language, Vec<u8>)>> {
    let opened = Opened::new(&file.path)?;
    state.stamp = Stamp::of(&opened.metadata, pass.started).map(|stamp| stamp.0);
    let mut bytes = Vec::new();
    opened.read_up_to(&mut bytes, HEAD_BYTES)?;
    let Some(language) =
        pass.workspace.language(&file.name).or_else(|| Language::of_script(&bytes))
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
