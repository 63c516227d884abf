//! Gathers what `doctor` reports. It scans again with every mention counted, to see the difference.

use super::scanned::Scanned;
use crate::config::Project;
use crate::extract::MarkerSearch;
use crate::file::read_whole;
use crate::git;
use crate::model::{Inventory, Report, ReportDetail, Result, Work};
use crate::paths::RelPath;
use crate::report::doctor::{Diagnosis, Examination};
use crate::spec::MAX_SPEC_BYTES;
use crate::workspace::Workspace;

// @req SCS-CLI-007, SCS-CLI-011
pub fn diagnose(scanned: &Scanned, progress: &mut dyn FnMut(Work)) -> Result<(Report, Diagnosis)> {
    let workspace = scanned.workspace()?;
    let mut report = scanned.report(ReportDetail::All)?;
    scanned.reader().complete_candidates(&mut report.annotations)?;
    let inventory = scanned.reader().inventory()?;
    let possible = scanned.with_mentions(progress)?.report(ReportDetail::All)?.annotations;
    let examination = Examination {
        root: &workspace.project.root.to_string_lossy(),
        report: &report,
        inventory: &inventory,
        possible: &possible,
        ignored: &hidden_files(workspace, &inventory),
        passed_over: &workspace.passed_over(),
        markers: &workspace.project.markers,
        language: &|file| workspace.language(file),
    };
    let diagnosis = examination.diagnosis();
    Ok((report, diagnosis))
}

/// The tracked files that an ignore rule hides, and that seem to have markers. Empty without git,
/// or outside a repository.
fn hidden_files(workspace: &Workspace, inventory: &Inventory) -> Vec<RelPath> {
    let Project { root, markers, .. } = &workspace.project;
    let markers = MarkerSearch::new(markers, &[]);
    let names = git::ignored_but_tracked(root)
        .unwrap_or_default()
        .into_iter()
        .map(|path| RelPath::default().join(&path));
    let is_hidden = |name: &RelPath| {
        let is_scanned = inventory.markers.iter().any(|found| found.file == *name);
        workspace.may_be_source(name)
            && !is_scanned
            && read_whole(&root.join(&**name), MAX_SPEC_BYTES)
                .is_ok_and(|bytes| markers.seem_to_be_in(&bytes))
    };
    names.filter(is_hidden).collect()
}
