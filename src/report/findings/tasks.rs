//! The finding for a ticked task whose file is not in the tree.

use super::finding::{Finding, explanation};
use crate::model::{FindingKind, Report, Task};

// @req SCS-COV-010
pub fn undelivered(report: &Report) -> Vec<Finding<'_>> {
    report.tasks.iter().filter_map(of_task).collect()
}

fn of_task(task: &Task) -> Option<Finding<'_>> {
    let absent_files: Vec<_> = task.undelivered().collect();
    let paths: Vec<_> = absent_files.iter().map(|file| file.path.as_str()).collect();
    let namesakes = absent_files.iter().filter_map(|file| file.namesake.as_ref());
    let details = namesakes.map(|path| format!("It may have become {path}")).collect();
    let verb = match paths.len() {
        0 => return None,
        1 => "is",
        _ => "are",
    };
    let problem = format!("Task {} is ticked, but {} {verb} not there.", task.id, paths.join(", "));
    let advice = explanation(FindingKind::Undelivered).1.into();
    let place = (task.file.as_str(), Some(task.line));
    Some(Finding {
        absent_files,
        details,
        ..Finding::new(FindingKind::Undelivered, &task.id, place, problem, advice)
    })
}
