//! C and C++. Their tests are macros, which `test_code::macros` finds without a grammar.

use std::iter::successors;

use tree_sitter::Node;

use super::definition::{BlockStyle, Grammar, Trust};
use super::role::{NodeContext, Role};
use crate::extract::outline::NameKind;

pub static C: Grammar = grammar(|| tree_sitter_c::LANGUAGE.into());
pub static CPP: Grammar = grammar(|| tree_sitter_cpp::LANGUAGE.into());

const fn grammar(language: fn() -> tree_sitter::Language) -> Grammar {
    Grammar {
        separator: "::",
        block_style: BlockStyle::BracesAndMacros,
        ..Grammar::new(language, role, Trust::Items)
    }
}

fn role(context: &NodeContext) -> Role {
    match context.kind {
        "comment" => Role::Comment,
        "preproc_include" | "using_declaration" => Role::Import,
        // Nothing inside a function is an item. A loop macro such as `for_each(x) { … }` would look
        // like a function.
        _ if context.is_local() => Role::Other,
        "template_declaration" => Role::Wrapper,
        "template_parameter_list" | "requires_clause" => Role::Attribute { test: false },
        "function_definition" => declared(context, NameKind::Function),
        "declaration" | "field_declaration" | "type_definition" => {
            declared(context, NameKind::Other)
        }
        "struct_specifier" | "class_specifier" | "union_specifier" | "enum_specifier"
            if context.field("body").is_some() =>
        {
            context.named_by("name", NameKind::Other)
        }
        "enumerator"
        | "alias_declaration"
        | "concept_definition"
        | "preproc_def"
        | "preproc_function_def" => context.named_by("name", NameKind::Other),
        "namespace_definition" => context.named_by("name", NameKind::Namespace),
        _ => Role::Other,
    }
}

fn declared(context: &NodeContext, kind: NameKind) -> Role {
    // A name that spans several lines is a parser's mistake.
    let is_on_one_line = |node: &Node| !context.source(*node).contains('\n');
    let Some(node) = declared_name(context.node).filter(is_on_one_line) else { return Role::Other };
    let mut name = context.name(node, kind);
    // The name node of `operator char*() const` has all of that text. Keep `operator char*`.
    if node.kind() == "operator_cast"
        && let Some(parameters) = name.text.find('(')
    {
        name.text.truncate(parameters);
    }
    Role::Named(name)
}

/// The name in the innermost declarator: the `f` of `int *(*f)(void)`.
fn declared_name<'a>(declaration: Node<'a>) -> Option<Node<'a>> {
    let inner = |node: &Node<'a>| match node.kind() {
        "reference_declarator" | "parenthesized_declarator" => node.named_child(0),
        "operator_cast" => None,
        _ => node.child_by_field_name("declarator"),
    };
    successors(inner(&declaration), inner).last()
}
