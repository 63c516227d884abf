//! Splits text into comments, literals and code, by a list of rules for each language.
//!
//! For a language without a grammar, this decides what is a comment. For the other languages it
//! guides the skim and the fingerprint. A comment or string that is never closed is taken as code,
//! so that a half-typed string does not hide the rest of the file.

pub mod brackets;
mod bytes;
pub mod jsx;
mod lexed;
mod lexer;
mod lines;
pub mod markup;
mod rule;
mod shell;
mod special;
pub mod sql;
pub mod syntaxes;
mod template;
pub mod v1;
pub mod yaml;

pub use bytes::{ByteSet, is_word_byte, leading_word, starts_line, trailing_word, words_and_signs};
pub use lexed::{Class, Lexed, Span};

use lexer::Lexer;
use rule::Rule;

pub enum Syntax {
    Rules(&'static [Rule]),
    /// A lexer of its own, for a language whose comments depend on more context than a rule has.
    Custom(fn(&[u8]) -> Lexed),
}

impl Syntax {
    // @req SCS-EXT-001
    pub fn lex(&self, text: &[u8]) -> Lexed {
        match self {
            Self::Custom(lex) => lex(text),
            Self::Rules(rules) => Lexer::lex(text, rules),
        }
    }
}
