//! PHP.

use super::definition::{Grammar, Trust};
use super::role::{NodeContext, Role};
use crate::extract::outline::NameKind;

pub static PHP: Grammar = Grammar {
    separator: "::",
    ..Grammar::new(|| tree_sitter_php::LANGUAGE_PHP.into(), role, Trust::Items)
};

fn role(context: &NodeContext) -> Role {
    match context.kind {
        "comment" => Role::Comment,
        "php_tag" | "namespace_use_declaration" | "declare_statement" => Role::Import,
        "namespace_definition" if context.field("body").is_none() => {
            context.package(&["namespace_name"])
        }
        "namespace_definition" => context.named_by("name", NameKind::Namespace),
        "class_declaration"
        | "interface_declaration"
        | "trait_declaration"
        | "enum_declaration" => class(context),
        "function_definition" | "method_declaration" => context.method(),
        "const_declaration" | "property_declaration" => {
            let first = context.child(&["const_element", "property_element"]);
            context.named(first.and_then(|element| element.named_child(0)), NameKind::Other)
        }
        "enum_case" => context.named_by("name", NameKind::Other),
        "function_call_expression" if !context.is_local() => {
            pest_call(context).unwrap_or(Role::Other)
        }
        _ => Role::Other,
    }
}

/// The role of a class. Its bases include the traits that it uses, because it inherits their tests.
fn class(context: &NodeContext) -> Role {
    let mut role = context.class(&["base_clause"]);
    if let (Role::Named(name), Some(body)) = (&mut role, context.field("body")) {
        for member in body
            .named_children(&mut body.walk())
            .filter(|member| member.kind() == "use_declaration")
        {
            let used = member.named_children(&mut member.walk()).collect::<Vec<_>>();
            name.bases.extend(
                used.iter()
                    .filter_map(|&used| context.source(used).rsplit('\\').next())
                    .map(String::from),
            );
        }
    }
    role
}

/// The role of a Pest test: `test('adds', …)`, or `it('adds', …)`, which Pest reports as `it adds`.
fn pest_call(context: &NodeContext) -> Option<Role> {
    let (kind, prefix) = match context.source(context.field("function")?) {
        "test" => (NameKind::Test, ""),
        "it" => (NameKind::Test, "it "),
        "describe" => (NameKind::Group, ""),
        _ => return None,
    };
    let title = context.field("arguments")?.named_child(0)?.named_child(0)?;
    let mut name = context.title(title, kind);
    name.spellings.first_mut()?.0.first_mut()?.insert_str(0, prefix);
    Some(Role::Named(name))
}
