//! A project at a glance, for the page and for editors. Field names are a released interface.

use serde::Serialize;
use utoipa::ToSchema;

/// What the gates make of the project.
#[derive(Debug, Serialize, ToSchema)]
pub struct ProjectVerdict {
    /// The name of its folder.
    pub project: String,
    pub passes: bool,
    /// Why it does not.
    pub reasons: Vec<String>,
}

/// What `scan --strict --format summary` says.
#[derive(Debug, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Overview {
    #[serde(flatten)]
    pub verdict: ProjectVerdict,
    /// The coverage, as a sentence.
    pub headline: String,
    /// A percentage. Absent until some requirement is linked to code or a test.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub coverage: Option<f64>,
    /// The one cause that explains most of what is wrong. Absent if nothing is.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub cause: Option<String>,
    pub next: NextStep,
    pub evidence: TaskEvidence,
    /// `Feature`, `Area` or `Document`.
    pub grouped_by: &'static str,
    /// The worst comes first.
    pub groups: Vec<Group>,
}

/// The command that helps most.
#[derive(Debug, Serialize, ToSchema)]
pub struct NextStep {
    /// The arguments of `sdd-coverage`.
    pub command: String,
    pub purpose: &'static str,
}

/// The requirements and tasks of one feature, area or document.
#[derive(Debug, Serialize, ToSchema)]
pub struct Group {
    /// The `group` of `/requirements` takes this.
    pub name: String,
    pub total: u64,
    pub covered: u64,
    pub partial: u64,
    pub missing: u64,
    /// How many of the covered ones fail a gate, for example by a failed test.
    pub failing: u64,
    /// How many of the missing ones are marked done.
    pub overclaimed: u64,
    pub evidence: TaskEvidence,
}

/// What some tasks say. This is evidence to show, and never coverage.
#[derive(Debug, Serialize, ToSchema)]
pub struct TaskEvidence {
    pub tasks: u64,
    pub ticked: u64,
    /// The files that the ticked tasks name, without the tests.
    pub files: FileCount,
    pub tests: FileCount,
}

/// How many files are absent, and how many are named in all.
#[derive(Clone, Copy, Debug, Default, Serialize, ToSchema)]
pub struct FileCount {
    pub absent: u64,
    pub named: u64,
}
