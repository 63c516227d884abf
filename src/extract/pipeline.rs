//! One file's way from text to markers.

use std::cell::Cell;
use std::collections::HashMap;

use super::fingerprint::{Layout, fingerprint};
use super::grammar::{self, Trust};
use super::language::Language;
use super::lex::{Class, Lexed, Span};
use super::limits::{Deadlines, MAX_MARKERS, TooSlow};
use super::marker::attachments::{Attached, Extent, Spot};
use super::marker::features::{self, Features};
use super::marker::{self, FoundMarker, Hit, Markers, titles_and_tags};
use super::outline::{Item, Outline};
use super::parsed_file::{Anchor, Source};
use super::subject::{Subjects, snippet};
use super::test_code::{Listed, attributes};
use super::{lock_v1, skim};
use crate::model::{AnnotationType, CodeFingerprint, Marker, NamedItem, id};
use crate::text::Lines;

pub struct File<'a> {
    language: &'a Language,
    /// What its path says of it.
    kind: AnnotationType,
    text: &'a str,
    lexed: Lexed,
    is_too_dense: bool,
    hits: Vec<Hit<'a>>,
    /// Some markers were left out, since it has more than the limit.
    pub overflows: Cell<bool>,
    /// Whether there may be tests, whose titles and attributes count.
    may_hold_tests: bool,
    reads_tags: bool,
    pub takes_v1_prints: bool,
    deadlines: Deadlines,
}

/// A marker, and a byte of its item. There is none if it describes the whole file.
pub type Placed = (Marker, Option<usize>);

