//! What we know of a language's grammar, and how far we rely on it.

use super::role::{NodeContext, Role};

pub struct Grammar {
    pub(super) language: fn() -> tree_sitter::Language,
    pub(super) role: fn(&NodeContext) -> Role,
    /// The kinds of node that are string literals. Empty if the lexer always gets strings right.
    pub literals: &'static [&'static str],
    /// The text between the names in a symbol: `::` in `Cart::add`.
    pub separator: &'static str,
    pub(super) trust: Trust,
    pub block_style: BlockStyle,
    /// Whether test runners report functions and classes by name. In JavaScript they report only
    /// titles.
    pub functions_are_tests: bool,
    /// The grammar takes a bare `&` in JSX text for a syntax error, so it is given a `|` instead.
    pub fails_on_ampersands: bool,
}

/// How far we rely on a grammar. Outside this module, ask one of the four questions of `Grammar`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Trust {
    /// The grammar gives only items, and they are checked against the brackets.
    Items,
    /// The grammar gives items and comments.
    Comments,
    /// The grammar gives items and comments, even when it sees only a skeleton of the file.
    Skeleton,
}

/// How a language shows where a block ends. This is used when the grammar fails.
#[derive(Clone, Copy, PartialEq)]
pub enum BlockStyle {
    Braces,
    /// Braces, in a language whose macros can mislead the grammar even where it reports no error.
    BracesAndMacros,
    Indentation,
}

impl Grammar {
    /// Whether comments come from the lexer, and not from this grammar.
    pub fn lexer_finds_comments(&self) -> bool {
        self.trust == Trust::Items
    }

    /// Whether an item must be checked against the brackets even if the parse had no error.
    pub fn items_need_checking(&self) -> bool {
        self.trust == Trust::Items
    }

    /// Whether a skeleton of a file gives the same comments and items as the whole file.
    pub fn is_reliable_on_skeleton(&self) -> bool {
        self.trust == Trust::Skeleton
    }

    /// Whether a subject may reach past the grammar's item, over a heredoc or from a lead-in.
    pub fn extends_past_item(&self) -> bool {
        self.trust != Trust::Skeleton
    }

    pub fn tree_sitter(&self) -> tree_sitter::Language {
        (self.language)()
    }

    pub(super) const fn new(
        language: fn() -> tree_sitter::Language,
        role: fn(&NodeContext) -> Role,
        trust: Trust,
    ) -> Self {
        Self {
            language,
            role,
            literals: &[],
            separator: ".",
            trust,
            block_style: BlockStyle::Braces,
            functions_are_tests: true,
            fails_on_ampersands: false,
        }
    }
}
