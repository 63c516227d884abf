//! On real code, a function's fingerprint must change when any one token changes, and must not
//! change with formatting. Here the grammar finds the functions and the tokens, so the lexer does
//! not check itself.

use std::collections::BTreeMap;
use std::ops::Range;

use tree_sitter::{Node, Parser};

use super::fingerprint::Whitespace;
use super::real_code::real_files;
use super::*;
use crate::model::Fingerprint;
use crate::text::{Lines, indent};

const LARGEST_FILE: usize = 40 << 10;
const FILES_PER_LANGUAGE: usize = 12;
const TOKENS_PER_FILE: usize = 6;
const FUNCTIONS: [&str; 5] = [
    "function_item",
    "function_definition",
    "function_declaration",
    "method_declaration",
    "method",
];

/// The tokens of the outermost functions that start a line, and where each function is.
fn functions(language: &Language, text: &str) -> Vec<(Range<usize>, Vec<Range<usize>>)> {
    let mut parser = Parser::new();
    parser.set_language(&language.grammar.unwrap().tree_sitter()).unwrap();
    let tree = parser.parse(text, None).unwrap();
    let lines = Lines::new(text);
    let starts_line = |node: &Node| {
        text[lines.around(node.start_byte()).start..node.start_byte()].trim().is_empty()
    };
    let mut found = Vec::new();
    let mut pending = vec![tree.root_node()];
    while let Some(node) = pending.pop() {
        if !FUNCTIONS.contains(&node.kind()) {
            pending.extend(node.named_children(&mut node.walk()).filter(|child| !child.is_error()));
        } else if starts_line(&node) && !node.has_error() {
            found.push((node.byte_range(), tokens(node, text)));
        }
    }
    found
}

fn tokens(function: Node, text: &str) -> Vec<Range<usize>> {
    let mut tokens = Vec::new();
    let mut pending = vec![function];
    while let Some(node) = pending.pop() {
        let source = &text[node.byte_range()];
        let is_docstring = node.kind() == "expression_statement"
            && (source.starts_with("\"\"\"") || source.starts_with(&"'".repeat(3)));
        if node.kind().contains("comment") || is_docstring || source.trim().is_empty() {
            continue;
        }
        pending.extend(node.children(&mut node.walk()));
        if node.child_count() == 0 {
            tokens.push(node.byte_range());
        }
    }
    tokens
}

/// Adds a comment and a blank line at each line end where that is surely only layout.
fn reformatted(
    language: &Language,
    text: &str,
    function: &Range<usize>,
    tokens: &[Range<usize>],
) -> String {
    let lexed = language.syntax.lex(text.as_bytes());
    let is_free = |at: usize| {
        let ends_token = tokens.iter().any(|token| {
            token.end == at && matches!(&text[token.clone()], "{" | ";" | "," | "(" | ":")
        });
        ends_token && lexed.class_at(at).is_none()
    };
    let mut out = text.to_owned();
    let line_ends = text[function.clone()].match_indices('\n').map(|(at, _)| function.start + at);
    for at in line_ends.filter(|&at| is_free(at)).collect::<Vec<_>>().into_iter().rev() {
        out.insert_str(at, &format!("  {} moved\n", comment_opener(language)));
    }
    out
}

fn comment_opener(language: &Language) -> &'static str {
    if language.whitespace == Whitespace::Indented || language.name == "Ruby" { "#" } else { "//" }
}

// @req SCS-DRIFT-002, SCS-EXT-007
#[test]
fn any_token_of_a_function_counts_and_its_layout_does_not() {
    let files_per_language =
        std::env::var("SDD_REAL_FILES").map_or(FILES_PER_LANGUAGE, |count| count.parse().unwrap());
    let mut tried = BTreeMap::<_, usize>::new();
    let mut faults = Vec::new();
    for entry in real_files() {
        let Some(language) = Language::of_file(&entry.file_name().to_string_lossy(), &[]) else {
            continue;
        };
        if !language.has_grammar()
            || tried.get(language.name).is_some_and(|&files| files >= files_per_language)
        {
            continue;
        }
        let Some(bytes) =
            std::fs::read(entry.path()).ok().filter(|bytes| bytes.len() < LARGEST_FILE)
        else {
            continue;
        };
        let text = decode(&bytes).text.replace("@req", "");
        let functions = functions(language, &text);
        let seed = Fingerprint::of(&text).0 as usize;
        let Some((function, tokens)) = functions.get(seed % functions.len().max(1)) else {
            continue;
        };
        *tried.entry(language.name).or_default() += 1;
        let line = Lines::new(&text).around(function.start).start;
        let margin = &text[line..line + indent(&text.as_bytes()[line..])];
        let print = |text: &str| {
            let marked = format!(
                "{}{margin}{} @req A-1\n{}",
                &text[..line],
                comment_opener(language),
                &text[line..]
            );
            request(language, AnnotationType::Impl)
                .extract(marked.as_bytes())
                .unwrap()
                .markers
                .iter()
                .find(|marker| marker.reference.text == "A-1")
                .map(|marker| marker.fingerprint.current)
        };
        let original = print(&text);
        let mut fault = |what: String| {
            faults.push(format!(
                "{}: the function at byte {}: {what}",
                entry.path().display(),
                function.start
            ))
        };
        for token in
            tokens.iter().cycle().skip(seed % tokens.len()).step_by(7).take(TOKENS_PER_FILE)
        {
            if print(&format!("{}q7z{}", &text[..token.start], &text[token.end..])) == original {
                fault(format!("`{}` at byte {} does not count", &text[token.clone()], token.start));
            }
        }
        if print(&reformatted(language, &text, function, tokens)) != original {
            fault("its layout counts".into());
        }
    }
    println!("files tried: {tried:?}");
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    assert!(!tried.is_empty());
}
