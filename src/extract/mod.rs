//! A file's bytes to its markers.
//!
//! `lex` tells code from comments and literals. A `grammar`, where there is one, gives the file's
//! `outline`: its comments and its items. `marker` finds the markers in the comments, `subject`
//! the item that each describes, and `snippet` and `fingerprint` describe that item. This module
//! knows nothing of disks, SQL or which requirements exist.

mod fingerprint;
mod grammar;
mod language;
mod lex;
mod limits;
mod marker;
mod outline;
mod paragraph;
mod skim;
mod snippet;
mod source;
mod subject;
#[cfg(test)]
mod tests;

use std::cell::LazyCell;
use std::collections::HashMap;
use std::time::Instant;

pub use language::{LANGUAGES, Language};

use fingerprint::{Layout, fingerprint};
use lex::Lexed;
use limits::{Deadline, MAX_PARSE_TIME, OverLimit};
use outline::Outline;
use source::Source;
use subject::Recent;

use crate::model::{AnnotationType, Marker, Naming, Scope};
use crate::text::{Lines, decode, is_wide};

/// Every marker on a whole file lists the file's tests, which could otherwise be quadratic.
const MAX_LISTED_TESTS: usize = 100_000;

/// Whether `bytes` could hold a marker. A hundred times cheaper than finding out.
pub fn may_hold_markers(bytes: &[u8]) -> bool {
    is_wide(bytes) || marker::FINDER.find(bytes).is_some()
}

/// The markers of a file, in order. `kind` is what its path says of it.
pub fn extract(
    language: &Language,
    kind: AnnotationType,
    bytes: &[u8],
) -> Result<Vec<Marker>, OverLimit> {
    let text = decode(bytes).text;
    if marker::candidates(&text).next().is_none() {
        return Ok(Vec::new());
    }
    let file = File::new(language, kind, &text, Deadline(Instant::now() + MAX_PARSE_TIME));
    file.skimmed()?.map_or_else(|| file.whole(), Ok)
}

struct File<'a> {
    language: &'a Language,
    kind: AnnotationType,
    text: &'a str,
    lexed: Lexed,
    deadline: Deadline,
}

impl<'a> File<'a> {
    fn new(
        language: &'a Language,
        kind: AnnotationType,
        text: &'a str,
        deadline: Deadline,
    ) -> Self {
        Self { language, kind, text, lexed: language.syntax.lex(text.as_bytes()), deadline }
    }

    fn skimmed(&self) -> Result<Option<Vec<Marker>>, OverLimit> {
        let Some(grammar) = self.language.grammar else { return Ok(None) };
        let candidates: Vec<_> = marker::candidates(self.text).collect();
        let outline = skim::outline(
            grammar,
            self.language.layout,
            self.text,
            &self.lexed,
            &candidates,
            self.deadline,
        )?;
        let markers = outline.map(|outline| self.markers(&outline)).transpose()?;
        // A skeleton lacks the tests that such a marker has to list.
        Ok(markers.filter(|markers| !markers.iter().any(|marker| lists_tests(&marker.scopes))))
    }

    fn whole(&self) -> Result<Vec<Marker>, OverLimit> {
        let Some(grammar) = self.language.grammar else {
            return self.markers(&Outline::of_comments(&self.lexed));
        };
        let mut parsed = grammar.parse(self.text, self.deadline)?;
        if let Some(errors) = &parsed.errors {
            let docstrings = self.language.layout == Layout::Indented;
            grammar::repair(&mut parsed.outline, errors, &self.lexed, self.text, docstrings);
        }
        self.markers(&parsed.outline)
    }

    fn markers(&self, outline: &Outline) -> Result<Vec<Marker>, OverLimit> {
        let Self { language, text, ref lexed, .. } = *self;
        let source = Source { language, text, lines: Lines::new(text), lexed, outline };
        let (mut markers, mut recent, mut fingerprints) =
            (Vec::new(), Recent::default(), HashMap::new());
        let (tests, mut listed) = (LazyCell::new(|| source.top_level_scopes(language.naming())), 0);
        for marker::FoundMarker { offset, words } in marker::find(text, &outline.comments) {
            self.deadline.check()?;
            let Some(comment) = outline.comment_at(offset) else { continue };
            let subject = source.subject(comment, &mut recent);
            let snippet = snippet::snippet(&source, offset, &subject);
            let kind = if subject.test { AnnotationType::Test } else { self.kind };
            let mut scopes = Vec::from_iter(subject.scope.filter(|_| kind == AnnotationType::Test));
            if lists_tests(&scopes) && listed < MAX_LISTED_TESTS {
                scopes.extend_from_slice(&tests);
                listed += tests.len();
            }
            let fingerprint =
                *fingerprints.entry(subject.range.unwrap_or(0..text.len())).or_insert_with_key(
                    |range| fingerprint(text.as_bytes(), range.clone(), lexed, language.layout),
                );
            let line = source.lines.number(offset);
            markers.push(Marker {
                line,
                words,
                kind,
                snippet,
                symbol: subject.symbol,
                scopes,
                fingerprint,
            });
        }
        Ok(markers)
    }
}

/// Where results may name no file, a marker on the whole file must name the file's tests.
fn lists_tests(scopes: &[Scope]) -> bool {
    matches!(scopes.first(), Some(Scope { naming: Naming::Package | Naming::TestTitle, names }) if names.is_empty())
}
