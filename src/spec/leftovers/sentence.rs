//! Tells a sentence that states a requirement from ordinary prose.

use super::lines::TextLine;
use super::written_id::{WrittenId, lead};
use crate::model::id;
use crate::spec::entry::is_normative;

/// Under these headings, a MUST sums up or explains requirements that are stated elsewhere.
#[rustfmt::skip]
const EXPLAINING: [&str; 15] = [
    "purpose", "introduction", "overview", "summary", "background", "context", "conventions",
    "glossary", "terminology", "definitions", "assumptions", "edge-cases", "clarifications",
    "out-of-scope", "license",
];
/// Under a heading that ends with one of these, or starts with "Related", an id is only cited.
const CITING: [&str; 5] = ["references", "see-also", "history", "changelog", "change-log"];
/// After these words, the verb describes something or instructs the reader: "the steps that shall
/// run", "you MUST ask".
const NO_SUBJECTS: [&str; 6] = ["that", "which", "you", "not", "word", "term"];
/// Chinese has no capitals to tell MUST from "must", and in Japanese 必須 is also "mandatory". So
/// these words count only with their subject.
#[rustfmt::skip]
const OTHER_LANGUAGES: [&str; 9] = [
    "系统必须", "系統必須", "系统应", "なければならない", "해야 한다", " MUSS ", " DEVE ", " DEBE ", " DOIT ",
];

/// Whether `text` has "must", "shall" or "should" in any letter case. Beside requirements, that is
/// enough. Elsewhere it takes `states_requirement`.
pub fn has_modal(text: &str) -> bool {
    let is_modal = |word: &str| ["must", "should"].iter().any(|own| word.eq_ignore_ascii_case(own));
    let has_weak_verb = || text.split(|c: char| !c.is_ascii_alphabetic()).any(is_modal);
    (is_normative(text) || (has_weak_verb() && !is_remark(text))) && !is_note(text)
}

/// `Note: we must hurry` and `See FR-4 for what admins must do` require nothing.
fn is_remark(text: &str) -> bool {
    let opening = lead(text).replacen('*', "", 2);
    ["Note:", "Note that", "NB:", "Rationale:"].iter().any(|start| opening.starts_with(start))
        || opening.strip_prefix("See ").and_then(WrittenId::at_start).is_some()
}

/// As `has_modal`. For a heading, the first of the lines `below` it counts too.
pub fn line_has_modal(line: &TextLine, below: &[TextLine]) -> bool {
    let text =
        || below.iter().find(|below| !below.is_blank()).filter(|below| !below.is_set_aside());
    has_modal(line.rest)
        || (line.heading_level().is_some() && text().is_some_and(|text| has_modal(text.rest)))
}

/// Whether `text` uses MUST or "shall" as the verb of a sentence. "It MUST add up" does. "Use
/// `MUST`", "MUST FIX" and "MUST it add up?" do not.
// @req SCS-SPEC-024
pub fn states_requirement(text: &str) -> bool {
    let has_verb = is_normative(text) || OTHER_LANGUAGES.iter().any(|word| text.contains(word));
    if !has_verb || is_note(text) || lists_keywords(text) {
        return false;
    }
    let text = without_quotations(text);
    let mut words = text.split_whitespace().map(|word| word.trim_matches(['*', '_'])).peekable();
    let mut subject = None::<&str>;
    while let Some(word) = words.next() {
        let verb = word.trim_end_matches([':', ',', '*']);
        if verb == "MUST" || verb.eq_ignore_ascii_case("shall") {
            let next = words.peek().copied().unwrap_or_default();
            let is_sentence = match subject {
                Some(subject) => !NO_SUBJECTS.contains(&subject.to_lowercase().as_str()),
                None => (next.starts_with(char::is_lowercase) && next != "have") || next == "NOT",
            };
            if is_sentence {
                return true;
            }
        }
        subject =
            Some(word).filter(|word| word.contains(char::is_alphabetic) && !word.ends_with(':'));
    }
    OTHER_LANGUAGES.iter().any(|word| text.contains(word))
}

/// A sentence in quotation marks is an example. In YAML it is a value, and stands after a colon.
fn without_quotations(text: &str) -> String {
    let pieces: Vec<_> = text.split(['"', '“', '”']).collect();
    let is_kept = |at: usize| {
        at.is_multiple_of(2)
            || pieces[at - 1].trim_end().ends_with(':')
            || pieces[at - 1].is_empty()
    };
    (0..pieces.len()).filter(|&at| is_kept(at)).map(|at| pieces[at]).collect()
}

/// Whether `text` explains the keywords, as in "The words MUST, SHOULD and MAY…".
fn lists_keywords(text: &str) -> bool {
    let has_all = |words: &[&str]| words.iter().all(|word| text.contains(word));
    has_all(&["RFC", "2119"])
        || has_all(&["SHOULD", "MAY", "words"])
        || has_all(&["MUST", "SHALL", "SHOULD"])
}

/// Whether a file of this name holds a licence, which says "shall" too.
pub fn is_licence(name: &str) -> bool {
    ["LICENSE", "LICENCE", "COPYING", "NOTICE"].iter().any(|start| name.starts_with(start))
}

/// A question, an answer to one, or a line that is struck through.
fn is_note(text: &str) -> bool {
    text.starts_with("~~")
        || text.trim_end_matches('"').ends_with('?')
        || lead(text).starts_with("Q:")
}

#[derive(Clone, Copy, PartialEq)]
pub enum Section {
    Explaining,
    Citing,
    Other,
}

impl Section {
    /// "Context" explains, but "Context menu" is a feature.
    pub fn of(heading: &str) -> Self {
        let words = id::slug(lead(heading).split('(').next().unwrap_or_default());
        if EXPLAINING.contains(&words.as_str()) {
            Self::Explaining
        } else if words.starts_with("related") || CITING.iter().any(|own| words.ends_with(own)) {
            Self::Citing
        } else {
            Self::Other
        }
    }
}
