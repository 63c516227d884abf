//! Checks one source file for changes, with as little work as possible.
//!
//! The steps get more expensive, and each can end the check: compare the stamp, search for markers,
//! compare the content, extract.

use std::borrow::Cow;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::designs::design_markers;
use super::search_terms::SearchTerms;
use crate::extract::{
    Attached, Extracted, Language, MAX_MARKERS, MAX_TIME, MarkerSearch, Parse, Request, TooSlow,
    half_range, is_diagram, is_prose_or_data, markers_in_unknown_language, markers_of_diagram,
    of_other_file,
};
use crate::file::{Opened, Stamper, is_gone};
use crate::index::FileState;
use crate::indexer::context::Context;
use crate::model::{Digest, Marker, ReferenceForm};
use crate::spec::discovery::is_in_fixtures;
use crate::text::{Bytes, classify};
use crate::workspace::{Located, unreadable};

pub const MAX_SOURCE_BYTES: u64 = 16 << 20;
/// We read this much first, to see whether the rest is worth reading. Most files are shorter.
const HEAD_BYTES: u64 = 64 << 10;
const SPLIT_IT: &str = "split it, or leave it out with --exclude";

pub enum FileChange {
    Unchanged,
    Gone,
    SameContent(FileState),
    /// The file has nothing to extract, or was skipped.
    Unmarked(FileState),
    Parsed(FileState, Extracted),
}

impl FileChange {
    /// A file that could not be read. It gets no stamp, so the next batch tries again.
    // @req SCS-GATE-004
    pub fn unread(warning: String) -> Self {
        Self::Unmarked(FileState { warning: Some(warning), unread: true, ..FileState::default() })
    }
}

/// The check of a file that has to be read, with what is known of the file so far.
struct FileCheck<'a> {
    context: &'a Context<'a>,
    terms: &'a SearchTerms,
    file: &'a Located,
    markers: &'a MarkerSearch,
    state: FileState,
    /// None of the file's text may be stored.
    is_private: bool,
}

/// The bytes of a file that is worth searching.
struct SourceBytes<'a> {
    /// `None` if we do not know the file's language.
    language: Option<&'static Language>,
    bytes: Cow<'a, [u8]>,
}

// @req SCS-IDX-001, SCS-FILE-003
pub fn check(
    context: &Context,
    terms: &SearchTerms,
    stamper: &mut Stamper,
    file: &Located,
    known: Option<&FileState>,
) -> FileChange {
    let is_only_attached = terms.only_attached.contains(&file.name);
    let is_foreign = is_only_attached || !context.workspace.may_be_source(&file.name);
    let known = known.filter(|known| known.is_foreign == is_foreign);
    let is_private = terms.private_sources.iter().any(|source| file.path.starts_with(&source.path))
        || (terms.named.contains_key(&file.name)
            && context.workspace.is_private_attachment(file, !is_only_attached));
    let unsaved = context.unsaved(&file.path).filter(|text| text.len() as u64 <= MAX_SOURCE_BYTES);
    if context.trusts_stamp(&file.path)
        && !is_private
        && unsaved.is_none()
        && let Some(stamp) = known.and_then(|known| known.stamp)
        && stamper.stamp(&file.path) == Some(stamp)
    {
        return FileChange::Unchanged;
    }
    let markers = if is_only_attached { &MarkerSearch::NONE } else { &terms.markers };
    let state = FileState { is_foreign, ..FileState::default() };
    let mut check = FileCheck { context, terms, file, markers, state, is_private };
    match check.read() {
        Ok(Some(mut content)) => {
            if let Some(text) = unsaved {
                content.bytes = text.as_bytes().into();
                check.state.stamp = None;
            }
            check.extract(&content, known)
        }
        Ok(None) => FileChange::Unmarked(check.state),
        Err(error) if is_gone(&error) => FileChange::Gone,
        // No warning for an unreadable file in an unknown language, because it may not be code at
        // all.
        Err(_) if is_foreign => FileChange::Unmarked(FileState { stamp: None, ..check.state }),
        Err(error) => FileChange::unread(unreadable(&error)),
    }
}

