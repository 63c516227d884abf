//! Maps the paths in the line coverage to the scanned files, and warns of those that cannot be.

use std::collections::{BTreeSet, HashMap};

use crate::index::{Batch, Result};
use crate::line_coverage::{Mapping, ScannedPaths, named_files};
use crate::model::{BlindSpot, Diagnostic, ReportFile, ReportKind};
use crate::paths::RelPath;
use crate::text::{counted, shortened};
use crate::workspace::Workspace;

const MAX_PATH_BYTES: usize = 200;

// @req SCS-LINE-002
pub fn map(batch: &mut Batch, workspace: &Workspace, reports: &[ReportFile]) -> Result<()> {
    let scanned = batch.files_with_measured_names()?.into_iter();
    let ids: HashMap<_, _> = scanned.map(|(id, name)| (name, id)).collect();
    let exists = |name: &RelPath| ids.contains_key(name) || workspace.file(name).path.exists();
    let mut names: BTreeSet<_> = ids.keys().cloned().collect();
    let mut written = Vec::new();
    for report in reports.iter().filter(|report| report.kind == ReportKind::LineCoverage) {
        let (paths, source_folders) = batch.measured_paths(&report.path)?;
        names.extend(named_files(&report.path, &paths, &source_folders, exists));
        written.push((&report.path, paths, source_folders));
    }
    let names = Vec::from_iter(names);
    let roots =
        [&*workspace.project.root, workspace.real_root()].map(|root| root.to_string_lossy());
    let choices = ScannedPaths::new(&names, &[&roots[0], &roots[1]]);
    let mut warnings = Vec::new();
    for (report, paths, source_folders) in written {
        let mut mappings = choices.map(report, &paths, &source_folders);
        for (path, mapping) in paths.iter().zip(&mut mappings) {
            let mut file = None;
            if let Mapping::File(index) = *mapping {
                file = ids.get(&names[index]).copied();
                *mapping = if file.is_some() { *mapping } else { Mapping::Unmatched };
            }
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
