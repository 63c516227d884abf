//! Fingerprints by the rules of version 1 of the lock file, so that such a lock keeps its meaning.
//!
//! Those rules had six grammars and believed them even where they failed. Every other language
//! went by paragraphs, and only a comment at the very top described the file.

use std::collections::HashMap;
use std::ops::Range;

use super::fingerprint::{Gaps, Rules, TrailingComma, fingerprint};
use super::lex::{Class, Lexed};
use super::outline::Outline;
use super::parsed_file::{Anchor, Gap, Source};
use super::subject::by_paragraph;
use crate::model::{Ecosystem, Fingerprint};

const PARSED: [Ecosystem; 5] =
    [Ecosystem::Rust, Ecosystem::JavaScript, Ecosystem::Python, Ecosystem::Go, Ecosystem::Dart];

/// The fingerprint of the item of the marker at each of `offsets`, or zero if version 1 saw no
/// comment there.
// @req SCS-DRIFT-003
pub fn fingerprints(
    source: Source,
    offsets: impl Iterator<Item = usize>,
) -> impl Iterator<Item = Fingerprint> {
    let Source { language, text, .. } = source;
    let old_lexed = language.lexer_v1.map(|lex| lex(text.as_bytes()));
    let lexed = old_lexed.as_ref().unwrap_or(source.lexed);
    let had_grammar = language.ecosystem.is_some_and(|ecosystem| PARSED.contains(&ecosystem));
    let old_outline = (!had_grammar).then(|| Outline::of_comments(lexed));
    let hashed = without_comments_after_colons(text, lexed);
    let rules = Rules { layout: language.layout, comma: TrailingComma::Ignored, gaps: Gaps::Words };
    let mut gap = Gap::default();
    let mut previous: Option<(Anchor, Fingerprint)> = None;
    let mut by_range = HashMap::new();
    offsets.map(move |offset| {
        let lexed = old_lexed.as_ref().unwrap_or(source.lexed);
        let source =
            Source { lexed, outline: old_outline.as_ref().unwrap_or(source.outline), ..source };
        let Some(comment) = source.outline.comment_at(offset) else {
            return Fingerprint::default();
        };
        let anchor = anchor(&source, comment, &mut gap);
        if let Some((_, print)) = previous.filter(|&(earlier, _)| earlier == anchor) {
            return print;
        }
        let range = item(&source, anchor, had_grammar).unwrap_or(0..text.len());
        let print = *by_range.entry(range).or_insert_with_key(|range| {
            fingerprint(text.as_bytes(), range.clone(), &hashed, rules)
        });
        previous = Some((anchor, print));
        print
    })
}

fn anchor(source: &Source, comment: usize, gap: &mut Gap) -> Anchor {
    let placement = source.place(comment, gap);
    let is_doc = source.text[source.outline.comments[comment].range.start..].starts_with("///");
    if placement.is_detached && placement.is_first && !is_doc {
        Anchor::File
    } else {
        placement.anchor
    }
}

fn item(source: &Source, anchor: Anchor, had_grammar: bool) -> Option<Range<usize>> {
    if had_grammar {
        source.outline.item_at(anchor.offset()?).map(|item| item.range.clone())
    } else {
        by_paragraph::around(source, anchor)
    }
}

/// These were hashed as code, in case they were the rest of an address in JSX text.
fn without_comments_after_colons(text: &str, lexed: &Lexed) -> Lexed {
    let mut spans = lexed.spans.clone();
    spans.retain(|span| {
        span.class != Class::Comment || !text.as_bytes()[..span.range.start].ends_with(b":")
    });
    Lexed { spans, ..Lexed::default() }
}
