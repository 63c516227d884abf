//! Converts between our places in a text and the protocol's, which counts lines from 0 and UTF-16
//! units within a line.

use gen_lsp_types::{Position, Range};

/// One line of a text.
#[derive(Clone, Copy)]
pub struct Line<'t> {
    /// Counted from 1, as in the index.
    pub number: u32,
    pub text: &'t str,
}

/// A file's text as lines, whatever its line ends were.
pub struct Text {
    lines: Vec<String>,
}

/// The line of `position`, counted from 1 as in the index.
pub fn line_number(position: Position) -> u32 {
    position.line.saturating_add(1)
}

/// Whether `position` is in `range`. A cursor just after the last character counts.
pub fn holds(range: Range, position: Position) -> bool {
    (range.start..=range.end).contains(&position)
}

// @req SCS-EDIT-001
impl Line<'_> {
    pub fn position(self, byte: usize) -> Position {
        Position {
            line: self.number.saturating_sub(1),
            character: self.text[..byte].encode_utf16().count() as u32,
        }
    }

    /// The byte offset of `position` in this line. A position past the end gives the end.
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

    /// The whole line without its indentation.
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

    /// The text with each of `ranges` replaced by `new`. The ranges must be in order, and each
    /// within one line.
    pub fn replaced(&self, ranges: &[Range], new: &str) -> String {
        let mut lines = self.lines.clone();
        for range in ranges.iter().rev() {
            let line = self.line(line_number(range.start));
            if let Some(text) = lines.get_mut(range.start.line as usize) {
                text.replace_range(line.byte(range.start)..line.byte(range.end), new);
            }
        }
        lines.join("\n")
    }
}
