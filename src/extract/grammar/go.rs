//! Go.

use super::definition::{Grammar, Trust};
use super::role::{NodeContext, Role, first_argument};
use crate::extract::outline::{Name, NameKind};
use crate::model::Spelling;

pub static GO: Grammar = Grammar::new(|| tree_sitter_go::LANGUAGE.into(), role, Trust::Skeleton);

fn role(context: &NodeContext) -> Role {
    match context.kind {
        "comment" => Role::Comment,
        "package_clause" | "import_declaration" => Role::Import,
        // `const ( a = 1; b = 2 )` is an item of its own, around the items `a` and `b`.
        "type_declaration" | "const_declaration" | "var_declaration" if !is_group(context) => {
            Role::Wrapper
        }
        "function_declaration" => context.named_by("name", NameKind::Function),
        "method_declaration" => method(context).unwrap_or(Role::Other),
        "type_spec" | "type_alias" | "method_elem" => context.named_by("name", NameKind::Other),
        "const_spec" | "var_spec"
            if context.ancestors.iter().take(3).all(|level| level.node.kind() != "block") =>
        {
            context.named_by("name", NameKind::Other)
        }
        "call_expression" => subtest(context).unwrap_or(Role::Other),
        _ => Role::Other,
    }
}

fn is_group(context: &NodeContext) -> bool {
    context.node.child(1).is_some_and(|second| context.source(second).starts_with('('))
}

fn method(context: &NodeContext) -> Option<Role> {
    let receiver = context
        .node
        .child_by_field_name("receiver")?
        .named_child(0)?
        .child_by_field_name("type")?;
    let owner = context.source(receiver).trim_start_matches('*').split('[').next()?;
    let method = context.source(context.field("name")?);
    let name =
        Name::new(format!("{owner}.{method}"), NameKind::Function, context.node.start_byte());
    // testify reports a suite's method as a subtest of some test function: `TestSuite/TestAdds`.
    let spellings = vec![Spelling(vec!["Test".into(), format!("/{method}")])];
    Some(Role::Named(Name { spellings, ..name }))
}

/// `t.Run("title", …)` is a subtest. With another receiver, as in `s.Run`, the call may or may not
/// be a subtest.
fn subtest(context: &NodeContext) -> Option<Role> {
    let kind = match context.source(context.field("function")?) {
        "t.Run" => NameKind::Test,
        callee if callee.ends_with(".Run") => NameKind::Call,
        _ => return None,
    };
    let title = first_argument(context.node).filter(|title| title.kind().contains("string"))?;
    Some(Role::Named(context.title(title, kind)))
}
