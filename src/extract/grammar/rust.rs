//! Rust.

use std::iter::successors;

use tree_sitter::Node;

use super::definition::{Grammar, Trust};
use super::role::{NodeContext, Role};
use crate::extract::outline::NameKind;

pub static RUST: Grammar = Grammar {
    separator: "::",
    ..Grammar::new(|| tree_sitter_rust::LANGUAGE.into(), role, Trust::Skeleton)
};

fn role(context: &NodeContext) -> Role {
    match context.kind {
        "line_comment" | "block_comment" if context.node.child_by_field_name("inner").is_some() => {
            Role::InnerComment(context.node.byte_range())
        }
        "line_comment" | "block_comment" => Role::Comment,
        "attribute_item" => Role::Attribute { test: marks_test(context.source(context.node)) },
        "inner_attribute_item" if marks_test(context.source(context.node)) => {
            Role::InnerTestAttribute
        }
        "inner_attribute_item" | "use_declaration" | "extern_crate_declaration" | "shebang" => {
            Role::Import
        }
        "function_item" | "function_signature_item" => context.named_by("name", NameKind::Function),
        "mod_item" => context.named_by("name", NameKind::Type),
        "struct_item" | "enum_item" | "union_item" | "trait_item" | "type_item" | "const_item"
        | "static_item" | "macro_definition" | "associated_type" | "enum_variant"
        | "field_declaration" => context.named_by("name", NameKind::Other),
        "impl_item" => {
            fn inner<'t>(node: &Node<'t>) -> Option<Node<'t>> {
                node.child_by_field_name("type").or_else(|| node.child_by_field_name("name"))
            }
            context.named(successors(inner(&context.node), inner).last(), NameKind::Other)
        }
        "identifier" => function_in_macro(context).unwrap_or(Role::Other),
        _ => Role::Other,
    }
}

/// Whether the attribute is `#[test]`, `#[tokio::test]` or the like, or a `#[cfg]` that is true
/// only in tests.
// @req SCS-EXT-003
fn marks_test(attribute: &str) -> bool {
    let attribute: String = attribute.split_whitespace().collect();
    let content = attribute.trim_start_matches(['#', '!', '[']).trim_end_matches(']');
    match content.split_once('(').unwrap_or((content, "")) {
        ("cfg", condition) => requires_test(condition),
        (path, _) => path.rsplit("::").next() == Some("test"),
    }
}

/// Whether a `cfg` condition is true only in tests. `all(unix, test)` is. `any(test, fuzzing)` and
/// `not(test)` are not.
fn requires_test(condition: &str) -> bool {
    let mut operators = Vec::new();
    condition.split_inclusive(['(', ')', ',']).any(|token| {
        if matches!(token, "test)" | "test,")
            && operators.iter().all(|&operator| operator == "all(")
        {
            return true;
        }
        if token.ends_with('(') {
            operators.push(token);
        } else if token.ends_with(')') {
            operators.pop();
        }
        false
    })
}

/// The role of a function's name inside a macro call such as `proptest! { fn adds() {…} }`. The
/// grammar sees only tokens there, but they are often tests.
fn function_in_macro(context: &NodeContext) -> Option<Role> {
    const LONGEST_HEADER: usize = 64;
    if !context.text.get(..context.node.start_byte())?.ends_with("fn ")
        || context.parent()?.node.kind() != "token_tree"
    {
        return None;
    }
    let ends_item = |node: &Node| context.source(*node).starts_with(['{', ';']) && !node.is_extra();
    let end = successors(context.node.next_sibling(), Node::next_sibling)
        .take(LONGEST_HEADER)
        .find(ends_item)?;
    let before = successors(context.node.prev_sibling(), Node::prev_sibling).take(LONGEST_HEADER);
    let header: Vec<_> =
        before.take_while(|node| !ends_item(node)).filter(|node| !node.is_extra()).collect();
    Some(Role::Loose {
        name: context.name(context.node, NameKind::Function),
        range: header.last()?.start_byte()..end.end_byte(),
        test: header
            .iter()
            .any(|&node| node.kind() == "token_tree" && marks_test(context.source(node))),
    })
}
