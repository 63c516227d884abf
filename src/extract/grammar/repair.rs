//! Recovers the comments of half-typed code. While it skips past an error, tree-sitter reads
//! tokens out of context: it can miss a comment, or see one inside a string.

use std::ops::Range;

use crate::extract::lex::{Class, Lexed, leading_word};
use crate::extract::outline::{Comment, Outline};
use crate::text::Lines;

// @req SCS-EXT-001
pub fn repair(outline: &mut Outline, lexed: &Lexed, text: &str, docstrings: bool) {
    let Some(errors) = outline.errors.clone() else { return };
    let in_error = |offset| {
        errors
            .get(errors.partition_point(|error| error.end <= offset))
            .is_some_and(|error| error.start <= offset)
    };
    outline.comments.retain(|Comment { range, inner }| {
        *inner || !in_error(range.start) || lexed.class_at(range.start) != Some(Class::Literal)
    });
    let lines = Lines::new(text);
    let comments =
        lexed.of(Class::Comment).filter(|range| !lexed.doubtful || in_error(range.start));
    let inner = lexed
        .of(Class::Literal)
        .filter(|_| docstrings)
        .filter_map(|range| docstring(text, &lines, range));
    let mut missed: Vec<_> = comments.map(|range| Comment { range, inner: false }).collect();
    missed.extend(inner.map(|range| Comment { range, inner: true }));
    missed.retain(|comment| outline.comment_at(comment.range.start).is_none());
    outline.comments.extend(missed);
    outline.comments.sort_by_key(|comment| comment.range.start);
    outline.comments.dedup_by(|later, earlier| later.range.start < earlier.range.end);
}

/// The content of `literal`, if it is triple-quoted and stands under a `def` or `class` line.
fn docstring(text: &str, lines: &Lines, literal: Range<usize>) -> Option<Range<usize>> {
    let source = text.get(literal.clone())?;
    let number = lines.number(literal.start);
    let starts_line = text.get(lines.range(number)?.start..literal.start)?.trim_end().is_empty();
    if !starts_line || !(source.starts_with("\"\"\"") || source.starts_with("'''")) {
        return None;
    }
    let header = lines.get(number - 1)?.trim();
    let is_header = matches!(leading_word(header.as_bytes()), b"def" | b"async" | b"class")
        || header.starts_with(')');
    (is_header && header.ends_with(':')).then(|| literal.start + 3..literal.end - 3)
}
