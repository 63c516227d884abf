//! Recovers the comments of half-typed code.
//!
//! While tree-sitter skips past a syntax error, it reads tokens without their context. It can miss
//! a comment, or see one inside a string. In those places we believe the lexer.

use std::ops::Range;

use crate::extract::lex::{Class, Lexed, leading_word};
use crate::extract::outline::{Comment, Outline};
use crate::text::Lines;

// @req SCS-EXT-001
pub fn repair(outline: &mut Outline, lexed: &Lexed, text: &str, has_docstrings: bool) {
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
        lexed.of(Class::Comment).filter(|range| !lexed.is_ambiguous || in_error(range.start));
    let mut missed: Vec<_> = comments.map(|range| Comment { range, inner: false }).collect();
    if has_docstrings {
        let docstrings =
            lexed.of(Class::Literal).filter_map(|range| docstring(text, &lines, range));
        missed.extend(docstrings.map(|range| Comment { range, inner: true }));
    }
    missed.retain(|comment| outline.comment_at(comment.range.start).is_none());
    outline.comments.extend(missed);
    outline.comments.sort_by_key(|comment| comment.range.start);
    outline.comments.dedup_by(|later, earlier| later.range.start < earlier.range.end);
}

/// The content of `literal`, if it has triple quotes and is right below a `def` or `class` line.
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
