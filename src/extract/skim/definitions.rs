//! Finds, without a parser, the lines on which a named item may start. A skeleton that keeps them
//! has nearly all of a file's items, and few of its statements.
//!
//! A wrong guess costs only time. A missed item remains a part of the item around it.

use crate::extract::lex::{Class, Lexed, leading_word};
use crate::text::indent;

/// A line that starts with one of these words is a statement, whatever follows.
#[rustfmt::skip]
const STATEMENTS: [&[u8]; 16] = [
    b"if", b"else", b"elif", b"for", b"while", b"loop", b"match", b"switch", b"case", b"try",
    b"catch", b"except", b"with", b"return", b"raise", b"throw",
];
/// A line that starts with one of these words is a definition, even if all of it is on that line.
#[rustfmt::skip]
const DEFINITIONS: [&[u8]; 16] = [
    b"fn", b"pub", b"def", b"async", b"class", b"struct", b"enum", b"function", b"export", b"static",
    b"public", b"private", b"protected", b"it", b"test", b"describe",
];

/// The offset of the first word of each such line, and of each docstring.
pub fn starts(text: &str, lexed: &Lexed) -> Vec<usize> {
    let mut starts = Vec::new();
    let mut line_start = 0;
    for line in text.as_bytes().split_inclusive(|&byte| byte == b'\n') {
        let depth = indent(line);
        let (at, content) = (line_start + depth, line[depth..].trim_ascii_end());
        line_start += line.len();
        let is_wanted = match content {
            [b'"', b'"', b'"', ..] | [b'\'', b'\'', b'\'', ..] => true,
            _ => may_define(content, depth) && lexed.class_at(at) != Some(Class::Comment),
        };
        starts.extend(is_wanted.then_some(at));
    }
    starts
}

fn may_define(line: &[u8], depth: usize) -> bool {
    let word = leading_word(line);
    if word.is_empty() || STATEMENTS.contains(&word) {
        return false;
    }
    // `total(cart) {`, `total(` and `const total = (cart) =>` go on below. `int total() => 1;` and
    // `total() { return 1; }` do not.
    let goes_on = matches!(line, [.., b'{' | b'(' | b',' | b'>']) && line.contains(&b'(');
    let has_body = line.windows(3).any(|signs| matches!(signs, b") {" | b") ="));
    depth == 0 || DEFINITIONS.contains(&word) || goes_on || has_body
}
