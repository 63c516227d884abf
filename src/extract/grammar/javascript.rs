//! JavaScript and TypeScript, whose grammars share their node kinds.

use std::iter::successors;

use tree_sitter::Node;

use super::definition::{Grammar, Trust};
use super::role::{NodeContext, Role, first_argument};
use crate::extract::outline::NameKind;
use crate::model::Spelling;

pub static JAVASCRIPT: Grammar = grammar(|| tree_sitter_javascript::LANGUAGE.into());
pub static TYPESCRIPT: Grammar = grammar(|| tree_sitter_typescript::LANGUAGE_TYPESCRIPT.into());
pub static TSX: Grammar = grammar(|| tree_sitter_typescript::LANGUAGE_TSX.into());

const fn grammar(language: fn() -> tree_sitter::Language) -> Grammar {
    Grammar {
        literals: &["string", "template_string", "template_literal_type", "regex"],
        functions_are_tests: false,
        fails_on_ampersands: true,
        ..Grammar::new(language, role, Trust::Skeleton)
    }
}

fn role(context: &NodeContext) -> Role {
    let field = |name| context.node.child_by_field_name(name);
    let is_function = |name| field(name).is_some_and(is_function);
    match context.kind {
        // Between JSX children, what the grammar calls a comment is really text.
        "comment" if context.parent().is_some_and(|parent| parent.node.kind() == "jsx_element") => {
            Role::Other
        }
        "comment" => Role::Comment,
        "decorator" => Role::Attribute { test: false },
        "import_statement" | "hash_bang_line" => Role::Import,
        "expression_statement"
            if context.node.named_child(0).is_some_and(|child| child.kind() == "string") =>
        {
            Role::Import
        }
        "lexical_declaration" | "variable_declaration"
            if context.is_top_level() && is_require(context) =>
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
        | "abstract_method_signature" => context.named_by("name", NameKind::Function),
        "class_declaration"
        | "abstract_class_declaration"
        | "interface_declaration"
        | "enum_declaration"
        | "type_alias_declaration"
        | "internal_module"
        | "public_field_definition" => context.named_by("name", NameKind::Other),
        "field_definition" => context.named_by("property", NameKind::Other),
        "variable_declarator" if context.is_top_level() || is_function("value") => {
            context.named(field("name").filter(|name| name.kind() == "identifier"), NameKind::Other)
        }
        "pair" if is_function("value") => context.named_by("key", NameKind::Function),
        "assignment_expression" if is_function("right") => context.named(
            field("left").map(|left| left.child_by_field_name("property").unwrap_or(left)),
            NameKind::Function,
        ),
        "call_expression" => {
            test_call(context).or_else(|| titled_call(context)).unwrap_or(Role::Other)
        }
        _ => Role::Other,
    }
}

fn is_function(node: Node) -> bool {
    matches!(node.kind(), "arrow_function" | "function_expression" | "generator_function")
}

fn is_require(context: &NodeContext) -> bool {
    let value =
        context.node.named_child(0).and_then(|declarator| declarator.child_by_field_name("value"));
    value.is_some_and(|value| context.source(value).starts_with("require("))
}

