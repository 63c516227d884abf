//! The lexers that have been corrected since version 1 of the lock file, as they were in that
//! version. Their faults are part of the format, so nothing here may change.

use super::bytes::{is_word_byte, leading_word, trailing_word};
use super::lexed::Lexed;
use super::lexer::Lexer;
use super::rule::Rule::{self, Line, Quoted, Special};
use super::rule::{Cursor, Quote, Token, unclosed};
use super::special::{self, literal_until};
use super::syntaxes::{CHARACTER, DOUBLE, ESCAPE, EXPANSION, HASH_WORD, HEREDOC, SLASHES, STARS};
use super::{markup, yaml};

pub fn shell(text: &[u8]) -> Lexed {
    Lexer::lex(text, SHELL)
}

pub fn sql(text: &[u8]) -> Lexed {
    Lexer::lex(text, SQL)
}

pub fn csharp(text: &[u8]) -> Lexed {
    Lexer::lex(text, CSHARP)
}

pub fn html(text: &[u8]) -> Lexed {
    markup::page(text, &[])
}

pub fn php(text: &[u8]) -> Lexed {
    markup::php_page(text, &[])
}

pub fn yaml(text: &[u8]) -> Lexed {
    yaml::lex_with(text, &[])
}

const SHELL: &[Rule] = &[
    HASH_WORD,
    ESCAPE,
    Quoted(Quote::long("'").opened_by("$'")),
    Quoted(Quote::long("'").raw()),
    Quoted(Quote::long("\"").with_holes("$(")),
    EXPANSION,
    HEREDOC,
];

const SQL: &[Rule] = &[
    Line("--"),
    STARS,
    Special("'", special::sql_string),
    Quoted(Quote::new("\"").raw()),
    Quoted(Quote::new("`").raw()),
    Special("$", dollar_quoted),
];

const CSHARP: &[Rule] = &[
    SLASHES,
    STARS,
    Special("\"", special::csharp_raw),
    Special("$", special::csharp_prefix),
    Quoted(Quote::new("\"").opened_by("$\"").with_holes("{")),
    DOUBLE,
    CHARACTER,
];

fn dollar_quoted(cursor: &Cursor) -> Option<Token> {
    let tag = cursor.rest().get(..leading_word(&cursor.rest()[1..]).len() + 2)?;
    if !tag.ends_with(b"$") || cursor.previous().is_some_and(is_word_byte) {
        return None;
    }
    if trailing_word(cursor.code_before()).eq_ignore_ascii_case(b"delimiter") {
        return Some(unclosed(cursor.text));
    }
    literal_until(cursor, tag.len(), tag)
}
