//! What the extractor needs to know of a file's structure: its comments and its items.

use std::ops::Range;

use super::lex::{Class, Lexed};
use crate::model::Spelling;

#[derive(Default)]
pub struct Outline {
    /// In source order. They never overlap.
    pub comments: Vec<Comment>,
    /// Sorted by start. A parent comes before its children.
    pub items: Vec<Item>,
    /// The file declares that all of it is test code, as `#![cfg(test)]` does.
    pub test: bool,
    /// The package of the whole file: `shop.cart` for `package shop.cart;`.
    pub package: Option<String>,
    /// The outermost string literals. Only grammars that know strings better than the lexer fill
    /// this in.
    pub literals: Vec<Range<usize>>,
    /// The text that the parser skipped. `None` if the parser found no syntax error.
    pub errors: Option<Vec<Range<usize>>>,
    /// The parser hit a limit, so the outline has only what the lexer found.
    pub is_unparsed: bool,
}

pub struct Comment {
    pub range: Range<usize>,
    /// The comment describes the item around it, like a docstring or `//!`, and not the code below
    /// it.
    pub inner: bool,
}

/// A definition, or a statement at the top level, with its attributes.
pub struct Item {
    pub range: Range<usize>,
    pub name: Option<Name>,
    pub parent: Option<usize>,
    pub test: bool,
    /// The parser found no syntax error in the item or around it.
    pub is_error_free: bool,
}

pub struct Name {
    /// The name as a symbol shows it.
    pub text: String,
    pub kind: NameKind,
    /// The offset of the name. Before it, the item has only attributes and modifiers.
    pub at: usize,
    /// The names under which test runners report the test, used instead of `text`: `it adds` for
    /// Pest's `it('adds')`. If this is empty, they report `text`.
    pub spellings: Vec<Spelling>,
    /// The group that the test names as its own: `Cart` in `TEST(Cart, Adds)`.
    pub group: Option<String>,
    pub bases: Vec<String>,
    /// The test or group is marked as not running, as in `it.todo(…)` and `xdescribe(…)`.
    pub is_disabled: bool,
    /// The runner reports a pass if the test fails, as for Jest's `test.failing(…)`.
    pub expects_failure: bool,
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
    /// The title in a call that only looks like a test. `items_at` skips such a call, so it is
    /// never a marker's subject or symbol. It only serves to link test results.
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
            expects_failure: false,
        }
    }

    pub fn is_title(&self) -> bool {
        matches!(self.kind, NameKind::Test | NameKind::Group)
    }
}

impl Item {
    /// An item that was found without a grammar.
    pub fn plain(range: Range<usize>, name: Option<Name>) -> Self {
        Self { range, name, parent: None, test: false, is_error_free: true }
    }

    /// A test that was found without a grammar.
    pub fn test(range: Range<usize>, name: Name) -> Self {
        Self { test: true, ..Self::plain(range, Some(name)) }
    }

    pub fn kind(&self) -> Option<NameKind> {
        self.name.as_ref().map(|name| name.kind)
    }

    /// Whether the item's body is statements, as in a function or a test. A class holds
    /// declarations.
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
        (self.comments.get(index)?.range.start <= offset).then_some(index)
    }

    /// The items that hold `offset`, innermost first, each with its index. Includes
    /// `NameKind::Call`.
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

    /// The outermost functions and tests, and the classes that have neither. For a class with two
    /// methods, this gives the two methods.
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

    /// Adds `found`, which is in source order. Items that the grammar found in the same text are
    /// dropped, except for namespaces.
    pub fn add_items(&mut self, found: Vec<Item>) {
        if found.is_empty() {
            return;
        }
        let mut outermost: Vec<_> = found.iter().map(|item| item.range.clone()).collect();
        outermost.dedup_by(|later, earlier| later.start < earlier.end);
        self.items.retain(|item| {
            let next =
                outermost.get(outermost.partition_point(|range| range.end <= item.range.start));
            let is_apart = next.is_none_or(|range| item.range.end <= range.start);
            is_apart || item.kind() == Some(NameKind::Namespace)
        });
        self.items.extend(found);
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
