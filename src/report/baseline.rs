//! Reads an earlier report, and finds what has got worse since.

use std::collections::{HashMap, HashSet};

use serde::Deserialize;

use super::findings::{Finding, orphans};
use crate::model::{
    Attention, CoverageStatus, Diagnostic, Fingerprint, Identity, Removed, Report, Requirement,
    renumberings,
};
use crate::text::decode;

/// The parts of an earlier JSON report that the comparison needs.
#[derive(Deserialize)]
pub struct Baseline {
    #[serde(skip)]
    file: String,
    requirements: Vec<EarlierRequirement>,
    annotations: Vec<EarlierReference>,
    tasks: Vec<EarlierReference>,
}

#[derive(Deserialize)]
struct EarlierRequirement {
    id: String,
    status: CoverageStatus,
    #[serde(default)]
    title: String,
    #[serde(default)]
    description: String,
}

#[derive(Deserialize)]
struct EarlierReference {
    #[serde(rename = "reqId", alias = "requirementId")]
    id: String,
    #[serde(rename = "requirementIds", default)]
    ids: Vec<String>,
    file: Option<String>,
    orphan: Option<bool>,
}

// @req SCS-GATE-002
impl Baseline {
    pub fn parse(file: &str, bytes: &[u8]) -> Result<Self, Diagnostic> {
        // The message of serde may quote the file, which may be private.
        let invalid = |error: serde_json::Error| {
            let cause = if error.is_data() {
                "a field is missing, or has the wrong type".into()
            } else {
                error.to_string()
            };
            Diagnostic::at(
                file,
                error.line() as u32,
                format_args!("not a report of `scan --format json`: {cause}"),
            )
        };
        Ok(Self {
            file: file.into(),
            ..serde_json::from_str(&decode(bytes).text).map_err(invalid)?
        })
    }

    /// Adds to `report` the requirements that only the baseline has.
    // @req SCS-GATE-006
    pub fn add_removed(&self, report: &mut Report) {
        let identity = |id, title, description| Identity {
            id,
            text: Fingerprint::of(format!("{title}\n{description}")),
            code: Fingerprint::default(),
        };
        let counted = report.requirements.iter().map(|now| &now.id);
        let known: HashSet<_> = counted.chain(report.removed.iter().map(|gone| &gone.id)).collect();
        let gone = self.requirements.iter().filter(|before| !known.contains(&before.id));
        let gone: Vec<_> =
            gone.map(|before| identity(&before.id, &before.title, &before.description)).collect();
        let statuses = self.statuses();
        let new = report.requirements.iter().filter(|now| !statuses.contains_key(now.id.as_str()));
        let new: Vec<_> = new.map(|now| identity(&now.id, &now.title, &now.description)).collect();
        let new_ids: HashMap<_, _> = renumberings(&gone, &new)
            .into_iter()
            .map(|(before, after)| (before.id, after.id))
            .collect();
        let removed: Vec<_> = gone
            .iter()
            .map(|before| Removed {
                id: before.id.into(),
                file: self.file.clone(),
                line: None,
                state: None,
                renumbered_to: new_ids.get(before.id).map(|&id| id.into()),
            })
            .collect();
        report.removed.extend(removed);
        report.stats.attention.insert(Attention::Removed, report.removed.len() as u64);
    }

    /// Each requirement that is worse than it was, with a message that says how.
    pub(super) fn regressions<'r>(&self, report: &'r Report) -> Vec<(&'r Requirement, String)> {
        let statuses = self.statuses();
        let regression = |now: &Requirement| match statuses.get(now.id.as_str()) {
            Some(&before) if now.status < before => {
                Some(format!("{} fell from {before} to {}", now.id, now.status))
            }
            None if now.status != CoverageStatus::Covered => {
                Some(format!("{} is new and {}", now.id, now.status))
            }
            _ => None,
        };
        report.requirements.iter().filter_map(|now| Some((now, regression(now)?))).collect()
    }

    /// The orphans that the baseline does not have. Old orphans are matched by id and count, so an
    /// orphan that has moved is not new.
    pub(super) fn new_orphans<'r>(&self, report: &'r Report) -> Vec<Finding<'r>> {
        let statuses = self.statuses();
        let mut old_files = HashMap::<_, Vec<_>>::new();
        // A report does not list uncounted requirements. A reference to one says `orphan: false`.
        for reference in self
            .annotations
            .iter()
            .chain(&self.tasks)
            .filter(|reference| reference.orphan != Some(false))
        {
            let ids = if reference.ids.is_empty() {
                std::slice::from_ref(&reference.id)
            } else {
                &reference.ids
            };
            for id in ids.iter().filter(|id| !statuses.contains_key(id.as_str())) {
                old_files.entry(id.as_str()).or_default().push(reference.file.as_deref());
            }
        }
        let mut new = orphans(report);
        for needs_same_file in [true, false] {
            new.retain(|orphan| {
                let Some(files) = old_files.get_mut(orphan.id) else { return true };
                let twin =
                    files.iter().position(|&file| !needs_same_file || file == Some(orphan.file));
                twin.map(|at| files.swap_remove(at)).is_none()
            });
        }
        new
    }

    fn statuses(&self) -> HashMap<&str, CoverageStatus> {
        self.requirements.iter().map(|earlier| (earlier.id.as_str(), earlier.status)).collect()
    }
}
