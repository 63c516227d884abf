//! What it takes to cover a requirement: any kinds of evidence, each met separately.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::id;
use super::vocabulary::{AnnotationType, Need, Vocabulary};

/// A kind of evidence, in lower case: `impl`, `test`, `review`, `design`, or a project's own word,
/// such as `itest` or `uman`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, ToSchema)]
#[schema(value_type = String)]
pub struct EvidenceKind(Cow<'static, str>);

impl EvidenceKind {
    pub const IMPL: Self = Self(Cow::Borrowed("impl"));
    pub const TEST: Self = Self(Cow::Borrowed("test"));
    pub const DESIGN: Self = Self(Cow::Borrowed("design"));
    /// What a picture is.
    pub const ATTACHMENT: Self = Self(Cow::Borrowed("attachment"));

    pub fn new(word: &str) -> Self {
        Self(id::slug(word).into())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether this is code, a test or a review. `utest` and `itest` are tests, and `design` is
    /// none of the three.
    pub fn need(&self) -> Option<Need> {
        match self.as_str() {
            "latest" => None,
            word if word.ends_with("test") || word == "e2e" => Some(Need::Test),
            word => word.parse().ok(),
        }
    }

    pub fn is_test(&self) -> bool {
        self.need() == Some(Need::Test)
    }

    /// OpenFastTrace's users write `dsn` and `arch`.
    pub fn is_design(&self) -> bool {
        *self == Self::DESIGN || matches!(self.as_str(), "dsn" | "arch")
    }

    /// Whether this is just `impl`, `test` or `review`.
    pub fn is_basic(&self) -> bool {
        Need::ALL.iter().any(|need| need.as_str() == self.as_str())
    }

    /// The type of an annotation that states this kind. `None` if its place decides.
    pub fn annotation_type(&self) -> Option<AnnotationType> {
        self.need()?.annotation_type()
    }

    /// The needs among `kinds`, sorted and without repeats.
    pub fn needs_of<'k>(kinds: impl IntoIterator<Item = &'k Self>) -> Vec<Need> {
        let mut needs: Vec<_> = kinds.into_iter().filter_map(Self::need).collect();
        needs.sort();
        needs.dedup();
        needs
    }

    pub fn joined(kinds: &[Self]) -> String {
        kinds.iter().map(Self::as_str).collect::<Vec<_>>().join(", ")
    }
}

impl FromStr for EvidenceKind {
    type Err = &'static str;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        match Self::new(word) {
            kind if !kind.0.contains(char::is_alphabetic) => {
                Err("expected a kind of evidence, such as impl, test, review or design")
            }
            kind if matches!(kind.as_str(), "implementation" | "code") => Ok(Self::IMPL),
            kind if kind.as_str() == "testing" => Ok(Self::TEST),
            Self(word) if word.ends_with("tests") => Ok(Self::new(&word[..word.len() - 1])),
            kind => Ok(kind),
        }
    }
}

impl fmt::Display for EvidenceKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

/// What a requirement needs, and what it is to its parents.
#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct Demands {
    pub kinds: Vec<EvidenceKind>,
    /// OpenFastTrace's rule: each kind is met only by a tag or a child of just that kind.
    pub is_exact: bool,
    /// The kind of evidence that the requirement is for its parents: `dsn` for `dsn~sum~1`.
    pub gives: Option<EvidenceKind>,
}

impl Default for Demands {
    fn default() -> Self {
        Self { kinds: vec![EvidenceKind::IMPL, EvidenceKind::TEST], is_exact: false, gives: None }
    }
}

impl Demands {
    pub fn is_test_item(&self) -> bool {
        self.gives.as_ref().is_some_and(EvidenceKind::is_test)
    }

    /// What meets `needed` without stating a kind, as `@req` does. Such a test meets `utest` only
    /// if no other kind of test is needed, because it could be either.
    pub fn plain_need(&self, needed: &EvidenceKind) -> Option<Need> {
        let is_one_of_several = needed.is_test()
            && !needed.is_basic()
            && self.kinds.iter().filter(|kind| kind.is_test()).count() > 1;
        needed.need().filter(|_| !is_one_of_several)
    }

    /// Whether evidence of the kind `offered` meets `needed`. Unless the demands are exact, a
    /// `utest` is a `test`, and only the lock meets `review`.
    pub fn accepts(&self, needed: &EvidenceKind, offered: &EvidenceKind) -> bool {
        match self.plain_need(needed) {
            _ if self.is_exact => needed == offered,
            Some(Need::Review) => false,
            Some(Need::Test) if *needed == EvidenceKind::TEST => offered.is_test(),
            Some(Need::Test) if *offered == EvidenceKind::TEST => true,
            _ => needed == offered,
        }
    }

    /// Whether evidence of the kind `offered` is a fault, because nothing asks for it.
    pub fn rejects(&self, offered: &EvidenceKind) -> bool {
        self.is_exact && !self.kinds.contains(offered)
    }

    /// Whether meeting these demands may take a tag of a kind that we do not always search for.
    pub fn takes_any_tag(&self) -> bool {
        self.is_exact || !self.kinds.iter().all(EvidenceKind::is_basic)
    }
}
