//! The comments that tell tracey to skip some lines.

use std::ops::Range;

use crate::extract::outline::Comment;
use crate::text::line_end;

/// The parts of `text` that its `comments` tell tracey to skip, as by `@tracey:ignore-next-line`.
// @req SCS-SPEC-034
pub fn ignored_by_tracey(text: &str, comments: &[Comment]) -> Vec<Range<usize>> {
    const DIRECTIVE: &str = "@tracey:ignore-";
    let bytes = text.as_bytes();
    let directives = comments.iter().flat_map(|Comment { range, .. }| {
        let comment = &text[range.clone()];
        // After other words, as in `set by @tracey:ignore-start`, a directive is only mentioned.
        let leads_its_line = |&(at, _): &(usize, _)| {
            let before =
                comment[..at].trim_end_matches(|c: char| c != '\n' && !c.is_alphanumeric());
            before.is_empty() || before.ends_with('\n')
        };
        comment.match_indices(DIRECTIVE).filter(leads_its_line).map(|(at, _)| range.start + at)
    });
    let mut ranges = Vec::new();
    let mut start = None;
    for at in directives {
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
