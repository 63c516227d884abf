//! Places in a text as the protocol counts them: lines from 0, and UTF-16 units within a line.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

/// One line of a text.
#[derive(Clone, Copy)]
pub struct Line<'t> {
    /// From 1, as the index counts.
    pub number: u32,
    pub text: &'t str,
}

/// A file's text, whatever its line ends.
pub struct Text {
    lines: Vec<String>,
}

impl Position {
    /// From 1, as the index counts.
    pub fn line_number(self) -> u32 {
        self.line.saturating_add(1)
    }
}

impl Range {
    pub fn holds(self, position: Position) -> bool {
        (self.start..=self.end).contains(&position)
    }
}

// @req SCS-EDIT-001
impl Line<'_> {
    pub fn position(self, byte: usize) -> Position {
        Position {
            line: self.number.saturating_sub(1),
            character: self.text[..byte].encode_utf16().count() as u32,
        }
    }

    /// A position past the end of the line is at its end.
    pub fn byte(self, position: Position) -> usize {
        let mut units = 0;
        let is_reached = |c: char| {
            units += c.len_utf16() as u32;
            units > position.character
        };
        self.text.find(is_reached).unwrap_or(self.text.len())
    }

    pub fn range(self, bytes: std::ops::Range<usize>) -> Range {
        Range { start: self.position(bytes.start), end: self.position(bytes.end) }
    }

    /// All of it but its indentation.
    pub fn whole(self) -> Range {
        self.range(self.text.len() - self.text.trim_start().len()..self.text.len())
    }
}

impl Text {
    pub fn new(text: &str) -> Self {
        Self { lines: text.replace("\r\n", "\n").split(['\n', '\r']).map(String::from).collect() }
    }

    /// A line past the end is empty.
    pub fn line(&self, number: u32) -> Line<'_> {
        let text = self.lines.get(number.saturating_sub(1) as usize).map_or("", String::as_str);
        Line { number, text }
    }

    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        (1..).zip(&self.lines).map(|(number, text)| Line { number, text })
    }

    /// The text with `new` in place of each of `ranges`, which are in order and each within a line.
    pub fn replaced(&self, ranges: &[Range], new: &str) -> String {
        let mut lines = self.lines.clone();
        for range in ranges.iter().rev() {
            let line = self.line(range.start.line_number());
            if let Some(text) = lines.get_mut(range.start.line as usize) {
                text.replace_range(line.byte(range.start)..line.byte(range.end), new);
            }
        }
        lines.join("\n")
    }
}
