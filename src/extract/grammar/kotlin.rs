//! Kotlin.

use super::role::{Grammar, Role, Site, Trust};
use crate::extract::outline::{Name, NameKind};

pub static KOTLIN: Grammar =
    Grammar::new(|| tree_sitter_kotlin_ng::LANGUAGE.into(), role, Trust::Items);

fn role(site: &Site) -> Role {
    match site.kind {
        "line_comment" | "block_comment" => Role::Comment,
        "import" | "file_annotation" | "shebang" => Role::Import,
        "package_header" => site.package(&["qualified_identifier", "identifier"]),
        // The grammar reads `@Name("x")` above a top-level declaration as an expression.
        "annotated_expression" if site.is_top_level() => Role::Attribute { test: false },
        "class_declaration" | "object_declaration" => site.class(&["delegation_specifiers"]),
        "function_declaration" => site.method(),
        "secondary_constructor" => {
            Role::Named(Name::new("constructor", NameKind::Function, site.node.start_byte()))
        }
        "property_declaration" if !site.is_local() => site.named(
            site.child(&["variable_declaration"]).and_then(|variable| variable.named_child(0)),
            NameKind::Other,
        ),
        "enum_entry" => site.named(site.child(&["identifier"]), NameKind::Other),
        "type_alias" => site.named_by("type", NameKind::Other),
        "call_expression" if !site.is_local() => titled_block(site).unwrap_or(Role::Other),
        _ => Role::Other,
    }
}

/// Kotest's `test("adds") { … }` and `"adds" { … }`.
fn titled_block(site: &Site) -> Option<Role> {
    site.child(&["annotated_lambda"])?;
    let callee = site.node.named_child(0)?;
    let title = match callee.kind() {
        "call_expression" => callee.named_child(1)?.named_child(0)?.named_child(0)?,
        _ => callee,
    };
    (title.kind() == "string_literal").then(|| Role::Named(site.title(title, NameKind::Call)))
}
