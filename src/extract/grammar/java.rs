//! Java.

use super::definition::{Grammar, Trust};
use super::role::{NodeContext, Role};
use crate::extract::outline::NameKind;

pub static JAVA: Grammar = Grammar::new(|| tree_sitter_java::LANGUAGE.into(), role, Trust::Items);

fn role(context: &NodeContext) -> Role {
    match context.kind {
        "line_comment" | "block_comment" => Role::Comment,
        "import_declaration" => Role::Import,
        "package_declaration" => context.package(&["scoped_identifier", "identifier"]),
        "class_declaration"
        | "interface_declaration"
        | "enum_declaration"
        | "record_declaration"
        | "annotation_type_declaration" => {
            context.class(&["superclass", "super_interfaces", "extends_interfaces"])
        }
        "method_declaration" | "constructor_declaration" | "compact_constructor_declaration" => {
            context.method()
        }
        "field_declaration" | "constant_declaration" => context.named(
            context.field("declarator").and_then(|first| first.child_by_field_name("name")),
            NameKind::Other,
        ),
        "enum_constant" => context.named_by("name", NameKind::Other),
        _ => Role::Other,
    }
}
