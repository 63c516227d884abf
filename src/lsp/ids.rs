//! Where an id stands in a text. The index knows only the line of its marker.

use std::ops::Range as Bytes;

use super::position::{Line, Position, Range, Text};
use crate::model::id;

/// A list of ids may go on below its marker.
const MAX_LINES_BELOW: u32 = 12;

/// How a feature's own files write `id`.
pub fn local(id: &str) -> &str {
    id.rsplit('/').next().unwrap_or(id)
}

/// Each place where `word` stands whole. A feature or a folder may come before it.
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

/// Where `id` is written, in full or as its feature calls it, on line `first` or just below.
/// `None` if it is only implied, as in `FR-1..3`.
pub fn written(text: &Text, first: u32, id: &str) -> Option<Range> {
    let lines = (first..=first + MAX_LINES_BELOW).map(|number| text.line(number));
    let mut block = lines.take_while(|line| !line.text.trim().is_empty());
    block.find_map(|line| in_line(line, id))
}

pub fn in_line(line: Line, id: &str) -> Option<Range> {
    [id, local(id)]
        .into_iter()
        .find_map(|word| occurrences(line.text, word).next())
        .map(|bytes| line.range(bytes))
}

/// The id on that line, or else the line.
pub fn or_line(line: Line, id: &str) -> Range {
    in_line(line, id).unwrap_or_else(|| line.whole())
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
