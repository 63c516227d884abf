//! What the API and the JSON report return. Field names are a released interface.

use std::borrow::Borrow;
use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use jiff::Timestamp;
use serde::{Deserialize, Serialize, Serializer};
use utoipa::ToSchema;

use super::colour::ColouredSpan;
use super::demands::{Demands, EvidenceKind};
use super::diagnostic::Diagnostic;
use super::digest::Digest;
use super::fingerprint::{Fingerprint, Fingerprints};
use super::id;
use super::line_range::LineRange;
use super::marker::Doubt;
use super::removed::{FormerId, Removed};
use super::report_file::OutdatedReport;
use super::selection::{FieldValues, ShownFields, Waiver};
use super::task_file::TaskFile;
use super::tracey::TraceyRule;
use super::vocabulary::{
    AnnotationType, Attention, CoverageStatus, Drift, Execution, Health, LinkProblem, Need,
    RequirementState, RequirementType, ScanState, Staleness, TaskStatus, Trigger, Verification,
};

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Requirement {
    pub id: String,
    #[serde(rename = "type")]
    pub kind: RequirementType,
    pub title: String,
    pub description: String,
    pub status: CoverageStatus,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Timestamp,
    #[schema(value_type = String, format = DateTime)]
    pub updated_at: Timestamp,
    /// Where the requirement is defined.
    pub file: String,
    pub line: u32,
    /// Present if it is not counted.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub state: Option<RequirementState>,
    #[serde(flatten)]
    pub traits: Traits,
    /// The kinds of evidence that it needs and does not have.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false)]
    pub lacking_kinds: Vec<EvidenceKind>,
    /// The requirement's design records and pictures, which are not code and so no annotations.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false)]
    pub records: Vec<EvidenceRecord>,
    /// It is missing, though a task for it is done or its box is ticked.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[schema(required = false)]
    pub overclaimed: bool,
    /// There is a lock and it is not in it, or its own tool has never reviewed it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[schema(required = false)]
    pub unreviewed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub drift: Option<Drift>,
    /// Present when test results are configured.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub verification: Option<Verification>,
    /// The failed cases, up to a hundred.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false)]
    pub failures: Vec<Failure>,
    /// One of its tests passed only after a failed try.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[schema(required = false)]
    pub flaky: bool,
    /// Its code or its test has changed since the test results or the line coverage.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[schema(required = false)]
    pub outdated: bool,
    /// Present when line coverage is configured.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub execution: Option<Execution>,
    #[serde(skip)]
    pub outdated_reports: Vec<OutdatedReport>,
    /// It needs a test, and none of its own tests ran its code.
    #[serde(skip)]
    pub is_unrun: bool,
    /// The requirement's feature, or the middle part of its id. May be empty.
    #[serde(skip)]
    pub area: String,
    #[serde(skip)]
    pub fingerprints: Fingerprints,
    /// True also when `drift` says `stale`, which takes precedence.
    #[serde(skip)]
    pub code_changed: bool,
    #[serde(skip)]
    pub staleness: Option<Staleness>,
    #[serde(skip)]
    pub is_not_in_lock: bool,
    /// Only a `Report` sets this.
    #[serde(skip)]
    pub former_id: Option<FormerId>,
    #[serde(skip)]
    pub demands: Demands,
    #[serde(skip)]
    pub rule: Option<TraceyRule>,
    /// The code, tests and review among `lacking_kinds`.
    #[serde(skip)]
    pub lacks: Vec<Need>,
    pub annotation_counts: AnnotationCounts,
}

/// How many annotations of code a requirement has, and how many of tests. The annotations of its
/// children are not included.
// @req SCS-API-014
#[derive(Clone, Copy, Debug, PartialEq, Serialize, ToSchema)]
pub struct AnnotationCounts {
    pub r#impl: u64,
    pub test: u64,
}

impl AnnotationCounts {
    pub fn total(self) -> u64 {
        self.r#impl + self.test
    }
}

