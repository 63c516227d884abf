//! What the extractor needs to know of a file's structure: its comments and its items.

use std::ops::Range;

use super::lex::{Class, Lexed};
use crate::model::Spelling;

#[derive(Default)]
pub struct Outline {
    /// In order, and never overlapping.
    pub comments: Vec<Comment>,
    /// In order of their starts, parents first.
    pub items: Vec<Item>,
    /// The file says of itself that it is test code.
    pub test: bool,
    /// The package that the whole file declares itself to be in.
    pub package: Option<String>,
    /// The outermost strings, for grammars that know them better than the lexer does.
    pub literals: Vec<Range<usize>>,
    /// Where the parser skipped text. `None` if it found no syntax error.
    pub errors: Option<Vec<Range<usize>>>,
    /// The parser gave up, so this is the lexer's.
    pub is_unparsed: bool,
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
    /// The parser met no error in it or around it.
    pub sound: bool,
}

pub struct Name {
    /// As a symbol shows it.
    pub text: String,
    pub kind: NameKind,
    /// Where it stands. What comes before it in the item is attributes and modifiers.
    pub at: usize,
    /// What test runners call it, where that is not just `text`.
    pub spellings: Vec<Spelling>,
    /// A group of tests that it names itself a member of, as `TEST(Cart, Adds)` does.
    pub group: Option<String>,
    pub bases: Vec<String>,
    /// It is a test that says that it does not run, as `it.todo(…)` does.
    pub is_disabled: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum NameKind {
    Function,
    /// A class or module, which may hold tests.
    Type,
    Namespace,
    /// The title of a test.
    Test,
    /// The title of a group of tests.
    Group,
    /// The title in a call that only looks like a test. It is no item of its own, and no symbol.
    Call,
    Other,
}

impl Name {
    pub fn new(text: impl Into<String>, kind: NameKind, at: usize) -> Self {
        Self {
            text: text.into(),
            kind,
            at,
            spellings: Vec::new(),
            group: None,
            bases: Vec::new(),
            is_disabled: false,
        }
    }

    pub fn is_title(&self) -> bool {
        matches!(self.kind, NameKind::Test | NameKind::Group)
    }
}

impl Item {
    /// One that was found without a grammar.
    pub fn plain(range: Range<usize>, name: Option<Name>) -> Self {
        Self { range, name, parent: None, test: false, sound: true }
    }
    pub fn kind(&self) -> Option<NameKind> {
        self.name.as_ref().map(|name| name.kind)
    }

    /// Whether it is a function or a test, as opposed to something that holds or declares them.
    pub fn has_statements(&self) -> bool {
        matches!(self.kind(), Some(NameKind::Function | NameKind::Test | NameKind::Group))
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

    /// The items that hold `offset`, innermost first, each with its index.
    pub fn lineage(&self, offset: usize) -> impl Iterator<Item = (usize, &Item)> {
        let latest = self.items.partition_point(|item| item.range.start <= offset).checked_sub(1);
        let indexes = std::iter::successors(latest, |&index| self.items[index].parent);
        indexes
            .map(|index| (index, &self.items[index]))
            .filter(move |(_, item)| item.range.contains(&offset))
    }

    /// The items that hold `offset`, innermost first.
    pub fn items_at(&self, offset: usize) -> impl Iterator<Item = &Item> {
        self.lineage(offset)
            .map(|(_, item)| item)
            .filter(|item| item.kind() != Some(NameKind::Call))
    }

    /// The item that a marker at `offset` describes: the innermost that has a name, or else the
    /// top-level statement.
    pub fn item_at(&self, offset: usize) -> Option<&Item> {
        self.items_at(offset)
            .find(|item| item.name.is_some())
            .or_else(|| self.items_at(offset).last())
    }

    /// The outermost functions and tests, and the classes that hold none.
    pub fn units(&self) -> impl Iterator<Item = &Item> {
        let is_routine =
            |item: &Item| matches!(item.kind(), Some(NameKind::Function | NameKind::Test));
        let mut end = 0;
        self.items.iter().enumerate().filter_map(move |(index, item)| {
            let mut within =
                self.items[index + 1..].iter().take_while(|next| next.range.start < item.range.end);
            let is_unit = item.range.start >= end
                && (is_routine(item)
                    || (item.kind() == Some(NameKind::Type) && !within.any(is_routine)));
            is_unit.then(|| {
                end = item.range.end;
                item
            })
        })
    }

    /// Puts `blocks`, which are in order, in place of whatever a grammar made of their text.
    pub fn add_blocks(&mut self, blocks: Vec<Item>) {
        if blocks.is_empty() {
            return;
        }
        let mut outermost: Vec<_> = blocks.iter().map(|block| block.range.clone()).collect();
        outermost.dedup_by(|later, earlier| later.start < earlier.end);
        self.items.retain(|item| {
            let next =
                outermost.get(outermost.partition_point(|block| block.end <= item.range.start));
            let is_apart = next.is_none_or(|block| item.range.end <= block.start);
            is_apart || item.kind() == Some(NameKind::Namespace)
        });
        self.items.extend(blocks);
        self.items.sort_by_key(|item| item.range.start);
        self.nest_items();
    }

    fn nest_items(&mut self) {
        let mut open: Vec<(usize, usize)> = Vec::new();
        for (index, item) in self.items.iter_mut().enumerate() {
            while open.pop_if(|(_, end)| *end <= item.range.start).is_some() {}
            item.parent = open.last().map(|&(parent, _)| parent);
            open.push((index, item.range.end));
        }
    }
}
