//! PHP.

use super::role::{Grammar, Role, Site, Trust};
use crate::extract::outline::NameKind;

pub static PHP: Grammar = Grammar {
    separator: "::",
    ..Grammar::new(|| tree_sitter_php::LANGUAGE_PHP.into(), role, Trust::Items)
};

fn role(site: &Site) -> Role {
    match site.kind {
        "comment" => Role::Comment,
        "php_tag" | "namespace_use_declaration" | "declare_statement" => Role::Import,
        "namespace_definition" if site.field("body").is_none() => site.package(&["namespace_name"]),
        "namespace_definition" => site.named_by("name", NameKind::Namespace),
        "class_declaration"
        | "interface_declaration"
        | "trait_declaration"
        | "enum_declaration" => class(site),
        "function_definition" | "method_declaration" => site.method(),
        "const_declaration" | "property_declaration" => {
            let first = site.child(&["const_element", "property_element"]);
            site.named(first.and_then(|element| element.named_child(0)), NameKind::Other)
        }
        "enum_case" => site.named_by("name", NameKind::Other),
        "function_call_expression" if !site.is_local() => pest_call(site).unwrap_or(Role::Other),
        _ => Role::Other,
    }
}

/// A class also inherits tests from the traits that it uses.
fn class(site: &Site) -> Role {
    let mut role = site.class(&["base_clause"]);
    if let (Role::Named(name), Some(body)) = (&mut role, site.field("body")) {
        for member in body
            .named_children(&mut body.walk())
            .filter(|member| member.kind() == "use_declaration")
        {
            let used = member.named_children(&mut member.walk()).collect::<Vec<_>>();
            name.bases.extend(
                used.iter()
                    .filter_map(|&used| site.source(used).rsplit('\\').next())
                    .map(String::from),
            );
        }
    }
    role
}

/// Pest's `test('adds', …)`, and `it('adds', …)`, which it reports as `it adds`.
fn pest_call(site: &Site) -> Option<Role> {
    let (kind, prefix) = match site.source(site.field("function")?) {
        "test" => (NameKind::Test, ""),
        "it" => (NameKind::Test, "it "),
        "describe" => (NameKind::Group, ""),
        _ => return None,
    };
    let title = site.field("arguments")?.named_child(0)?.named_child(0)?;
    let mut name = site.title(title, kind);
    name.spellings.first_mut()?.0.first_mut()?.insert_str(0, prefix);
    Some(Role::Named(name))
}
