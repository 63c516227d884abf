//! Runs the stages of extraction on one file: lex, parse, find the markers, describe their code.

use std::cell::Cell;
use std::collections::HashMap;

use super::bodies::Bodies;
use super::fingerprint::Whitespace;
use super::grammar::{self, Grammar};
use super::language::Language;
use super::lex::{Class, Lexed, Span};
use super::limits::{Deadlines, MAX_MARKERS, TooSlow};
use super::marker::attachments::{Attached, Extent, Spot};
use super::marker::features::{self, Features};
use super::marker::repeats::Repeats;
use super::marker::{self, FoundMarker, Hit, MarkerSearch, titles_and_tags};
use super::outline::{Item, Outline};
use super::parsed_file::ParsedFile;
use super::subject::{Anchor, Subjects, snippet};
use super::test_code::{ListedTests, attributes, robot};
use super::{lock_v1, no_test, skim};
use crate::model::{AnnotationType, CodeFingerprint, Marker, NamedItem, id};
use crate::text::Lines;

/// The extraction of one file. `new` lexes the text. The text is parsed only when that is needed.
pub struct Extraction<'a> {
    language: &'a Language,
    /// `Test` if the file's path says that it is test code.
    kind: AnnotationType,
    text: &'a str,
    lexed: Lexed,
    is_too_dense: bool,
    hits: Vec<Hit<'a>>,
    /// The file has more than `MAX_MARKERS` markers, so some were left out.
    pub overflows: Cell<bool>,
    /// The file may have tests, so titles and attributes can be markers too.
    may_hold_tests: bool,
    reads_tags: bool,
    takes_v1_prints: bool,
    deadlines: Deadlines,
}

/// A marker, and where its item is.
#[derive(Debug, PartialEq)]
pub struct PlacedMarker {
    pub marker: Marker,
    /// The offset of a byte in the marker's item. `None` if the marker describes the whole file.
    pub item_offset: Option<usize>,
}

impl<'a> Extraction<'a> {
    pub fn new(
        language: &'a Language,
        kind: AnnotationType,
        markers: &'a MarkerSearch,
        text: &'a str,
        takes_v1_prints: bool,
        deadlines: Deadlines,
    ) -> Self {
        let lexed = language.syntax.lex(text.as_bytes());
        let may_hold_tests = language.may_hold_tests(kind, text.as_bytes());
        let mut hits = markers.all_hits(text);
        let has_too_many_arguments = || {
            marker::attributes::arguments(text.as_bytes(), language.ecosystem, may_hold_tests).len()
                >= MAX_MARKERS
        };
        let overflows = Cell::new(
            hits.len() >= MAX_MARKERS || (text.len() > MAX_MARKERS && has_too_many_arguments()),
        );
        // Words such as `implements:` and `requirements:` are common in code. Drop those hits, so
        // that they do not cause a parse.
        hits.retain(|hit| match lexed.class_at(hit.at) {
            _ if hit.is_sure() || lexed.is_ambiguous => true,
            Some(Class::Comment) => true,
            // In a literal, a hit may still be in a docstring, in a test's title, or in a comment
            // inside the `${…}` of a template.
            Some(Class::Literal) => {
                may_hold_tests
                    || language.whitespace == Whitespace::Indented
                    || text[..hit.at].trim_end().ends_with(['*', '/'])
            }
            None => false,
        });
        Self {
            language,
            kind,
            text,
            is_too_dense: lexed.is_too_dense(text.as_bytes()),
            lexed,
            hits,
            overflows,
            may_hold_tests,
            reads_tags: markers.reads_tags,
            takes_v1_prints,
            deadlines,
        }
    }

    /// The offsets at which there may be markers, in order.
    pub fn candidates(&self) -> Vec<usize> {
        self.candidates_by(&self.lexed)
    }

    fn candidates_by(&self, lexed: &Lexed) -> Vec<usize> {
        let mut candidates: Vec<_> = self.hits.iter().map(|hit| hit.at).collect();
        let starts =
            titles_and_tags::candidates(self.text.as_bytes(), self.language, self.may_hold_tests);
        let in_literals = starts.filter(|&at| lexed.class_at(at) == Some(Class::Literal));
        candidates.extend(in_literals.take(MAX_MARKERS));
        candidates.sort_unstable();
        candidates
    }

    /// Whether the lexer alone could miss a marker, or take a test for ordinary code.
    pub fn needs_parse(&self) -> bool {
        let is_in_comment = |&at: &usize| self.lexed.class_at(at) == Some(Class::Comment);
        let is_attribute = |line: &&str| line.starts_with(['@', '[']) || line.starts_with("#[");
        let mut attributes = self.text.lines().map(str::trim_start).filter(is_attribute);
        self.lexed.is_ambiguous
            || self.may_hold_tests
            || !self.candidates().iter().all(is_in_comment)
            || (self.language.has_grammar() && attributes.any(attributes::mark_test))
    }

