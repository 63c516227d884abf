//! Kotlin.

use super::definition::{Grammar, Trust};
use super::role::{NodeContext, Role};
use crate::extract::outline::{Name, NameKind};

pub static KOTLIN: Grammar =
    Grammar::new(|| tree_sitter_kotlin_ng::LANGUAGE.into(), role, Trust::Items);

fn role(context: &NodeContext) -> Role {
    match context.kind {
        "line_comment" | "block_comment" => Role::Comment,
        "import" | "file_annotation" | "shebang" => Role::Import,
        "package_header" => context.package(&["qualified_identifier", "identifier"]),
        // The grammar reads `@Name("x")` above a top-level declaration as an expression, but it is
        // an attribute.
        "annotated_expression" if context.is_top_level() => Role::Attribute { test: false },
        "class_declaration" | "object_declaration" => context.class(&["delegation_specifiers"]),
        "function_declaration" => context.method(),
        "secondary_constructor" => {
            Role::Named(Name::new("constructor", NameKind::Function, context.node.start_byte()))
        }
        "property_declaration" if !context.is_local() => context.named(
            context.child(&["variable_declaration"]).and_then(|variable| variable.named_child(0)),
            NameKind::Other,
        ),
        "enum_entry" => context.named(context.child(&["identifier"]), NameKind::Other),
        "type_alias" => context.named_by("type", NameKind::Other),
        "call_expression" if !context.is_local() => titled_block(context).unwrap_or(Role::Other),
        _ => Role::Other,
    }
}

/// The role of Kotest's `test("adds") { … }` and `"adds" { … }`.
fn titled_block(context: &NodeContext) -> Option<Role> {
    context.child(&["annotated_lambda"])?;
    let callee = context.node.named_child(0)?;
    let title = match callee.kind() {
        "call_expression" => callee.named_child(1)?.named_child(0)?.named_child(0)?,
        _ => callee,
    };
    (title.kind() == "string_literal").then(|| Role::Named(context.title(title, NameKind::Call)))
}
