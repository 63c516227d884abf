//! What the extractor finds in a source file, before it is joined with the requirements.

use serde::{Deserialize, Serialize};

use super::fingerprint::{CodeFingerprint, Fingerprint};
use super::line_range::LineRange;
use super::test_list::Scope;
use super::vocabulary::{AnnotationType, ReferenceForm};

/// One marker in a comment. Which of its words are ids depends on the requirements, so the
/// extractor keeps them all and the index decides.
#[derive(Clone, Debug, PartialEq, Hash)]
pub struct Marker {
    pub line: u32,
    /// How many bytes of its line come before it.
    pub column: u32,
    /// Such as `@req` or `Implements:`.
    pub name: String,
    pub reference: Reference,
    /// What comments call the features that it is about.
    pub features: Vec<String>,
    pub kind: AnnotationType,
    pub snippet: String,
    pub symbol: Option<String>,
    /// Those of its item. `None` is the whole file.
    pub lines: Option<LineRange>,
    /// `None` outside test code, and wherever the file's tests are not listed.
    pub scope: Option<Scope>,
    pub fingerprint: CodeFingerprint,
    /// The digest of the attachment that it stands for, if it is not in the file itself.
    pub attachment: Option<Fingerprint>,
}

/// Text that names requirements, as it was written.
#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct Reference {
    pub text: String,
    pub form: ReferenceForm,
}

impl Reference {
    pub fn new(text: impl Into<String>, form: ReferenceForm) -> Self {
        Self { text: text.into(), form }
    }
}

/// A marker in a file whose language is not known.
#[derive(Debug, Hash)]
pub struct UnknownLanguageMarker {
    pub line: u32,
    pub reference: Reference,
    /// One whose comments look like this one.
    pub language: &'static str,
}

/// A file that a document names as the code or the test of a requirement.
#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct Attachment {
    pub requirement: String,
    /// From the root. `None` is the first file that has the keyword as its name, or in its text.
    pub path: Option<String>,
    pub part: Part,
    /// `None` leaves it to the place.
    pub kind: Option<AnnotationType>,
}

/// What an attachment means of its file.
#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub enum Part {
    /// All of it, shown at this line.
    Whole(u32),
    /// The item of this name, or else the one at the first place that has the word.
    Keyword(String),
    /// The item of this name. A mention in a comment will not do.
    Definition(String),
    Lines(u32, u32),
}

impl std::fmt::Display for Attachment {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (&self.path, &self.part) {
            (Some(path), Part::Keyword(word) | Part::Definition(word)) => {
                write!(f, "`{word}` in {path}")
            }
            (Some(path), Part::Lines(first, last)) => {
                write!(f, "lines {first} to {last} of {path}")
            }
            (None, Part::Keyword(word)) => write!(f, "`{word}`"),
            (path, _) => f.write_str(path.as_deref().unwrap_or_default()),
        }
    }
}
