//! Finds out what has become of one source file, doing no more than its change needs.

use std::borrow::Cow;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::search_terms::Sought;
use crate::extract::{
    Attached, Extracted, Language, MAX_MARKERS, MAX_TIME, Markers, Parse, Request, TooSlow,
    is_prose_or_data, markers_in_unknown_language, of_other_file,
};
use crate::file::{Opened, Stamp, is_gone};
use crate::index::FileState;
use crate::indexer::context::Context;
use crate::model::Fingerprint;
use crate::text::{Bytes, classify};
use crate::workspace::{Located, unreadable};

pub const MAX_SOURCE_BYTES: u64 = 16 << 20;
/// Read first, to see whether the rest is worth reading. Most files are shorter.
const HEAD_BYTES: u64 = 64 << 10;
const SPLIT_IT: &str = "split it, or leave it out with --exclude";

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

/// A file that has to be read, and what has been found out about it so far.
struct Reading<'a> {
    context: &'a Context<'a>,
    sought: &'a Sought,
    file: &'a Located,
    markers: &'a Markers,
    state: FileState,
}

/// What is worth searching of a file.
struct Content<'a> {
    /// `None` if it is not known.
    language: Option<&'static Language>,
    bytes: Cow<'a, [u8]>,
}

// @req SCS-IDX-001, SCS-FILE-003
pub fn check(
    context: &Context,
    sought: &Sought,
    file: &Located,
    known: Option<&FileState>,
) -> FileChange {
    let is_only_attached = sought.only_attached.contains(&file.name);
    let is_foreign = is_only_attached || !context.workspace.may_be_source(&file.name);
    let known = known.filter(|known| known.is_foreign == is_foreign);
    let unsaved = context.unsaved(&file.path).filter(|text| text.len() as u64 <= MAX_SOURCE_BYTES);
    let trusted =
        known.and_then(|known| known.stamp).filter(|_| !context.thorough && unsaved.is_none());
    if trusted.is_some() && trusted == Stamp::at(&file.path, context.started).map(|stamp| stamp.0) {
        return FileChange::Unchanged;
    }
    let markers = if is_only_attached { &Markers::NONE } else { &sought.markers };
    let state = FileState { is_foreign, ..FileState::default() };
    let mut reading = Reading { context, sought, file, markers, state };
    match reading.read() {
        Ok(Some(mut content)) => {
            if let Some(text) = unsaved {
                content.bytes = text.as_bytes().into();
                reading.state.stamp = None;
            }
            reading.extract(&content, known)
        }
        Ok(None) => FileChange::Unmarked(reading.state),
        Err(error) if is_gone(&error) => FileChange::Gone,
        // Nothing says that it is code.
        Err(_) if is_foreign => FileChange::Unmarked(FileState { stamp: None, ..reading.state }),
        Err(error) => FileChange::unread(unreadable(&error)),
    }
}

