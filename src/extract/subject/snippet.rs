//! The few lines shown with an annotation.

use std::ops::Range;

use super::placement::Anchor;
use super::resolve::Subject;
use crate::extract::parsed_file::ParsedFile;
use crate::text::indent;

const MAX_CHARACTERS: usize = 500;
/// In a very long line, the snippet starts this many bytes before the marker or its code.
const LEAD_BYTES: usize = 40;

/// The marker's line and up to two lines of its subject, without their common indentation.
// @req SCS-EXT-004
pub fn snippet(file: &ParsedFile, marker: usize, subject: &Subject) -> String {
    let own = file.lines.number(marker);
    let mut points = vec![marker];
    match (subject.anchor, &subject.range) {
        (Anchor::Next(code), range) => {
            let line = file.lines.number(code);
            points.extend((line != own).then_some(code));
            let continues = |next: &Range<usize>| {
                range.as_ref().is_some_and(|range| range.contains(&next.start))
            };
            let next = file.lines.range(line + 1).filter(continues).map(|next| next.start);
            points.extend(next.filter(|&next| !shown(file, next).contains("@req")));
        }
        (Anchor::Around(_), Some(item)) if file.lines.number(item.start) < own => {
            points.insert(0, item.start)
        }
        _ => {}
    }
    let lines: Vec<_> =
        points.into_iter().map(|at| shown(file, at)).filter(|line| !line.is_empty()).collect();
    let margin = lines.iter().map(|line| indent(line.as_bytes())).min().unwrap_or(0);
    let mut snippet = lines.iter().map(|line| &line[margin..]).collect::<Vec<_>>().join("\n");
    snippet
        .truncate(snippet.char_indices().nth(MAX_CHARACTERS).map_or(snippet.len(), |(at, _)| at));
    snippet
}

/// The line that holds `at`, or the part of it near `at` if it is very long.
fn shown<'a>(file: &ParsedFile<'a>, at: usize) -> &'a str {
    let line = file.lines.around(at);
    let start = if at - line.start > MAX_CHARACTERS / 2 { at - LEAD_BYTES } else { line.start };
    let end = line.end.min(start + MAX_CHARACTERS * char::MAX_LEN_UTF8);
    file.text[file.text.floor_char_boundary(start)..file.text.floor_char_boundary(end)].trim_end()
}
