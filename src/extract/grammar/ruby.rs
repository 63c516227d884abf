//! Ruby, with the blocks of RSpec, minitest and Rails.

use std::iter::successors;

use tree_sitter::Node;

use super::definition::{BlockStyle, Grammar, Trust};
use super::role::{NodeContext, Role, first_argument};
use crate::extract::outline::{Name, NameKind};
use crate::model::Spelling;

pub static RUBY: Grammar = Grammar {
    literals: &["string", "heredoc_body", "regex", "subshell", "delimited_symbol", "character"],
    block_style: BlockStyle::Indentation,
    ..Grammar::new(|| tree_sitter_ruby::LANGUAGE.into(), role, Trust::Comments)
};

fn role(context: &NodeContext) -> Role {
    let is_in_modifier = || context.parent().is_some_and(|parent| is_modified_method(parent.node));
    match context.kind {
        "comment" => Role::Comment,
        "module" => context.named_by("name", NameKind::Namespace),
        "class" => context.class(&["superclass"]),
        "method" | "singleton_method" => context.named_by("name", NameKind::Function),
        "assignment" if !context.is_local() => context
            .named(context.field("left").filter(|left| left.kind() == "constant"), NameKind::Other),
        // In `private def name`, the method starts at `private`.
        "call" if is_modified_method(context.node) => Role::Wrapper,
        "identifier" if is_in_modifier() => Role::Attribute { test: false },
        "argument_list" if is_in_modifier() => Role::Wrapper,
        // Sorbet's `sig { … }` belongs to the method below it.
        "call" if context.field("method").is_some_and(|method| context.source(method) == "sig") => {
            Role::Attribute { test: false }
        }
        "call" => call(context).unwrap_or(Role::Other),
        _ => Role::Other,
    }
}

fn is_modified_method(call: Node) -> bool {
    call.kind() == "call"
        && first_argument(call).is_some_and(|argument| argument.kind().ends_with("method"))
}

fn call(context: &NodeContext) -> Option<Role> {
    let method = context.source(context.field("method")?);
    let has_block = context.field("block").is_some();
    if context.field("receiver").is_some_and(|receiver| context.source(receiver) != "RSpec") {
        return None;
    }
    let kind = match method {
        "require" | "require_relative" if context.is_top_level() => return Some(Role::Import),
        _ if context.is_local() => return None,
        "describe" | "xdescribe" | "fdescribe" | "context" | "xcontext" | "fcontext"
        | "feature"
            if has_block =>
        {
            NameKind::Group
        }
        "it" | "xit" | "fit" | "specify" | "xspecify" | "example" | "scenario" | "xscenario"
        | "test" | "pending" | "skip" => NameKind::Test,
        _ if has_block && first_argument(context.node)?.kind() == "string" => NameKind::Call,
        _ => return None,
    };
    let is_disabled = kind != NameKind::Call && is_off(context, method);
    Some(Role::Named(Name { is_disabled, ..title(context, kind) }))
}

/// Whether a test or group is switched off: `xit`, `it "adds", :skip`, or one with no block.
fn is_off(context: &NodeContext, method: &str) -> bool {
    let arguments: Vec<_> =
        successors(first_argument(context.node), Node::next_named_sibling).collect();
    let has_block = context.field("block").is_some()
        || arguments.iter().any(|argument| argument.kind() == "block_argument");
    let skips = |&tag: &Node| {
        matches!(context.source(tag), ":skip" | ":pending") || context.is_skip_option(tag)
    };
    method.starts_with('x')
        || matches!(method, "pending" | "skip")
        || !has_block
        || arguments.iter().skip(1).any(skips)
}

/// The name of a test or group: `Cart#total` for `describe Cart, "#total"`. RSpec makes up the
/// title of a bare `it { … }`, so we accept the ways in which such a title can start.
fn title(context: &NodeContext, kind: NameKind) -> Name {
    let at = context.node.start_byte();
    let is_title = |node: &Node| !matches!(node.kind(), "pair" | "block_argument");
    let Some(first) = first_argument(context.node).filter(is_title) else {
        let starts = ["is expected ", "should ", "example at "];
        let spellings = starts.map(|start| Spelling(vec![start.into(), String::new()])).into();
        return Name { spellings, ..Name::new("${…}", kind, at) };
    };
    if !matches!(first.kind(), "constant" | "scope_resolution") {
        return context.title(first, kind);
    }
    let mut text = context.source(first).trim_start_matches("::").to_owned();
    if let Some(second) = first.next_named_sibling().filter(|second| second.kind() == "string") {
        let words = context.title(second, kind).text;
        let gap = if words.starts_with(['#', '.']) { "" } else { " " };
        text = format!("{text}{gap}{words}");
    }
    Name::new(text, kind, at)
}
