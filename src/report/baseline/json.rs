//! Reads a report of `scan --format json` as a baseline.

use std::collections::HashSet;

use serde::Deserialize;

use super::earlier::{Baseline, BaselineFault, EarlierRequirement, text_print};
use crate::model::{CoverageStatus, TaskFile, TaskStatus};

/// The parts of the report that the comparison needs.
#[derive(Deserialize)]
struct ReportedProject {
    requirements: Vec<ReportedRequirement>,
    annotations: Vec<ReportedReference>,
    tasks: Vec<ReportedReference>,
}

#[derive(Deserialize)]
struct ReportedRequirement {
    id: String,
    status: CoverageStatus,
    #[serde(default)]
    title: String,
    #[serde(default)]
    description: String,
}

/// An annotation or a task.
#[derive(Deserialize)]
struct ReportedReference {
    #[serde(rename = "reqId", alias = "requirementId")]
    first_id: String,
    #[serde(rename = "requirementIds", default)]
    ids: Vec<String>,
    file: Option<String>,
    orphan: Option<bool>,
    #[serde(rename = "id", default)]
    task_id: String,
    status: Option<TaskStatus>,
    #[serde(default)]
    files: Vec<TaskFile>,
}

// @req SCS-GATE-002
pub fn parse(content: &str) -> Result<Baseline, BaselineFault> {
    let ReportedProject { requirements, annotations, tasks } = serde_json::from_str(content)
        .map_err(|error| {
            let cause = if error.is_data() {
                "a field is missing, or has the wrong type".into()
            } else {
                error.to_string()
            };
            (error.line() as u32, format!("not a report of `scan --format json`: {cause}"))
        })?;
    let mut baseline = Baseline::default();
    let counted: HashSet<_> = requirements.iter().map(|requirement| &requirement.id).collect();
    // A report does not list uncounted requirements. A reference to one says `orphan: false`.
    for reference in annotations.iter().chain(&tasks).filter(|found| found.orphan != Some(false)) {
        let only = std::slice::from_ref(&reference.first_id);
        let ids = if reference.ids.is_empty() { only } else { &reference.ids };
        for id in ids.iter().filter(|id| !counted.contains(id)) {
            baseline.orphans.entry(id.clone()).or_default().push(reference.file.clone());
        }
    }
    for task in tasks.iter().filter(|task| task.status == Some(TaskStatus::Done)) {
        let absent = task.files.iter().filter(|file| !file.exists);
        baseline.undelivered.extend(absent.map(|file| (task.task_id.clone(), file.path.clone())));
    }
    for ReportedRequirement { id, status, title, description } in requirements {
        let text = Some(text_print(&title, &description));
        baseline.requirements.push(EarlierRequirement { id, status, text });
    }
    Ok(baseline)
}