impl Requirement {
    /// Whether tests name the requirement or all its children, and no code does.
    // @req SCS-REP-006
    pub fn is_tested_only(&self) -> bool {
        let is_tested = self.annotation_counts.test > 0
            || (self.traits.needs().contains(&Need::Test) && !self.lacks.contains(&Need::Test));
        self.status == CoverageStatus::Missing && self.lacks.contains(&Need::Impl) && is_tested
    }

    /// The lacking kinds that are not just `impl`, `test` or `review`.
    pub fn other_lacking_kinds(&self) -> Vec<EvidenceKind> {
        self.lacking_kinds.iter().filter(|kind| !kind.is_basic()).cloned().collect()
    }

    /// Whether the requirement is counted, and an annotation would meet one of its open needs.
    pub fn lacks_a_link(&self) -> bool {
        self.state.is_none() && self.lacks.iter().any(|need| need.annotation_type().is_some())
    }

    /// The types of annotation that the requirement lacks. If it lacks none, those that it needs.
    pub fn wanted_types(&self) -> Vec<AnnotationType> {
        let needs = if self.lacks_a_link() { &self.lacks } else { self.traits.needs() };
        needs.iter().filter_map(|need| need.annotation_type()).collect()
    }

    /// The `unlinked` requirements that have no unlinked child. A parent is covered once its
    /// children are, and a link to the parent would only hide their gaps.
    pub fn without_parents<R: Borrow<Self>>(mut unlinked: Vec<R>) -> Vec<R> {
        let ids: HashSet<_> = unlinked.iter().map(|own| own.borrow().id.clone()).collect();
        unlinked.retain(|own| !own.borrow().traits.children.iter().any(|id| ids.contains(id)));
        unlinked
    }

    /// The title and the text. In some formats the title is the start of the text, and is left out.
    pub fn wording(&self) -> String {
        let Self { title, description, .. } = self;
        let heading = if description.contains(title.trim_end_matches('…')) { "" } else { title };
        format!("{heading}\n{description}").trim().into()
    }

    /// `cart` for `cart/FR-1`. `FR-CART-1` has an area, but no feature.
    pub fn feature(&self) -> Option<&str> {
        (id::local(&self.id, &self.area) != self.id).then_some(&self.area)
    }

    // @req SCS-COV-016
    pub fn waiver(&self) -> Option<Waiver> {
        Some(Waiver {
            reason: self.traits.waived.clone()?,
            id: self.id.clone(),
            title: self.title.clone(),
            file: self.file.clone(),
            line: self.line,
        })
    }

    pub fn field(&self, name: &str) -> Option<&str> {
        FieldValues { fields: &self.traits.fields, kind: self.kind, area: &self.area }.get(name)
    }

    pub fn is_linked(&self) -> bool {
        self.status != CoverageStatus::Missing
            || self.annotation_counts.total() > 0
            || self.is_tested_only()
    }
}

/// What only some requirements have.
#[derive(Clone, Debug, Default, PartialEq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(default, rename_all = "camelCase")]
pub struct Traits {
    /// As written, if one is not defined.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parents: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub children: Vec<String>,
    /// The requirement's links that give no parent and no child.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub related: Vec<RelatedLink>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub broken_links: Vec<BrokenLink>,
    /// What its own tool warns of, such as that no item of a child document links to it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub incomplete: Vec<String>,
    /// Whether it needs code, tests and a review. Present unless they are `impl` and `test`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub needs: Option<Vec<Need>>,
    /// Every kind of evidence that it needs. Present if `needs` does not say all of that.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub needed_kinds: Vec<EvidenceKind>,
    /// The reason why it is waived.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub waived: Option<String>,
    /// Its other plain keys or columns.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub fields: BTreeMap<String, String>,
}

impl Traits {
    pub fn needs(&self) -> &[Need] {
        self.needs.as_deref().unwrap_or(&Need::USUAL)
    }

