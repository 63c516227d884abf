//! The comments that tell tracey to skip some lines.

use std::ops::Range;

use crate::text::line_end;

/// The parts of `text` that tracey is told to skip, as by `@tracey:ignore-next-line`.
// @req SCS-SPEC-034
pub fn ignored_by_tracey(text: &str) -> Vec<Range<usize>> {
    const DIRECTIVE: &str = "@tracey:ignore-";
    let bytes = text.as_bytes();
    let mut ranges = Vec::new();
    let mut start = None;
    for at in memchr::memmem::find_iter(bytes, DIRECTIVE) {
        let (word, end) = (&text[at + DIRECTIVE.len()..], line_end(bytes, at));
        if word.starts_with("next-line") {
            ranges.push(end..line_end(bytes, bytes.len().min(end + 1)));
        } else if word.starts_with("start") {
            start.get_or_insert(at);
        } else if word.starts_with("end") {
            ranges.extend(start.take().map(|start| start..end));
        }
    }
    ranges.extend(start.map(|start| start..text.len()));
    ranges
}
