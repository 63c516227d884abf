//! What is wanted of one file, and what comes of it.

use std::cell::OnceCell;
use std::sync::Mutex;

use super::language::Language;
use super::limits::{Deadlines, LARGE_FILE_BYTES, TooSlow};
use super::marker::attachments::Attached;
use super::marker::{Markers, titles_and_tags};
use super::outline::Outline;
use super::pipeline::{File, Placed};
use super::test_code::Listed;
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
    /// It has more markers than the limit, and only the first are read.
    Overflowed,
}

/// The items of a file, annotated or not. `None` if they cannot be told.
pub fn named_items(language: &Language, text: &str) -> Option<Vec<NamedItem>> {
    let markers = Markers::NONE;
    let file = File::new(language, AnnotationType::Impl, &markers, text, Deadlines::from_now());
    let has_items = language.has_grammar() || language.blocks.is_some();
    let outline = file.outline();
    (has_items && !outline.is_unparsed).then(|| file.named_items(&outline))
}

impl Request<'_> {
    /// Whether `extract` could find anything in `bytes`.
    pub fn may_find(self, bytes: &[u8]) -> bool {
        let has_headers = || {
            !titles_and_tags::arguments(bytes, self.language.ecosystem).is_empty()
                || titles_and_tags::tags(bytes).next().is_some()
        };
        self.markers.may_be_in(bytes)
            || self.language.has_tag_lines
            || self.attached.may_be_in(bytes)
            || (self.language.may_hold_tests(self.kind, bytes)
                && (self.lists_tests || has_headers()))
    }

    /// The markers by the shortcut and by a whole parse, if both can be had with no syntax error.
    #[cfg(any(test, fuzzing))]
    pub fn both_ways(self, text: &str) -> Option<[Vec<Placed>; 2]> {
        let file = File::new(self.language, self.kind, self.markers, text, Deadlines::from_now());
        let skimmed = file.skimmed().ok()??;
        let outline = Some(file.outline()).filter(|outline| outline.errors.is_none())?;
        Some([skimmed, file.whole(&outline).ok()?])
    }

    pub fn extract(self, bytes: &[u8]) -> Result<Extracted, TooSlow> {
        static LARGE_FILE: Mutex<()> = Mutex::new(());
        // Taken before the clock starts. It guards no data, so a poisoned one will do.
        let _turn = (bytes.len() > LARGE_FILE_BYTES).then(|| LARGE_FILE.lock());
        let text = decode(bytes).text;
        let mut file =
            File::new(self.language, self.kind, self.markers, &text, Deadlines::from_now());
        file.takes_v1_prints = self.takes_v1_prints;
        let is_marked =
            self.language.has_tag_lines || file.overflows.get() || !file.candidates().is_empty();
        let may_list = self.lists_tests && self.language.may_hold_tests(self.kind, text.as_bytes());
        let is_attached = self.attached.may_be_in(text.as_bytes());
        if !is_marked && !may_list && !is_attached {
            return Ok(Extracted::default());
        }
        let outline = OnceCell::new();
        let whole = || outline.get_or_init(|| file.outline());
        // The markers take the same way whether or not tests are listed, so their fingerprints agree.
        let mut placed = Vec::new();
        if is_marked {
            placed = file.skimmed()?.map_or_else(|| file.whole(whole()), Ok)?;
        }
        if is_attached {
            placed.extend(file.attached(whole(), self.attached));
            placed.sort_by_key(|(marker, _)| marker.line);
        }
        let has_test_markers = placed.iter().any(|(marker, _)| marker.kind == AnnotationType::Test);
        let mut tests = None;
        if may_list || (self.lists_tests && has_test_markers) {
            let listed = file.list_tests(whole());
            set_scopes(&mut placed, listed.as_ref(), whole());
            tests = listed.map(|listed| listed.list);
        }
        let parse = match outline.get().is_some_and(|outline| outline.is_unparsed) {
            _ if file.overflows.get() => Parse::Overflowed,
            false => Parse::Done,
            true if file.needs_parse() => Parse::Missed,
            true => Parse::Replaced,
        };
        let markers = placed.into_iter().map(|(marker, _)| marker).collect();
        Ok(Extracted { markers, tests, parse, strays: Vec::new() })
    }
}

/// Says of each marker in test code which of the `listed` tests it speaks for.
fn set_scopes(placed: &mut [Placed], listed: Option<&Listed>, outline: &Outline) {
    for (marker, anchor) in
        placed.iter_mut().filter(|(marker, _)| marker.kind == AnnotationType::Test)
    {
        marker.scope = Some(match (*anchor, listed) {
            (None, _) => Scope::File,
            (Some(at), Some(listed)) => listed.scope_at(outline, at),
            (Some(_), None) => Scope::NoTest,
        });
    }
}