impl<'a> FileCheck<'a> {
    /// Reads the file. `None` if it is not text, or is skipped.
    // @req SCS-GATE-004
    fn read(&mut self) -> io::Result<Option<SourceBytes<'a>>> {
        let Self { context, file, markers, .. } = *self;
        let opened = Opened::new(&file.path)?;
        // A change of `.gitignore` can make the file public, and leaves its stamp as it is.
        self.state.stamp = if self.is_private { None } else { opened.stamp(context.started) };
        let mut bytes = Vec::new();
        opened.read_up_to(&mut bytes, HEAD_BYTES)?;
        let language = context.workspace.language_of(&file.name, &bytes);
        let is_marked = |chunk: &[u8]| markers.seem_to_be_in(chunk);
        match (classify(&bytes), language) {
            (class, None) if self.is_worth_reading(class) => {
                opened.read_up_to(&mut bytes, MAX_SOURCE_BYTES)?;
                return Ok(Some(SourceBytes { language, bytes: bytes.into() }));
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
        Ok(Some(SourceBytes { language, bytes: bytes.into() }))
    }

    /// Whether to read a file in an unknown language. We do if a document points to it, or if it
    /// may be code.
    fn is_worth_reading(&self, class: Bytes) -> bool {
        let name = &self.file.name;
        self.terms.named.contains_key(name)
            || (class == Bytes::Text && self.is_design_candidate())
            || (class == Bytes::Text && !is_prose_or_data(name.file_name()))
    }

    fn is_design_candidate(&self) -> bool {
        let name = &self.file.name;
        self.context.workspace.may_be_design_record(name)
            && !self.terms.only_attached.contains(name)
    }

    fn extract(
        mut self,
        SourceBytes { language, bytes }: &SourceBytes,
        known: Option<&FileState>,
    ) -> FileChange {
        let Self { context: Context { workspace, .. }, terms, file, markers, .. } = self;
        let mut attachments = terms.attachments(&file.name, bytes);
        let mut designs = Vec::new();
        if self.is_design_candidate() {
            // A keyword in prose is no code.
            attachments.retain(|attachment| attachment.path.is_some());
            designs = design_markers(&file.name, bytes);
        }
        let attached = Attached { file_name: file.name.file_name(), attachments: &attachments };
        let kind = workspace.annotation_type(file, *language);
        let request = language.map(|language| Request {
            language,
            markers,
            attached,
            kind,
            lists_tests: workspace.has_reports(),
            finds_bodies: workspace.has_line_coverage(),
            takes_v1_prints: terms.v1_prints,
        });
        let may_find = match request {
            Some(request) => request.may_find(bytes),
            None if self.is_design_candidate() => !designs.is_empty() || attached.may_be_in(bytes),
            None => markers.may_be_in(bytes) || attached.may_be_in(bytes),
        };
        if !may_find || (workspace.project.wants_only_mentions && !markers.may_have_mention(bytes))
        {
            return FileChange::Unmarked(self.state);
        }
        self.is_private |= workspace.is_outside(&file.path);
        self.state.content = Some(Digest::of_value(&(Digest::of(bytes), self.is_private)));
        if known.is_some_and(|known| known.content == self.state.content) {
            return FileChange::SameContent(self.state);
        }
        let extract = || match request {
            Some(request) => request.extract(bytes),
            None if self.is_design_candidate() => {
                let markers = [of_other_file(attached, kind, bytes), designs].concat();
                Ok(Extracted { markers, ..Extracted::default() })
            }
            None if is_diagram(attached.file_name) && !terms.only_attached.contains(&file.name) => {
                let tags = markers_of_diagram(bytes, kind);
                let markers = [of_other_file(attached, kind, bytes), tags].concat();
                Ok(Extracted { markers, ..Extracted::default() })
            }
            None => Ok(Extracted {
                markers: of_other_file(attached, kind, bytes),
                unknown_language_markers: markers_in_unknown_language(markers, bytes),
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

    // @req SCS-EXT-012, SCS-GUARD-002
    fn parsed(self, mut extracted: Extracted) -> FileChange {
        if self.is_private {
            for marker in &mut extracted.markers {
                (marker.snippet, marker.symbol) = Default::default();
            }
        }
        let is_sample = is_in_fixtures(&self.file.name);
        let is_checked = !is_sample && !self.terms.strictdoc_sources.leaves_out(&self.file.name);
        // A sample may have the ids of another project.
        // @req SCS-SPEC-034, SCS-SPEC-036
        for Marker { reference, .. } in &mut extracted.markers {
            reference.form = match reference.form {
                ReferenceForm::Relation if !is_checked => ReferenceForm::List,
                ReferenceForm::Rule if is_sample => ReferenceForm::FixtureRule,
                form => form,
            };
        }
        let problem = match extracted.parse {
            Parse::Done => {
                let state = match half_range(&extracted.markers) {
                    Some(warning) if is_checked => self.with_warning(warning, true),
                    _ => self.state,
                };
                return FileChange::Parsed(state, extracted);
            }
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

    /// Drops the digest of the content, so that the next read extracts the file again and repeats
    /// the warning.
    fn with_warning(self, warning: String, unread: bool) -> FileState {
        FileState { content: None, warning: Some(warning), unread, ..self.state }
    }
}
