//! Reads the title of a test from the expression that gives it.

use tree_sitter::Node;

use crate::extract::test_code::attributes::unescape;
use crate::model::Spelling;

/// A title with more `+` signs than this is taken as computed.
const MAX_DEPTH: usize = 16;
const QUOTES: [char; 3] = ['"', '\'', '`'];

/// The title as a symbol shows it: `adds` for `"adds"`, and `${name}` for the variable `name`.
pub fn shown(title: Node, text: &str) -> String {
    let source = text.get(title.byte_range()).unwrap_or_default();
    match source.chars().next().filter(|mark| QUOTES.contains(mark)) {
        Some(mark) if source.ends_with(mark) && title.kind().contains("string") => {
            let content = source.trim_matches(mark);
            content.replace(&format!("\\{mark}"), &mark.to_string()).replace("\\\\", "\\")
        }
        _ if source.contains('\n') => "${…}".into(),
        _ => format!("${{{source}}}"),
    }
}

/// The title as a runner will report it. `"adds " + n` and `"adds ${n}"` both give `adds ` and a
/// placeholder.
pub fn spelling(title: Node, text: &str) -> Spelling {
    let mut pieces = Pieces { text, done: Vec::new(), current: String::new() };
    pieces.expression(title, 0);
    pieces.placeholder();
    Spelling(pieces.done)
}

struct Pieces<'a> {
    text: &'a str,
    done: Vec<String>,
    current: String,
}

impl Pieces<'_> {
    fn placeholder(&mut self) {
        self.done.push(std::mem::take(&mut self.current));
    }

    fn expression(&mut self, node: Node, depth: usize) {
        let children: Vec<_> =
            node.named_children(&mut node.walk()).filter(|child| !child.is_extra()).collect();
        let is_sum =
            node.child_by_field_name("operator").is_some_and(|operator| operator.kind() == "+");
        let is_string = node.kind().contains("string");
        // Dart and Ruby join strings that stand side by side: `"a" "b"`.
        let is_joined = is_string
            && children.first().is_some_and(|first| first.start_byte() == node.start_byte());
        if (is_sum || is_joined) && depth < MAX_DEPTH {
            for child in children {
                self.expression(child, depth + 1);
            }
        } else if !is_string || self.string(node, &children).is_none() {
            self.placeholder();
        }
    }

    fn string(&mut self, node: Node, children: &[Node]) -> Option<()> {
        let source = self.text.get(node.byte_range())?;
        let open = source.find(QUOTES).filter(|&at| at <= 1)?;
        let mark = &source[open..=open];
        let is_triple = source[open..].starts_with(&mark.repeat(3)) && source.len() >= open + 6;
        let width = if is_triple { 3 } else { 1 };
        let mut start = node.start_byte() + open + width;
        let is_hole = |child: &&Node| {
            child.kind().contains("substitution") || child.kind().contains("interpolat")
        };
        for hole in children.iter().filter(is_hole) {
            self.current.push_str(&unescape(self.text.get(start..hole.start_byte())?));
            self.placeholder();
            start = hole.end_byte();
        }
        self.current.push_str(&unescape(self.text.get(start..node.end_byte() - width)?));
        Some(())
    }
}
