//! Reads the markers that stand in comments.

use std::cell::LazyCell;
use std::collections::VecDeque;
use std::ops::Range;

use super::FoundMarker;
use super::arrows::ArrowTag;
use super::directives::ignored_by_tracey;
use super::placement::is_set_off;
use super::quotations::{fence_mark, quotations};
use super::search::Hit;
use super::table::MarkerSyntax;
use crate::extract::limits::MAX_MARKERS;
use crate::extract::outline::Comment;
use crate::model::{Reference, ReferenceForm, TraceyTag, id};

/// The characters that a line of a comment may start with, in any language.
const DECORATION: [char; 10] = [' ', '\t', '/', '*', '#', '!', ';', '%', '\'', '<'];
/// A list of ids continues for at most this many lines.
const MAX_LINES: usize = 100;

/// The offset and the text of one line of a comment.
pub type CommentLine<'t> = (usize, &'t str);

/// The markers in `comments`, without those that are only quoted as examples. `hits` must be in
/// source order.
// @req SCS-EXT-002, SCS-EXT-009
pub fn find(text: &str, comments: &[Comment], hits: &[Hit]) -> Vec<FoundMarker> {
    let mut found = Vec::new();
    let ignored = LazyCell::new(|| ignored_by_tracey(text, comments));
    // Line comments on consecutive lines are read together, because a fence or a list can span
    // them.
    for run in comments.chunk_by(|above, below| are_consecutive(text, &above.range, &below.range)) {
        let block = run[0].range.start..run[run.len() - 1].range.end;
        if within(hits, &block).is_empty() {
            continue;
        }
        let mut lines = run.iter().flat_map(|comment| lines(text, &comment.range));
        // The current line, and the lines below it in which a list could continue.
        let mut window: VecDeque<_> = lines.by_ref().take(1 + MAX_LINES).collect();
        let mut fence = None;
        while let Some(&(offset, line)) = window.front() {
            if found.len() >= MAX_MARKERS {
                return found;
            }
            match (fence, fence_mark(line)) {
                (None, None) if within(hits, &(offset..offset + line.len())).is_empty() => {}
                (None, None) => {
                    let mut own = in_line(window.make_contiguous(), hits);
                    own.retain(|marker| {
                        marker.reference.form != ReferenceForm::Rule
                            || !ignored.iter().any(|range| range.contains(&marker.offset))
                    });
                    let own = own.into_iter();
                    found.extend(own.map(|marker| FoundMarker { block: block.clone(), ..marker }));
                }
                (None, opening) => fence = opening,
                (Some(open), Some(close)) if close.starts_with(open) => fence = None,
                (Some(_), _) => {}
            }
            window.pop_front();
            window.extend(lines.next());
        }
    }
    found
}

pub fn lines<'t>(
    text: &'t str,
    range: &Range<usize>,
) -> impl Iterator<Item = CommentLine<'t>> + use<'t> {
    let mut offset = range.start;
    let lines = text.get(range.clone()).unwrap_or_default().split_inclusive('\n');
    lines.map(move |line| {
        offset += line.len();
        (offset - line.len(), line)
    })
}

pub fn within<'h, 'm>(hits: &'h [Hit<'m>], range: &Range<usize>) -> &'h [Hit<'m>] {
    let before = |end: usize| hits.partition_point(|hit| hit.at < end);
    &hits[before(range.start)..before(range.end)]
}

fn are_consecutive(text: &str, above: &Range<usize>, below: &Range<usize>) -> bool {
    // Some grammars count the newline as part of a line comment.
    let end = above.end - usize::from(text.as_bytes()[..above.end].ends_with(b"\n"));
    text.get(end..below.start)
        .is_some_and(|gap| gap.trim_matches(|c: char| c.is_whitespace() && c != '\n') == "\n")
}

/// The markers in the first of `lines`. A list of ids may continue in the other lines.
pub fn in_line(lines: &[CommentLine], hits: &[Hit]) -> Vec<FoundMarker> {
    let [(offset, line), ref below @ ..] = *lines else { return Vec::new() };
    let own_hits = within(hits, &(offset..offset + line.len()));
    if own_hits.is_empty() {
        return Vec::new();
    }
    let mut found = Vec::new();
    let mut quotations = quotations(line).into_iter().peekable();
    let mut markers = own_hits
        .iter()
        .filter(|hit| !hit.is_mention() && is_in_place(hit, &line[..hit.at - offset], line))
        .peekable();
    // Where the ids of the previous marker end. In `@req FR-1 @req FR-2`, `FR-1` must not count as
    // prose before the second marker.
    let mut ids_end = 0;
    while let Some(hit) = markers.next() {
        let at = hit.at - offset;
        while quotations.next_if(|quotation| quotation.end <= at).is_some() {}
        if quotations.peek().is_some_and(|quotation| quotation.start < at) {
            continue;
        }
        let before = line[..at].trim_end();
        let follows_prose = before.ends_with(id::is_letter_or_digit)
            && before.len() != ids_end
            && !is_decoration(before);
        let start = (hit.end - offset).min(line.len());
        let text =
            &line[start..markers.peek().map_or(line.len(), |next| start.max(next.at - offset))];
        if !follows_prose {
            ids_end = start + evident_ids_length(text);
        }
        if hit.definition.is_arrow() {
            let tag = ArrowTag::parse(&line[at..start + text.len()]);
            found.extend(tag.map(|tag| of_tag(hit.at, &tag)));
            continue;
        }
        let is_relation =
            hit.definition.start.ends_with("relation") && text.starts_with(['(', '{']);
        // With a scope, StrictDoc's marker is no word of prose, wherever it stands.
        let is_aside = follows_prose && !(is_relation && text.contains("scope="));
        let form = if is_aside && hit.definition.syntax == MarkerSyntax::Tag {
            ReferenceForm::Aside
        } else if is_relation {
            ReferenceForm::Relation
        } else {
            hit.definition.form()
        };
        let marker = |offset, text: String, form| FoundMarker {
            kind: hit.definition.kind,
            ..FoundMarker::new(offset, &hit.definition.name(), Reference::new(text, form))
        };
        if let MarkerSyntax::Verb | MarkerSyntax::NoVerb = hit.definition.syntax {
            let tag = TraceyTag::parse(&line[at..start + text.len()]);
            found.extend(
                tag.as_ref().map(|tag| marker(hit.at, tag.text.into(), ReferenceForm::Rule)),
            );
            // With a verb, the brackets may also hold a list of any ids.
            if tag.is_some() || hit.definition.syntax == MarkerSyntax::NoVerb {
                continue;
            }
        }
        let text = if markers.peek().is_none() {
            with_continuation(text, below, hits)
        } else {
            text.trim().into()
        };
        if text.contains(id::is_letter_or_digit) {
            found.push(marker(hit.at, text, form));
        } else if hit.definition.syntax == MarkerSyntax::Label {
            found.extend(
                bullets(below, hits)
                    .map(|(offset, text)| marker(offset, text.into(), ReferenceForm::Bullet)),
            );
        }
    }
    // @req SCS-EXT-011
    if let Some(hit) = own_hits.iter().find(|hit| hit.is_mention())
        && !line.contains("!@")
    {
        found.push(FoundMarker::new(
            hit.at,
            &hit.definition.name(),
            Reference::new(line.trim(), ReferenceForm::Mention),
        ));
    }
    found
}

