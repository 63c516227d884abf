//! Fits text to a terminal, in which a Chinese character takes two columns.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::text::printable;

pub const COLUMNS: usize = 80;

pub fn width(text: &str) -> usize {
    text.width()
}

/// `text` in at most `columns`, with an ellipsis if there was more.
pub fn clipped(text: &str, columns: usize) -> String {
    if text.width() <= columns { text.into() } else { format!("{}…", start(text, columns - 1)) }
}

/// The longest start of `text` that fits in `columns`.
fn start(text: &str, columns: usize) -> &str {
    let mut used = 0;
    let overflows = |&(_, c): &(usize, char)| {
        used += c.width().unwrap_or_default();
        used > columns
    };
    text.char_indices().find(overflows).map_or(text, |(at, _)| &text[..at])
}

pub fn padded(text: &str, columns: usize) -> String {
    format!("{text}{}", " ".repeat(columns.saturating_sub(text.width())))
}

/// `text`, made printable, as at most `max_lines` lines that start with `margin`. Neither a word
/// nor text in backticks is broken, so that a path or an annotation can still be copied.
pub fn paragraph(margin: &str, text: &str, max_lines: usize) -> String {
    let columns = COLUMNS - margin.len();
    let text = printable(text);
    let mut lines: Vec<String> = Vec::new();
    let mut is_quoted = false;
    let is_gap = |c: char| {
        is_quoted ^= c == '`';
        c == ' ' && !is_quoted
    };
    for word in text.split(is_gap).filter(|word| !word.is_empty()) {
        let is_last = lines.len() == max_lines;
        match lines.last_mut() {
            Some(line) if line.width() + word.width() < columns => line.extend([" ", word]),
            Some(line) if is_last => {
                *line = clipped(&format!("{line} {word}"), columns);
                break;
            }
            _ => lines.push(word.into()),
        }
    }
    lines.iter().map(|line| format!("{margin}{line}\n")).collect()
}
