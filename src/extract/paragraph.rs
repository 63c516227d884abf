//! Items where there is no grammar to give them: judged by indentation and blank lines.

use std::ops::Range;

use super::lex::{Class, is_word_byte, leading_word, trailing_word};
use super::source::{Anchor, Source};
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

struct Line<'a> {
    range: Range<usize>,
    column: usize,
    /// Without the white space around it.
    content: &'a [u8],
    /// It starts within a string, so its indentation says nothing.
    in_literal: bool,
    is_comment: bool,
}

impl<'a> Line<'a> {
    fn new(source: &Source<'a>, range: Range<usize>) -> Self {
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

/// What a test runner would call the class, method or example that starts `range`.
pub fn test_name(text: &str, range: &Range<usize>) -> Option<String> {
    let head =
        &text[range.start..text.floor_char_boundary(range.end.min(range.start + LONGEST_LINE))];
    let mut lines = head.lines().map(|line| without_attributes(line.trim()));
    let line =
        lines.find(|line| !line.is_empty() && !line.starts_with(['/', '#', '*', '"', '}', ')']))?;
    let mut words = line
        .split(|c: char| c.is_ascii() && !is_word_byte(c as u8))
        .filter(|word| !word.is_empty());
    let quoted = |marks: &[char]| line.split(marks).nth(1);
    let name = match words.clone().next()? {
        "it" | "test" | "describe" | "context" | "specify" => quoted(&['"', '\''])?,
        _ if line.contains("fun `") => quoted(&['`'])?,
        _ if words.any(|word| matches!(word, "class" | "struct" | "def")) => words.next()?,
        _ => {
            let before = line.split_once('(')?.0;
            // A declaration has a type or a keyword before its name, and a call does not.
            str::from_utf8(trailing_word(before.as_bytes()))
                .ok()
                .filter(|_| before.contains(' ') && !before.contains(['=', '.']))?
        }
    };
    Some(name.to_owned()).filter(|name| !name.is_empty())
}

/// `line` less any leading `@Test`, `@Tag("x")` or `[Fact]`.
fn without_attributes(mut line: &str) -> &str {
    while line.starts_with(['@', '[']) {
        let mut depth = 0;
        let end = line.find(|c| {
            depth += i32::from(matches!(c, '(' | '[')) - i32::from(matches!(c, ')' | ']'));
            depth == 0 && c == ' '
        });
        line = end.map_or("", |end| line[end..].trim_start());
    }
    line
}
