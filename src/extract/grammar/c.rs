//! C and C++. Their tests are macros, which `macros` finds without a grammar.

use std::iter::successors;

use tree_sitter::Node;

use super::role::{Blocks, Grammar, Role, Site, Trust};
use crate::extract::outline::NameKind;

pub static C: Grammar = grammar(|| tree_sitter_c::LANGUAGE.into());
pub static CPP: Grammar = grammar(|| tree_sitter_cpp::LANGUAGE.into());

const fn grammar(language: fn() -> tree_sitter::Language) -> Grammar {
    Grammar {
        separator: "::",
        blocks: Blocks::BracesAndMacros,
        ..Grammar::new(language, role, Trust::Items)
    }
}

fn role(site: &Site) -> Role {
    match site.kind {
        "comment" => Role::Comment,
        "preproc_include" | "using_declaration" => Role::Import,
        // A loop macro such as `for_each(x) { … }` would pass for a function.
        _ if site.is_local() => Role::Other,
        "template_declaration" => Role::Wrapper,
        "template_parameter_list" | "requires_clause" => Role::Attribute { test: false },
        "function_definition" => declared(site, NameKind::Function),
        "declaration" | "field_declaration" | "type_definition" => declared(site, NameKind::Other),
        "struct_specifier" | "class_specifier" | "union_specifier" | "enum_specifier"
            if site.field("body").is_some() =>
        {
            site.named_by("name", NameKind::Other)
        }
        "enumerator"
        | "alias_declaration"
        | "concept_definition"
        | "preproc_def"
        | "preproc_function_def" => site.named_by("name", NameKind::Other),
        "namespace_definition" => site.named_by("name", NameKind::Namespace),
        _ => Role::Other,
    }
}

fn declared(site: &Site, kind: NameKind) -> Role {
    // One of several lines has been misread.
    let is_on_one_line = |node: &Node| !site.source(*node).contains('\n');
    let Some(node) = declared_name(site.node).filter(is_on_one_line) else { return Role::Other };
    let mut name = site.name(node, kind);
    // The node of `operator char*() const` holds all of that.
    if let Some(parameters) = name.text.find('(').filter(|_| node.kind() == "operator_cast") {
        name.text.truncate(parameters);
    }
    Role::Named(name)
}

/// The name lies at the bottom of its declarators: the `f` of `int *(*f)(void)`.
fn declared_name<'a>(declaration: Node<'a>) -> Option<Node<'a>> {
    let inner = |node: &Node<'a>| match node.kind() {
        "reference_declarator" | "parenthesized_declarator" => node.named_child(0),
        "operator_cast" => None,
        _ => node.child_by_field_name("declarator"),
    };
    successors(inner(&declaration), inner).last()
}
