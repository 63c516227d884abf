//! Dart.

use std::iter::successors;

use tree_sitter::Node;

use super::definition::{Grammar, Trust};
use super::role::{NodeContext, Role, first_argument};
use crate::extract::outline::NameKind;

pub static DART: Grammar = Grammar {
    functions_are_tests: false,
    ..Grammar::new(|| tree_sitter_dart::LANGUAGE.into(), role, Trust::Skeleton)
};

fn role(context: &NodeContext) -> Role {
    match context.kind {
        "comment" | "documentation_comment" => Role::Comment,
        "import_or_export" | "library_name" | "part_directive" | "part_of_directive"
        | "script_tag" => Role::Import,
        "class_declaration"
        | "enum_declaration"
        | "mixin_declaration"
        | "extension_declaration"
        | "extension_type_declaration"
        | "enum_entry" => context.named_by("name", NameKind::Other),
        "function_declaration"
        | "getter_declaration"
        | "setter_declaration"
        | "local_function_declaration"
        | "member_declaration" => context.named(declared_name(context.node), NameKind::Function),
        "top_level_variable_declaration" => {
            context.named(declared_name(context.node), NameKind::Other)
        }
        "call_expression" => {
            let callee =
                context.node.child_by_field_name("function").map(|callee| context.source(callee));
            let kind = match callee {
                Some("test" | "testWidgets" | "blocTest") => NameKind::Test,
                Some("group") => NameKind::Group,
                _ => return Role::Other,
            };
            first_argument(context.node)
                .map_or(Role::Other, |title| Role::Named(context.title(title, kind)))
        }
        _ => Role::Other,
    }
}

/// The name of a declaration, which is a few nodes down, in a signature or a list of variables. A
/// constructor such as `Cart.empty` has several name nodes, and we take the last.
fn declared_name<'a>(declaration: Node<'a>) -> Option<Node<'a>> {
    let holds_name = |node: &Node| {
        ["signature", "declaration", "_list", "initialized_identifier"]
            .iter()
            .any(|end| node.kind().ends_with(end))
    };
    let below = |node: &Node<'a>| node.named_children(&mut node.walk()).find(holds_name);
    successors(Some(declaration), below)
        .find_map(|node| node.children_by_field_name("name", &mut node.walk()).last())
}