    /// The needs in words. Empty if they are the usual ones.
    pub fn unusual_needs(&self) -> Vec<String> {
        match (&self.needed_kinds[..], self.needs.as_deref()) {
            ([], Some([])) => vec!["nothing".into()],
            ([], needs) => needs.unwrap_or_default().iter().map(ToString::to_string).collect(),
            (kinds, _) => kinds.iter().map(ToString::to_string).collect(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize, ToSchema)]
pub struct RelatedLink {
    /// The key or the option that the link stands under, such as `adr`.
    pub key: String,
    /// A requirement's id, or the name of something else, such as a module.
    pub id: String,
}

impl RelatedLink {
    pub fn new(key: &str, id: &str) -> Self {
        Self { key: key.into(), id: id.into() }
    }
}

#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize, ToSchema)]
pub struct BrokenLink {
    /// The parent, child or file, or the kind of a tag that is not wanted.
    pub id: String,
    pub problem: LinkProblem,
}

impl std::fmt::Display for BrokenLink {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let id = &self.id;
        match self.problem {
            LinkProblem::UnknownParent => {
                write!(f, "has the parent {id}, which is not a requirement")
            }
            LinkProblem::UnknownChild => {
                write!(f, "has the child {id}, which is not a requirement")
            }
            LinkProblem::MissingFile => write!(f, "refers to {id}, which is not there"),
            LinkProblem::Cycle => write!(f, "is its own ancestor, by way of {id}"),
            LinkProblem::Unwanted => write!(f, "is covered by {id}, which it does not need"),
            LinkProblem::InactiveParent => write!(f, "has the parent {id}, which is inactive"),
            LinkProblem::UnknownTarget => write!(f, "links to {id}, which is not a requirement"),
        }
    }
}

/// Evidence that is neither code nor a test.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct EvidenceRecord {
    /// `design`, `attachment`, or the kind of a tag in Markdown.
    pub kind: EvidenceKind,
    pub file: String,
    pub line: u32,
}

/// A test case that failed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Failure {
    pub name: String,
    pub message: String,
    /// Where it stands in the test results.
    pub file: String,
    pub line: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RequirementDetail {
    #[serde(flatten)]
    pub requirement: Requirement,
    pub annotations: Vec<Annotation>,
    pub tasks: Vec<Task>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Annotation {
    pub file: String,
    pub line: u32,
    pub req_id: String,
    #[serde(rename = "type")]
    pub kind: AnnotationType,
    /// The kind of evidence that its marker states: `itest` for `[itest->…]`.
    #[serde(rename = "kind", skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub stated_kind: Option<EvidenceKind>,
    pub snippet: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub symbol: Option<String>,
    /// The outcome of the test cases linked to this annotation.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub result: Option<Verification>,
    /// The failed cases, up to a hundred.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false)]
    pub failures: Vec<Failure>,
    /// One of those cases passed only after a failed try.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[schema(required = false)]
    pub flaky: bool,
    /// How many of `linesTotal` ran.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub lines_run: Option<u32>,
    /// How many lines in the bodies of its functions line coverage has measured. Absent if none.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub lines_total: Option<u32>,
    #[serde(flatten)]
    pub link: Link,
    /// The ids that an ambiguous reference could mean. It credits none of them. If there are more
    /// than 20, these are the 20 likeliest.
    #[serde(skip_serializing_if = "<[_]>::is_empty", serialize_with = "as_list")]
    #[schema(required = false, value_type = Vec<String>)]
    pub candidates: Arc<[String]>,
    /// How many ids an ambiguous reference could mean, listed or not.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub candidate_count: Option<usize>,
    /// The key of the whole list in the index, if `candidates` is only a part of it.
    #[serde(skip)]
    pub candidate_list: Option<Digest>,
    /// The syntax colours of `snippet`. Present only with `colours=true`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false)]
    pub colours: Vec<ColouredSpan>,
    #[serde(skip)]
    pub doubt: Option<Doubt>,
    #[serde(skip)]
    pub fingerprint: Fingerprint,
    /// Those of its item. `None` is the whole file.
    #[serde(skip)]
    pub lines: Option<LineRange>,
    /// How many bytes of its line come before its marker. `None` if a document makes it.
    #[serde(skip)]
    pub column: Option<u32>,
}

/// An ambiguous reference lists at most this many candidates.
pub const MAX_LISTED_CANDIDATES: usize = 20;

fn as_list<S: Serializer>(ids: &[String], serializer: S) -> Result<S::Ok, S::Error> {
    ids.serialize(serializer)
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Task {
    pub id: String,
    /// The first of `requirementIds`, or empty.
    pub requirement_id: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false)]
    pub requirement_ids: Vec<String>,
    /// The ids among `requirementIds` that name no requirement.
    // Each is kept with the id that it may have meant, which the JSON leaves out.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "only_ids")]
    #[schema(value_type = Vec<String>, required = false)]
    pub unknown_ids: Vec<(String, Option<String>)>,
    pub title: String,
    pub status: TaskStatus,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub assignee: Option<String>,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Timestamp,
    #[schema(value_type = String, format = DateTime)]
    pub updated_at: Timestamp,
    /// Where the task is defined.
    pub file: String,
    pub line: u32,
    #[serde(flatten)]
    pub link: Link,
    /// The feature, or the change of OpenSpec, whose list has the task.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub feature: Option<String>,
    /// The files that the task creates or edits.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false)]
    pub files: Vec<TaskFile>,
}

