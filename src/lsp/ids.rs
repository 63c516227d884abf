//! Finds where an id is written in a text. The index knows only the line of the id's marker.

use std::ops::Range as Bytes;

use gen_lsp_types::{Position, Range};

use super::position::{Line, Text};
use crate::model::{Annotation, id};

/// A list of ids may continue for this many lines below its marker.
const MAX_LINES_BELOW: u32 = 12;

/// Each place where `word` occurs as a whole id. A feature or a folder may come before it, as in
/// `cart/FR-1`.
pub fn occurrences<'a>(line: &'a str, word: &'a str) -> impl Iterator<Item = Bytes<usize>> + 'a {
    let is_whole = move |at: usize| {
        let before = &line[..at];
        let joins_on = before
            .strip_suffix(['-', '_', '.', '~'])
            .is_some_and(|rest| rest.ends_with(id::is_letter_or_digit));
        !word.is_empty()
            && !id::runs_on(before, word)
            && !joins_on
            && !id::goes_on(word, &line[at + word.len()..])
    };
    line.match_indices(word).filter(move |(at, _)| is_whole(*at)).map(|(at, _)| at..at + word.len())
}

/// Where an annotation's id is written. The search starts at the marker, because the code before it
/// may have the same word. `None` if the id is only implied, as `FR-2` is in `FR-1..3`.
pub fn of_annotation(text: &Text, annotation: &Annotation) -> Option<Range> {
    let Annotation { line, column, req_id: id, .. } = annotation;
    let is_comment =
        |line: &Line| line.text.trim_start().starts_with(|c: char| c.is_ascii_punctuation());
    let mut below = lines_from(text, line + 1).take_while(is_comment);
    after(text.line(*line), (*column)? as usize, id)
        .or_else(|| below.find_map(|line| in_line(line, id)))
}

/// Where `id` is written in the entry that starts on line `first` of a document.
pub fn in_entry(text: &Text, first: u32, id: &str) -> Option<Range> {
    lines_from(text, first).find_map(|line| in_line(line, id))
}

fn lines_from(text: &Text, first: u32) -> impl Iterator<Item = Line<'_>> {
    let lines = (first..=first + MAX_LINES_BELOW).map(|number| text.line(number));
    lines.take_while(|line| !line.text.trim().is_empty())
}

pub fn in_line(line: Line, id: &str) -> Option<Range> {
    after(line, 0, id)
}

/// The most likely place of `id` from byte `start` on. The full id is best, then the id with the
/// start of its feature, then the id without a feature.
fn after(line: Line, start: usize, id: &str) -> Option<Range> {
    let rank = |bytes: &Bytes<usize>| match qualifier(line.text, bytes.start) {
        Some(feature) if id.starts_with(feature) && !feature.is_empty() => 0,
        None => 1,
        Some(_) => 2,
    };
    let best =
        |word| occurrences(line.text, word).filter(|bytes| bytes.start >= start).min_by_key(rank);
    best(id).or_else(|| best(id::unqualified(id))).map(|bytes| line.range(bytes))
}

/// If a slash is just before byte `at`, the word before that slash: `cart` in `cart/FR-1`.
pub fn qualifier(line: &str, at: usize) -> Option<&str> {
    let before = line[..at].strip_suffix('/')?;
    Some(&before[before.trim_end_matches(may_be_in_id).len()..])
}

/// Whether the id at `bytes` is one end of a range. Renaming it would change which ids the range
/// has.
pub fn ends_range(line: &str, bytes: &Bytes<usize>) -> bool {
    let (before, after) = (line[..bytes.start].trim_end(), line[bytes.end..].trim_start());
    ["..", "…", "–"].iter().any(|sign| before.ends_with(sign) || after.starts_with(sign))
}

/// The run of characters at `position` that could be an id.
pub fn word_at(line: Line, position: Position) -> Bytes<usize> {
    let at = line.byte(position);
    let start = line.text[..at].trim_end_matches(may_be_in_id).len();
    let end = line.text.len() - line.text[at..].trim_start_matches(may_be_in_id).len();
    let word = line.text[start..end].trim_start_matches(|c| !id::is_letter_or_digit(c));
    let start = end - word.len();
    start..start + word.trim_end_matches(|c| !id::is_letter_or_digit(c)).len()
}

pub fn may_be_in_id(c: char) -> bool {
    id::is_letter_or_digit(c) || "-_.:/~#".contains(c)
}
