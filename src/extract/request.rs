//! The way into `extract`: what the caller wants from one file, and what it gets.

use std::cell::OnceCell;
use std::sync::Mutex;

use super::language::Language;
use super::limits::{Deadlines, LARGE_FILE_BYTES, TooSlow};
use super::marker::attachments::Attached;
use super::marker::{MarkerSearch, titles_and_tags};
use super::outline::{NameKind, Outline};
use super::pipeline::{Extraction, PlacedMarker};
use super::test_code::{ListedTests, robot};
use super::units::{self, Unit};
use crate::model::{
    AnnotationType, Ecosystem, Marker, NamedItem, TestList, TestScope, UnknownLanguageMarker,
};
use crate::text::{Lines, decode};

/// What the caller knows of a file before it is read, and what the caller wants from it.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub language: &'a Language,
    pub markers: &'a MarkerSearch,
    pub attached: Attached<'a>,
    /// `Test` if the file's path says that it is test code.
    pub kind: AnnotationType,
    /// List the file's tests too. Linking test results needs their names, which costs a parse of
    /// every test file.
    pub lists_tests: bool,
    /// Give each marker in other code the lines of its functions' bodies, for line coverage.
    pub finds_bodies: bool,
    /// Also compute fingerprints by the rules of lock version 1.
    pub takes_v1_prints: bool,
}

#[derive(Debug, Default, Hash)]
pub struct Extracted {
    /// In source order.
    pub markers: Vec<Marker>,
    pub tests: Option<TestList>,
    /// The markers in a file whose language we do not know.
    pub unknown_language_markers: Vec<UnknownLanguageMarker>,
    pub parse: Parse,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Hash)]
pub enum Parse {
    /// The file was parsed, or needed no parse.
    #[default]
    Done,
    /// The parser hit a limit, but the lexer has found every marker.
    Replaced,
    /// The parser hit a limit, and the lexer may have missed a marker or a test.
    Missed,
    /// The file has more than `MAX_MARKERS` markers, and only the first ones were read.
    Overflowed,
}

/// The functions and tests of a file, annotated or not. `None` if we cannot find items in this
/// file.
pub fn named_items(language: &Language, text: &str) -> Option<Vec<NamedItem>> {
    let extraction = without_markers(language, AnnotationType::Impl, text);
    let has_items = language.has_grammar() || language.find_items.is_some();
    let outline = extraction.outline();
    (has_items && !outline.is_unparsed).then(|| extraction.named_items(&outline))
}

/// The items of a file that could be annotated. `kind` is `Test` if the file's path says that it is
/// test code.
pub fn units(language: &Language, kind: AnnotationType, text: &str) -> Vec<Unit> {
    without_markers(language, kind, text).with_definitions(|file| units::find(file, kind))
}

fn without_markers<'a>(
    language: &'a Language,
    kind: AnnotationType,
    text: &'a str,
) -> Extraction<'a> {
    static NO_MARKERS: MarkerSearch = MarkerSearch::NONE;
    Extraction::new(language, kind, &NO_MARKERS, text, false, Deadlines::from_now())
}

