//! JavaScript and TypeScript, whose grammars share their node kinds.

use std::iter::successors;

use tree_sitter::Node;

use super::role::{Grammar, Role, Site, first_argument};
use crate::extract::outline::NameKind;
use crate::model::Naming;

pub static JAVASCRIPT: Grammar = grammar(|| tree_sitter_javascript::LANGUAGE.into());
pub static TYPESCRIPT: Grammar = grammar(|| tree_sitter_typescript::LANGUAGE_TYPESCRIPT.into());
pub static TSX: Grammar = grammar(|| tree_sitter_typescript::LANGUAGE_TSX.into());

const fn grammar(language: fn() -> tree_sitter::Language) -> Grammar {
    Grammar { language, role, separator: ".", naming: Naming::TestTitle }
}

fn role(site: &Site) -> Role {
    let field = |name| site.node.child_by_field_name(name);
    let is_function = |name| field(name).is_some_and(is_function);
    match site.kind {
        // The grammar lets a comment stand between JSX children, where it is really text.
        "comment" if site.parent().is_some_and(|parent| parent.node.kind() == "jsx_element") => {
            Role::Other
        }
        "comment" => Role::Comment,
        "decorator" => Role::Attribute { test: false },
        "import_statement" | "hash_bang_line" => Role::Import,
        "expression_statement"
            if site.node.named_child(0).is_some_and(|child| child.kind() == "string") =>
        {
            Role::Import
        }
        "lexical_declaration" | "variable_declaration"
            if site.is_top_level() && is_require(site) =>
        {
            Role::Import
        }
        "export_statement"
        | "ambient_declaration"
        | "expression_statement"
        | "await_expression"
        | "lexical_declaration"
        | "variable_declaration" => Role::Wrapper,
        "function_declaration"
        | "generator_function_declaration"
        | "function_signature"
        | "method_definition"
        | "method_signature"
        | "abstract_method_signature" => site.named_by("name", NameKind::Function),
        "class_declaration"
        | "abstract_class_declaration"
        | "interface_declaration"
        | "enum_declaration"
        | "type_alias_declaration"
        | "internal_module"
        | "public_field_definition" => site.named_by("name", NameKind::Other),
        "field_definition" => site.named_by("property", NameKind::Other),
        "variable_declarator" if site.is_top_level() || is_function("value") => {
            site.named(field("name").filter(|name| name.kind() == "identifier"), NameKind::Other)
        }
        "pair" if is_function("value") => site.named_by("key", NameKind::Function),
        "assignment_expression" if is_function("right") => site.named(
            field("left").map(|left| left.child_by_field_name("property").unwrap_or(left)),
            NameKind::Function,
        ),
        "call_expression" => test_call(site).unwrap_or(Role::Other),
        _ => Role::Other,
    }
}

fn is_function(node: Node) -> bool {
    matches!(node.kind(), "arrow_function" | "function_expression" | "generator_function")
}

fn is_require(site: &Site) -> bool {
    let value =
        site.node.named_child(0).and_then(|declarator| declarator.child_by_field_name("value"));
    value.is_some_and(|value| site.source(value).starts_with("require("))
}

/// `it(…)`, `test.skip(…)`, `describe.each(…)(…)` and the like.
fn test_call<'a>(site: &Site<'a>) -> Option<Role> {
    const LONGEST_CHAIN: usize = 6;
    let callee = |node: &Node<'a>| {
        node.child_by_field_name("function").or_else(|| node.child_by_field_name("object"))
    };
    let chain: Vec<_> = successors(callee(&site.node), callee).take(LONGEST_CHAIN).collect();
    let kind = match site.source(*chain.last()?) {
        "describe" | "xdescribe" | "fdescribe" | "suite" | "context" => NameKind::Group,
        "test" if site.source(site.node).starts_with("test.describe") => NameKind::Group,
        "it" | "xit" | "fit" | "test" | "specify" => NameKind::Test,
        _ => return None,
    };
    // A step, a hook or a table of cases is not a test of its own.
    let method =
        chain.first()?.child_by_field_name("property").map_or("", |method| site.source(method));
    if matches!(method, "step" | "each" | "for")
        || method.starts_with("before")
        || method.starts_with("after")
    {
        return None;
    }
    let arguments = site.node.child_by_field_name("arguments")?;
    let has_body = arguments.named_children(&mut arguments.walk()).skip(1).any(is_function);
    let title = first_argument(site.node)?;
    let is_plain = title.kind() == "string" && (chain.len() == 1 || method == "todo");
    (has_body || is_plain).then(|| site.titled(title, kind))
}