    /// The markers, found by parsing only a skeleton of the file. `None` if the file cannot be
    /// skimmed.
    pub fn skimmed(&self) -> Result<Option<Vec<PlacedMarker>>, TooSlow> {
        let Self { language, text, deadlines, .. } = *self;
        let Some(grammar) = language.grammar else { return Ok(None) };
        if self.is_too_dense {
            return Ok(None);
        }
        let resolved = self.resolved_spans();
        let lexed = resolved.as_ref().unwrap_or(&self.lexed);
        let mut wanted = self.candidates_by(lexed);
        let features = features::candidates(text).into_iter().map(|(at, _)| at);
        wanted.extend(features.filter(|&at| lexed.class_at(at).is_some()));
        wanted.sort_unstable();
        let outline = skim::outline(grammar, text, lexed, &wanted, deadlines);
        outline.map(|outline| self.markers(&self.completed(outline), lexed)).transpose()
    }

    /// The spans of a slower lexer, if the usual one was in doubt and the language has another.
    fn resolved_spans(&self) -> Option<Lexed> {
        let lex = self.language.resolving_lexer.filter(|_| self.lexed.is_ambiguous)?;
        Some(lex(self.text.as_bytes()))
    }

    /// The markers, given the outline of the whole file.
    pub fn whole(&self, outline: &Outline) -> Result<Vec<PlacedMarker>, TooSlow> {
        self.markers(outline, self.corrected_spans(outline).as_ref().unwrap_or(&self.lexed))
    }

    /// A marker for each place in this file that a document points to.
    // @req SCS-SPEC-014
    pub fn attached(&self, outline: &Outline, attached: Attached) -> Vec<PlacedMarker> {
        let Self { language, text, .. } = *self;
        let corrected = self.corrected_spans(outline);
        let lexed = corrected.as_ref().unwrap_or(&self.lexed);
        let lines = &Lines::new(text);
        let file = ParsedFile { language, text, lines, lexed, outline };
        let mut subjects = Subjects::new(file);
        let spots = attached.spots(text, lines, outline);
        spots.iter().map(|spot| self.attached_marker(&file, &mut subjects, spot)).collect()
    }

    // @req SCS-SPEC-014
    fn attached_marker(
        &self,
        file: &ParsedFile,
        subjects: &mut Subjects,
        spot: &Spot,
    ) -> PlacedMarker {
        let mut subject = match (&spot.extent, file.outline.comment_at(spot.offset)) {
            (Extent::File, _) => subjects.at(Anchor::File),
            (Extent::Item, Some(comment)) => subjects.of(comment),
            _ => subjects.at(Anchor::Previous(spot.offset)),
        };
        if let Extent::Range(range) = &spot.extent {
            // A range of lines may span several tests. It must not get the result of the first test
            // alone, so it takes the results of the whole file.
            let last_code = range.start + file.text[range.clone()].trim_end().len();
            if subject.range.as_ref().is_none_or(|item| item.end < last_code) {
                subject.anchor = Anchor::File;
            }
            subject.range = Some(range.clone());
        }
        let item_offset = subject.item_offset();
        let lines = subject.range.as_ref().map(|range| file.line_range(range));
        let print = file.fingerprint(subject.range.unwrap_or(0..file.text.len()));
        let kind = if subject.test { AnnotationType::Test } else { self.kind };
        let marker =
            Marker { symbol: subject.symbol, lines, ..spot.marker(file.lines, kind, print) };
        PlacedMarker { marker, item_offset }
    }

    pub fn outline(&self) -> Outline {
        let Self { language, text, ref lexed, deadlines, .. } = *self;
        // An outline without items, in which every marker describes the whole file.
        // @req SCS-EXT-012
        let unparsed = || Outline {
            is_unparsed: true,
            errors: Some(Vec::new()),
            ..Outline::of_comments(lexed)
        };
        if self.is_too_dense {
            return unparsed();
        }
        let Some(grammar) = language.grammar else { return self.completed(Outline::default()) };
        let Some(mut outline) = grammar.parse(text, deadlines) else {
            return self.completed(unparsed());
        };
        if !grammar.lexer_finds_comments() {
            grammar::repair(&mut outline, lexed, text, language.whitespace == Whitespace::Indented);
        }
        self.completed(outline)
    }

