//! Items where there is no grammar to give them: judged by indentation and blank lines.

use std::ops::Range;

use super::lex::{Class, is_word_byte, leading_word, trailing_word};
use super::subject::{Anchor, Source};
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
pub fn around(source: &Source, anchor: Anchor) -> Option<Range<usize>> {
    let (Anchor::Next(at) | Anchor::Previous(at)) = anchor else { return None };
    let text = source.text.as_bytes();
    let first = source.lines.around(at);
    if first.len() > LONGEST_LINE {
        return Some(first);
    }
    let base = indent(&text[first.clone()]);
    let opening = &text[first.start + base..first.end];
    let word = leading_word(opening);
    let is_preamble =
        base == 0 && PREAMBLE.contains(&word) && opening.get(word.len()) == Some(&b' ');
    if at == text.len() || is_preamble || opening.starts_with(b"<?php") {
        return None;
    }
    // A comment at the end of a line describes that line; one above describes the paragraph.
    let mut takes_siblings = matches!(anchor, Anchor::Next(_));
    let (mut end, mut after_blank) = (first.end, false);
    for line in (source.lines.number(at) + 1..).map_while(|number| source.lines.range(number)) {
        let column = indent(&text[line.clone()]);
        let content = text[line.start + column..line.end].trim_ascii_end();
        let in_literal = source.lexed.class_at(line.start - 1) == Some(Class::Literal);
        let is_comment = source.lexed.class_at(line.start + column) == Some(Class::Comment);
        if content.is_empty() {
            after_blank = true;
            continue;
        }
        if column <= base && !in_literal {
            let closes = matches!(
                content,
                [b'}' | b')' | b']', ..] | [b'<', b'/', ..] | b"end" | b"fi" | b"done" | b"esac"
            );
            if is_comment && !after_blank && !content.contains(&b'@') {
                continue;
            }
            if column < base
                || is_comment
                || !(closes || content == b"{" || (takes_siblings && !after_blank))
            {
                break;
            }
            takes_siblings &= !closes || content.ends_with(b"{") || content.starts_with(b")");
        }
        (end, after_blank) = (line.end, false);
    }
    Some(first.start..end)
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
