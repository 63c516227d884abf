//! Swift.

use super::role::{Grammar, Role, Site, Trust};
use crate::extract::outline::{Name, NameKind};

pub static SWIFT: Grammar = Grammar::new(|| tree_sitter_swift::LANGUAGE.into(), role, Trust::Items);

fn role(site: &Site) -> Role {
    let keyword = |word| Role::Named(Name::new(word, NameKind::Function, site.node.start_byte()));
    match site.kind {
        "comment" | "multiline_comment" => Role::Comment,
        "import_declaration" | "shebang_line" => Role::Import,
        // Structs, enums, actors and extensions too.
        "class_declaration" | "protocol_declaration" => site.class(&["inheritance_specifier"]),
        "function_declaration" | "protocol_function_declaration" => site.method(),
        "init_declaration" => keyword("init"),
        "deinit_declaration" => keyword("deinit"),
        "subscript_declaration" => keyword("subscript"),
        "property_declaration" | "typealias_declaration" | "enum_entry" if is_member(site) => {
            site.named_by("name", NameKind::Other)
        }
        _ => Role::Other,
    }
}

fn is_member(site: &Site) -> bool {
    site.parent().is_some_and(|parent| parent.top || parent.node.kind().ends_with("class_body"))
}
