//! C#.

use super::role::{Grammar, Role, Site, Trust};
use crate::extract::outline::NameKind;

pub static CSHARP: Grammar =
    Grammar::new(|| tree_sitter_c_sharp::LANGUAGE.into(), role, Trust::Items);

fn role(site: &Site) -> Role {
    match site.kind {
        "comment" => Role::Comment,
        "using_directive" | "extern_alias_directive" | "global_attribute" => Role::Import,
        "file_scoped_namespace_declaration" => site.package(&["qualified_name", "identifier"]),
        "namespace_declaration" => site.named_by("name", NameKind::Namespace),
        "class_declaration"
        | "struct_declaration"
        | "interface_declaration"
        | "record_declaration" => site.class(&["base_list"]),
        "method_declaration"
        | "constructor_declaration"
        | "destructor_declaration"
        | "local_function_statement" => site.method(),
        "operator_declaration" => site.named_by("operator", NameKind::Function),
        "property_declaration"
        | "event_declaration"
        | "delegate_declaration"
        | "enum_declaration"
        | "enum_member_declaration" => site.named_by("name", NameKind::Other),
        "field_declaration" | "event_field_declaration" => {
            // The type comes first.
            let first = site
                .child(&["variable_declaration"])
                .and_then(|variables| variables.named_child(1));
            site.named(
                first.and_then(|variable| variable.child_by_field_name("name")),
                NameKind::Other,
            )
        }
        _ => Role::Other,
    }
}