fn only_ids<S: Serializer>(unknown: &[(String, Option<String>)], to: S) -> Result<S::Ok, S::Error> {
    to.collect_seq(unknown.iter().map(|(id, _)| id))
}

impl Task {
    /// The files that the task says it has delivered, and that are not in the tree.
    // @req SCS-COV-010
    pub fn undelivered(&self) -> impl Iterator<Item = &TaskFile> {
        self.files.iter().filter(|file| !file.exists && self.status == TaskStatus::Done)
    }
}

/// Whether a reference reaches a requirement.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Link {
    pub orphan: bool,
    /// A defined id that an orphan's is close to.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub suggestion: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Stats {
    pub requirements: RequirementStats,
    pub annotations: AnnotationStats,
    pub tasks: TaskStats,
    /// Present when test results are configured.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub results: Option<ResultStats>,
    /// How many requirements have each `execution`. Present when line coverage is configured.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = BTreeMap<String, u64>, required = false)]
    pub execution: Option<BTreeMap<Execution, u64>>,
    /// The line coverage says which test ran each line.
    #[serde(skip)]
    pub has_data_for_each_test: bool,
    /// How many requirements have each finding. `unread` counts paths, `removed` the ids that are gone, and `undelivered` tasks.
    #[schema(value_type = BTreeMap<String, u64>)]
    pub attention: BTreeMap<Attention, u64>,
    pub coverage: f64,
    #[schema(value_type = String, format = DateTime)]
    pub last_scan_at: Timestamp,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RequirementStats {
    pub total: u64,
    #[schema(value_type = BTreeMap<String, u64>)]
    pub by_type: BTreeMap<RequirementType, u64>,
    #[schema(value_type = BTreeMap<String, u64>)]
    pub by_status: BTreeMap<CoverageStatus, u64>,
    /// Those that are left out of the total, by their state.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    #[schema(value_type = BTreeMap<String, u64>, required = false)]
    pub uncounted: BTreeMap<RequirementState, u64>,
}