    /// Adds the comments and items that the lexer finds, where the grammar does not.
    fn completed(&self, mut outline: Outline) -> Outline {
        let Self { language, text, ref lexed, .. } = *self;
        if language.grammar.is_none_or(Grammar::lexer_finds_comments) {
            outline.comments = Outline::of_comments(lexed).comments;
        }
        if let Some(find) = language.find_items {
            outline.add_items(find(text, lexed));
        }
        outline
    }

    /// The file's functions and tests, and the classes that have neither. A local function counts
    /// as part of the function around it.
    // @req SCS-API-009
    pub fn named_items(&self, outline: &Outline) -> Vec<NamedItem> {
        let Self { language, text, ref lexed, .. } = *self;
        let file = ParsedFile { language, text, lines: &Lines::new(text), lexed, outline };
        let subjects = Subjects::new(file);
        let describe = |item: &Item| {
            let symbol = subjects.at(Anchor::Around(item.name.as_ref()?.at)).symbol?;
            Some(NamedItem { symbol, lines: file.line_range(&item.range) })
        };
        outline.units().filter_map(describe).collect()
    }

    /// Parses the whole file, and gives it to `look`.
    pub fn with_whole_parse<T>(&self, look: impl FnOnce(ParsedFile) -> T) -> T {
        let Self { language, text, .. } = *self;
        let outline = &self.outline();
        let corrected = self.corrected_spans(outline);
        let lexed = corrected.as_ref().unwrap_or(&self.lexed);
        look(ParsedFile { language, text, lines: &Lines::new(text), lexed, outline })
    }

    /// As `with_whole_parse`, but several times faster, because `look` may miss a few small items.
    pub fn with_definitions<T>(&self, look: impl FnOnce(ParsedFile) -> T) -> T {
        let Self { language, text, deadlines, .. } = *self;
        let resolved = self.resolved_spans();
        let lexed = resolved.as_ref().unwrap_or(&self.lexed);
        let grammar = language.grammar.filter(|_| !self.is_too_dense);
        match grammar
            .and_then(|grammar| skim::outline_of_definitions(grammar, text, lexed, deadlines))
        {
            Some(ref outline) => {
                look(ParsedFile { language, text, lines: &Lines::new(text), lexed, outline })
            }
            None => self.with_whole_parse(look),
        }
    }

    pub fn list_tests(&self, outline: &Outline) -> Option<ListedTests> {
        let functions_are_tests =
            self.language.grammar.is_some_and(|grammar| grammar.functions_are_tests);
        Some(ListedTests::new(self.text, outline, self.language.ecosystem?, functions_are_tests))
    }

    /// The outline of a Gherkin or Robot Framework file's tests. `None` in any other language.
    pub fn scenarios(&self) -> Option<Outline> {
        Some(self.language.find_scenarios?(self.text, &self.lexed))
    }

    /// Gives each marker outside test code the lines that count for line coverage.
    pub fn set_bodies(&self, markers: &mut [Marker], outline: &Outline) {
        let Self { language, text, ref lexed, deadlines, .. } = *self;
        let grammar = language.grammar.filter(|_| !self.is_too_dense);
        let functions = grammar.map(|grammar| grammar.functions(text, deadlines));
        let file = ParsedFile { language, text, lines: &Lines::new(text), lexed, outline };
        let bodies = Bodies::new(file, functions.unwrap_or_default());
        for marker in markers.iter_mut().filter(|marker| marker.kind == AnnotationType::Impl) {
            marker.body = bodies.of(marker);
        }
    }

    /// The lexer's spans, corrected by what the parser found. `None` if they need no correction.
    ///
    /// A fingerprint leaves out comments, so code that is taken for a comment could change
    /// unnoticed. In JSX, the lexer takes the end of `<a>https://example.com</a>` for a comment.
    // @req SCS-DRIFT-002
    fn corrected_spans(&self, outline: &Outline) -> Option<Lexed> {
        let grammar = self.language.grammar?;
        if outline.is_unparsed
            || grammar.lexer_finds_comments()
            || (grammar.is_reliable_on_skeleton() && !self.lexed.is_ambiguous)
        {
            return None;
        }
        let mut spans = Vec::new();
        if outline.errors.is_none() && !grammar.literals.is_empty() {
            spans.extend(
                outline
                    .literals
                    .iter()
                    .map(|range| Span { range: range.clone(), class: Class::Literal }),
            );
            spans.extend(
                outline
                    .comments
                    .iter()
                    .map(|comment| Span { range: comment.range.clone(), class: Class::Comment }),
            );
            spans.sort_by_key(|span| span.range.start);
            spans.dedup_by(|later, earlier| later.range.start < earlier.range.end);
        } else {
            let is_confirmed = |span: &&Span| {
                span.class == Class::Literal || outline.comment_at(span.range.start).is_some()
            };
            spans.extend(self.lexed.spans.iter().filter(is_confirmed).cloned());
        }
        Some(Lexed { spans, ..Lexed::default() })
    }

