//! Has the reader try again where the meaning of a line is plain.
//!
//! `###Requirement: Pay` lacks a space, and `- [✓] T001` has an odd box. We mend such a line in a
//! copy of the text. For `USB-001: It MUST…`, which the reader took for the name of a standard, we
//! vouch for the id.

use std::collections::{HashMap, HashSet};

use super::lines::{Place, TextLine};
use super::sentence::line_has_modal;
use super::written_id::{OwnIds, WrittenId, family, lead};
use super::{Conventions, Notation};
use crate::model::EntryKind;
use crate::spec::entry::{Body, Document, Entry};
use crate::spec::parsed::Parsed;

/// Dropping one mend can make another useless, so a second try may not be the last.
const MAX_TRIES: usize = 4;

enum Mend {
    Rewrite(String),
    Vouch,
}

/// The mended text and what it gives, if that is more than `first`.
// @req SCS-SPEC-024
pub fn read_again(
    document: &Document,
    conventions: Conventions,
    lines: &[TextLine],
    first: &Parsed,
    read: impl Fn(&Document) -> Parsed,
) -> Option<(String, Parsed)> {
    if conventions.notation != Notation::Markdown {
        return None;
    }
    let mut mends = mends(document.kind, lines, &first.entries);
    for _ in 0..MAX_TRIES {
        if mends.is_empty() {
            break;
        }
        let rewritten = |line: &TextLine| match mends.get(&line.number) {
            Some(Mend::Rewrite(text)) => format!("{text}\n"),
            _ => format!("{}\n", line.text),
        };
        let text: String = lines.iter().map(rewritten).collect();
        let vouched = mends.iter().filter(|(_, mend)| matches!(mend, Mend::Vouch));
        let vouched: HashSet<_> = vouched.map(|(&number, _)| number).collect();
        let mut second = read(&Document { text: &text, vouched: Some(&vouched), ..*document });
        // A mend that starts no entry may do harm: `#hashtag` as a heading would end a section.
        let starts: HashSet<_> = second.entries.iter().map(Entry::line).collect();
        let tried = mends.len();
        mends.retain(|number, _| starts.contains(number));
        if mends.len() == tried {
            keep_released_fingerprints(&first.entries, &mut second.entries);
            return (second.entries.len() > first.entries.len()).then_some((text, second));
        }
    }
    None
}

fn mends(kind: EntryKind, lines: &[TextLine], entries: &[Entry]) -> HashMap<u32, Mend> {
    let open = || lines.iter().filter(|line| line.place != Place::Defining && !line.is_set_aside());
    let rewrites =
        open().filter_map(|line| Some((line.number, Mend::Rewrite(rewritten(kind, line)?))));
    let mut mends = HashMap::new();
    if kind == EntryKind::Requirement {
        let own = OwnIds::new(entries);
        let ids: Vec<_> = open()
            .filter_map(|line| Some((line, WrittenId::at_start(lead(line.rest))?)))
            .filter(|(_, id)| id.is_label() && !id.is_spaced() && !own.has(id.text))
            .collect();
        let padded_families: HashSet<_> = ids
            .iter()
            .filter(|(line, id)| {
                id.is_padded() && line_has_modal(line, &lines[line.number as usize..])
            })
            .map(|(_, id)| family(id.text))
            .collect();
        let is_plain = |(line, id): &&(&TextLine, WrittenId)| {
            if own.has_family(&family(id.text)) {
                line_has_modal(line, &lines[line.number as usize..])
            } else {
                padded_families.contains(&family(id.text))
            }
        };
        mends.extend(ids.iter().filter(is_plain).map(|(line, _)| (line.number, Mend::Vouch)));
    }
    mends.extend(rewrites);
    mends
}

fn rewritten(kind: EntryKind, line: &TextLine) -> Option<String> {
    let opening = line.text[..line.rest_offset()].trim_end();
    let has_odd_sign = opening.contains(['•', '–', '\u{a0}']);
    let opening = opening.replace(['•', '–'], "-").replace('\u{a0}', " ");
    let boxed =
        if kind == EntryKind::Task && line.is_item() { with_plain_box(line.rest) } else { None };
    let is_mended = line.is_tight || boxed.is_some() || (has_odd_sign && line.opener.is_some());
    is_mended.then(|| format!("{opening} {}", boxed.as_deref().unwrap_or(line.rest)))
}

/// `[x] Pay` for `[✓] Pay` or `[x ] Pay`. A box with any other sign, such as `[?]`, is open. `[P]`
/// and `[1]` are no boxes.
fn with_plain_box(text: &str) -> Option<String> {
    let (inner, after) = text.strip_prefix('[')?.split_once(']')?;
    let sign = inner.trim().trim_end_matches('\u{fe0f}');
    let is_done = ["x", "X", "✓", "✔", "✅", "☑"].contains(&sign);
    let is_box = is_done || (sign.chars().count() < 2 && !sign.contains(char::is_alphanumeric));
    (is_box && !after.starts_with('('))
        .then(|| format!("[{}]{after}", if is_done { 'x' } else { ' ' }))
}

/// A mended line leaves the text of the entry above it. Released locks store a fingerprint of the
/// text with that line, and must show no drift.
// @req SCS-DRIFT-006
fn keep_released_fingerprints(first: &[Entry], second: &mut [Entry]) {
    let earlier: HashMap<_, _> = first
        .iter()
        .filter_map(|entry| Some(((entry.line(), &entry.id), entry.as_requirement()?)))
        .collect();
    for entry in second {
        let words = earlier.get(&(entry.line(), &entry.id)).map(|body| body.wording.words);
        if let (Some(words), Body::Requirement(body)) = (words, &mut entry.body) {
            body.wording.words = words;
        }
    }
}
