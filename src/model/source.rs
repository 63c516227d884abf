//! What the API returns about source files and their changes. Field names are a released interface.

use serde::Serialize;
use utoipa::ToSchema;

use super::colour::ColouredSpan;
use super::line_range::LineRange;
use super::vocabulary::ChangeKind;
use super::wire::Annotation;

/// A file, with how many annotations it has.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct SourceFile {
    pub path: String,
    pub annotations: u64,
    pub r#impl: u64,
    pub test: u64,
    pub orphans: u64,
    /// False if it is here only because a document names it.
    #[serde(skip)]
    pub is_source: bool,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct Folder {
    pub path: String,
    /// At any depth.
    pub files: u64,
    /// Those of them that have an annotation.
    pub traced: u64,
}

#[derive(Debug, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct FileDetail {
    #[serde(flatten)]
    pub file: SourceFile,
    /// Absent where the daemon may not serve source.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub text: Option<String>,
    /// The syntax colours of `text`. Present only with `colours=true`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false)]
    pub colours: Vec<ColouredSpan>,
    /// For a link to an editor. Present with `text`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub absolute_path: Option<String>,
    pub items: Vec<AnnotatedItem>,
    /// The functions, tests and classes that no requirement accounts for. Absent if they are not known.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub untraced: Option<Vec<NamedItem>>,
    /// The lines that line coverage has measured, and that never ran. Absent if no current
    /// report measures the file.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub unrun_lines: Option<Vec<LineRange>>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct AnnotatedItem {
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub symbol: Option<String>,
    /// Absent if it is the whole file.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub lines: Option<LineRange>,
    pub annotations: Vec<Annotation>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct NamedItem {
    pub symbol: String,
    pub lines: LineRange,
}

/// How a requirement differs from what was accepted.
#[derive(Debug, Default, Serialize, ToSchema)]
pub struct Difference {
    pub changes: Vec<Change>,
    /// What cannot be shown, and why.
    pub notes: Vec<String>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct Change {
    pub kind: ChangeKind,
    /// An id, or a file and a symbol.
    pub name: String,
    /// One whose fingerprints are those of the lock.
    pub commit: String,
    /// Each line starts with `-`, `+` or a space, or is `...`.
    pub diff: String,
}
