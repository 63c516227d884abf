//! What the extractor finds in a source file, before it is joined with the requirements.

use serde::{Deserialize, Serialize};

use super::fingerprint::CodeFingerprint;
use super::test_list::Scope;
use super::vocabulary::{AnnotationType, ReferenceForm};

/// One marker in a comment. Which of its words are ids depends on the requirements, so the
/// extractor keeps them all and the index decides.
#[derive(Clone, Debug, PartialEq, Hash)]
pub struct Marker {
    pub line: u32,
    /// Such as `@req` or `Implements:`.
    pub name: String,
    pub reference: Reference,
    /// What comments call the features that it is about.
    pub features: Vec<String>,
    pub kind: AnnotationType,
    pub snippet: String,
    pub symbol: Option<String>,
    /// `None` outside test code, and wherever the file's tests are not listed.
    pub scope: Option<Scope>,
    pub fingerprint: CodeFingerprint,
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
pub struct Stray {
    pub line: u32,
    pub reference: Reference,
    /// One whose comments look like this one.
    pub language: &'static str,
}
