//! Widens a paragraph to the function or block around it, by keywords and indentation.
//!
//! In Lua, a marker on a line inside `function pay() … end` gets the whole function. Only languages
//! without a grammar use this, and only those that were added after lock version 1.

use std::ops::Range;

use super::by_paragraph::SourceLine;
use crate::extract::lex::{leading_word, words_and_signs};
use crate::extract::parsed_file::ParsedFile;

/// A line with one of these words opens a function, a test or a similar block.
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
/// A line that starts with one of these continues the block above it, even at the indentation of
/// the block's header.
const CONTINUATIONS: [&str; 16] = [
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
/// How many lines up we look for the header of a function.
const MAX_LINES_ABOVE: u32 = 2000;

// @req SCS-EXT-007
pub fn widen(file: &ParsedFile, mut range: Range<usize>) -> Range<usize> {
    let first = function_around(file, range.start)
        .unwrap_or_else(|| SourceLine::new(file, file.lines.around(range.start)));
    range.start = first.range.start;
    range.end = range.end.max(named_end(file.text, &first).unwrap_or_default());
    while let Some(next) = file.lexed.next_code(file.text.as_bytes(), range.end) {
        let line = SourceLine::new(file, file.lines.around(next));
        let content = line.content.to_ascii_lowercase();
        let continues = CONTINUATIONS.iter().any(|start| content.starts_with(start.as_bytes()))
            || (!name(&first).is_empty() && name(&line) == name(&first));
        if line.column < first.column || (line.column == first.column && !continues) {
            break;
        }
        range.end = line.range.end.max(next + 1);
    }
    range
}

/// The header of the innermost function that `at` is indented under.
fn function_around<'a>(file: &ParsedFile<'a>, at: usize) -> Option<SourceLine<'a>> {
    let number = file.lines.number(at);
    let own = SourceLine::new(file, file.lines.around(at));
    if opens_function(&own) {
        return None;
    }
    let mut column = own.column;
    let above = (number.saturating_sub(MAX_LINES_ABOVE)..number)
        .rev()
        .map_while(|number| file.lines.range(number));
    for line in above.map(|range| SourceLine::new(file, range)).filter(SourceLine::is_code) {
        // Skip Ada's `begin`, and a brace on a line of its own. They are indented like their
        // header, which is further up.
        if line.column < column
            && !matches!(&line.content.to_ascii_lowercase()[..], b"begin" | b"{" | b"is")
        {
            // In Robot Framework, the header of a test is only its name, in the first column.
            if opens_function(&line)
                || (file.language.has_tag_lines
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

/// Whether the line has one of `OPENERS` among its first words, or starts an Objective-C method
/// such as `- (void)pay`.
fn opens_function(line: &SourceLine) -> bool {
    let is_method =
        matches!(line.content, [b'-' | b'+', b' ' | b'(', ..]) && line.content.contains(&b'(');
    is_method
        || words_and_signs(line.content)
            .take(6)
            .any(|word| OPENERS.iter().any(|opener| opener.as_bytes().eq_ignore_ascii_case(word)))
}

/// The end of the word that closes `first`: `endmodule` for `module`, and `</item` for `<item>`.
fn named_end(text: &str, first: &SourceLine) -> Option<usize> {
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

/// The text that all clauses of one function start with: `f` for Haskell's `f 0 = 1`, and `def f`
/// for Elixir's `def f(0) do`. Empty for other lines.
fn name<'a>(line: &SourceLine<'a>) -> &'a [u8] {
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
