//! A line of text without its markup, and the styles that the markup gave.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    Bold,
    Italic,
    Code,
    Link,
    Struck,
}

#[derive(Clone, Debug, Default)]
pub struct Inline {
    pub text: String,
    /// Sorted by their ends.
    pub spans: Vec<(Range<usize>, Style)>,
    /// What the text does not show: where its links and pictures lead, and any `<sup>` or `<sub>`.
    pub targets: Vec<String>,
    /// The id that the line starts with is known to be one.
    pub is_vouched: bool,
}

impl Inline {
    pub fn plain(text: &str) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// If the text at `offset` has `style`, where that style ends.
    pub fn style_end(&self, offset: usize, style: Style) -> Option<usize> {
        self.spans
            .iter()
            .find(|(range, own)| *own == style && range.contains(&offset))
            .map(|(range, _)| range.end)
    }

    pub fn has(&self, offset: usize, style: Style) -> bool {
        self.style_end(offset, style).is_some()
    }

    /// The text from `start` on, without what is struck through.
    pub fn text_in_force(&self, start: usize) -> String {
        let mut text = String::new();
        let mut at = start;
        for (struck, _) in self.spans.iter().filter(|(_, style)| *style == Style::Struck) {
            text.push_str(self.text.get(at..struck.start).unwrap_or_default());
            at = at.max(struck.end);
        }
        text + self.text.get(at..).unwrap_or_default()
    }

    /// Cuts the text at `at`, and returns the rest.
    pub fn split_off(&mut self, at: usize) -> Self {
        let later = self.spans.iter().filter(|(range, _)| range.end > at);
        let spans = later
            .map(|(range, style)| (range.start.saturating_sub(at)..range.end - at, *style))
            .collect();
        self.spans.retain(|(range, _)| range.start < at);
        for (range, _) in &mut self.spans {
            range.end = range.end.min(at);
        }
        Self { text: self.text.split_off(at), spans, ..Self::default() }
    }

    /// The offsets of bold labels in the middle of the line, last first. A formatter puts one there
    /// when it joins `**Status:** Draft` to the line above.
    pub fn label_starts(&self) -> Vec<usize> {
        let is_label = |range: &Range<usize>| {
            let label = &self.text[range.clone()];
            let has_colon =
                label.ends_with([':', '：']) || self.text[range.end..].starts_with([':', '：']);
            let before = self.text[..range.start].trim_end();
            // In `see **FR-2**: it says`, the bold id is a mention and not a label.
            let is_apart =
                !label.contains(char::is_numeric) || before.ends_with(['.', '。', '!', '?']);
            has_colon && is_apart && before.contains(char::is_lowercase)
        };
        let bold = self
            .spans
            .iter()
            .rev()
            .filter(|(range, style)| *style == Style::Bold && is_label(range));
        bold.map(|(range, _)| range.start).collect()
    }
}