impl<'a> Reading<'a> {
    /// `None` if the file is not text, or is skipped.
    // @req SCS-GATE-004
    fn read(&mut self) -> io::Result<Option<Content<'a>>> {
        let Self { context, file, markers, .. } = *self;
        let opened = Opened::new(&file.path)?;
        self.state.stamp = Stamp::of(&opened.metadata, context.started).map(|stamp| stamp.0);
        let mut bytes = Vec::new();
        opened.read_up_to(&mut bytes, HEAD_BYTES)?;
        let language = context.workspace.language_of(&file.name, &bytes);
        let is_marked = |chunk: &[u8]| markers.seem_to_be_in(chunk);
        match (classify(&bytes), language) {
            (class, None) if self.is_worth_reading(class) => {
                opened.read_up_to(&mut bytes, MAX_SOURCE_BYTES)?;
                return Ok(Some(Content { language, bytes: bytes.into() }));
            }
            (Bytes::Binary, _) | (_, None) => return Ok(None),
            (Bytes::TextWithNul, _) => {
                self.state.unread = opened.any_chunk(bytes, is_marked)?;
                let warning = "skipped: it holds a NUL byte, as binary files do; write that as an escape, or leave the file out with --exclude";
                self.state.warning = self.state.unread.then(|| warning.into());
                return Ok(None);
            }
            (Bytes::Text, _) => {}
        }
        if bytes.len() as u64 == HEAD_BYTES {
            match opened.read_rest(&mut bytes, MAX_SOURCE_BYTES) {
                Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
                    self.state.unread = opened.any_chunk(bytes, is_marked)?;
                    self.state.warning = Some(format!("skipped: {error}; {SPLIT_IT}"));
                    return Ok(None);
                }
                read => read?,
            }
        }
        self.state.is_source = !self.state.is_foreign;
        Ok(Some(Content { language, bytes: bytes.into() }))
    }

    /// For a file of no known language: a document names it, or it may be code.
    fn is_worth_reading(&self, class: Bytes) -> bool {
        let name = &self.file.name;
        self.sought.named.contains_key(name)
            || (class == Bytes::Text && !is_prose_or_data(name.file_name()))
    }

    fn extract(
        mut self,
        Content { language, bytes }: &Content,
        known: Option<&FileState>,
    ) -> FileChange {
        let Self { context: Context { workspace, .. }, sought, file, markers, .. } = self;
        let attachments = sought.attachments(&file.name);
        let attached = Attached { file_name: file.name.file_name(), attachments: &attachments };
        let kind = workspace.annotation_type(file, *language);
        let request = language.map(|language| Request {
            language,
            markers,
            attached,
            kind,
            lists_tests: workspace.has_results(),
            takes_v1_prints: sought.v1_prints,
        });
        let may_find = match request {
            Some(request) => request.may_find(bytes),
            None => markers.may_be_in(bytes) || attached.may_be_in(bytes),
        };
        if !may_find {
            return FileChange::Unmarked(self.state);
        }
        self.state.content = Some(Fingerprint::of(bytes));
        if known.is_some_and(|known| known.content == self.state.content) {
            return FileChange::SameContent(self.state);
        }
        let extract = || match request {
            Some(request) => request.extract(bytes),
            None => Ok(Extracted {
                markers: of_other_file(attached, kind, bytes),
                strays: markers_in_unknown_language(markers, bytes),
                ..Extracted::default()
            }),
        };
        match catch_unwind(AssertUnwindSafe(extract)) {
            Ok(Ok(extracted)) => self.parsed(extracted),
            Ok(Err(TooSlow)) => {
                let limit = MAX_TIME.as_secs();
                self.skipped(bytes, format!("skipped: reading it took longer than the limit of {limit} seconds; {SPLIT_IT}"))
            }
            Err(_) => self.skipped(
                bytes,
                "skipped: it set off a bug in sdd-coverage; please report it, and leave it out with --exclude".into(),
            ),
        }
    }

    // @req SCS-EXT-012
    fn parsed(self, extracted: Extracted) -> FileChange {
        let problem = match extracted.parse {
            Parse::Done => return FileChange::Parsed(self.state, extracted),
            Parse::Replaced | Parse::Missed => {
                "too large or too broken to parse, so only its comments are read and each describes the whole file".into()
            }
            Parse::Overflowed => format!("it reaches the limit of {MAX_MARKERS} markers or ids, and any more are not read"),
        };
        let warning = format!("{problem}; {SPLIT_IT}");
        let unread = extracted.parse != Parse::Replaced;
        FileChange::Parsed(self.with_warning(warning, unread), extracted)
    }

    fn skipped(self, bytes: &[u8], warning: String) -> FileChange {
        let unread = self.markers.seem_to_be_in(bytes);
        FileChange::Parsed(self.with_warning(warning, unread), Extracted::default())
    }

    /// Its content is forgotten, so that the warning is given again whenever it is read.
    fn with_warning(self, warning: String, unread: bool) -> FileState {
        FileState { content: None, warning: Some(warning), unread, ..self.state }
    }
}
