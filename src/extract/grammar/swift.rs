//! Swift.

use super::definition::{Grammar, Trust};
use super::role::{NodeContext, Role};
use crate::extract::outline::{Name, NameKind};

pub static SWIFT: Grammar = Grammar::new(|| tree_sitter_swift::LANGUAGE.into(), role, Trust::Items);

fn role(context: &NodeContext) -> Role {
    let keyword =
        |word| Role::Named(Name::new(word, NameKind::Function, context.node.start_byte()));
    match context.kind {
        "comment" | "multiline_comment" => Role::Comment,
        "import_declaration" | "shebang_line" => Role::Import,
        // Structs, enums, actors and extensions are `class_declaration` nodes too.
        "class_declaration" | "protocol_declaration" => context.class(&["inheritance_specifier"]),
        "function_declaration" | "protocol_function_declaration" => context.method(),
        "init_declaration" => keyword("init"),
        "deinit_declaration" => keyword("deinit"),
        "subscript_declaration" => keyword("subscript"),
        "property_declaration" | "typealias_declaration" | "enum_entry" if is_member(context) => {
            context.named_by("name", NameKind::Other)
        }
        _ => Role::Other,
    }
}

fn is_member(context: &NodeContext) -> bool {
    context.parent().is_some_and(|parent| parent.top || parent.node.kind().ends_with("class_body"))
}
