//! The tests of Zig, which are in the same files as the code that they test.

use crate::extract::lex::Lexed;
use crate::extract::outline::{Item, Name, NameKind};
use crate::text::{indent, line_end, line_start};

/// Each test runs from `test "title" {` to the next `}` with the same indentation.
// @req SCS-EXT-003
pub fn items(text: &str, lexed: &Lexed) -> Vec<Item> {
    let bytes = text.as_bytes();
    let mut items: Vec<Item> = Vec::new();
    for (start, _) in text.match_indices("test ") {
        let margin = &text[line_start(bytes, start)..start];
        let is_within = items.last().is_some_and(|item| start < item.range.end);
        if is_within || indent(margin.as_bytes()) < margin.len() || lexed.class_at(start).is_some()
        {
            continue;
        }
        let header = &text[start..line_end(bytes, start)];
        let closer = format!("\n{margin}}}");
        let length = if header.trim_end().ends_with('}') {
            Some(header.len())
        } else {
            text[start..].find(&closer).map(|at| at + closer.len())
        };
        let name = Name::new(header.split('"').nth(1).unwrap_or_default(), NameKind::Test, start);
        items.push(Item::test(start..length.map_or(text.len(), |length| start + length), name));
    }
    items
}
