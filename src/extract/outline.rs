//! What the extractor needs to know of a file's structure: its comments and its items.

use std::ops::Range;

use super::lex::{Class, Lexed};

#[derive(Default)]
pub struct Outline {
    /// In order, and never overlapping.
    pub comments: Vec<Comment>,
    /// In order of their starts, parents first. Empty without a grammar.
    pub items: Vec<Item>,
    /// The file says of itself that it is test code.
    pub test: bool,
}

pub struct Comment {
    pub range: Range<usize>,
    /// Describes what it stands in, like a docstring or `//!`, rather than what follows.
    pub inner: bool,
}

/// A definition, or a statement at the top level, with its attributes.
pub struct Item {
    pub range: Range<usize>,
    pub name: Option<Name>,
    pub parent: Option<usize>,
    pub test: bool,
}

pub struct Name {
    pub text: String,
    pub kind: NameKind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum NameKind {
    Function,
    /// The title of a test.
    Test,
    /// The title of a group of tests.
    Group,
    Other,
}

impl Name {
    pub fn is_title(&self) -> bool {
        matches!(self.kind, NameKind::Test | NameKind::Group)
    }
}

impl Outline {
    pub fn of_comments(lexed: &Lexed) -> Self {
        let comments = lexed.of(Class::Comment).map(|range| Comment { range, inner: false });
        Self { comments: comments.collect(), ..Self::default() }
    }

    /// The index of the comment that holds `offset`.
    pub fn comment_at(&self, offset: usize) -> Option<usize> {
        let index = self.comments.partition_point(|comment| comment.range.end <= offset);
        self.comments.get(index).filter(|comment| comment.range.start <= offset).map(|_| index)
    }

    /// The items that hold `offset`, innermost first.
    pub fn items_at(&self, offset: usize) -> impl Iterator<Item = &Item> {
        let latest = self.items.partition_point(|item| item.range.start <= offset).checked_sub(1);
        let lineage = std::iter::successors(latest.map(|index| &self.items[index]), |item| {
            self.items.get(item.parent?)
        });
        lineage.filter(move |item| item.range.contains(&offset))
    }
}