    /// The markers in comments, titles and tags, in source order.
    fn find_markers(&self, file: &ParsedFile) -> Vec<FoundMarker> {
        let ParsedFile { language, text, outline, .. } = *file;
        let mut found = marker::comments::find(text, &outline.comments, &self.hits);
        if language.has_tag_lines {
            found.extend(titles_and_tags::in_tag_lines(file));
        } else {
            found.extend(titles_and_tags::find(file, &self.hits, self.may_hold_tests));
        }
        if let Some(first_left_out) = first_past_limit(&found) {
            self.overflows.set(true);
            found.truncate(first_left_out);
        }
        found.retain(|marker| {
            self.reads_tags
                || ![titles_and_tags::ATTRIBUTE, titles_and_tags::TAG, titles_and_tags::TITLE]
                    .contains(&marker.name.as_str())
        });
        found.sort_by_key(|marker| marker.offset);
        found
    }

    /// Finds the markers, and describes the code of each.
    fn markers(&self, outline: &Outline, lexed: &Lexed) -> Result<Vec<PlacedMarker>, TooSlow> {
        let Self { language, text, .. } = *self;
        let file = ParsedFile { language, text, lines: &Lines::new(text), lexed, outline };
        let found = self.find_markers(&file);
        let v1_source = ParsedFile { lexed: &self.lexed, ..file };
        let offsets = found.iter().map(|marker| marker.offset);
        let mut v1_prints = self.takes_v1_prints.then(|| lock_v1::fingerprints(v1_source, offsets));
        let mut subjects = Subjects::new(file);
        let features = Features::new(text, outline);
        let sections = robot::RobotSections::new(&file);
        let mut prints = HashMap::new();
        let mut markers = Vec::new();
        let mut repeats = Repeats::default();
        for own @ FoundMarker { offset, name, reference, kind, block, needs_test, .. } in &found {
            self.deadlines.check()?;
            let v1 = v1_prints.as_mut().and_then(Iterator::next).unwrap_or_default();
            let mut comment = outline.comment_at(*offset);
            if language.has_tag_lines && name == titles_and_tags::TAG {
                // A tag on a `...` line belongs to the setting above it.
                comment = outline.comment_at(block.start);
            }
            let mut subject = match comment {
                Some(comment) => subjects.of(comment),
                None => subjects.around(*offset),
            };
            let by_place = if subject.test { AnnotationType::Test } else { self.kind };
            if *needs_test && by_place != AnnotationType::Test {
                continue;
            }
            subject.stretch(text, *offset, &reference.text);
            let range = subject.range.clone().unwrap_or(0..text.len());
            let kind = kind.unwrap_or(by_place);
            if kind == AnnotationType::Test && repeats.is_repeat(own, range.end) {
                continue;
            }
            let current =
                *prints.entry(range).or_insert_with_key(|range| file.fingerprint(range.clone()));
            // A StrictDoc marker that states its scope may stand anywhere.
            let in_test_comment = comment
                .filter(|_| kind == AnnotationType::Test && !reference.text.contains("scope="));
            let no_test = in_test_comment.and_then(|index| {
                no_test::reason(&file, &outline.comments[index], *offset, subject.anchor)
                    .or_else(|| sections.no_test_reason(&file, *offset))
            });
            let item_offset = subject.item_offset();
            let marker = Marker {
                column: (offset - file.lines.around(*offset).start) as u32,
                features: features.of(block),
                stated_kind: own.stated_kind.clone(),
                defines: own.defines.clone(),
                snippet: snippet::snippet(&file, *offset, &subject),
                lines: subject.range.map(|range| file.line_range(&range)),
                symbol: subject.symbol,
                no_test,
                fingerprint: CodeFingerprint { current, v1 },
                ..Marker::new(file.lines.number(*offset), name, reference.clone(), kind)
            };
            markers.push(PlacedMarker { marker, item_offset });
        }
        Ok(markers)
    }
}

/// The index of the marker that reaches `MAX_MARKERS`. A marker counts once for each of its ids.
fn first_past_limit(found: &[FoundMarker]) -> Option<usize> {
    let mut count = 0;
    found.iter().position(|marker| {
        let words = marker.reference.text.split([',', ' ']);
        count += words.filter(|word| id::looks_like_id(word)).count().max(1);
        count >= MAX_MARKERS
    })
}
