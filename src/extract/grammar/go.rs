//! Go.

use super::role::{Grammar, Role, Site, Trust, first_argument};
use crate::extract::outline::{Name, NameKind};
use crate::model::Spelling;

pub static GO: Grammar = Grammar::new(|| tree_sitter_go::LANGUAGE.into(), role, Trust::Skeleton);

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
    let method = site.source(site.field("name")?);
    let name = Name::new(format!("{owner}.{method}"), NameKind::Function, site.node.start_byte());
    // testify runs a suite's methods as subtests of some test function.
    let spellings = vec![Spelling(vec!["Test".into(), format!("/{method}")])];
    Some(Role::Named(Name { spellings, ..name }))
}

/// `t.Run("title", …)`. With another receiver, as in `s.Run` or `tt.Run`, it only may be one.
fn subtest(site: &Site) -> Option<Role> {
    let kind = match site.source(site.field("function")?) {
        "t.Run" => NameKind::Test,
        callee if callee.ends_with(".Run") => NameKind::Call,
        _ => return None,
    };
    let title = first_argument(site.node).filter(|title| title.kind().contains("string"))?;
    Some(Role::Named(site.title(title, kind)))
}
