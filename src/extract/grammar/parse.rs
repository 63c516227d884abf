//! Runs tree-sitter, and walks its tree into an outline.

use std::cell::RefCell;
use std::ops::ControlFlow;

use tree_sitter::{Node, ParseOptions, ParseState, Parser, Tree};

use super::definition::Grammar;
use super::role::{Level, NodeContext, Role};
use crate::extract::limits::{CHAIN_WEIGHT, Deadlines, MAX_PARSE_STEPS, RECOVERY_WEIGHT};
use crate::extract::outline::{Comment, Item, NameKind, Outline};

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
}

impl Grammar {
    /// The outline of `text`. `None` if the parse hits the limit on time or memory.
    // @req SCS-EXT-001
    pub fn parse(&self, text: &str, deadlines: Deadlines) -> Option<Outline> {
        self.outline(&self.tree(text, deadlines)?, text, deadlines)
    }

    // @req SCS-EXT-012
    pub(super) fn tree(&self, text: &str, deadlines: Deadlines) -> Option<Tree> {
        /// tree-sitter calls `progress` once in this many steps.
        const STEPS_PER_REPORT: usize = 100;
        let mut steps = 0;
        let mut reached = 0;
        let mut progress = |state: &ParseState| {
            let from = std::mem::replace(&mut reached, state.current_byte_offset());
            let passed = text.as_bytes().get(from..reached).unwrap_or_default();
            steps += STEPS_PER_REPORT * weight(state, passed);
            if steps > MAX_PARSE_STEPS || !deadlines.may_parse() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        PARSER.with_borrow_mut(|parser| {
            parser.set_language(&self.tree_sitter()).ok()?;
            let options = ParseOptions::new().progress_callback(&mut progress);
            let tree = parser.parse_with_options(
                &mut |at, _| self.next_input(text.as_bytes().get(at..).unwrap_or_default()),
                None,
                Some(options),
            );
            // Free the memory that a cancelled parse keeps in order to resume.
            parser.reset();
            tree
        })
    }

    /// The next piece of input for the parser, given the `rest` of the text. If the grammar fails
    /// on `&`, each `&` is replaced by `|`.
    fn next_input<'a>(&self, rest: &'a [u8]) -> &'a [u8] {
        if !self.fails_on_ampersands {
            return rest;
        }
        match memchr::memchr(b'&', rest) {
            Some(0) => b"|",
            Some(end) => &rest[..end],
            None => rest,
        }
    }

    /// Walks the tree into an outline. It uses no recursion, because generated code nests very
    /// deep.
    fn outline(&self, tree: &Tree, text: &str, deadlines: Deadlines) -> Option<Outline> {
        const NODES_PER_CHECK: usize = 4096;
        let root = tree.root_node();
        let mut outline = Outline { errors: root.has_error().then(Vec::new), ..Outline::default() };
        let mut levels = vec![Level {
            node: root,
            item: None,
            lead: None,
            test: false,
            top: true,
            first: true,
            in_error: root.is_error(),
            in_function: false,
        }];
        let mut cursor = tree.walk();
        note_error(&mut outline, root);
        if !cursor.goto_first_child() {
            return Some(outline);
        }
        for visited in 1.. {
            if visited % NODES_PER_CHECK == 0 && !deadlines.may_parse() {
                return None;
            }
            let node = cursor.node();
            if node.is_named() {
                note_error(&mut outline, node);
                let kind = node.kind();
                self.note_literal(&mut outline, node, kind);
                let role = (self.role)(&NodeContext { node, kind, text, ancestors: &levels });
                let at_root = levels.len() == 1;
                let below = levels
                    .last_mut()
                    .and_then(|level| visit(&mut outline, level, node, role, at_root));
                if let Some(level) = below
                    && node.named_child_count() > 0
                    && cursor.goto_first_child()
                {
                    levels.push(level);
                    continue;
                }
            }
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return Some(outline);
                }
                levels.pop();
            }
        }
        Some(outline)
    }

    fn note_literal(&self, outline: &mut Outline, node: Node, kind: &str) {
        let is_outermost =
            || outline.literals.last().is_none_or(|outer| outer.end <= node.start_byte());
        if self.literals.contains(&kind) && is_outermost() {
            outline.literals.push(node.byte_range());
        }
    }
}

/// How many ordinary steps each of the parser's last steps counts as, for the memory limit. Steps
/// cost more after a syntax error, and in a chain such as `a = b = c`. We assume a chain if
/// `passed`, the text that they read, has no `,`, `;` or closing bracket.
fn weight(state: &ParseState, passed: &[u8]) -> usize {
    let ends_something = passed.iter().any(|byte| b",;)]}".contains(byte));
    if state.has_error() {
        RECOVERY_WEIGHT
    } else if ends_something || passed.is_empty() {
        1
    } else {
        CHAIN_WEIGHT
    }
}

fn note_error(outline: &mut Outline, node: Node) {
    if let Some(errors) = &mut outline.errors
        && node.is_error()
        && errors.last().is_none_or(|outer| outer.end <= node.start_byte())
    {
        errors.push(node.byte_range());
    }
}

/// Adds `node` to the outline if it is a comment or an item. Returns the level for its children, or
/// `None` if they need no visit.
fn visit<'a>(
    outline: &mut Outline,
    level: &mut Level<'a>,
    node: Node<'a>,
    role: Role,
    at_root: bool,
) -> Option<Level<'a>> {
    let in_error = level.in_error || node.is_error();
    let mut below =
        Level { node, lead: None, test: false, top: false, first: true, in_error, ..*level };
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
            match level.item.and_then(|index| outline.items.get_mut(index)) {
                Some(item) => item.test = true,
                None => outline.test = true,
            }
            return Some(below);
        }
        Role::Package(name) => {
            outline.package = Some(name);
            return Some(below);
        }
        _ => level.first = false,
    }
    let test = std::mem::take(&mut level.test);
    // In half-typed code, `#[cfg(test)] mod tests {` is parsed as loose tokens in an error node.
    // The test code then reaches to the end of that node.
    let loose = test && level.node.is_error() && !matches!(role, Role::Named(_));
    let start = level.lead.take().unwrap_or(node.start_byte());
    let range = start..if loose { level.node.end_byte() } else { node.end_byte() };
    if matches!(role, Role::Wrapper) {
        below.lead = Some(start);
        below.top = level.top;
    }
    let parent = match role {
        // A loose item has no node, so the tree cannot give its parent. Find the parent by offset.
        Role::Loose { .. } => outline.lineage(node.start_byte()).next().map(|(index, _)| index),
        _ => level.item,
    };
    let (name, range, test) = match role {
        Role::Named(name) => (Some(name), range, test),
        Role::Test(name) => (Some(name), range, true),
        Role::Loose { name, range, test } => (Some(name), range, test),
        Role::Wrapper | Role::Other if at_root => (None, range, test),
        _ if test => (None, range, test),
        _ => return Some(below),
    };
    below.item = Some(outline.items.len());
    let item = Item { range, name, parent, test, is_error_free: !in_error && !node.has_error() };
    below.in_function |= matches!(item.kind(), Some(NameKind::Function | NameKind::Test));
    outline.items.push(item);
    if loose {
        level.item = below.item;
    }
    Some(below)
}
