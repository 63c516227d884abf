//! Finds a file's header: the imports and directives at its top.
//!
//! A comment in the header with a blank line below it describes the whole file.

use crate::extract::lex::brackets::{directive_at, directive_end};
use crate::extract::lex::{ByteSet, Class, Lexed, leading_word};
use crate::text::line_end;

/// A statement that starts with one of these words belongs to the header.
const KEYWORDS: [&str; 20] = [
    "import",
    "from",
    "package",
    "library",
    "part",
    "use",
    "using",
    "global",
    "require",
    "require_once",
    "require_relative",
    "include",
    "include_once",
    "syntax",
    "edition",
    "option",
    "set",
    "source",
    "shopt",
    "extern",
];
/// A statement that starts with one of these texts belongs to the header too.
const STARTS: [&str; 12] = [
    "#!",
    "<?php",
    "---",
    ". ",
    "@import",
    "@use",
    "@charset",
    "@file:",
    "@testable",
    "declare(",
    "pub use ",
    "pub(crate) use ",
];

/// Where the header ends. In `import a\nimport b\ndef f(): …`, that is at `def`.
// @req SCS-EXT-008
pub fn end(text: &str, lexed: &Lexed) -> usize {
    let bytes = text.as_bytes();
    let mut at = 0;
    while let Some(start) = lexed.next_code(bytes, at) {
        if directive_at(bytes, start).is_some() {
            at = directive_end(bytes, lexed, start);
            continue;
        }
        at = statement_end(bytes, lexed, start);
        let statement = text.get(start..at).unwrap_or_default().trim_end();
        if !is_import(statement) && !is_lone_string(lexed, start, statement) {
            return start;
        }
    }
    text.len()
}

/// The offset after the first semicolon or line end that is outside brackets.
fn statement_end(text: &[u8], lexed: &Lexed, start: usize) -> usize {
    static WANTED: ByteSet = ByteSet::EMPTY.with(b"()[]{};\n");
    let mut depth = 0usize;
    for (at, byte) in lexed.find_in_code(text, start, &WANTED) {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ if depth == 0 => return at + 1,
            _ => {}
        }
    }
    text.len()
}

/// `use a;`, `mod a;` and `const a = require("a")` are imports. `mod a { … }` is not.
fn is_import(statement: &str) -> bool {
    let word = &statement[..leading_word(statement.as_bytes()).len()];
    let first_line = &statement[..line_end(statement.as_bytes(), 0)];
    let has_block = statement.contains('{');
    let is_keyword = statement[word.len()..].starts_with([' ', '(', '{', '\'', '"']);
    match word {
        _ if STARTS.iter().any(|start| statement.starts_with(start)) => true,
        "export" => {
            matches!(statement[word.len()..].trim_start().as_bytes(), [b'*' | b'{' | b'\'', ..])
        }
        "const" | "let" | "var" => statement.contains("= require("),
        "namespace" | "mod" => first_line.contains(';') && !has_block,
        "pub" => statement.starts_with("pub mod ") && first_line.contains(';') && !has_block,
        "extern" | "using" | "set" if has_block => false,
        _ => is_keyword && KEYWORDS.contains(&word),
    }
}

/// Whether the statement is only a string, such as a docstring or `"use strict"`.
fn is_lone_string(lexed: &Lexed, start: usize, statement: &str) -> bool {
    let end = start + statement.trim_end_matches(';').len();
    let first = lexed.from(start).first();
    // The string may have a prefix of one letter, as in `r"""`.
    first.is_some_and(|span| {
        span.class == Class::Literal && span.range.start <= start + 1 && span.range.end == end
    })
}
