//! What the extractor finds in a source file, before it is joined with the requirements.

use serde::{Deserialize, Serialize};

use super::fingerprint::Fingerprint;
use super::vocabulary::AnnotationType;

/// A test or a group of tests, by the names that its runner would report.
#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct Scope {
    pub naming: Naming,
    /// Outermost first. The whole file has none.
    pub names: Vec<String>,
}

/// How a test runner names its cases.
#[derive(Clone, Copy, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub enum Naming {
    /// Modules or classes, then the function.
    Path,
    /// A function that is unique in its package, then its subtests.
    Package,
    /// The titles of groups, then that of a test.
    TestTitle,
    /// The titles of groups alone.
    GroupTitle,
    /// One class, method or example, whose surroundings are unknown.
    Member,
}

/// One marker in a comment. Which of its words are ids depends on the requirements, so the
/// extractor keeps them all and the index decides.
#[derive(Clone, Debug, PartialEq, Hash)]
pub struct Marker {
    pub line: u32,
    pub words: Vec<Word>,
    pub kind: AnnotationType,
    pub snippet: String,
    pub symbol: Option<String>,
    /// Where a test's cases are to be found. Empty for implementation code.
    pub scopes: Vec<Scope>,
    pub fingerprint: Fingerprint,
}

#[derive(Clone, Debug, PartialEq, Hash)]
pub struct Word {
    pub text: String,
    /// Placed and shaped like an id, so it counts even if no requirement has it.
    pub plausible: bool,
}