impl<'a> Request<'a> {
    /// Starts the extraction of `text`, and with it the deadlines.
    pub(super) fn start(self, text: &'a str) -> Extraction<'a> {
        let Self { language, kind, markers, takes_v1_prints, .. } = self;
        Extraction::new(language, kind, markers, text, takes_v1_prints, Deadlines::from_now())
    }

    /// Whether `extract` could find anything in `bytes`.
    pub fn may_find(self, bytes: &[u8]) -> bool {
        let may_have_titles = || {
            let may_hold_tests = self.language.may_hold_tests(self.kind, bytes);
            (may_hold_tests && self.lists_tests)
                || titles_and_tags::candidates(bytes, self.language, may_hold_tests)
                    .next()
                    .is_some()
        };
        self.markers.may_be_in(bytes)
            || self.language.has_tag_lines
            || self.attached.may_be_in(bytes)
            || may_have_titles()
    }

    /// The markers by skimming and by a whole parse, for tests to compare. `None` if the file
    /// cannot be skimmed or has a syntax error.
    #[cfg(any(test, fuzzing))]
    pub fn both_ways(self, text: &str) -> Option<[Vec<PlacedMarker>; 2]> {
        let extraction = Self { takes_v1_prints: true, ..self }.start(text);
        let skimmed = extraction.skimmed().ok()??;
        let outline = Some(extraction.outline()).filter(|outline| outline.errors.is_none())?;
        Some([skimmed, extraction.whole(&outline).ok()?])
    }

    pub fn extract(self, bytes: &[u8]) -> Result<Extracted, TooSlow> {
        static LARGE_FILE: Mutex<()> = Mutex::new(());
        // Wait for the lock before the deadlines start. The lock guards no data, so it does not
        // matter if it is poisoned.
        let _turn = (bytes.len() > LARGE_FILE_BYTES).then(|| LARGE_FILE.lock());
        let text = decode(bytes).text;
        let extraction = self.start(&text);
        let is_marked = self.language.has_tag_lines
            || extraction.overflows.get()
            || !extraction.candidates().is_empty();
        let may_list = self.lists_tests && self.language.may_hold_tests(self.kind, text.as_bytes());
        let is_attached = self.attached.may_be_in(text.as_bytes());
        if !is_marked && !may_list && !is_attached {
            return Ok(Extracted::default());
        }
        let outline = OnceCell::new();
        let whole = || outline.get_or_init(|| extraction.outline());
        // Skim even if listing the tests needs a whole parse anyway. That way a marker has the same
        // fingerprint with and without `--results`.
        let mut placed = Vec::new();
        if is_marked {
            placed = match extraction.skimmed()? {
                Some(skimmed) => skimmed,
                None => extraction.whole(whole())?,
            };
        }
        if is_attached {
            placed.extend(extraction.attached(whole(), self.attached));
            placed.sort_by_key(|placed| placed.marker.line);
        }
        let has_test_markers =
            placed.iter().any(|placed| placed.marker.kind == AnnotationType::Test);
        let mut tests = None;
        if may_list || (self.lists_tests && has_test_markers) {
            let scenarios = extraction.scenarios();
            let outline = match &scenarios {
                Some(scenarios) => {
                    point_at_scenarios(&mut placed, scenarios, &text);
                    scenarios
                }
                None => whole(),
            };
            let listed = extraction.list_tests(outline);
            set_scopes(&mut placed, listed.as_ref(), &text, outline);
            if let Some(listed) =
                listed.as_ref().filter(|own| own.list.ecosystem == Ecosystem::Robot)
            {
                narrow_suite_tags(&mut placed, listed, &text, outline);
            }
            tests = listed.map(|listed| listed.list);
        }
        let mut markers: Vec<_> = placed.into_iter().map(|placed| placed.marker).collect();
        if self.finds_bodies && markers.iter().any(|marker| marker.kind == AnnotationType::Impl) {
            extraction.set_bodies(&mut markers, whole());
        }
        let parse = match outline.get().is_some_and(|outline| outline.is_unparsed) {
            _ if extraction.overflows.get() => Parse::Overflowed,
            false => Parse::Done,
            true if extraction.needs_parse() => Parse::Missed,
            true => Parse::Replaced,
        };
        Ok(Extracted { markers, tests, parse, unknown_language_markers: Vec::new() })
    }
}

/// A tag belongs to the scenario that it is written in or above. One outside all of them, such as
/// Robot Framework's `Test Tags`, describes the file.
// @req SCS-RES-006
fn point_at_scenarios(placed: &mut [PlacedMarker], scenarios: &Outline, text: &str) {
    let lines = Lines::new(text);
    for PlacedMarker { marker, item_offset } in placed {
        let is_whole_file = marker.attachment.is_some() && item_offset.is_none();
        let line = lines.range(marker.line).filter(|_| !is_whole_file);
        *item_offset = line.map(|line| line.start).filter(|&at| scenarios.item_at(at).is_some());
    }
}

/// Gives each marker in test code its scope: the tests of `listed` whose results count for it.
fn set_scopes(
    placed: &mut [PlacedMarker],
    listed: Option<&ListedTests>,
    text: &str,
    outline: &Outline,
) {
    for PlacedMarker { marker, item_offset } in placed {
        if marker.kind != AnnotationType::Test {
            continue;
        }
        marker.scope = Some(match (*item_offset, listed) {
            _ if marker.no_test.is_some() => TestScope::NoTest,
            (None, _) => TestScope::File,
            (Some(at), Some(listed)) => listed.scope_at(text, outline, at),
            (Some(_), None) => TestScope::NoTest,
        });
    }
}

/// Limits each tag of a Robot Framework suite to the tests that get it.
// @req SCS-RES-006
fn narrow_suite_tags(
    placed: &mut [PlacedMarker],
    listed: &ListedTests,
    text: &str,
    outline: &Outline,
) {
    let lines = Lines::new(text);
    for PlacedMarker { marker, item_offset } in placed {
        let item = item_offset.and_then(|at| outline.lineage(at).next());
        let is_of_suite = item.is_none_or(|(_, item)| item.kind() == Some(NameKind::Group));
        if marker.name == titles_and_tags::TAG
            && is_of_suite
            && let Some(line) = lines.range(marker.line)
            && let Some(tests) = robot::tests_with(&marker.reference.text, line.end, text, outline)
        {
            let nodes = tests.into_iter().filter_map(|item| listed.node_of(item));
            marker.scope = Some(TestScope::Siblings(nodes.collect()));
        }
    }
}
