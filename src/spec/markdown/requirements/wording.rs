//! The text of a requirement, gathered line by line.

use crate::model::Fingerprint;
use crate::spec::entry::{first_sentence, text_fingerprint};
use crate::text::{is_unspaced, unwrapped};

/// People tick these off as they do boxes.
const STATUS_SIGNS: [char; 17] = [
    '✅', '✔', '✓', '☑', '☐', '⬜', '🔲', '❌', '⏳', '🚧', '🔄', '🟢', '🟡', '🔴', '⚪', '🟠',
    '\u{fe0f}',
];

#[derive(Default)]
pub struct Wording {
    /// For people to read, with its paragraphs and bullets.
    description: String,
    /// The words alone.
    words: String,
    /// Where the description starts, less any headings that open it.
    prose_start: usize,
}

impl Wording {
    /// Starts a paragraph or item. `opening` is what sets it off from the one before.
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

    /// Goes on with the paragraph. In Chinese or Japanese a line break is no space.
    pub fn continue_with(&mut self, text: &str) {
        let is_joined = self.words.ends_with(is_unspaced) && text.starts_with(is_unspaced);
        self.add(if is_joined { "" } else { " " }, text);
    }

    pub fn description(&self) -> &str {
        &self.description
    }

    /// For a requirement with no title.
    pub fn first_sentence(&self) -> String {
        let prose = self.description[self.prose_start..].trim_start();
        first_sentence(
            prose
                .trim_start_matches("- ")
                .trim_start_matches("1. ")
                .trim_start_matches("User Story:"),
        )
    }

    /// The same however the text is wrapped, marked up or ticked. Lock files hold it.
    // @req SCS-DRIFT-004
    pub fn fingerprint(&self, heading: &str) -> Fingerprint {
        text_fingerprint(&bare(heading), &bare(&self.words))
    }
}

pub fn without_status_signs(text: &str) -> String {
    unwrapped(&text.replace(STATUS_SIGNS, ""))
}

/// Spaces beside Chinese or Japanese come and go with the wrapping.
fn bare(text: &str) -> String {
    let mut bare = String::new();
    for word in without_status_signs(text).split(' ') {
        if !bare.ends_with(is_unspaced) && !word.starts_with(is_unspaced) {
            bare.push(' ');
        }
        bare.push_str(word);
    }
    bare
}
