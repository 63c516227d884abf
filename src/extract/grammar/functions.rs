//! Finds every function of a file with its body, whether or not it has a name.

use std::ops::Range;

use tree_sitter::Node;

use super::definition::Grammar;
use crate::extract::limits::Deadlines;

/// The kinds of node, in any of our grammars, that declare a function.
#[rustfmt::skip]
const DECLARATIONS: [&str; 23] = [
    "function_item", "function_definition", "function_declaration",
    "generator_function_declaration", "method_definition", "method_declaration", "method",
    "singleton_method", "constructor_declaration", "compact_constructor_declaration",
    "secondary_constructor", "anonymous_initializer", "init_declaration", "deinit_declaration",
    "destructor_declaration", "operator_declaration", "conversion_operator_declaration",
    "accessor_declaration", "property_declaration", "getter", "setter", "getter_declaration",
    "setter_declaration",
];
/// The kinds of node that are a function within an expression. Ruby calls one a `block`.
#[rustfmt::skip]
const LAMBDAS: [&str; 12] = [
    "arrow_function", "function_expression", "generator_function", "closure_expression",
    "func_literal", "lambda", "lambda_expression", "lambda_literal", "anonymous_function",
    "anonymous_method_expression", "block", "do_block",
];
/// The kinds of node that are a function's body, where the grammar has no field for it.
const BODIES: [&str; 4] =
    ["function_body", "block", "arrow_expression_clause", "computed_property"];

/// How the kinds of node end that hold a list of statements. A comment anywhere else is in the
/// middle of an expression, as in JSX or a list of arguments.
#[rustfmt::skip]
const STATEMENT_HOLDERS: [&str; 16] = [
    "block", "compound_statement", "statements", "statement_list", "body_statement",
    "function_body", "if_statement", "for_statement", "while_statement", "with_statement",
    "try_statement", "_clause", "_case", "switch_default", "then", "else",
];

#[derive(Default)]
pub struct Functions {
    /// In source order.
    pub all: Vec<Function>,
    /// The ranges of the comments that stand between statements, in source order.
    pub comments: Vec<Range<usize>>,
}

pub struct Function {
    pub start: usize,
    /// With its braces, if it has any.
    pub body: Range<usize>,
    pub is_lambda: bool,
}

impl Grammar {
    /// The functions of `text`. There are none if the parse hits a limit.
    pub fn functions(&self, text: &str, deadlines: Deadlines) -> Functions {
        let mut functions = Functions::default();
        let Some(tree) = self.tree(text, deadlines) else { return functions };
        let mut cursor = tree.walk();
        // The kinds of the nodes around the cursor.
        let mut outer: Vec<&str> = Vec::new();
        let holds_statements =
            |kind: &&str| STATEMENT_HOLDERS.iter().any(|end| kind.ends_with(end));
        loop {
            let node = cursor.node();
            functions.all.extend(function(node));
            if node.kind().ends_with("comment") && outer.last().is_some_and(holds_statements) {
                functions.comments.push(node.byte_range());
            }
            if cursor.goto_first_child() {
                outer.push(node.kind());
                continue;
            }
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return functions;
                }
                outer.pop();
            }
        }
    }
}

fn function(node: Node) -> Option<Function> {
    let kind = node.kind();
    let is_lambda = LAMBDAS.contains(&kind);
    if !node.is_named() || !(is_lambda || DECLARATIONS.contains(&kind)) {
        return None;
    }
    let body = match kind {
        "lambda_literal" => node,
        // Outside Ruby, a `block` is only a list of statements, and has no such field.
        "block" => node.child_by_field_name("body")?,
        _ => node.child_by_field_name("body").or_else(|| {
            node.named_children(&mut node.walk()).find(|child| BODIES.contains(&child.kind()))
        })?,
    };
    Some(Function { start: node.start_byte(), body: body.byte_range(), is_lambda })
}
