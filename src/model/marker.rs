//! What the extractor finds in a source file, before it is joined with the requirements.

use serde::{Deserialize, Serialize};

use super::demands::EvidenceKind;
use super::digest::Digest;
use super::fingerprint::CodeFingerprint;
use super::line_range::LineRange;
use super::line_set::LineSet;
use super::test_list::TestScope;
use super::vocabulary::{AnnotationType, NoTestReason, ReferenceForm};
use crate::paths::RelPath;

/// One marker in a source file. Which of its words are ids depends on the requirements, so the
/// extractor keeps all words and the index decides.
#[derive(Clone, Debug, PartialEq, Hash)]
pub struct Marker {
    pub line: u32,
    /// The number of bytes before the marker on its line.
    pub column: u32,
    /// The kind of marker, such as `@req` or `Implements:`.
    pub name: String,
    pub reference: Reference,
    /// The features that nearby comments name, as in `Feature: checkout`.
    pub features: Vec<String>,
    pub kind: AnnotationType,
    /// The kind of evidence that the marker states: `itest` for `[itest->…]`.
    pub stated_kind: Option<EvidenceKind>,
    /// The item that the marker defines, if it has needs of its own.
    pub defines: Option<TagItem>,
    /// The marker gives an `EvidenceRecord` of its stated kind, and no annotation.
    pub is_record: bool,
    pub snippet: String,
    pub symbol: Option<String>,
    /// The lines of the marker's item. `None` means the whole file.
    pub lines: Option<LineRange>,
    /// The tests whose results count for the marker. `None` outside test code, and if the file's
    /// tests were not listed.
    pub scope: Option<TestScope>,
    /// Present if the marker is in test code, but stands on no test.
    pub no_test: Option<NoTestReason>,
    /// The lines of the item that run only when a function is called. Empty in test code, and if
    /// there is no line coverage.
    pub body: LineSet,
    pub fingerprint: CodeFingerprint,
    /// If the marker comes from a document and not from the file itself, the digest of that
    /// attachment.
    pub attachment: Option<Digest>,
}

impl Marker {
    /// A marker on the whole file, with no snippet and no fingerprint.
    pub fn new(line: u32, name: &str, reference: Reference, kind: AnnotationType) -> Self {
        Self {
            line,
            column: 0,
            name: name.into(),
            reference,
            features: Vec::new(),
            kind,
            stated_kind: None,
            defines: None,
            is_record: false,
            snippet: String::new(),
            symbol: None,
            lines: None,
            scope: None,
            no_test: None,
            body: LineSet::default(),
            fingerprint: CodeFingerprint::default(),
            attachment: None,
        }
    }

    /// This marker as evidence of some `kind` that is not code.
    pub fn into_record(self, kind: EvidenceKind) -> Self {
        Self { stated_kind: Some(kind), is_record: true, kind: AnnotationType::Impl, ..self }
    }
}

/// The item that a tag defines. `[dsn->req~sum~1>>impl]` defines `dsn~sum~0`, which covers
/// `req~sum~1` and needs `impl`.
#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct TagItem {
    pub id: String,
    pub covers: String,
    pub needs: Vec<EvidenceKind>,
}

/// A `TagItem` with its file and its line.
pub type PlacedTagItem = (String, u32, TagItem);

/// The markers that are searched for only if the requirements call for them. They would slow down
/// other projects, or find what is no marker there.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ExtraMarkers {
    /// Tags of any kind, such as `[uman->…]`.
    pub any_tag: bool,
    /// The prefixes of tracey's rules. Each gives markers with a verb and without one.
    pub rule_prefixes: Vec<String>,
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

/// A way in which a project writes its markers.
pub struct MarkerHabit {
    /// The kind of marker, such as `@req`.
    pub name: String,
    pub kind: AnnotationType,
    /// The first sign after the marker's word, such as the `{` of `@satisfy{A-1}`.
    pub opener: Option<char>,
    /// The marker states its scope, as StrictDoc's do.
    pub has_scope: bool,
}

/// A marker in a file whose language is not known.
#[derive(Debug, Hash)]
pub struct UnknownLanguageMarker {
    pub line: u32,
    pub reference: Reference,
    /// A known language whose comments look like this marker's comment.
    pub language: &'static str,
}

/// A file, or a part of one, that a document names as the code or the test of a requirement.
#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct Attachment {
    pub requirement: String,
    /// The path from the root. `None` means the first file that has the keyword as its name or in
    /// its text.
    pub path: Option<String>,
    pub part: Part,
    /// `None` means that the type depends on whether the place is test code.
    pub kind: Option<AnnotationType>,
}

/// The part of a file that an attachment points to.
#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub enum Part {
    /// The whole file. The annotation is shown at this line.
    Whole(u32),
    /// The item with this name, or else the item at the first place that has this word.
    Keyword(String),
    /// As `Keyword`, but the word does not count inside a comment.
    Definition(String),
    /// Every item whose name matches this regular expression.
    Pattern(String),
    Lines(u32, u32),
}

impl Attachment {
    // @req SCS-SPEC-037
    pub fn is_picture(&self) -> bool {
        const PICTURES: [&str; 11] =
            ["png", "jpg", "jpeg", "gif", "svg", "webp", "bmp", "tif", "tiff", "ico", "drawio"];
        let extension = self.path.as_ref().and_then(|path| path.rsplit_once('.'));
        extension
            .is_some_and(|(_, own)| PICTURES.iter().any(|known| own.eq_ignore_ascii_case(known)))
    }
}

impl std::fmt::Display for Attachment {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (&self.path, &self.part) {
            (Some(path), Part::Keyword(word) | Part::Definition(word)) => {
                write!(f, "`{word}` in {path}")
            }
            (Some(path), Part::Pattern(pattern)) => write!(f, "`/{pattern}/` in {path}"),
            (Some(path), Part::Lines(first, last)) => {
                write!(f, "lines {first} to {last} of {path}")
            }
            (None, Part::Keyword(word)) => write!(f, "`{word}`"),
            (path, _) => f.write_str(path.as_deref().unwrap_or_default()),
        }
    }
}

/// A folder with features of its own, one of which has the name of a feature elsewhere.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct SubProject {
    pub folder: String,
    /// The features that the code in this folder means only if it names them in full. Sorted.
    pub foreign_features: Vec<String>,
}

/// Why a bare number credits nothing, though some feature may define it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Doubt {
    /// The file names this feature, which has no spec.
    UnknownFeature(String),
    /// No feature defines all numbers of the list.
    NoCommonFeature,
}

impl SubProject {
    /// The innermost of `all` that holds `file`. They are sorted, so that is the last one.
    pub fn around<'s>(all: &'s [Self], file: &RelPath) -> Option<&'s Self> {
        all.iter().rfind(|project| file.is_within(&project.folder))
    }
}
