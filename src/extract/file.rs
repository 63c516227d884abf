//! One file's way from text to markers.

use std::collections::HashMap;

use super::features::{self, Features};
use super::fingerprint::{Layout, fingerprint};
use super::grammar::{self, Trust};
use super::language::Language;
use super::lex::{Class, Lexed, Span};
use super::limits::{Deadline, OverLimit};
use super::listing::Listed;
use super::outline::Outline;
use super::source::Source;
use super::subject::Subjects;
use super::{lock_v1, marker, skim, snippet};
use crate::model::{AnnotationType, CodeFingerprint, Marker};
use crate::text::Lines;

pub struct File<'a> {
    language: &'a Language,
    /// What its path says of it.
    kind: AnnotationType,
    text: &'a str,
    lexed: Lexed,
    deadline: Deadline,
}

/// A marker, and a byte of its item. There is none if it describes the whole file.
pub type Placed = (Marker, Option<usize>);

impl<'a> File<'a> {
    pub fn new(
        language: &'a Language,
        kind: AnnotationType,
        text: &'a str,
        deadline: Deadline,
    ) -> Self {
        Self { language, kind, text, lexed: language.syntax.lex(text.as_bytes()), deadline }
    }

    /// The markers by way of the shortcut, or `None` if it cannot be taken.
    pub fn skimmed(&self) -> Result<Option<Vec<Placed>>, OverLimit> {
        let Self { language, text, ref lexed, deadline, .. } = *self;
        let Some(grammar) = language.grammar.filter(|grammar| grammar.trust == Trust::Skeleton)
        else {
            return Ok(None);
        };
        let named_features = features::candidates(text).into_iter().map(|(at, _)| at);
        let mut candidates: Vec<_> = marker::candidates(text).chain(named_features).collect();
        candidates.sort_unstable();
        let outline = skim::outline(grammar, language.layout, text, lexed, &candidates, deadline)?;
        outline.map(|outline| self.markers(&outline, lexed)).transpose()
    }

    /// The markers, given the outline of the whole file.
    pub fn whole(&self, outline: &Outline) -> Result<Vec<Placed>, OverLimit> {
        self.markers(outline, self.corrected_spans(outline).as_ref().unwrap_or(&self.lexed))
    }

    pub fn outline(&self) -> Result<Outline, OverLimit> {
        let Self { language, text, ref lexed, deadline, .. } = *self;
        let by_lexer = || Outline::of_comments(lexed);
        let mut outline = match language.grammar {
            None => by_lexer(),
            Some(grammar) if grammar.trust == Trust::Items => match grammar.parse(text, deadline) {
                Ok(outline) => Outline { comments: by_lexer().comments, ..outline },
                // With no items, every marker describes the whole file.
                Err(OverLimit::Steps) => by_lexer(),
                Err(limit) => return Err(limit),
            },
            Some(grammar) => {
                let mut outline = grammar.parse(text, deadline)?;
                grammar::repair(&mut outline, lexed, text, language.layout == Layout::Indented);
                outline
            }
        };
        if let Some(find) = language.blocks {
            outline.add_blocks(find(text, lexed));
        }
        Ok(outline)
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
        if grammar.trust == Trust::Items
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
        Some(Lexed { spans, doubtful: self.lexed.doubtful })
    }

    fn markers(&self, outline: &Outline, lexed: &Lexed) -> Result<Vec<Placed>, OverLimit> {
        let Self { language, text, .. } = *self;
        let source = Source { language, text, lines: &Lines::new(text), lexed, outline };
        let found = marker::find(text, &outline.comments);
        let old_source = Source { lexed: &self.lexed, ..source };
        let old_prints =
            lock_v1::fingerprints(old_source, found.iter().map(|marker| marker.offset));
        let mut subjects = Subjects::new(source);
        let features = Features::new(text, outline);
        let mut prints = HashMap::new();
        let mut markers = Vec::new();
        for (marker::FoundMarker { offset, reference, block }, v1) in found.iter().zip(old_prints) {
            self.deadline.check()?;
            let Some(comment) = outline.comment_at(*offset) else { continue };
            let subject = subjects.of(comment);
            let range = subject.range.clone().unwrap_or(0..text.len());
            let current = *prints.entry(range).or_insert_with_key(|range| {
                fingerprint(text.as_bytes(), range.clone(), lexed, language.fingerprint_rules())
            });
            let anchor = subject.anchor.offset().filter(|_| subject.range.is_some());
            let marker = Marker {
                line: source.lines.number(*offset),
                reference: reference.clone(),
                features: features.of(block),
                kind: if subject.test { AnnotationType::Test } else { self.kind },
                snippet: snippet::snippet(&source, *offset, &subject),
                symbol: subject.symbol,
                scope: None,
                fingerprint: CodeFingerprint { current, v1 },
            };
            markers.push((marker, anchor));
        }
        Ok(markers)
    }
}