fn of_tag(offset: usize, tag: &ArrowTag) -> FoundMarker {
    FoundMarker {
        kind: tag.kind().annotation_type(),
        stated_kind: Some(tag.kind()),
        defines: tag.item(),
        ..FoundMarker::new(offset, &tag.name(), Reference::new(tag.covers, ReferenceForm::List))
    }
}

/// Whether the hit stands where a marker can. A tag can stand anywhere. A label such as
/// `Requirements:` must start its line, or be set off from the text before it.
fn is_in_place(hit: &Hit, before: &str, line: &str) -> bool {
    if hit.definition.syntax != MarkerSyntax::Label {
        return true;
    }
    let label = line.get(before.len()..before.len() + hit.end - hit.at).unwrap_or_default();
    // A label may be part of a sentence that denies it: `Requirement FR-1 (not yet)` is no marker.
    // A label that starts its line and ends in an ASCII colon always counts.
    let line = line.to_lowercase();
    let is_denied =
        ["todo:", "todo(", "todo (", "fixme", "not implemented", "not yet", "out of scope"]
            .iter()
            .any(|words| line.contains(words));
    if is_decoration(before) {
        label.ends_with(':') || !is_denied
    } else {
        is_set_off(hit.definition, before, label) && !is_denied
    }
}

/// Whether `text` has only what opens a comment, such as `// `, `REM ` or `r"""`.
fn is_decoration(text: &str) -> bool {
    let Some(start) = text.find(char::is_alphanumeric) else { return true };
    let word = id::leading_word(&text[start..]);
    let rest = &text[start + word.len()..];
    let is_opener =
        word.eq_ignore_ascii_case("rem") || (word.len() == 1 && rest.starts_with(['"', '\'']));
    is_opener && !rest.contains(char::is_alphanumeric)
}

/// Joins the lines of a list that continues after a comma or a bracket: `A-1,` above `// A-2` gives
/// `A-1, A-2`.
fn with_continuation(text: &str, below: &[CommentLine], hits: &[Hit]) -> String {
    let mut whole = text.trim().to_owned();
    for line in below.iter().take(MAX_LINES).take_while(|line| !has_marker(line, hits)) {
        if !whole.ends_with([',', '(']) {
            break;
        }
        whole.extend([" ", line.1.trim_start_matches(DECORATION).trim_start_matches("--").trim()]);
    }
    whole
}

/// The lines of ids below a label that ends its line. Below `Requirements:`, both `- A-1` and `A-1`
/// count.
fn bullets<'t>(below: &[CommentLine<'t>], hits: &[Hit]) -> impl Iterator<Item = CommentLine<'t>> {
    let bullet = |&(offset, line): &CommentLine<'t>| {
        let text = line.trim_start_matches(DECORATION).trim_start_matches("--").trim_start();
        let text = text
            .strip_prefix("- ")
            .or(Some(text).filter(|text| id::looks_like_id(id::leading_word(text))))?;
        Some((offset + line.len() - text.len(), text.trim()))
    };
    let unmarked = below
        .iter()
        .take(MAX_LINES)
        .map_while(move |line| Some((bullet(line)?, has_marker(line, hits))));
    unmarked.filter_map(|(item, has_marker)| (!has_marker).then_some(item))
}

fn has_marker(&(offset, line): &CommentLine, hits: &[Hit]) -> bool {
    within(hits, &(offset..offset + line.len())).iter().any(|hit| !hit.is_mention())
}

/// The length of the list of ids at the start of `text`. In `A-1, A-2 see A-3`, the list ends after
/// `A-2`.
fn evident_ids_length(text: &str) -> usize {
    let mut rest = text.trim_start_matches([' ', '\t', ':', '(', '{']);
    let mut length = 0;
    loop {
        let word = id::leading_word(rest);
        if word.is_empty() || (length > 0 && !id::looks_like_id(word)) {
            return length;
        }
        rest = &rest[word.len()..];
        length = text.len() - rest.len();
        rest = rest.trim_start_matches([' ', '\t', ',']);
    }
}