impl<'a> File<'a> {
    pub fn new(
        language: &'a Language,
        kind: AnnotationType,
        markers: &'a Markers,
        text: &'a str,
        deadlines: Deadlines,
    ) -> Self {
        let lexed = language.syntax.lex(text.as_bytes());
        let may_hold_tests = language.may_hold_tests(kind, text.as_bytes());
        let mut hits = markers.all_hits(text);
        let has_too_many_arguments =
            || titles_and_tags::arguments(text.as_bytes(), language.ecosystem).len() >= MAX_MARKERS;
        let overflows = Cell::new(
            hits.len() >= MAX_MARKERS
                || (may_hold_tests && text.len() > MAX_MARKERS && has_too_many_arguments()),
        );
        // Code is full of `implements:` and `requirements:`, and none is worth a parse.
        hits.retain(|hit| match lexed.class_at(hit.at) {
            _ if hit.is_sure() || lexed.doubtful => true,
            Some(Class::Comment) => true,
            // A docstring, a title, or a comment in the hole of a template.
            Some(Class::Literal) => {
                may_hold_tests
                    || language.layout == Layout::Indented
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
            takes_v1_prints: true,
            deadlines,
        }
    }

    /// Where the markers may be, in order.
    pub fn candidates(&self) -> Vec<usize> {
        self.candidates_by(&self.lexed)
    }

    fn candidates_by(&self, lexed: &Lexed) -> Vec<usize> {
        let mut candidates: Vec<_> = self.hits.iter().map(|hit| hit.at).collect();
        if self.may_hold_tests {
            let bytes = self.text.as_bytes();
            let arguments = titles_and_tags::arguments(bytes, self.language.ecosystem)
                .into_iter()
                .map(|argument| argument.content);
            let starts = arguments.chain(titles_and_tags::tags(bytes)).map(|range| range.start);
            let in_literals = starts.filter(|&at| lexed.class_at(at) == Some(Class::Literal));
            candidates.extend(in_literals.take(MAX_MARKERS));
            candidates.sort_unstable();
        }
        candidates
    }

    /// Whether only a parse could find all its markers, and tell its tests from its other code.
    pub fn needs_parse(&self) -> bool {
        let is_in_comment = |&at: &usize| self.lexed.class_at(at) == Some(Class::Comment);
        let is_attribute = |line: &&str| line.starts_with(['@', '[']) || line.starts_with("#[");
        let mut attributes = self.text.lines().map(str::trim_start).filter(is_attribute);
        self.lexed.doubtful
            || self.may_hold_tests
            || !self.candidates().iter().all(is_in_comment)
            || (self.language.has_grammar() && attributes.any(attributes::mark_test))
    }

    /// The markers by way of the shortcut, or `None` if it cannot be taken.
    pub fn skimmed(&self) -> Result<Option<Vec<Placed>>, TooSlow> {
        let Self { language, text, deadlines, .. } = *self;
        let Some(grammar) = language.grammar.filter(|_| !self.is_too_dense) else {
            return Ok(None);
        };
        let settled =
            language.settling_lexer.filter(|_| self.lexed.doubtful).map(|lex| lex(text.as_bytes()));
        let lexed = settled.as_ref().unwrap_or(&self.lexed);
        let mut wanted = self.candidates_by(lexed);
        let features = features::candidates(text).into_iter().map(|(at, _)| at);
        wanted.extend(features.filter(|&at| lexed.class_at(at).is_some()));
        wanted.sort_unstable();
        let outline = skim::outline(grammar, text, lexed, &wanted, deadlines);
        outline.map(|outline| self.markers(&self.completed(outline), lexed)).transpose()
    }

    /// The markers, given the outline of the whole file.
    pub fn whole(&self, outline: &Outline) -> Result<Vec<Placed>, TooSlow> {
        self.markers(outline, self.corrected_spans(outline).as_ref().unwrap_or(&self.lexed))
    }

    /// The markers that stand for what documents say of this file.
    // @req SCS-SPEC-014
    pub fn attached(&self, outline: &Outline, attached: Attached) -> Vec<Placed> {
        let Self { language, text, .. } = *self;
        let corrected = self.corrected_spans(outline);
        let lexed = corrected.as_ref().unwrap_or(&self.lexed);
        let lines = &Lines::new(text);
        let source = Source { language, text, lines, lexed, outline };
        let mut subjects = Subjects::new(source);
        let place = |spot: Spot| {
            let mut subject = match (&spot.extent, outline.comment_at(spot.offset)) {
                (Extent::File, _) => subjects.at(Anchor::File),
                (Extent::Item, Some(comment)) => subjects.of(comment),
                _ => subjects.at(Anchor::Previous(spot.offset)),
            };
            if let Extent::Range(range) = &spot.extent {
                // It may span several tests, and must not have the result of the first alone.
                let last_code = range.start + text[range.clone()].trim_end().len();
                if subject.range.as_ref().is_none_or(|item| item.end < last_code) {
                    subject.anchor = Anchor::File;
                }
                subject.range = Some(range.clone());
            }
            let anchor = subject.anchor.offset().filter(|_| subject.range.is_some());
            let extent = subject.range.as_ref().map(|range| source.line_range(range));
            let print = fingerprint(
                text.as_bytes(),
                subject.range.unwrap_or(0..text.len()),
                lexed,
                language.fingerprint_rules(),
            );
            let kind = if subject.test { AnnotationType::Test } else { self.kind };
            let marker = spot.marker(lines, kind, print);
            (Marker { symbol: subject.symbol, lines: extent, ..marker }, anchor)
        };
        attached.spots(text, lines, outline).into_iter().map(place).collect()
    }

    pub fn outline(&self) -> Outline {
        let Self { language, text, ref lexed, deadlines, .. } = *self;
        // With no items, every marker describes the whole file.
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
        if grammar.trust != Trust::Items {
            grammar::repair(&mut outline, lexed, text, language.layout == Layout::Indented);
        }
        self.completed(outline)
    }

    /// Adds what the lexer knows better than the grammar, or knows alone.
    fn completed(&self, mut outline: Outline) -> Outline {
        let Self { language, text, ref lexed, .. } = *self;
        if language.grammar.is_none_or(|grammar| grammar.trust == Trust::Items) {
            outline.comments = Outline::of_comments(lexed).comments;
        }
        if let Some(find) = language.blocks {
            outline.add_blocks(find(text, lexed));
        }
        outline
    }

    /// Its functions and tests, and the classes that have none. Local ones are part of their function.
    // @req SCS-API-009
    pub fn named_items(&self, outline: &Outline) -> Vec<NamedItem> {
        let Self { language, text, ref lexed, .. } = *self;
        let source = Source { language, text, lines: &Lines::new(text), lexed, outline };
        let subjects = Subjects::new(source);
        let describe = |item: &Item| {
            let symbol = subjects.at(Anchor::Around(item.name.as_ref()?.at)).symbol?;
            Some(NamedItem { symbol, lines: source.line_range(&item.range) })
        };
        outline.units().filter_map(describe).collect()
    }

    pub fn list_tests(&self, outline: &Outline) -> Option<Listed> {
        let functions_are_tests =
            self.language.grammar.is_some_and(|grammar| grammar.functions_are_tests);
        Some(Listed::new(self.text, outline, self.language.ecosystem?, functions_are_tests))
    }

    /// A fingerprint leaves comments out, so the lexer must not take code for one, as it would the
    /// rest of `<a>https://example.com</a>`. `None` where the lexer can be relied on.
    // @req SCS-DRIFT-002
    fn corrected_spans(&self, outline: &Outline) -> Option<Lexed> {
        let grammar = self.language.grammar?;
        if outline.is_unparsed
            || grammar.trust == Trust::Items
            || (grammar.trust == Trust::Skeleton && !self.lexed.doubtful)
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

    fn markers(&self, outline: &Outline, lexed: &Lexed) -> Result<Vec<Placed>, TooSlow> {
        let Self { language, text, .. } = *self;
        let source = Source { language, text, lines: &Lines::new(text), lexed, outline };
        let mut found = marker::comments::find(text, &outline.comments, &self.hits);
        if language.has_tag_lines {
            found.extend(titles_and_tags::in_tag_lines(&source));
        } else if self.may_hold_tests {
            found.extend(titles_and_tags::find(&source, &self.hits));
        }
        if let Some(first_left_out) = first_past_limit(&found) {
            self.overflows.set(true);
            found.truncate(first_left_out);
        }
        found.retain(|marker| {
            self.reads_tags
                || ![titles_and_tags::ATTRIBUTE, titles_and_tags::TAG]
                    .contains(&marker.name.as_str())
        });
        found.sort_by_key(|marker| marker.offset);
        let old_source = Source { lexed: &self.lexed, ..source };
        let offsets = found.iter().map(|marker| marker.offset);
        let mut old_prints =
            self.takes_v1_prints.then(|| lock_v1::fingerprints(old_source, offsets));
        let mut subjects = Subjects::new(source);
        let features = Features::new(text, outline);
        let mut prints = HashMap::new();
        let mut markers = Vec::new();
        for FoundMarker { offset, name, reference, kind, block } in &found {
            self.deadlines.check()?;
            let v1 = old_prints.as_mut().and_then(Iterator::next).unwrap_or_default();
            let comment = outline.comment_at(*offset);
            let mut subject = match comment {
                Some(comment) => subjects.of(comment),
                None => subjects.around(*offset),
            };
            let by_place = if subject.test { AnnotationType::Test } else { self.kind };
            if comment.is_none() && by_place != AnnotationType::Test {
                continue;
            }
            subject.stretch(text, *offset, &reference.text);
            let range = subject.range.clone().unwrap_or(0..text.len());
            let current = *prints.entry(range).or_insert_with_key(|range| {
                fingerprint(text.as_bytes(), range.clone(), lexed, language.fingerprint_rules())
            });
            let anchor = subject.anchor.offset().filter(|_| subject.range.is_some());
            let marker = Marker {
                line: source.lines.number(*offset),
                column: (offset - source.lines.around(*offset).start) as u32,
                reference: reference.clone(),
                features: features.of(block),
                name: name.clone(),
                kind: kind.unwrap_or(by_place),
                snippet: snippet::snippet(&source, *offset, &subject),
                lines: subject.range.map(|range| source.line_range(&range)),
                symbol: subject.symbol,
                scope: None,
                fingerprint: CodeFingerprint { current, v1 },
                attachment: None,
            };
            markers.push((marker, anchor));
        }
        Ok(markers)
    }
}

/// A marker counts once for each of its ids.
fn first_past_limit(found: &[FoundMarker]) -> Option<usize> {
    let mut count = 0;
    found.iter().position(|marker| {
        let words = marker.reference.text.split([',', ' ']);
        count += words.filter(|word| id::looks_like_id(word)).count().max(1);
        count >= MAX_MARKERS
    })
}
