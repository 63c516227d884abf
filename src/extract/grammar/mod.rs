//! Parses with tree-sitter and reduces the tree to an outline. Each grammar only says what role a
//! node plays; the walk is shared.

mod dart;
mod go;
mod python;
mod repair;
mod rust;
mod script;

use std::cell::RefCell;
use std::ops::{ControlFlow, Range};

use tree_sitter::{Node, ParseOptions, ParseState, Parser, Tree};

pub use dart::DART;
pub use go::GO;
pub use python::PYTHON;
pub use repair::repair;
pub use rust::RUST;
pub use script::{JAVASCRIPT, TSX, TYPESCRIPT};

use super::outline::{Comment, Item, Name, NameKind, Outline};
use super::{Deadline, MAX_PARSE_STEPS, OverLimit};
use crate::model::Naming;

pub struct Grammar {
    language: fn() -> tree_sitter::Language,
    role: fn(&Site) -> Role,
    /// What stands between the names in a symbol.
    pub separator: &'static str,
    pub naming: Naming,
}

/// A named node, and what is around it.
struct Site<'a> {
    node: Node<'a>,
    kind: &'a str,
    text: &'a str,
    /// Outermost first.
    ancestors: &'a [Level<'a>],
}

enum Role {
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
struct Level<'a> {
    node: Node<'a>,
    /// The innermost item around these children.
    item: Option<usize>,
    /// Where the next item starts, if attributes or a wrapper came before it.
    lead: Option<usize>,
    test: bool,
    /// Only wrappers lie between here and the root.
    top: bool,
    /// No child but comments has been seen.
    first: bool,
}

impl Site<'_> {
    fn parent(&self) -> Option<&Level<'_>> {
        self.ancestors.last()
    }

    fn is_top_level(&self) -> bool {
        self.parent().is_some_and(|parent| parent.top)
    }

    fn source(&self, node: Node) -> &str {
        self.text.get(node.byte_range()).unwrap_or_default()
    }

    fn named(&self, name: Option<Node>, kind: NameKind) -> Role {
        name.map_or(Role::Other, |name| Role::Named(Name { text: self.source(name).into(), kind }))
    }

    fn named_by(&self, field: &str, kind: NameKind) -> Role {
        self.named(self.node.child_by_field_name(field), kind)
    }

    /// A test called by `title`. One that is computed is written as a template's hole would be.
    fn titled(&self, title: Node, kind: NameKind) -> Role {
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

fn first_argument(call: Node<'_>) -> Option<Node<'_>> {
    let arguments = call.child_by_field_name("arguments")?;
    arguments.named_children(&mut arguments.walk()).find(|argument| !argument.is_extra())
}

pub struct Parsed {
    pub outline: Outline,
    /// Where the parser skipped text. `None` if the text is free of syntax errors.
    pub errors: Option<Vec<Range<usize>>>,
}

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
}

impl Grammar {
    // @req SCS-EXT-001
    pub fn parse(&self, text: &str, deadline: Deadline) -> Result<Parsed, OverLimit> {
        /// How often tree-sitter reports progress.
        const STEPS_PER_REPORT: usize = 100;
        let mut steps = 0;
        let mut progress = |_: &ParseState| {
            steps += STEPS_PER_REPORT;
            if steps > MAX_PARSE_STEPS || deadline.check().is_err() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let tree = PARSER.with_borrow_mut(|parser| {
            parser.set_language(&(self.language)()).ok()?;
            let options = ParseOptions::new().progress_callback(&mut progress);
            let tree = parser.parse_with_options(
                &mut |at, _| text.as_bytes().get(at..).unwrap_or_default(),
                None,
                Some(options),
            );
            // A cancelled parse would otherwise keep its memory, in order to resume.
            parser.reset();
            tree
        });
        deadline.check()?;
        self.outline(&tree.ok_or(OverLimit::Steps)?, text, deadline)
    }

    /// Walks with a cursor and a stack of its own, since generated code nests very deep.
    fn outline(&self, tree: &Tree, text: &str, deadline: Deadline) -> Result<Parsed, OverLimit> {
        const NODES_PER_CHECK: usize = 4096;
        let root = tree.root_node();
        let mut parsed =
            Parsed { outline: Outline::default(), errors: root.has_error().then(Vec::new) };
        let mut levels =
            vec![Level { node: root, item: None, lead: None, test: false, top: true, first: true }];
        let mut cursor = tree.walk();
        parsed.note_error(root);
        if !cursor.goto_first_child() {
            return Ok(parsed);
        }
        for visited in 1.. {
            if visited % NODES_PER_CHECK == 0 {
                deadline.check()?;
            }
            let node = cursor.node();
            if node.is_named() {
                parsed.note_error(node);
                let role = (self.role)(&Site { node, kind: node.kind(), text, ancestors: &levels });
                let at_root = levels.len() == 1;
                let below = levels
                    .last_mut()
                    .and_then(|level| visit(&mut parsed.outline, level, node, role, at_root));
                if let Some(level) = below.filter(|_| cursor.goto_first_child()) {
                    levels.push(level);
                    continue;
                }
            }
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return Ok(parsed);
                }
                levels.pop();
            }
        }
        Ok(parsed)
    }
}

impl Parsed {
    fn note_error(&mut self, node: Node) {
        if let Some(errors) = &mut self.errors
            && node.is_error()
            && errors.last().is_none_or(|outer| outer.end <= node.start_byte())
        {
            errors.push(node.byte_range());
        }
    }
}

/// Records `node`, and returns the level for its children if they matter.
fn visit<'a>(
    outline: &mut Outline,
    level: &mut Level<'a>,
    node: Node<'a>,
    role: Role,
    at_root: bool,
) -> Option<Level<'a>> {
    let mut below =
        Level { node, item: level.item, lead: None, test: false, top: false, first: true };
    match role {
        Role::Comment => {
            outline.comments.push(Comment { range: node.byte_range(), inner: false });
            return None;
        }
        Role::InnerComment(range) => {
            level.first = false;
            outline.comments.push(Comment { range, inner: true });
            return None;
        }
        Role::Attribute { test } => {
            level.lead.get_or_insert(node.start_byte());
            level.test |= test;
            return Some(below);
        }
        Role::InnerTestAttribute => {
            *level
                .item
                .and_then(|index| outline.items.get_mut(index))
                .map_or(&mut outline.test, |item| &mut item.test) = true;
            return Some(below);
        }
        _ => level.first = false,
    }
    let test = std::mem::take(&mut level.test);
    // Half-typed code leaves `#[cfg(test)] mod tests {` as loose tokens, with its content after them.
    let loose = test && level.node.is_error() && !matches!(role, Role::Named(_));
    let range =
        level.lead.take().unwrap_or(node.start_byte())
            ..if loose { level.node } else { node }.end_byte();
    if matches!(role, Role::Wrapper) {
        (below.lead, below.top) = (Some(range.start), level.top);
    }
    let (name, range, test) = match role {
        Role::Named(name) => (Some(name), range, test),
        Role::Loose { name, range, test } => (Some(name), range, test),
        Role::Wrapper | Role::Other if at_root => (None, range, test),
        _ if test => (None, range, test),
        _ => return Some(below),
    };
    below.item = Some(outline.items.len());
    outline.items.push(Item { range, name, parent: level.item, test });
    if loose {
        level.item = below.item;
    }
    Some(below)
}