impl RequirementStats {
    pub fn count(&self, status: CoverageStatus) -> u64 {
        self.by_status.get(&status).copied().unwrap_or_default()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AnnotationStats {
    pub total: u64,
    pub r#impl: u64,
    pub test: u64,
    pub orphans: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct TaskStats {
    pub total: u64,
    #[schema(value_type = BTreeMap<String, u64>)]
    pub by_status: BTreeMap<TaskStatus, u64>,
    pub orphans: u64,
}

/// What became of the cases in the test results.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct ResultStats {
    pub cases: u64,
    /// Those that count for an annotation or a requirement.
    pub linked: u64,
    pub failed: u64,
    /// Those that failed, and fit no file.
    pub unplaced: u64,
    /// Those that passed only after a failed try.
    #[serde(default)]
    pub flaky: u64,
}

/// The requirements of one feature, or those whose numbered ids share a middle part.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Area {
    /// Empty for the requirements that have no area.
    pub area: String,
    pub total: u64,
    pub covered: u64,
    pub partial: u64,
    pub missing: u64,
    pub coverage: f64,
}

/// The latest batch of indexing.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ScanStatus {
    pub status: ScanState,
    pub trigger: Trigger,
    #[schema(value_type = String, format = DateTime)]
    pub started_at: Timestamp,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = String, format = DateTime, required = false)]
    pub completed_at: Option<Timestamp>,
    /// In milliseconds.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub duration: Option<u64>,
    #[serde(flatten)]
    pub work: Work,
    /// Grows whenever the data changes.
    pub revision: u64,
    /// All that hold now, whichever batch found them.
    pub warnings: Vec<Diagnostic>,
    /// Which documents were found, if no option named any.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub found: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub error: Option<String>,
}

/// How many source files a batch has dealt with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Work {
    /// How many it set out to check.
    pub files_total: u64,
    pub files_checked: u64,
    pub files_parsed: u64,
    pub files_removed: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Healthcheck {
    pub status: Health,
    pub version: &'static str,
    #[schema(value_type = String, format = DateTime)]
    pub timestamp: Timestamp,
}

/// Everything known about a project at one moment.
#[derive(Debug, Serialize)]
pub struct Report {
    pub stats: Stats,
    pub requirements: Vec<Requirement>,
    pub annotations: Vec<Annotation>,
    pub tasks: Vec<Task>,
    pub warnings: Vec<Diagnostic>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub removed: Vec<Removed>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub waivers: Vec<Waiver>,
    /// The requirements that are retired, waived or unselected.
    #[serde(skip)]
    pub set_aside: Vec<Requirement>,
    #[serde(skip)]
    pub shown_fields: ShownFields,
    /// Which documents were read: `Kiro in .kiro/specs (2 documents)`.
    #[serde(skip)]
    pub documents: String,
    /// How many source files were searched. Counted only if none has an annotation.
    #[serde(skip)]
    pub source_files: u64,
    /// If no requirement is linked, how many would be if bare mentions of their ids counted. `None`
    /// if that was not looked into.
    #[serde(skip)]
    pub mentioned: Option<usize>,
}

impl Report {
    /// The ids that `--where` leaves out.
    pub fn unselected(&self) -> impl Iterator<Item = &String> {
        let is_unselected = |own: &&Requirement| own.state == Some(RequirementState::Unselected);
        self.set_aside.iter().filter(is_unselected).map(|own| &own.id)
    }

    pub fn has_links(&self) -> bool {
        self.requirements.iter().any(Requirement::is_linked)
    }
}

/// The share of `total` that is `covered`, as a percentage with one decimal. It is 100 only if
/// everything is covered: 9,999 of 10,000 gives 99.9.
// @req SCS-COV-001
pub fn coverage(covered: u64, total: u64) -> f64 {
    if total == 0 {
        return 0.0;
    }
    let tenths = (covered * 1000 + total / 2) / total;
    let ceiling = if covered < total { 999 } else { 1000 };
    tenths.min(ceiling) as f64 / 10.0
}

#[cfg(test)]
mod tests {
    use super::coverage;

    // @req SCS-COV-001
    #[test]
    fn coverage_has_one_decimal_and_reaches_100_only_when_complete() {
        let shares = [(0, 0), (5, 8), (2, 3), (1, 3), (9_999, 10_000), (7, 7)];
        assert_eq!(
            shares.map(|(part, total)| coverage(part, total)),
            [0.0, 62.5, 66.7, 33.3, 99.9, 100.0]
        );
    }
}
