//! Java.

use super::role::{Grammar, Role, Site, Trust};
use crate::extract::outline::NameKind;

pub static JAVA: Grammar = Grammar::new(|| tree_sitter_java::LANGUAGE.into(), role, Trust::Items);

fn role(site: &Site) -> Role {
    match site.kind {
        "line_comment" | "block_comment" => Role::Comment,
        "import_declaration" => Role::Import,
        "package_declaration" => site.package(&["scoped_identifier", "identifier"]),
        "class_declaration"
        | "interface_declaration"
        | "enum_declaration"
        | "record_declaration"
        | "annotation_type_declaration" => {
            site.class(&["superclass", "super_interfaces", "extends_interfaces"])
        }
        "method_declaration" | "constructor_declaration" | "compact_constructor_declaration" => {
            site.method()
        }
        "field_declaration" | "constant_declaration" => site.named(
            site.field("declarator").and_then(|first| first.child_by_field_name("name")),
            NameKind::Other,
        ),
        "enum_constant" => site.named_by("name", NameKind::Other),
        _ => Role::Other,
    }
}
