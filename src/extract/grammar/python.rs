//! Python.

use std::ops::Range;

use super::definition::{BlockStyle, Grammar, Trust};
use super::role::{NodeContext, Role};
use crate::extract::outline::NameKind;

pub static PYTHON: Grammar = Grammar {
    block_style: BlockStyle::Indentation,
    ..Grammar::new(|| tree_sitter_python::LANGUAGE.into(), role, Trust::Skeleton)
};

fn role(context: &NodeContext) -> Role {
    match context.kind {
        "comment" => Role::Comment,
        "decorator" => Role::Attribute { test: false },
        "decorated_definition" => Role::Wrapper,
        "expression_statement" => docstring(context).map_or(Role::Wrapper, Role::InnerComment),
        "import_statement" | "import_from_statement" | "future_import_statement" => Role::Import,
        "function_definition" => context.named_by("name", NameKind::Function),
        "class_definition" => context.class(&["argument_list"]),
        "assignment" if context.is_top_level() => context.named(
            context.node.child_by_field_name("left").filter(|left| left.kind() == "identifier"),
            NameKind::Other,
        ),
        _ => Role::Other,
    }
}

/// The content of a plain string that is the first statement of a module, class or function.
// @req SCS-EXT-001
fn docstring(context: &NodeContext) -> Option<Range<usize>> {
    let opens_a_body = match context.ancestors {
        [module] => module.first,
        [.., owner, block] => {
            block.first && matches!(owner.node.kind(), "function_definition" | "class_definition")
        }
        [] => false,
    };
    let string = context.node.child(0).filter(|child| {
        opens_a_body && child.kind() == "string" && context.node.child_count() == 1
    })?;
    let open = string.child(0)?;
    let close = string.child(string.child_count() - 1)?;
    let is_plain = !context.source(open).contains(['f', 'F', 'b', 'B', 't', 'T']);
    (is_plain && open.end_byte() <= close.start_byte()).then(|| open.end_byte()..close.start_byte())
}
