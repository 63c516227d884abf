//! `doctor`: scans as `scan` does, scans again with every mention counted, and reports the
//! difference.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::Path;

use super::output;
use super::scan::scan_with_progress;
use crate::answers::Scanned;
use crate::config::flags::ProjectFlags;
use crate::config::{CONFIG_FILE, Project};
use crate::extract::MarkerSearch;
use crate::file::read_whole;
use crate::git;
use crate::model::{DocumentInfo, EntryKind, Inventory, ReportDetail, Result};
use crate::paths::RelPath;
use crate::report::doctor::Diagnosis;
use crate::spec::{MAX_SPEC_BYTES, discovery};
use crate::text::{json, line_to};
use crate::workspace::{Workspace, spec_paths};

// @req SCS-CLI-007, SCS-CLI-011
pub fn doctor(write: bool, flags: &ProjectFlags) -> Result<()> {
    let project = Project { wants_dates: false, may_be_empty: true, ..Project::load(flags)? };
    let scanned = scan_with_progress(project.clone())?;
    let report = scanned.report(ReportDetail::All)?;
    let inventory = scanned.reader().inventory()?;
    let plain = Project { index: None, results: Vec::new(), ..project.clone() };
    let possible =
        scanned.with_mentions(&mut output::progress())?.report(ReportDetail::All)?.annotations;
    let workspace = Workspace::open(project.clone(), &mut |_| {})?;
    let diagnosis = Diagnosis {
        root: &project.root.to_string_lossy(),
        report: &report,
        inventory: &inventory,
        possible: &possible,
        ignored: &hidden_files(&workspace, &inventory),
        passed_over: &workspace.passed_over(),
        markers: &project.markers,
        language: &|file| workspace.language(file),
    };
    let others: Vec<_> =
        report.warnings.iter().filter(|warning| warning.blind_spot.is_none()).cloned().collect();
    output::print_diagnostics(&others);
    output::print(diagnosis.render())?;
    match write {
        false => Ok(()),
        true if inventory.documents.iter().all(|document| document.ids.is_empty()) => {
            output::print(format!(
                "\nWrote no {CONFIG_FILE}, because there is no document to pin.\n"
            ))
        }
        true => write_config(&plain, &inventory),
    }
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

fn write_config(project: &Project, inventory: &Inventory) -> Result<()> {
    let config = config(project, inventory);
    let path = project.root.join(CONFIG_FILE);
    match File::create_new(&path).and_then(|mut file| file.write_all(config.as_bytes())) {
        Ok(()) => output::print(format!("\nWrote {CONFIG_FILE}.\n")),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => output::print(format!(
            "\nKept {CONFIG_FILE}, which already exists. A new one would say:\n\n{config}"
        )),
        Err(error) => Err(output::unwritable(&path, &error)),
    }
}

/// The text of a config file that gives the same result as this scan.
fn config(project: &Project, inventory: &Inventory) -> String {
    let below_root = |path: &Path| {
        path.strip_prefix(&project.root).unwrap_or(path).to_string_lossy().into_owned()
    };
    let requirements = match project.requirements.is_empty() {
        true => pinned_documents(project, inventory),
        false => project.requirements.iter().map(|path| below_root(path)).collect(),
    };
    // Name the tasks too. Once the requirements are named, the default for tasks moves beside them.
    let tasks = spec_paths(project, EntryKind::Task)
        .into_iter()
        .filter(|path| path.exists())
        .map(|path| below_root(&path));
    let lists = [
        ("requirements", requirements),
        ("tasks", tasks.collect()),
        (
            "column",
            project.columns.iter().map(|(column, header)| format!("{column}={header}")).collect(),
        ),
        ("sheet", project.sheets.clone()),
        ("ids", project.ids.clone()),
        ("marker", project.markers.clone()),
        (
            "scope",
            project
                .scopes
                .iter()
                .map(|scope| format!("{}={}", scope.glob, scope.feature))
                .collect(),
        ),
        (
            "language",
            project
                .languages
                .iter()
                .map(|(extension, language)| format!("{extension}={}", language.name))
                .collect(),
        ),
        ("exclude", project.exclude.clone()),
    ];
    let mut config = String::from("# Written by `sdd-coverage doctor --write`.\n");
    for (key, values) in lists.iter().filter(|(_, values)| !values.is_empty()) {
        line_to!(config, "{key}:");
        config.extend(values.iter().map(|value| format!("  - {}", json(value))));
    }
    if project.mentions {
        line_to!(config, "mentions: true");
    }
    config
}

/// The values for `requirements:`. They are globs, so that a new document counts automatically. If
/// the globs would read other files too, each document is named instead.
fn pinned_documents(project: &Project, inventory: &Inventory) -> Vec<String> {
    let defining = |inventory: &Inventory| -> Vec<String> {
        inventory
            .documents
            .iter()
            .filter(|document| !document.ids.is_empty())
            .map(|document| document.file.to_string())
            .collect()
    };
    let tool_folders =
        discovery::ToolFolders::new(inventory.documents.iter().map(|document| &*document.file));
    let pattern =
        |DocumentInfo { file, .. }: &DocumentInfo| discovery::pattern(file, &tool_folders);
    let globs: BTreeSet<_> = inventory
        .documents
        .iter()
        .filter(|document| !document.ids.is_empty())
        .map(pattern)
        .collect();
    let requirements = globs.iter().map(|glob| project.root.join(glob)).collect();
    let pinned = Scanned::new(Project { requirements, ..project.clone() }, &mut output::progress())
        .and_then(|scanned| Ok(scanned.reader().inventory()?));
    if pinned.is_ok_and(|pinned| defining(&pinned) == defining(inventory)) {
        globs.into_iter().collect()
    } else {
        defining(inventory)
    }
}
