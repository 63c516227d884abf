//! What a grammar has to say of each node, and what it is shown in order to decide.

use std::ops::Range;

use tree_sitter::Node;

use super::title::{shown, spelling};
use crate::extract::outline::{Name, NameKind};
use crate::extract::test_code::attributes;

pub struct Grammar {
    pub(super) language: fn() -> tree_sitter::Language,
    pub(super) role: fn(&Site) -> Role,
    /// The kinds of node that are strings, if the lexer cannot always tell.
    pub literals: &'static [&'static str],
    /// What stands between the names in a symbol.
    pub separator: &'static str,
    pub trust: Trust,
    pub blocks: Blocks,
    /// Whether test runners report functions and classes, or only titles.
    pub functions_are_tests: bool,
    /// It takes a bare `&` in the text of JSX for an error, so it is shown a `|` for each.
    pub trips_on_ampersands: bool,
}

/// How far a grammar is relied on.
#[derive(Clone, Copy, PartialEq)]
pub enum Trust {
    /// For items alone, and those are checked against the brackets. The lexer finds the comments.
    Items,
    /// For comments too.
    Comments,
    /// For both, even in a skeleton of the file.
    Skeleton,
}

/// What shows where a block ends when the grammar fails.
#[derive(Clone, Copy, PartialEq)]
pub enum Blocks {
    Braces,
    /// Braces, in a language whose macros mislead a grammar even where it reports no error.
    BracesAndMacros,
    Indentation,
}

impl Grammar {
    pub fn tree_sitter(&self) -> tree_sitter::Language {
        (self.language)()
    }

    pub(super) const fn new(
        language: fn() -> tree_sitter::Language,
        role: fn(&Site) -> Role,
        trust: Trust,
    ) -> Self {
        Self {
            language,
            role,
            literals: &[],
            separator: ".",
            trust,
            blocks: Blocks::Braces,
            functions_are_tests: true,
            trips_on_ampersands: false,
        }
    }
}

/// A named node, and what is around it.
pub struct Site<'a> {
    pub node: Node<'a>,
    pub kind: &'a str,
    pub text: &'a str,
    /// Outermost first.
    pub ancestors: &'a [Level<'a>],
}

pub enum Role {
    Comment,
    InnerComment(Range<usize>),
    /// Belongs to the node after it.
    Attribute {
        test: bool,
    },
    /// Marks what it stands in as test code.
    InnerTestAttribute,
    /// Its start belongs to the first node within, as `export` does.
    Wrapper,
    /// Concerns the whole file.
    Import,
    /// Declares the package of the whole file.
    Package(String),
    Named(Name),
    /// A function that its attributes mark as a test.
    Test(Name),
    /// An item that the grammar gives no node of its own.
    Loose {
        name: Name,
        range: Range<usize>,
        test: bool,
    },
    Other,
}

/// The state of the walk among the children of `node`.
pub struct Level<'a> {
    pub node: Node<'a>,
    /// The innermost item around these children.
    pub item: Option<usize>,
    /// Where the next item starts, if attributes or a wrapper came before it.
    pub lead: Option<usize>,
    pub test: bool,
    /// Only wrappers lie between here and the root.
    pub top: bool,
    /// No child but comments has been seen.
    pub first: bool,
    /// The parser skipped this node, or one around it.
    pub in_error: bool,
    /// This node or one around it is a function or a test.
    pub in_function: bool,
}

impl<'a> Site<'a> {
    pub fn parent(&self) -> Option<&Level<'_>> {
        self.ancestors.last()
    }

    pub fn is_top_level(&self) -> bool {
        self.parent().is_some_and(|parent| parent.top)
    }

    pub fn source(&self, node: Node) -> &str {
        self.text.get(node.byte_range()).unwrap_or_default()
    }

    /// Whether the node is among the statements of a function or a test.
    pub fn is_local(&self) -> bool {
        self.parent().is_some_and(|parent| parent.in_function)
    }

    pub fn name(&self, node: Node, kind: NameKind) -> Name {
        // Kotlin and Swift put backticks around a name with spaces in it.
        Name::new(self.source(node).trim_matches('`'), kind, node.start_byte())
    }

    pub fn named(&self, name: Option<Node>, kind: NameKind) -> Role {
        name.map_or(Role::Other, |name| Role::Named(self.name(name, kind)))
    }

    pub fn named_by(&self, field: &str, kind: NameKind) -> Role {
        self.named(self.node.child_by_field_name(field), kind)
    }

    /// A function or method whose attributes are within its node.
    // @req SCS-EXT-003
    pub fn method(&self) -> Role {
        let Some(name) = self.node.child_by_field_name("name") else { return Role::Other };
        let header = self.text.get(self.node.start_byte()..name.start_byte()).unwrap_or_default();
        let name = self.name(name, NameKind::Function);
        if attributes::mark_test(header) { Role::Test(name) } else { Role::Named(name) }
    }

    /// A class. Any capitalised word in its `heritage` may be a class that it inherits from.
    pub fn class(&self, heritage: &[&str]) -> Role {
        let Some(name) = self.node.child_by_field_name("name") else { return Role::Other };
        let mut name = self.name(name, NameKind::Type);
        for clause in self
            .node
            .named_children(&mut self.node.walk())
            .filter(|child| heritage.contains(&child.kind()))
        {
            let head = self.source(clause).split('{').next().unwrap_or_default();
            let words = head.split(|c: char| !c.is_alphanumeric() && c != '_');
            name.bases.extend(
                words
                    .filter(|word| word.trim_start_matches('_').starts_with(char::is_uppercase))
                    .map(String::from),
            );
        }
        Role::Named(name)
    }

    /// The package named by the first child of one of these `kinds`.
    pub fn package(&self, kinds: &[&str]) -> Role {
        self.child(kinds).map_or(Role::Import, |name| Role::Package(self.source(name).into()))
    }

    /// The name of a test or group whose title is the expression `title`.
    pub fn title(&self, title: Node, kind: NameKind) -> Name {
        let name = Name::new(shown(title, self.text), kind, title.start_byte());
        Name { spellings: vec![spelling(title, self.text)], ..name }
    }

    pub fn field(&self, name: &str) -> Option<Node<'a>> {
        self.node.child_by_field_name(name)
    }

    pub fn child(&self, kinds: &[&str]) -> Option<Node<'a>> {
        self.node.named_children(&mut self.node.walk()).find(|child| kinds.contains(&child.kind()))
    }
}

pub fn first_argument(call: Node<'_>) -> Option<Node<'_>> {
    let arguments = call.child_by_field_name("arguments")?;
    arguments.named_children(&mut arguments.walk()).find(|argument| !argument.is_extra())
}
