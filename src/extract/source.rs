//! A parsed file, and places in it.

use super::language::Language;
use super::lex::Lexed;
use super::outline::Outline;
use crate::text::Lines;

/// A file, with all that has been found out about it.
pub struct Source<'a> {
    pub language: &'a Language,
    pub text: &'a str,
    pub lines: Lines<'a>,
    pub lexed: &'a Lexed,
    pub outline: &'a Outline,
}

/// A byte of the code that a comment describes.
#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    /// The code after the comment.
    Next(usize),
    /// The code before it on its line.
    Previous(usize),
    /// The code around it.
    Around(usize),
    /// The comment heads the file.
    File,
}
