//! What the extractor finds in a source file, before it is joined with the requirements.

use super::fingerprint::CodeFingerprint;
use super::test_list::Scope;
use super::vocabulary::AnnotationType;

/// One marker in a comment. Which of its words are ids depends on the requirements, so the
/// extractor keeps them all and the index decides.
#[derive(Clone, Debug, PartialEq, Hash)]
pub struct Marker {
    pub line: u32,
    pub words: Vec<Word>,
    pub kind: AnnotationType,
    pub snippet: String,
    pub symbol: Option<String>,
    /// `None` outside test code, and wherever the file's tests are not listed.
    pub scope: Option<Scope>,
    pub fingerprint: CodeFingerprint,
}

#[derive(Clone, Debug, PartialEq, Hash)]
pub struct Word {
    pub text: String,
    /// Placed and shaped like an id, so it counts even if no requirement has it.
    pub plausible: bool,
}
