//! Finds out what has become of one source file, doing no more than its change needs.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::context::Context;
use crate::extract::{Extracted, Language, Request, may_hold_markers};
use crate::file::{Opened, Stamp, is_gone};
use crate::index::FileState;
use crate::model::Fingerprint;
use crate::text::{Bytes, classify};
use crate::workspace::{Located, unreadable};

const MAX_SOURCE_BYTES: u64 = 16 << 20;
/// Read first, to see whether the rest is worth reading. Most files are shorter.
const HEAD_BYTES: u64 = 64 << 10;

pub enum FileChange {
    Unchanged,
    Gone,
    SameContent(FileState),
    /// It holds nothing to extract, or was skipped.
    Unmarked(FileState),
    Parsed(FileState, Extracted),
}

impl FileChange {
    /// Without a stamp it is tried again, which costs little and may succeed.
    // @req SCS-GATE-004
    pub fn unread(warning: String) -> Self {
        Self::Unmarked(FileState { warning: Some(warning), unread: true, ..FileState::default() })
    }
}

// @req SCS-IDX-001, SCS-FILE-003
pub fn check(context: &Context, file: &Located, known: Option<&FileState>) -> FileChange {
    let trusted = known.and_then(|known| known.stamp).filter(|_| !context.thorough);
    if trusted.is_some() && trusted == Stamp::at(&file.path, context.started).map(|stamp| stamp.0) {
        return FileChange::Unchanged;
    }
    let mut state = FileState::default();
    let (request, bytes) = match read(context, file, &mut state) {
        Ok(Some(source)) => source,
        Ok(None) => return FileChange::Unmarked(state),
        Err(error) if is_gone(&error) => return FileChange::Gone,
        Err(error) => return FileChange::unread(unreadable(&error)),
    };
    state.content = Some(Fingerprint::of(&bytes));
    if known.is_some_and(|known| known.content == state.content) {
        return FileChange::SameContent(state);
    }
    let warning = match catch_unwind(AssertUnwindSafe(|| request.extract(&bytes))) {
        Ok(Ok(extracted)) => return FileChange::Parsed(state, extracted),
        Ok(Err(over_limit)) => format!("{over_limit}; split it, or leave it out with --exclude"),
        Err(_) => "skipped: it set off a bug in sdd-coverage; please report it, and leave it out with --exclude".into(),
    };
    let state = FileState {
        content: None,
        warning: Some(warning),
        unread: may_hold_markers(&bytes),
        ..state
    };
    FileChange::Parsed(state, Extracted::default())
}

/// What to extract from the file, and its bytes, if it is source that may hold anything.
// @req SCS-GATE-004
fn read(
    context: &Context,
    file: &Located,
    state: &mut FileState,
) -> io::Result<Option<(Request<'static>, Vec<u8>)>> {
    let workspace = context.workspace;
    let opened = Opened::new(&file.path)?;
    state.stamp = Stamp::of(&opened.metadata, context.started).map(|stamp| stamp.0);
    let mut bytes = Vec::new();
    opened.read_up_to(&mut bytes, HEAD_BYTES)?;
    let Some(language) = workspace.language(&file.name).or_else(|| Language::of_script(&bytes))
    else {
        return Ok(None);
    };
    match classify(&bytes) {
        Bytes::Binary => return Ok(None),
        Bytes::TextWithNul => {
            state.unread = opened.any_chunk(bytes, may_hold_markers)?;
            let warning = "skipped: it holds a NUL byte, as binary files do; write that as an escape, or leave the file out with --exclude";
            state.warning = state.unread.then(|| warning.into());
            return Ok(None);
        }
        Bytes::Text => {}
    }
    if bytes.len() as u64 == HEAD_BYTES {
        match opened.read_rest(&mut bytes, MAX_SOURCE_BYTES) {
            Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
                state.unread = opened.any_chunk(bytes, may_hold_markers)?;
                state.warning =
                    Some(format!("skipped: {error}; split it, or leave it out with --exclude"));
                return Ok(None);
            }
            read => read?,
        }
    }
    let request = Request {
        language,
        kind: workspace.annotation_type(file, language),
        lists_tests: workspace.has_results(),
    };
    Ok(request.may_find(&bytes).then_some((request, bytes)))
}
