//! Widens a paragraph to the function or block that it is part of, going by keywords and indentation.
//!
//! This is for the languages that have no grammar and no released fingerprints to keep.

use std::ops::Range;

use super::by_paragraph::Line;
use crate::extract::lex::{leading_word, words_and_signs};
use crate::extract::parsed_file::Source;

/// A line with one of these opens a function, a test or the like.
const OPENERS: [&str; 17] = [
    "function",
    "def",
    "defp",
    "defmacro",
    "fn",
    "procedure",
    "sub",
    "subroutine",
    "task",
    "process",
    "always",
    "macro",
    "filter",
    "void",
    "test",
    "it",
    "test_that",
];
/// A line that starts so goes on with the block above it, however far that is indented.
const SEQUELS: [&str; 16] = [
    "begin",
    "end",
    "els",
    "exception",
    "rescue",
    "until",
    "where",
    "examples",
    "given",
    "when",
    "then",
    "and",
    "but",
    "|",
    "}",
    ")",
];
/// How far up the header of a function is looked for.
const MAX_LINES_ABOVE: u32 = 2000;

// @req SCS-EXT-007
pub fn widen(source: &Source, mut range: Range<usize>) -> Range<usize> {
    let first = function_around(source, range.start)
        .unwrap_or_else(|| Line::new(source, source.lines.around(range.start)));
    range.start = first.range.start;
    range.end = range.end.max(named_end(source.text, &first).unwrap_or_default());
    while let Some(next) = source.lexed.next_code(source.text.as_bytes(), range.end) {
        let line = Line::new(source, source.lines.around(next));
        let content = line.content.to_ascii_lowercase();
        let is_sequel = SEQUELS.iter().any(|start| content.starts_with(start.as_bytes()))
            || (!name(&first).is_empty() && name(&line) == name(&first));
        if line.column < first.column || (line.column == first.column && !is_sequel) {
            break;
        }
        range.end = line.range.end.max(next + 1);
    }
    range
}

/// The header of the innermost function that `at` is indented under.
fn function_around<'a>(source: &Source<'a>, at: usize) -> Option<Line<'a>> {
    let number = source.lines.number(at);
    let own = Line::new(source, source.lines.around(at));
    if opens_function(&own) {
        return None;
    }
    let mut column = own.column;
    let above = (number.saturating_sub(MAX_LINES_ABOVE)..number)
        .rev()
        .map_while(|number| source.lines.range(number));
    for line in above.map(|range| Line::new(source, range)).filter(Line::is_code) {
        // Ada's `begin`, and a brace on a line of its own, are as far indented as their header.
        if line.column < column
            && !matches!(&line.content.to_ascii_lowercase()[..], b"begin" | b"{" | b"is")
        {
            // A test of Robot Framework's is headed by nothing but its name.
            if opens_function(&line)
                || (source.language.has_tag_lines
                    && line.column == 0
                    && !line.content.contains(&b':'))
            {
                return Some(line);
            }
            column = line.column;
        }
        if column == 0 {
            break;
        }
    }
    None
}

fn opens_function(line: &Line) -> bool {
    let is_method =
        matches!(line.content, [b'-' | b'+', b' ' | b'(', ..]) && line.content.contains(&b'(');
    is_method
        || words_and_signs(line.content)
            .take(6)
            .any(|word| OPENERS.iter().any(|opener| opener.as_bytes().eq_ignore_ascii_case(word)))
}

/// Where the `endmodule` of a `module`, or the `</item>` of an `<item>`, ends.
fn named_end(text: &str, first: &Line) -> Option<usize> {
    let word = words_and_signs(first.content)
        .find(|word| word.first().is_some_and(u8::is_ascii_alphabetic))?;
    let word = str::from_utf8(word).ok()?;
    let is_element = first.content.starts_with(b"<") && !first.content.ends_with(b"/>");
    let is_block =
        ["module", "function", "task", "class", "interface", "package", "macro", "block"]
            .contains(&word);
    let closer =
        if is_element { format!("</{word}") } else { is_block.then(|| format!("end{word}"))? };
    Some(first.range.start + text[first.range.start..].find(&closer)? + closer.len())
}

/// What the clauses of one function share: `f` in Haskell, and `def f` in Elixir.
fn name<'a>(line: &Line<'a>) -> &'a [u8] {
    let word = leading_word(line.content);
    match word {
        b"def" | b"defp" => {
            line.content.split(|&byte| byte == b'(' || byte == b',').next().unwrap_or_default()
        }
        _ if line.column == 0
            && !opens_function(line)
            && line.content.iter().any(|byte| b"=:".contains(byte))
            && word != b"local" =>
        {
            word
        }
        _ => &[],
    }
}
