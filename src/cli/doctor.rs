//! `doctor`: prints the diagnosis, and pins what was found in a new config file.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::Path;

use super::output;
use super::scan::scan_with_progress;
use crate::answers::{self, Scanned};
use crate::config::flags::ProjectFlags;
use crate::config::{CONFIG_FILE, Project};
use crate::model::{DocumentInfo, EntryKind, Inventory, Result};
use crate::spec::{Format, discovery};
use crate::text::{json, line_to};
use crate::workspace::spec_paths;

// @req SCS-CLI-007, SCS-CLI-011
pub fn doctor(write: bool, flags: &ProjectFlags) -> Result<()> {
    let project = Project { wants_dates: false, may_be_empty: true, ..Project::load(flags)? };
    let scanned = scan_with_progress(project.clone())?;
    let (report, diagnosis) = answers::diagnose(&scanned, &mut output::progress())?;
    let others: Vec<_> =
        report.warnings.iter().filter(|warning| warning.blind_spot.is_none()).cloned().collect();
    output::print_diagnostics(&others);
    output::print(diagnosis.render())?;
    if !write {
        return Ok(());
    }
    let inventory = scanned.reader().inventory()?;
    if defining(&inventory).next().is_none() {
        return output::print(format!(
            "\nWrote no {CONFIG_FILE}, because there is no document to pin.\n"
        ));
    }
    write_config(&Project { index: None, reports: Vec::new(), ..project }, &scanned, &inventory)
}

fn write_config(project: &Project, scanned: &Scanned, inventory: &Inventory) -> Result<()> {
    let documents =
        project.requirements.is_empty().then(|| pinned_documents(project, scanned, inventory));
    let notice =
        documents.as_ref().map_or(Ok(String::new()), |own| left_out(project, scanned, own))?;
    let mut config = config(project, documents, inventory);
    config.extend(notice.lines().map(|line| format!("# {line}\n")));
    let path = project.root.join(CONFIG_FILE);
    match File::create_new(&path).and_then(|mut file| file.write_all(config.as_bytes())) {
        Ok(()) => output::print(format!("\nWrote {CONFIG_FILE}.\n{notice}")),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => output::print(format!(
            "\nKept {CONFIG_FILE}, which already exists. A new one would say:\n\n{config}"
        )),
        Err(error) => Err(output::unwritable(&path, &error)),
    }
}

/// The text of a config file that gives the same requirements as this scan. `documents` are those that
/// discovery has found.
fn config(project: &Project, documents: Option<Vec<String>>, inventory: &Inventory) -> String {
    let below_root = |path: &Path| {
        path.strip_prefix(&project.root).unwrap_or(path).to_string_lossy().into_owned()
    };
    let requirements = documents
        .unwrap_or_else(|| project.requirements.iter().map(|path| below_root(path)).collect());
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
        ("needs", project.needs.iter().map(ToString::to_string).collect()),
        (
            "where",
            Vec::from_iter((!project.filter.0.is_empty()).then(|| project.filter.to_string())),
        ),
        ("waive", project.waivers.iter().map(|(id, reason)| format!("{id}={reason}")).collect()),
        ("marker", project.markers.clone()),
        ("scope", project.scopes.iter().map(ToString::to_string).collect()),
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
    let mut formats = defining(inventory).filter_map(|document| document.format.as_deref());
    // @req SCS-CLI-012
    if formats.any(Format::rejects_broken_links) {
        line_to!(config, "# The tool of these documents rejects a broken link.\ndeny: [links]");
    }
    if project.mentions {
        line_to!(config, "mentions: true");
    }
    config
}

/// The values for `requirements:`. They are globs, so that a new document counts automatically. Where
/// a glob would read other files too, its documents are named instead.
fn pinned_documents(project: &Project, scanned: &Scanned, inventory: &Inventory) -> Vec<String> {
    let tool_folders =
        discovery::ToolFolders::new(inventory.documents.iter().map(|document| &*document.file));
    let mut globs = BTreeMap::<_, Vec<_>>::new();
    for DocumentInfo { file, format, .. } in defining(inventory) {
        let is_announced = discovery::can_announce(file)
            && format.as_deref().is_some_and(Format::rejects_broken_links);
        let glob = discovery::pattern(file, is_announced, &tool_folders);
        globs.entry(glob).or_default().push(file.to_string());
    }
    let differing = scan_pinned(project, globs.keys()).and_then(|pinned| {
        let lost_or_gained =
            &defining_files(&pinned.reader().inventory()?) ^ &defining_files(inventory);
        let newly_unread = &unread_files(&pinned)? - &unread_files(scanned)?;
        Ok(&lost_or_gained | &newly_unread)
    });
    let values = |(glob, own): (String, Vec<String>)| {
        // An item of Doorstop can be read only with its folder, even if another there is broken.
        let is_safe = tool_folders.is_marked(&glob)
            || differing.as_ref().is_ok_and(|files| {
                let folder = glob.split('*').next().unwrap_or_default();
                !files.iter().any(|file| file.starts_with(folder))
            });
        if is_safe { vec![glob] } else { own }
    };
    globs.into_iter().flat_map(values).collect()
}

/// Names the files that are unread now, and that no gate will see once the `documents` are pinned.
/// Empty if there are none.
// @req SCS-CLI-007
fn left_out(project: &Project, scanned: &Scanned, documents: &[String]) -> Result<String> {
    let mut unread = unread_files(scanned)?;
    if !unread.is_empty()
        && let Ok(pinned) = scan_pinned(project, documents)
    {
        unread = &unread - &unread_files(&pinned)?;
    }
    let heading = "These files are not read, and with this config they no longer fail a gate:\n";
    let files: String = unread.iter().map(|file| format!("  {}", json(file))).collect();
    Ok(if unread.is_empty() { files } else { format!("{heading}{files}") })
}

fn scan_pinned<'d>(
    project: &Project,
    documents: impl IntoIterator<Item = &'d String>,
) -> Result<Scanned> {
    let requirements = documents.into_iter().map(|document| project.root.join(document)).collect();
    Scanned::new(Project { requirements, ..project.clone() }, &mut output::progress())
}

fn unread_files(scanned: &Scanned) -> Result<BTreeSet<String>> {
    let warnings = scanned.reader().warnings()?.into_iter();
    let unread = warnings.filter(|warning| warning.blind_spot.is_some());
    Ok(unread.filter_map(|warning| warning.file).collect())
}

fn defining_files(inventory: &Inventory) -> BTreeSet<String> {
    defining(inventory).map(|document| document.file.to_string()).collect()
}

fn defining(inventory: &Inventory) -> impl Iterator<Item = &DocumentInfo> {
    inventory.documents.iter().filter(|document| !document.ids.is_empty())
}
