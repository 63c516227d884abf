//! What a grammar has to say of each node, and what it is shown in order to decide.

use std::ops::Range;

use tree_sitter::Node;

use crate::extract::outline::{Name, NameKind};
use crate::model::Naming;

pub struct Grammar {
    pub(super) language: fn() -> tree_sitter::Language,
    pub(super) role: fn(&Site) -> Role,
    /// What stands between the names in a symbol.
    pub separator: &'static str,
    pub naming: Naming,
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
    Named(Name),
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
}

impl Site<'_> {
    pub fn parent(&self) -> Option<&Level<'_>> {
        self.ancestors.last()
    }

    pub fn is_top_level(&self) -> bool {
        self.parent().is_some_and(|parent| parent.top)
    }

    pub fn source(&self, node: Node) -> &str {
        self.text.get(node.byte_range()).unwrap_or_default()
    }

    pub fn named(&self, name: Option<Node>, kind: NameKind) -> Role {
        name.map_or(Role::Other, |name| Role::Named(Name { text: self.source(name).into(), kind }))
    }

    pub fn named_by(&self, field: &str, kind: NameKind) -> Role {
        self.named(self.node.child_by_field_name(field), kind)
    }

    /// A test called by `title`. One that is computed is written as a template's hole would be.
    pub fn titled(&self, title: Node, kind: NameKind) -> Role {
        let source = self.source(title);
        let text = match source.chars().next() {
            Some(mark @ ('"' | '\'' | '`'))
                if source.ends_with(mark) && title.kind().contains("string") =>
            {
                source
                    .trim_matches(mark)
                    .replace(&format!("\\{mark}"), &mark.to_string())
                    .replace("\\\\", "\\")
            }
            _ if source.contains('\n') => "${…}".into(),
            _ => format!("${{{source}}}"),
        };
        Role::Named(Name { text, kind })
    }
}

pub fn first_argument(call: Node<'_>) -> Option<Node<'_>> {
    let arguments = call.child_by_field_name("arguments")?;
    arguments.named_children(&mut arguments.walk()).find(|argument| !argument.is_extra())
}
