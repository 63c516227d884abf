//! The text of a requirement, gathered line by line.

use crate::model::TextFingerprint;
use crate::spec::entry::{first_sentence, text_fingerprint};
use crate::text::{indent, is_unspaced, unwrapped};

/// At the ends of a requirement's first paragraph, people use these signs like tick boxes. Anywhere
/// else they may be what is required, as in a table of permissions.
const STATUS_SIGNS: [char; 17] = [
    '✅', '✔', '✓', '☑', '☐', '⬜', '🔲', '❌', '⏳', '🚧', '🔄', '🟢', '🟡', '🔴', '⚪', '🟠',
    '\u{fe0f}',
];

#[derive(Default)]
pub struct Wording {
    /// The text for people to read, with its paragraphs and bullets.
    description: String,
    /// Only the words, for the fingerprint.
    words: String,
    /// The offset in `description` after any headings that it starts with.
    prose_start: usize,
    /// The offset in `words` after the paragraph that defines the requirement.
    opening_end: usize,
}

impl Wording {
    /// Starts a paragraph or list item. `opening` separates it from the text before.
    pub fn add(&mut self, opening: &str, text: &str) {
        let text = text.trim();
        if text.is_empty() {
            return;
        }
        let is_first = self.description.is_empty();
        self.description.extend([if is_first { opening.trim_start() } else { opening }, text]);
        self.words.extend([" ", text]);
    }

    pub fn add_heading(&mut self, text: &str) {
        let is_opening = self.prose_start == self.description.len();
        self.add("\n\n", text);
        if is_opening {
            self.prose_start = self.description.len();
        }
    }

    /// Continues the paragraph. In Chinese or Japanese, a line break does not become a space.
    pub fn continue_with(&mut self, text: &str) {
        let is_joined = self.words.ends_with(is_unspaced) && text.starts_with(is_unspaced);
        let is_opening = self.opening_end == self.words.len();
        self.add(if is_joined { "" } else { " " }, text);
        if is_opening {
            self.opening_end = self.words.len();
        }
    }

    pub fn description(&self) -> &str {
        &self.description
    }

    /// A title for a requirement that has none.
    pub fn first_sentence(&self) -> String {
        let prose = self.description[self.prose_start..].trim_start();
        first_sentence(
            prose
                .trim_start_matches("- ")
                .trim_start_matches("1. ")
                .trim_start_matches("User Story:"),
        )
    }

    /// Adds the text of the line that defines the requirement.
    pub fn open_with(&mut self, text: &str) {
        let is_first = self.words.is_empty();
        self.add("", text);
        if is_first {
            self.opening_end = self.words.len();
        }
    }

    /// The fingerprint is the same however the text is wrapped or marked up. Lock files store it.
    // @req SCS-DRIFT-004, SCS-DRIFT-006
    pub fn fingerprint(&self, heading: &str) -> TextFingerprint {
        let (opening, rest) = self.words.split_at(self.opening_end);
        let print = |heading: &str, words: &str| text_fingerprint(&bare(heading), &bare(words));
        TextFingerprint {
            words: print(&without_status_signs(heading), &without_status_signs(&self.words)),
            full: print(
                without_outer_signs(heading),
                &[without_outer_signs(opening), rest].concat(),
            ),
        }
    }
}

pub fn without_status_signs(text: &str) -> String {
    unwrapped(&text.replace(STATUS_SIGNS, ""))
}

fn without_outer_signs(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || STATUS_SIGNS.contains(&c))
}

/// Removes the spaces beside Chinese or Japanese, which depend on the line wrapping.
fn bare(text: &str) -> String {
    let mut bare = String::new();
    for word in text.split_whitespace() {
        if !bare.ends_with(is_unspaced) && !word.starts_with(is_unspaced) {
            bare.push(' ');
        }
        bare.push_str(word);
    }
    bare
}

/// How the indent changes from each line of code to the next. In YAML or Python, that has a
/// meaning.
pub fn nesting(code: &str) -> String {
    let lines = code.lines().filter(|line| !line.trim().is_empty());
    let indents: Vec<_> = lines.map(|line| indent(line.as_bytes())).collect();
    let steps = indents.windows(2).enumerate().filter(|(_, pair)| pair[0] != pair[1]);
    steps.map(|(at, pair)| format!("{at}{}", if pair[0] < pair[1] { '>' } else { '<' })).collect()
}
