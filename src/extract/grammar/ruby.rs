//! Ruby, with the blocks of RSpec, minitest and Rails.

use tree_sitter::Node;

use super::role::{Blocks, Grammar, Role, Site, Trust, first_argument};
use crate::extract::outline::{Name, NameKind};
use crate::model::Spelling;

pub static RUBY: Grammar = Grammar {
    literals: &["string", "heredoc_body", "regex", "subshell", "delimited_symbol", "character"],
    blocks: Blocks::Indentation,
    ..Grammar::new(|| tree_sitter_ruby::LANGUAGE.into(), role, Trust::Comments)
};

fn role(site: &Site) -> Role {
    let is_in_modifier = || site.parent().is_some_and(|parent| is_modified_method(parent.node));
    match site.kind {
        "comment" => Role::Comment,
        "module" => site.named_by("name", NameKind::Namespace),
        "class" => site.class(&["superclass"]),
        "method" | "singleton_method" => site.named_by("name", NameKind::Function),
        "assignment" if !site.is_local() => {
            site.named(site.field("left").filter(|left| left.kind() == "constant"), NameKind::Other)
        }
        // In `private def name`, the method starts at the modifier.
        "call" if is_modified_method(site.node) => Role::Wrapper,
        "identifier" if is_in_modifier() => Role::Attribute { test: false },
        "argument_list" if is_in_modifier() => Role::Wrapper,
        // Sorbet's signature of the method below.
        "call" if site.field("method").is_some_and(|method| site.source(method) == "sig") => {
            Role::Attribute { test: false }
        }
        "call" => call(site).unwrap_or(Role::Other),
        _ => Role::Other,
    }
}

fn is_modified_method(call: Node) -> bool {
    call.kind() == "call"
        && first_argument(call).is_some_and(|argument| argument.kind().ends_with("method"))
}

fn call(site: &Site) -> Option<Role> {
    let method = site.source(site.field("method")?);
    let has_block = site.field("block").is_some();
    if site.field("receiver").is_some_and(|receiver| site.source(receiver) != "RSpec") {
        return None;
    }
    let kind = match method {
        "require" | "require_relative" if site.is_top_level() => return Some(Role::Import),
        _ if site.is_local() => return None,
        "describe" | "xdescribe" | "fdescribe" | "context" | "xcontext" | "fcontext"
        | "feature"
            if has_block =>
        {
            NameKind::Group
        }
        "it" | "xit" | "fit" | "specify" | "xspecify" | "example" | "scenario" | "xscenario"
        | "test" | "pending" | "skip" => NameKind::Test,
        _ if has_block && first_argument(site.node)?.kind() == "string" => NameKind::Call,
        _ => return None,
    };
    Some(Role::Named(title(site, kind)))
}

/// `describe Cart, "#total"` is `Cart#total`. RSpec makes up the title of a bare `it { … }`.
fn title(site: &Site, kind: NameKind) -> Name {
    let at = site.node.start_byte();
    let is_title = |node: &Node| !matches!(node.kind(), "pair" | "block_argument");
    let Some(first) = first_argument(site.node).filter(is_title) else {
        let starts = ["is expected ", "should ", "example at "];
        let spellings = starts.map(|start| Spelling(vec![start.into(), String::new()])).into();
        return Name { spellings, ..Name::new("${…}", kind, at) };
    };
    if !matches!(first.kind(), "constant" | "scope_resolution") {
        return site.title(first, kind);
    }
    let mut text = site.source(first).trim_start_matches("::").to_owned();
    if let Some(second) = first.next_named_sibling().filter(|second| second.kind() == "string") {
        let words = site.title(second, kind).text;
        let gap = if words.starts_with(['#', '.']) { "" } else { " " };
        text = format!("{text}{gap}{words}");
    }
    Name::new(text, kind, at)
}
