//! The roles that a syntax node can play, and the helpers with which a language decides on one.

use std::ops::Range;

use tree_sitter::Node;

use super::title::{shown, spelling};
use crate::extract::outline::{Name, NameKind};
use crate::extract::test_code::attributes;

/// The options that switch a test off, as in `{ skip: true }`.
pub const SKIP_OPTIONS: [&str; 3] = ["skip", "todo", "pending"];

/// A named syntax node, and the nodes around it.
pub struct NodeContext<'a> {
    pub node: Node<'a>,
    pub kind: &'a str,
    pub text: &'a str,
    /// Outermost first.
    pub ancestors: &'a [Level<'a>],
}

pub enum Role {
    Comment,
    InnerComment(Range<usize>),
    /// An attribute or decorator, which belongs to the node after it.
    Attribute {
        test: bool,
    },
    /// Marks the item around it as test code, as `#![cfg(test)]` does.
    InnerTestAttribute,
    /// A node such as `export …`. The first item inside it starts where the wrapper starts.
    Wrapper,
    /// An import or a similar statement. A marker on it describes the whole file.
    Import,
    /// Declares the package of the whole file.
    Package(String),
    Named(Name),
    /// A function that its attributes mark as a test.
    Test(Name),
    /// An item that has no node of its own, such as a function inside `proptest! { … }`.
    Loose {
        name: Name,
        range: Range<usize>,
        test: bool,
    },
    Other,
}

/// The state of the walk while it visits the children of `node`.
pub struct Level<'a> {
    pub node: Node<'a>,
    /// The innermost item around these children.
    pub item: Option<usize>,
    /// Where the next item starts, if attributes or a wrapper came before it.
    pub lead: Option<usize>,
    pub test: bool,
    /// There are only wrappers between these children and the root.
    pub top: bool,
    /// So far, every child has been a comment.
    pub first: bool,
    /// The parser skipped this node, or one around it.
    pub in_error: bool,
    /// This node or one around it is a function or a test.
    pub in_function: bool,
}

impl<'a> NodeContext<'a> {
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
        // Kotlin and Swift put backticks around a name that has spaces.
        Name::new(self.source(node).trim_matches('`'), kind, node.start_byte())
    }

    pub fn named(&self, name: Option<Node>, kind: NameKind) -> Role {
        name.map_or(Role::Other, |name| Role::Named(self.name(name, kind)))
    }

    pub fn named_by(&self, field: &str, kind: NameKind) -> Role {
        self.named(self.node.child_by_field_name(field), kind)
    }

    /// The role of a function or method whose attributes are inside its node.
    // @req SCS-EXT-003
    pub fn method(&self) -> Role {
        let Some(name) = self.node.child_by_field_name("name") else { return Role::Other };
        let header = self.text.get(self.node.start_byte()..name.start_byte()).unwrap_or_default();
        let name = self.name(name, NameKind::Function);
        if attributes::mark_test(header) { Role::Test(name) } else { Role::Named(name) }
    }

    /// The role of a class. Each capitalised word in a child of one of the `heritage` kinds may be
    /// a base class: `class A extends B<C>` gives `B` and `C`.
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

    /// The role of a package declaration, whose name is the first child of one of these `kinds`.
    pub fn package(&self, kinds: &[&str]) -> Role {
        self.child(kinds).map_or(Role::Import, |name| Role::Package(self.source(name).into()))
    }

    /// The name of a test or group whose title is the expression `title`.
    pub fn title(&self, title: Node, kind: NameKind) -> Name {
        let name = Name::new(shown(title, self.text), kind, title.start_byte());
        Name { spellings: vec![spelling(title, self.text)], ..name }
    }

    /// Whether `pair` is an option of a test such as `skip: true` or `:pending => "why"`. With any
    /// other value, the test may run.
    pub fn is_skip_option(&self, pair: Node) -> bool {
        let [key, value] = ["key", "value"].map(|field| pair.child_by_field_name(field));
        let key = key.map_or("", |key| self.source(key).trim_matches([':', '"', '\'']));
        SKIP_OPTIONS.contains(&key)
            && value.is_some_and(|value| matches!(value.kind(), "true" | "string"))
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
