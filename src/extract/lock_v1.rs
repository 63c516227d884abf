//! Fingerprints by the rules of version 1 of the lock file, so that such a lock keeps its meaning.
//! This file is frozen: its results must never change.
//!
//! Version 1 had six grammars, and believed them even after a syntax error. In every other language
//! an item was a paragraph. Only a comment at the very top of a file described the whole file.

use std::collections::HashMap;
use std::ops::Range;

use super::fingerprint::{Gaps, Rules, TrailingComma, fingerprint};
use super::lex::{Class, Lexed};
use super::outline::Outline;
use super::parsed_file::ParsedFile;
use super::subject::{Anchor, Gap, by_paragraph};
use crate::model::{Ecosystem, Fingerprint};

const PARSED: [Ecosystem; 5] =
    [Ecosystem::Rust, Ecosystem::JavaScript, Ecosystem::Python, Ecosystem::Go, Ecosystem::Dart];

/// For the marker at each of `offsets`, the fingerprint of its item. The fingerprint is zero if
/// version 1 saw no comment at that offset.
// @req SCS-DRIFT-003
pub fn fingerprints(
    file: ParsedFile,
    offsets: impl Iterator<Item = usize>,
) -> impl Iterator<Item = Fingerprint> {
    let ParsedFile { language, text, .. } = file;
    let old_lexed = language.lexer_v1.map(|lex| lex(text.as_bytes()));
    let lexed = old_lexed.as_ref().unwrap_or(file.lexed);
    let had_grammar = language.ecosystem.is_some_and(|ecosystem| PARSED.contains(&ecosystem));
    let old_outline = (!had_grammar).then(|| Outline::of_comments(lexed));
    let hashed = without_comments_after_colons(text, lexed);
    let rules = Rules {
        whitespace: language.whitespace,
        comma: TrailingComma::Ignored,
        gaps: Gaps::BetweenWords,
    };
    let mut gap = Gap::default();
    let mut previous: Option<(Anchor, Fingerprint)> = None;
    let mut by_range = HashMap::new();
    offsets.map(move |offset| {
        let lexed = old_lexed.as_ref().unwrap_or(file.lexed);
        let file =
            ParsedFile { lexed, outline: old_outline.as_ref().unwrap_or(file.outline), ..file };
        let Some(comment) = file.outline.comment_at(offset) else {
            return Fingerprint::default();
        };
        let anchor = anchor(&file, comment, &mut gap);
        if let Some((_, print)) = previous.filter(|&(earlier, _)| earlier == anchor) {
            return print;
        }
        let range = item(&file, anchor, had_grammar).unwrap_or(0..text.len());
        let print = *by_range.entry(range).or_insert_with_key(|range| {
            fingerprint(text.as_bytes(), range.clone(), &hashed, rules)
        });
        previous = Some((anchor, print));
        print
    })
}

fn anchor(file: &ParsedFile, comment: usize, gap: &mut Gap) -> Anchor {
    let placement = file.place(comment, gap);
    let is_doc = file.text[file.outline.comments[comment].range.start..].starts_with("///");
    if placement.is_detached && placement.is_first && !is_doc {
        Anchor::File
    } else {
        placement.anchor
    }
}

fn item(file: &ParsedFile, anchor: Anchor, had_grammar: bool) -> Option<Range<usize>> {
    if had_grammar {
        file.outline.item_at(anchor.offset()?).map(|item| item.range.clone())
    } else {
        by_paragraph::around(file, anchor)
    }
}

/// Version 1 hashed a comment right after a colon as code, because in JSX text it can be the rest
/// of an address: `https://example.com`.
fn without_comments_after_colons(text: &str, lexed: &Lexed) -> Lexed {
    let mut spans = lexed.spans.clone();
    spans.retain(|span| {
        span.class != Class::Comment || !text.as_bytes()[..span.range.start].ends_with(b":")
    });
    Lexed { spans, ..Lexed::default() }
}
