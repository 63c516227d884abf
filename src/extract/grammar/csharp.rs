//! C#.

use super::definition::{Grammar, Trust};
use super::role::{NodeContext, Role};
use crate::extract::outline::NameKind;

pub static CSHARP: Grammar =
    Grammar::new(|| tree_sitter_c_sharp::LANGUAGE.into(), role, Trust::Items);

fn role(context: &NodeContext) -> Role {
    match context.kind {
        "comment" => Role::Comment,
        "using_directive" | "extern_alias_directive" | "global_attribute" => Role::Import,
        "file_scoped_namespace_declaration" => context.package(&["qualified_name", "identifier"]),
        "namespace_declaration" => context.named_by("name", NameKind::Namespace),
        "class_declaration"
        | "struct_declaration"
        | "interface_declaration"
        | "record_declaration" => context.class(&["base_list"]),
        "method_declaration"
        | "constructor_declaration"
        | "destructor_declaration"
        | "local_function_statement" => context.method(),
        "operator_declaration" => context.named_by("operator", NameKind::Function),
        "property_declaration"
        | "event_declaration"
        | "delegate_declaration"
        | "enum_declaration"
        | "enum_member_declaration" => context.named_by("name", NameKind::Other),
        "field_declaration" | "event_field_declaration" => {
            // Child 0 is the type, and child 1 is the first variable.
            let first = context
                .child(&["variable_declaration"])
                .and_then(|variables| variables.named_child(1));
            context.named(
                first.and_then(|variable| variable.child_by_field_name("name")),
                NameKind::Other,
            )
        }
        _ => Role::Other,
    }
}
