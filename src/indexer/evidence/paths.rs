//! Maps the paths in the line coverage to the scanned files, and warns of those that cannot be.

use crate::index::{Batch, Result};
use crate::line_coverage::{Mapping, ScannedPaths};
use crate::model::{BlindSpot, Diagnostic, ReportFile, ReportKind};
use crate::text::{counted, shortened};
use crate::workspace::Workspace;

const MAX_PATH_BYTES: usize = 200;

// @req SCS-LINE-002
pub fn map(batch: &mut Batch, workspace: &Workspace, reports: &[ReportFile]) -> Result<()> {
    let mut warnings = Vec::new();
    let (ids, names): (Vec<_>, Vec<_>) = batch.files_with_measured_names()?.into_iter().unzip();
    let roots =
        [&*workspace.project.root, workspace.real_root()].map(|root| root.to_string_lossy());
    let scanned = ScannedPaths::new(&names, &[&roots[0], &roots[1]]);
    for ReportFile { path: report, .. } in
        reports.iter().filter(|report| report.kind == ReportKind::LineCoverage)
    {
        let (paths, source_folders) = batch.measured_paths(report)?;
        let mappings = scanned.map(report, &paths, &source_folders);
        for (path, mapping) in paths.iter().zip(&mappings) {
            let file = if let Mapping::File(index) = *mapping { Some(ids[index]) } else { None };
            batch.set_measured_file(report, path, file)?;
        }
        warnings.extend(warning(report, &paths, &mappings));
    }
    batch.set_warnings("measured paths", &warnings)
}

fn warning(report: &str, paths: &[String], mappings: &[Mapping]) -> Option<Diagnostic> {
    let is_unread = !mappings.iter().any(|mapping| matches!(mapping, Mapping::File(_)));
    let mut ambiguous = paths.iter().zip(mappings).filter(|(_, own)| **own == Mapping::Ambiguous);
    let example = |path: &String| shortened(path, MAX_PATH_BYTES);
    let advice = "put the report in the folder of its module, or have it written with whole paths";
    let message = match (ambiguous.next(), paths.first()) {
        (Some((first, _)), _) => {
            let others = match ambiguous.count() {
                0 => String::new(),
                more => format!(", as do {}", counted(more, "other path")),
            };
            format!("`{}` fits several files and so credits none{others}; {advice}", example(first))
        }
        _ if !is_unread => return None,
        (None, Some(first)) => {
            format!("none of its paths, such as `{}`, is a scanned file; {advice}", example(first))
        }
        (None, None) => {
            "it measures no file; run the tests again, with coverage switched on".into()
        }
    };
    let warning = Diagnostic::in_file(report, message);
    Some(if is_unread { warning.marking(BlindSpot::LineCoverage) } else { warning })
}
