//! Finds what has got worse since a baseline, and what has been mended.

use std::collections::{HashMap, HashSet};

use super::earlier::{Baseline, text_print};
use crate::model::{
    Attention, CoverageStatus, Fingerprint, Identity, Removed, Report, Requirement, Task,
    renumberings,
};
use crate::report::findings::{Finding, orphans};

/// What is better than it was.
#[derive(Default)]
pub struct Mended {
    /// Each requirement whose status has risen, or that is new and covered.
    pub requirements: Vec<(String, CoverageStatus)>,
    pub orphans: usize,
    /// The files that were undelivered, and no longer are.
    pub files: usize,
}

// @req SCS-GATE-002
impl Baseline {
    /// Adds to `report` the requirements that only the baseline has.
    // @req SCS-GATE-006
    pub fn add_removed(&self, report: &mut Report) {
        let identity = |id, text| Identity { id, text, code: Fingerprint::default() };
        let counted = report.requirements.iter().map(|now| &now.id).chain(report.unselected());
        let known: HashSet<_> = counted.chain(report.removed.iter().map(|gone| &gone.id)).collect();
        let gone: Vec<_> =
            self.requirements.iter().filter(|before| !known.contains(&before.id)).collect();
        let old: Vec<_> =
            gone.iter().filter_map(|before| Some(identity(&before.id, before.text?))).collect();
        let statuses = self.statuses();
        let new = report.requirements.iter().filter(|now| !statuses.contains_key(now.id.as_str()));
        let new: Vec<_> =
            new.map(|now| identity(&now.id, text_print(&now.title, &now.description))).collect();
        let new_ids: HashMap<_, _> = renumberings(&old, &new)
            .into_iter()
            .map(|(before, after)| (before.id, after.id))
            .collect();
        let removed: Vec<_> = gone
            .iter()
            .map(|before| Removed {
                id: before.id.clone(),
                file: self.file.clone(),
                line: None,
                state: None,
                renumbered_to: new_ids.get(before.id.as_str()).map(|&id| id.into()),
            })
            .collect();
        report.removed.extend(removed);
        report.stats.attention.insert(Attention::Removed, report.removed.len() as u64);
    }

    /// Each requirement that is worse than it was, with a message that says how.
    pub fn regressions<'r>(&self, report: &'r Report) -> Vec<(&'r Requirement, String)> {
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

    /// The new orphans, and how many old ones are gone. Old orphans are matched by id and count, so
    /// an orphan that has moved is not new.
    pub fn match_orphans<'r>(&self, report: &'r Report) -> (Vec<Finding<'r>>, usize) {
        let mut old = self.orphans.clone();
        let mut new = orphans(report);
        for needs_same_file in [true, false] {
            new.retain(|orphan| {
                let Some(files) = old.get_mut(orphan.id) else { return true };
                let is_twin = |file: &Option<String>| {
                    !needs_same_file || file.as_deref() == Some(orphan.file)
                };
                files.iter().position(is_twin).map(|at| files.swap_remove(at)).is_none()
            });
        }
        (new, old.values().map(Vec::len).sum())
    }

    /// Whether `task` lacks a file that it did not lack in the baseline.
    pub fn is_newly_undelivered(&self, task: &Task) -> bool {
        task.undelivered()
            .any(|file| !self.undelivered.contains(&(task.id.clone(), file.path.clone())))
    }

    // @req SCS-REP-005
    pub fn mended(&self, report: &Report, gone_orphans: usize) -> Mended {
        let statuses = self.statuses();
        let has_risen = |now: &&Requirement| match statuses.get(now.id.as_str()) {
            Some(&before) => now.status > before,
            None => now.status == CoverageStatus::Covered,
        };
        let risen = report.requirements.iter().filter(has_risen);
        let absent: HashSet<_> = report
            .tasks
            .iter()
            .flat_map(|task| task.undelivered().map(|file| (&task.id, &file.path)))
            .collect();
        let is_delivered = |(task, path): &&(String, String)| !absent.contains(&(task, path));
        Mended {
            requirements: risen.map(|now| (now.id.clone(), now.status)).collect(),
            orphans: gone_orphans,
            files: self.undelivered.iter().filter(is_delivered).count(),
        }
    }

    fn statuses(&self) -> HashMap<&str, CoverageStatus> {
        self.requirements.iter().map(|earlier| (earlier.id.as_str(), earlier.status)).collect()
    }
}
