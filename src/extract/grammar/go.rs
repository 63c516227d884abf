//! Go.

use super::role::{Grammar, Role, Site, first_argument};
use crate::extract::outline::{Name, NameKind};
use crate::model::Naming;

pub static GO: Grammar = Grammar {
    language: || tree_sitter_go::LANGUAGE.into(),
    role,
    separator: ".",
    naming: Naming::Package,
};

fn role(site: &Site) -> Role {
    match site.kind {
        "comment" => Role::Comment,
        "package_clause" | "import_declaration" => Role::Import,
        // A group in parentheses is an item of its own, around its members.
        "type_declaration" | "const_declaration" | "var_declaration" if !is_group(site) => {
            Role::Wrapper
        }
        "function_declaration" => site.named_by("name", NameKind::Function),
        "method_declaration" => method(site).unwrap_or(Role::Other),
        "type_spec" | "type_alias" | "method_elem" => site.named_by("name", NameKind::Other),
        "const_spec" | "var_spec"
            if site.ancestors.iter().take(3).all(|level| level.node.kind() != "block") =>
        {
            site.named_by("name", NameKind::Other)
        }
        "call_expression" => subtest(site).unwrap_or(Role::Other),
        _ => Role::Other,
    }
}

fn is_group(site: &Site) -> bool {
    site.node.child(1).is_some_and(|second| site.source(second).starts_with('('))
}

fn method(site: &Site) -> Option<Role> {
    let receiver =
        site.node.child_by_field_name("receiver")?.named_child(0)?.child_by_field_name("type")?;
    let owner = site.source(receiver).trim_start_matches('*').split('[').next()?;
    let text = format!("{owner}.{}", site.source(site.node.child_by_field_name("name")?));
    Some(Role::Named(Name { text, kind: NameKind::Function }))
}

fn subtest(site: &Site) -> Option<Role> {
    let is_run = site.source(site.node.child_by_field_name("function")?) == "t.Run";
    first_argument(site.node)
        .filter(|title| is_run && title.kind().contains("string"))
        .map(|title| site.titled(title, NameKind::Test))
}
