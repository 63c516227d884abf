//! Finds the files that a report may mean, though they are not scanned.
//!
//! With `--source src`, the `src/a.js` of `web/lcov.info` is still `web/src/a.js`. If that file
//! were not among the choices, our own `src/a.js` would be credited with its lines.

use std::collections::{BTreeSet, HashMap};

use super::paths::{below_install_folder, joined};
use crate::paths::{RelPath, endings, folders_of};

/// The files that an ending of one of `paths` names. It may start at any folder above the `report`,
/// or at the module that the report's folder names: `apps/web` for `coverage/apps/web/lcov.info`.
/// `exists` says whether the project has a file or folder.
// @req SCS-LINE-002
pub fn named_files(
    report: &str,
    paths: &[String],
    source_folders: &[String],
    exists: impl Fn(&RelPath) -> bool,
) -> BTreeSet<RelPath> {
    let modules = report.rsplit_once('/').into_iter().flat_map(|(folder, _)| endings(folder));
    let bases: BTreeSet<_> = folders_of(report).chain(modules).collect();
    let mut found = BTreeSet::new();
    // Most endings start with a folder that is not there, so ask for each folder only once.
    let mut starts = HashMap::new();
    let folders = || source_folders.iter().map(String::as_str).chain([""]);
    for path in paths.iter().flat_map(|path| folders().map(move |folder| joined(folder, path))) {
        let path = RelPath::parse(&path);
        // An installed copy stands for its source.
        if below_install_folder(&path).is_some() {
            continue;
        }
        for ending in endings(path.trim_start_matches("../")) {
            for base in &bases {
                let start = joined(base, ending.split('/').next().unwrap_or(ending));
                if *starts.entry(start).or_insert_with_key(|start| exists(&RelPath::parse(start))) {
                    found.extend(Some(RelPath::parse(&joined(base, ending))).filter(&exists));
                }
            }
        }
    }
    found
}
