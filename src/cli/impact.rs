//! `impact`: scans a past revision with today's settings, and compares.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::output;
use super::scan::Scanned;
use crate::config::Project;
use crate::config::flags::ProjectFlags;
use crate::git;
use crate::lock::LOCK_FILE;
use crate::model::{Diagnostic, EntryKind, Error, ImpactFormat, ReportDetail, Result};
use crate::report::impact::compare;
use crate::workspace::spec_path;

// @req SCS-GATE-003
pub fn impact(
    since: &str,
    format: ImpactFormat,
    file: Option<&Path>,
    flags: &ProjectFlags,
) -> Result<()> {
    let project = Project { index: None, results: Vec::new(), ..Project::load(flags)? };
    let now = Scanned::new(project.clone())?.report(ReportDetail::All)?;
    output::print_diagnostics(&now.warnings);
    let failed = |error| Diagnostic::new(format_args!("cannot compare with {since}: {error}"));
    let scratch = tempfile::tempdir().map_err(failed)?;
    let past = past_project(project, since, scratch.path()).map_err(failed)?;
    let in_the_past = |error: Error| {
        Error(
            [
                vec![Diagnostic::new(format_args!("cannot scan the project as of {since}:"))],
                error.0,
            ]
            .concat(),
        )
    };
    let before = Scanned::new(past).map_err(in_the_past)?.report(ReportDetail::All)?;
    output::deliver(compare(since, &before, &now).render(format), file)
}

/// Writes the project as of `since` into `scratch`. What did not exist then is made, empty.
fn past_project(project: Project, since: &str, scratch: &Path) -> io::Result<Project> {
    let root = project.root.canonicalize()?;
    let commit = git::commit(&root, since)
        .map_err(|error| io::Error::other(format!("git finds no such commit ({error})")))?;
    // Git knows a file by its real folder, even if the file is itself a link.
    let real = |path: &Path| {
        path.parent()
            .zip(path.file_name())
            .and_then(|(folder, name)| Some(folder.canonicalize().ok()?.join(name)))
    };
    let requirements = spec_path(&project, EntryKind::Requirement);
    let named = project.sources.iter().chain(&project.tests).chain([&requirements, &root]);
    let wanted: Vec<_> =
        named.flat_map(|path| [real(path), path.canonicalize().ok()]).flatten().collect();
    // These have no bearing on the comparison, so their being broken back then must not stop it.
    let unwanted: Vec<_> = real(&spec_path(&project, EntryKind::Task))
        .into_iter()
        .chain([root.join(LOCK_FILE)])
        .collect();
    let is_under = |path: &Path, tops: &[PathBuf]| tops.iter().any(|top| path.starts_with(top));
    let top = git::export(&root, &commit, scratch, &|path| {
        is_under(path, &wanted) && !is_under(path, &unwanted)
    })?;

    let moved = |path: &Path| {
        real(path)
            .and_then(|real| Some(scratch.join(real.strip_prefix(&top).ok()?)))
            .unwrap_or(path.into())
    };
    let all_moved = |paths: &[PathBuf]| paths.iter().map(|path| moved(path)).collect();
    let past = Project {
        root: moved(&root),
        requirements: project.requirements.as_deref().map(moved),
        tasks: None,
        sources: all_moved(&project.sources),
        tests: all_moved(&project.tests),
        ..project
    };
    let requirements = spec_path(&past, EntryKind::Requirement);
    let expected = past.sources.iter().chain(&past.tests).chain([&past.root, &requirements]);
    expected
        .filter(|path| path.starts_with(scratch) && path.symlink_metadata().is_err())
        .try_for_each(fs::create_dir_all)?;
    Ok(past)
}
