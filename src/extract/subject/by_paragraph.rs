//! Finds an item without a grammar, by indentation and blank lines.
//!
//! Version 1 of the lock file depends on what `around` returns. Do not change `around`: widen its
//! result afterwards.

use std::ops::Range;

use super::placement::Anchor;
use crate::extract::lex::{Class, leading_word};
use crate::extract::parsed_file::ParsedFile;
use crate::text::indent;

/// A marker above a line that starts with one of these words describes the whole file.
const PREAMBLE: [&[u8]; 8] = [
    b"package",
    b"import",
    b"using",
    b"use",
    b"require",
    b"require_relative",
    b"namespace",
    b"syntax",
];
/// A line longer than this is minified code, and is an item by itself.
const LONGEST_LINE: usize = 2000;

/// The lines that belong with the one at `anchor`; `None` for the whole file.
///
/// ```text
/// # a marker here takes
/// a:            this line,
///   b: 1        all that is indented below it,
///
///   c: 2        blank lines or not,
/// d: 3          and what follows with no blank line between.
///
/// e: 4          This is the next paragraph.
/// ```
pub fn around(file: &ParsedFile, anchor: Anchor) -> Option<Range<usize>> {
    let (Anchor::Next(at) | Anchor::Previous(at)) = anchor else { return None };
    let first = SourceLine::new(file, file.lines.around(at));
    if first.range.len() > LONGEST_LINE {
        return Some(first.range);
    }
    if at == file.text.len() || first.opens_file() {
        return None;
    }
    // A comment at the end of a line describes that line. A comment above a line describes the
    // whole paragraph.
    let mut takes_siblings = matches!(anchor, Anchor::Next(_));
    let mut end = first.range.end;
    let mut after_blank = false;
    let below = (file.lines.number(at) + 1..).map_while(|number| file.lines.range(number));
    for line in below.map(|range| SourceLine::new(file, range)) {
        if line.content.is_empty() {
            after_blank = true;
            continue;
        }
        if line.column <= first.column && !line.in_literal {
            // An ordinary comment does not end the paragraph, but another marker does.
            if line.is_comment && !after_blank && !line.content.contains(&b'@') {
                continue;
            }
            let belongs = line.closes() || line.content == b"{" || (takes_siblings && !after_blank);
            if line.column < first.column || line.is_comment || !belongs {
                break;
            }
            if line.closes() && !line.reopens() {
                takes_siblings = false;
            }
        }
        end = line.range.end;
        after_blank = false;
    }
    Some(first.range.start..end)
}

pub struct SourceLine<'a> {
    pub range: Range<usize>,
    pub column: usize,
    /// The line without the white space around it.
    pub content: &'a [u8],
    /// The line starts inside a string, so its indentation means nothing.
    in_literal: bool,
    is_comment: bool,
}

impl<'a> SourceLine<'a> {
    pub fn new(file: &ParsedFile<'a>, range: Range<usize>) -> Self {
        let text = &file.text.as_bytes()[range.clone()];
        let column = indent(text);
        let line_break = range.start.checked_sub(1);
        Self {
            column,
            content: text[column..].trim_ascii_end(),
            in_literal: line_break.and_then(|at| file.lexed.class_at(at)) == Some(Class::Literal),
            is_comment: file.lexed.class_at(range.start + column) == Some(Class::Comment),
            range,
        }
    }

    pub fn is_code(&self) -> bool {
        !self.content.is_empty() && !self.in_literal && !self.is_comment
    }

    /// Whether the line opens a file, as `package shop;` and `<?php` do.
    fn opens_file(&self) -> bool {
        let word = leading_word(self.content);
        let is_preamble = PREAMBLE.contains(&word) && self.content.get(word.len()) == Some(&b' ');
        (self.column == 0 && is_preamble) || self.content.starts_with(b"<?php")
    }

    /// Whether the line closes a block, as `}`, `</div>` and `fi` do.
    fn closes(&self) -> bool {
        matches!(
            self.content,
            [b'}' | b')' | b']', ..] | [b'<', b'/', ..] | b"end" | b"fi" | b"done" | b"esac"
        )
    }

    /// Whether more of the item follows this closing line, as after `} else {`, or after the `)`
    /// that ends a list of parameters.
    fn reopens(&self) -> bool {
        self.content.ends_with(b"{") || self.content.starts_with(b")")
    }
}

/// The outermost `def` around `at`, or else the paragraph at `at`. This is for Python and Ruby
/// files with a syntax error.
// @req SCS-EXT-007
pub fn definition(file: &ParsedFile, at: usize) -> Option<Range<usize>> {
    let mut start = at;
    let mut column = usize::MAX;
    for number in (1..=file.lines.number(at)).rev() {
        let line = SourceLine::new(file, file.lines.range(number)?);
        // Skip the `):` that ends a long header. The `def` is further up.
        if !line.is_code() || line.column >= column || line.content.starts_with(b")") {
            continue;
        }
        column = line.column;
        if matches!(leading_word(line.content), b"def" | b"async") {
            start = line.range.start + line.column;
        }
        if column == 0 {
            break;
        }
    }
    around(file, Anchor::Next(start))
}