/// The role of a test such as `it(…)`, `test.skip(…)` or `describe.each(…)(…)`.
fn test_call<'a>(context: &NodeContext<'a>) -> Option<Role> {
    const LONGEST_CHAIN: usize = 6;
    let callee = |node: &Node<'a>| {
        node.child_by_field_name("function").or_else(|| node.child_by_field_name("object"))
    };
    let chain: Vec<_> = successors(callee(&context.node), callee).take(LONGEST_CHAIN).collect();
    let function = context.source(*chain.last()?);
    let kind = match function {
        "describe" | "xdescribe" | "fdescribe" | "suite" | "context" => NameKind::Group,
        "test" if context.source(context.node).starts_with("test.describe") => NameKind::Group,
        "it" | "xit" | "fit" | "test" | "specify" => NameKind::Test,
        _ => return None,
    };
    // `test.step(…)`, `test.beforeEach(…)` and the table in `test.each(…)` are not tests.
    let method =
        chain.first()?.child_by_field_name("property").map_or("", |method| context.source(method));
    if matches!(method, "step" | "each" | "for")
        || method.starts_with("before")
        || method.starts_with("after")
    {
        return None;
    }
    let title = first_argument(context.node)?;
    let is_plain = title.kind() == "string" && (chain.len() == 1 || method == "todo");
    if !has_body(context) && !is_plain {
        return None;
    }
    let mut name = context.title(title, kind);
    let calls = |methods: &[&str]| {
        let mut called = chain.iter().filter_map(|node| node.child_by_field_name("property"));
        called.any(|method| methods.contains(&context.source(method)))
    };
    name.is_disabled = function.starts_with('x')
        || calls(&["todo", "skip", "fixme"])
        || is_off_by_arguments(context, title);
    name.expects_failure = calls(&["failing", "fails"]);
    if calls(&["each", "for"]) {
        name.spellings = name.spellings.iter().map(with_table_placeholders).collect();
    }
    Some(Role::Named(name))
}

/// `it("adds")` has no body, and node's `test("adds", { skip: true }, …)` does not run its own. The
/// body of `test("adds").run(…)` comes later.
fn is_off_by_arguments(context: &NodeContext, title: Node) -> bool {
    let others: Vec<_> = successors(title.next_named_sibling(), Node::next_named_sibling).collect();
    let is_option = |other: &Node| matches!(other.kind(), "object" | "comment");
    let goes_on = context.node.next_sibling().is_some_and(|next| next.kind() == ".");
    let skips = |options: &Node| {
        let mut cursor = options.walk();
        options.named_children(&mut cursor).any(|pair| context.is_skip_option(pair))
    };
    (title.kind() == "string" && others.iter().all(is_option) && !goes_on)
        || others.iter().filter(|other| is_option(other)).any(skips)
}

/// The role of a call that may be a test: `t.test("…", …)`, or a project's own `itIf("…", …)`.
/// Without this, a marker on such a call would describe the test or group around it, and get the
/// results of other tests.
fn titled_call(context: &NodeContext) -> Option<Role> {
    let title = first_argument(context.node).filter(|title| title.kind().contains("string"))?;
    let is_subtest = context.source(context.field("function")?).ends_with(".test");
    (has_body(context) && (is_subtest || !context.is_local()))
        .then(|| Role::Named(context.title(title, NameKind::Call)))
}

fn has_body(call: &NodeContext) -> bool {
    call.field("arguments").is_some_and(|arguments| {
        arguments.named_children(&mut arguments.walk()).skip(1).any(is_function)
    })
}

/// In the title of a table of tests, `%s` and `$name` stand for a row's values. So `adds %s`
/// matches the result `adds apples`.
fn with_table_placeholders(title: &Spelling) -> Spelling {
    let mut pieces = Vec::new();
    for piece in &title.0 {
        let mut current = String::new();
        let mut rest = piece.as_str();
        while let Some(c) = rest.chars().next() {
            let length = placeholder_length(rest);
            if length > 0 {
                pieces.push(std::mem::take(&mut current));
                rest = &rest[length..];
            } else {
                current.push(c);
                rest = rest.strip_prefix("%%").unwrap_or(&rest[c.len_utf8()..]);
            }
        }
        pieces.push(current);
    }
    Spelling(pieces)
}

fn placeholder_length(text: &str) -> usize {
    match text.as_bytes() {
        [b'%', kind, ..] if b"sdifjoOp#$".contains(kind) => 2,
        [b'$', ..] => {
            let after =
                text[1..].trim_start_matches(|c: char| c.is_alphanumeric() || "_.#".contains(c));
            Some(text.len() - after.len()).filter(|&length| length > 1).unwrap_or(0)
        }
        _ => 0,
    }
}
