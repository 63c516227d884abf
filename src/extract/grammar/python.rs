//! Python.

use std::ops::Range;

use super::role::{Blocks, Grammar, Role, Site, Trust};
use crate::extract::outline::NameKind;

pub static PYTHON: Grammar = Grammar {
    blocks: Blocks::Indentation,
    ..Grammar::new(|| tree_sitter_python::LANGUAGE.into(), role, Trust::Skeleton)
};

fn role(site: &Site) -> Role {
    match site.kind {
        "comment" => Role::Comment,
        "decorator" => Role::Attribute { test: false },
        "decorated_definition" => Role::Wrapper,
        "expression_statement" => docstring(site).map_or(Role::Wrapper, Role::InnerComment),
        "import_statement" | "import_from_statement" | "future_import_statement" => Role::Import,
        "function_definition" => site.named_by("name", NameKind::Function),
        "class_definition" => site.class(&["argument_list"]),
        "assignment" if site.is_top_level() => site.named(
            site.node.child_by_field_name("left").filter(|left| left.kind() == "identifier"),
            NameKind::Other,
        ),
        _ => Role::Other,
    }
}

/// The content of a plain string that is the first statement of a module, class or function.
// @req SCS-EXT-001
fn docstring(site: &Site) -> Option<Range<usize>> {
    let opens_a_body = match site.ancestors {
        [module] => module.first,
        [.., owner, block] => {
            block.first && matches!(owner.node.kind(), "function_definition" | "class_definition")
        }
        [] => false,
    };
    let string = site
        .node
        .child(0)
        .filter(|child| opens_a_body && child.kind() == "string" && site.node.child_count() == 1)?;
    let open = string.child(0)?;
    let close = string.child(string.child_count() - 1)?;
    let is_plain = !site.source(open).contains(['f', 'F', 'b', 'B', 't', 'T']);
    (is_plain && open.end_byte() <= close.start_byte()).then(|| open.end_byte()..close.start_byte())
}
