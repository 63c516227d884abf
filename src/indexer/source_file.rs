//! Finds out what has become of one source file, doing no more than its change needs.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::context::Context;
use super::sought::Sought;
use crate::extract::{
    Attached, Extracted, Language, Markers, Parse, Request, is_prose_or_data, of_other_file, strays,
};
use crate::file::{Opened, Stamp, is_gone};
use crate::index::FileState;
use crate::model::Fingerprint;
use crate::text::{Bytes, classify};
use crate::workspace::{Located, unreadable};

pub const MAX_SOURCE_BYTES: u64 = 16 << 20;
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
pub fn check(
    context: &Context,
    sought: &Sought,
    file: &Located,
    known: Option<&FileState>,
) -> FileChange {
    let is_foreign =
        !context.workspace.may_be_source(&file.name) || sought.only_attached.contains(&file.name);
    let known = known.filter(|known| known.is_foreign == is_foreign);
    let unsaved = context.unsaved(&file.path).filter(|text| text.len() as u64 <= MAX_SOURCE_BYTES);
    let trusted =
        known.and_then(|known| known.stamp).filter(|_| !context.thorough && unsaved.is_none());
    if trusted.is_some() && trusted == Stamp::at(&file.path, context.started).map(|stamp| stamp.0) {
        return FileChange::Unchanged;
    }
    let mut state = FileState { is_foreign, ..FileState::default() };
    let attachments = sought.attachments(&file.name);
    let attached = Attached { file_name: file.name.file_name(), attachments: &attachments };
    let markers =
        if sought.only_attached.contains(&file.name) { &Markers::NONE } else { &sought.markers };
    let (language, mut bytes) =
        match read(context, markers, file, sought.named.contains_key(&file.name), &mut state) {
            Ok(Some(source)) => source,
            Ok(None) => return FileChange::Unmarked(state),
            Err(error) if is_gone(&error) => return FileChange::Gone,
            // Nothing says that it is code.
            Err(_) if is_foreign => {
                return FileChange::Unmarked(FileState { stamp: None, ..state });
            }
            Err(error) => return FileChange::unread(unreadable(&error)),
        };
    if let Some(text) = unsaved {
        bytes = text.into();
        state.stamp = None;
    }
    let kind = context.workspace.annotation_type(file, language);
    let request = language.map(|language| Request {
        language,
        markers,
        attached,
        kind,
        lists_tests: context.workspace.has_results(),
    });
    if !request.map_or_else(
        || markers.may_be_in(&bytes) || attached.may_be_in(&bytes),
        |request| request.may_find(&bytes),
    ) {
        return FileChange::Unmarked(state);
    }
    state.content = Some(Fingerprint::of(&bytes));
    if known.is_some_and(|known| known.content == state.content) {
        return FileChange::SameContent(state);
    }
    let extract = || match request {
        Some(request) => request.extract(&bytes),
        None => Ok(Extracted {
            markers: of_other_file(attached, kind, &bytes),
            strays: strays(markers, &bytes),
            ..Extracted::default()
        }),
    };
    let warning = match catch_unwind(AssertUnwindSafe(extract)) {
        // @req SCS-EXT-012
        Ok(Ok(extracted)) if extracted.parse != Parse::Done => {
            let warning = "too large or too broken to parse, so only its comments are read and each describes the whole file; split it, or leave it out with --exclude";
            let unread = extracted.parse == Parse::Missed;
            return FileChange::Parsed(FileState { content: None, warning: Some(warning.into()), unread, ..state }, extracted);
        }
        Ok(Ok(extracted)) => return FileChange::Parsed(state, extracted),
        Ok(Err(over_limit)) => format!("{over_limit}; split it, or leave it out with --exclude"),
        Err(_) => "skipped: it set off a bug in sdd-coverage; please report it, and leave it out with --exclude".into(),
    };
    let state = FileState {
        content: None,
        warning: Some(warning),
        unread: markers.seem_to_be_in(&bytes),
        ..state
    };
    FileChange::Parsed(state, Extracted::default())
}

/// The file's language if that is known, and its bytes; unless it is not text, or is skipped.
// @req SCS-GATE-004
fn read(
    context: &Context,
    markers: &Markers,
    file: &Located,
    is_attached: bool,
    state: &mut FileState,
) -> io::Result<Option<(Option<&'static Language>, Vec<u8>)>> {
    let opened = Opened::new(&file.path)?;
    state.stamp = Stamp::of(&opened.metadata, context.started).map(|stamp| stamp.0);
    let mut bytes = Vec::new();
    opened.read_up_to(&mut bytes, HEAD_BYTES)?;
    let language = context.workspace.language_of(&file.name, &bytes);
    let is_marked = |chunk: &[u8]| markers.seem_to_be_in(chunk);
    match (classify(&bytes), language) {
        (class, None)
            if is_attached
                || (class == Bytes::Text && !is_prose_or_data(file.name.file_name())) =>
        {
            opened.read_up_to(&mut bytes, MAX_SOURCE_BYTES)?;
            return Ok(Some((None, bytes)));
        }
        (Bytes::Binary, _) | (_, None) => return Ok(None),
        (Bytes::TextWithNul, _) => {
            state.unread = opened.any_chunk(bytes, is_marked)?;
            let warning = "skipped: it holds a NUL byte, as binary files do; write that as an escape, or leave the file out with --exclude";
            state.warning = state.unread.then(|| warning.into());
            return Ok(None);
        }
        (Bytes::Text, _) => {}
    }
    if bytes.len() as u64 == HEAD_BYTES {
        match opened.read_rest(&mut bytes, MAX_SOURCE_BYTES) {
            Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
                state.unread = opened.any_chunk(bytes, is_marked)?;
                state.warning =
                    Some(format!("skipped: {error}; split it, or leave it out with --exclude"));
                return Ok(None);
            }
            read => read?,
        }
    }
    state.is_source = !state.is_foreign;
    Ok(Some((language, bytes)))
}
