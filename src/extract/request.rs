//! What is wanted of one file, and what comes of it.

use std::sync::Mutex;
use std::time::Instant;

use super::attachments::Attached;
use super::file::File;
use super::language::Language;
use super::limits::{Deadline, LARGE_FILE_BYTES, MAX_PARSE_TIME, OverLimit};
use super::marker::{Markers, headers};
use crate::model::{AnnotationType, Marker, NamedItem, Scope, Stray, TestList};
use crate::text::decode;

/// What is known of a file before it is read, and what is wanted of it.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub language: &'a Language,
    pub markers: &'a Markers,
    pub attached: Attached<'a>,
    /// What its path says of it.
    pub kind: AnnotationType,
    /// Test results need every test's name, which takes a parse of every test file.
    pub lists_tests: bool,
    /// Fingerprints by the rules of version 1 too, which only such a lock needs.
    pub takes_v1_prints: bool,
}

#[derive(Debug, Default, Hash)]
pub struct Extracted {
    /// In order.
    pub markers: Vec<Marker>,
    pub tests: Option<TestList>,
    /// In a file whose language is not known.
    pub strays: Vec<Stray>,
    pub parse: Parse,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Hash)]
pub enum Parse {
    /// Or none was needed.
    #[default]
    Done,
    /// Past the limit, but the lexer has found every marker.
    Replaced,
    /// Past the limit, and the lexer may have missed a marker or a test.
    Missed,
}

/// The items of a file, annotated or not. `None` if they cannot be told.
pub fn named_items(language: &Language, text: &str) -> Option<Vec<NamedItem>> {
    let deadline = Deadline(Instant::now() + MAX_PARSE_TIME);
    let markers = Markers::NONE;
    let file = File::new(language, AnnotationType::Impl, &markers, text, deadline);
    let has_items = language.has_grammar() || language.blocks.is_some();
    Some(
        file.named_items(&file.outline().ok().filter(|outline| has_items && !outline.is_unparsed)?),
    )
}

impl Request<'_> {
    /// Whether `extract` could find anything in `bytes`.
    pub fn may_find(self, bytes: &[u8]) -> bool {
        let has_headers = || {
            !headers::arguments(bytes, self.language.ecosystem).is_empty()
                || headers::tags(bytes).next().is_some()
        };
        self.markers.may_be_in(bytes)
            || self.language.has_tag_lines
            || self.attached.may_be_in(bytes)
            || (self.language.may_hold_tests(self.kind, bytes)
                && (self.lists_tests || has_headers()))
    }

    pub fn extract(self, bytes: &[u8]) -> Result<Extracted, OverLimit> {
        static LARGE_FILE: Mutex<()> = Mutex::new(());
        // Taken before the clock starts. It guards no data, so a poisoned one will do.
        let _turn = (bytes.len() > LARGE_FILE_BYTES).then(|| LARGE_FILE.lock());
        let text = decode(bytes).text;
        let mut file = File::new(
            self.language,
            self.kind,
            self.markers,
            &text,
            Deadline(Instant::now() + MAX_PARSE_TIME),
        );
        file.takes_v1_prints = self.takes_v1_prints;
        let is_marked = self.language.has_tag_lines || !file.candidates().is_empty();
        let may_list = self.lists_tests && self.language.may_hold_tests(self.kind, text.as_bytes());
        let is_attached = self.attached.may_be_in(text.as_bytes());
        if !is_marked && !may_list && !is_attached {
            return Ok(Extracted::default());
        }
        // The markers take the same way whether or not tests are listed, so their fingerprints agree.
        let mut outline = None;
        let mut placed = match if is_marked { file.skimmed()? } else { Some(Vec::new()) } {
            Some(placed) => placed,
            None => file.whole(outline.insert(file.outline()?))?,
        };
        if is_attached {
            let whole = outline.take().map_or_else(|| file.outline(), Ok)?;
            placed.extend(file.attached(outline.insert(whole), self.attached));
            placed.sort_by_key(|(marker, _)| marker.line);
        }
        let has_test_markers = placed.iter().any(|(marker, _)| marker.kind == AnnotationType::Test);
        let mut tests = None;
        if may_list || (self.lists_tests && has_test_markers) {
            let whole = outline.take().map_or_else(|| file.outline(), Ok)?;
            let outline = outline.insert(whole);
            let listed = file.list_tests(outline);
            for (marker, anchor) in
                placed.iter_mut().filter(|(marker, _)| marker.kind == AnnotationType::Test)
            {
                marker.scope = Some(match (*anchor, &listed) {
                    (None, _) => Scope::File,
                    (Some(at), Some(listed)) => listed.scope_at(outline, at),
                    (Some(_), None) => Scope::NoTest,
                });
            }
            tests = listed.map(|listed| listed.list);
        }
        let parse = match outline.is_some_and(|outline| outline.is_unparsed) {
            false => Parse::Done,
            true if file.needs_parse() => Parse::Missed,
            true => Parse::Replaced,
        };
        Ok(Extracted {
            parse,
            markers: placed.into_iter().map(|(marker, _)| marker).collect(),
            tests,
            strays: Vec::new(),
        })
    }
}
