//! Items where there is no grammar to give them: judged by indentation and blank lines.
//!
//! What `around` returns is part of version 1 of the lock file. Widen its result, and leave it be.

use std::ops::Range;

use crate::extract::lex::{Class, leading_word};
use crate::extract::parsed_file::{Anchor, Source};
use crate::text::indent;

/// What opens a file and so stands for all of it.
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
/// A line longer than this is minified, and is an item by itself.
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
pub fn around(source: &Source, anchor: Anchor) -> Option<Range<usize>> {
    let (Anchor::Next(at) | Anchor::Previous(at)) = anchor else { return None };
    let first = Line::new(source, source.lines.around(at));
    if first.range.len() > LONGEST_LINE {
        return Some(first.range);
    }
    if at == source.text.len() || first.opens_file() {
        return None;
    }
    // A comment at the end of a line describes that line; one above describes the paragraph.
    let mut takes_siblings = matches!(anchor, Anchor::Next(_));
    let mut end = first.range.end;
    let mut after_blank = false;
    let below = (source.lines.number(at) + 1..).map_while(|number| source.lines.range(number));
    for line in below.map(|range| Line::new(source, range)) {
        if line.content.is_empty() {
            after_blank = true;
            continue;
        }
        if line.column <= first.column && !line.in_literal {
            // A remark does not end the paragraph, but another marker does.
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

pub struct Line<'a> {
    pub range: Range<usize>,
    pub column: usize,
    /// Without the white space around it.
    pub content: &'a [u8],
    /// It starts within a string, so its indentation says nothing.
    in_literal: bool,
    is_comment: bool,
}

impl<'a> Line<'a> {
    pub fn new(source: &Source<'a>, range: Range<usize>) -> Self {
        let text = &source.text.as_bytes()[range.clone()];
        let column = indent(text);
        let line_break = range.start.checked_sub(1);
        Self {
            column,
            content: text[column..].trim_ascii_end(),
            in_literal: line_break.and_then(|at| source.lexed.class_at(at)) == Some(Class::Literal),
            is_comment: source.lexed.class_at(range.start + column) == Some(Class::Comment),
            range,
        }
    }

    pub fn is_code(&self) -> bool {
        !self.content.is_empty() && !self.in_literal && !self.is_comment
    }

    /// `package shop;` or `<?php`.
    fn opens_file(&self) -> bool {
        let word = leading_word(self.content);
        let is_preamble = PREAMBLE.contains(&word) && self.content.get(word.len()) == Some(&b' ');
        (self.column == 0 && is_preamble) || self.content.starts_with(b"<?php")
    }

    /// `}`, `</div>` or `fi`.
    fn closes(&self) -> bool {
        matches!(
            self.content,
            [b'}' | b')' | b']', ..] | [b'<', b'/', ..] | b"end" | b"fi" | b"done" | b"esac"
        )
    }

    /// `} else {`, or the `)` that ends a list of parameters.
    fn reopens(&self) -> bool {
        self.content.ends_with(b"{") || self.content.starts_with(b")")
    }
}

/// For Python and Ruby that does not parse: the outermost `def` around `at`, or else its paragraph.
// @req SCS-EXT-007
pub fn definition(source: &Source, at: usize) -> Option<Range<usize>> {
    let mut start = at;
    let mut column = usize::MAX;
    for number in (1..=source.lines.number(at)).rev() {
        let line = Line::new(source, source.lines.range(number)?);
        // The `):` that ends a long header is not what the body is indented under.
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
    around(source, Anchor::Next(start))
}
