//! Test results as an input, and their links to the annotated tests.

use std::path::{Path, PathBuf};

use super::context::{BatchError, Context};
use super::input::{Content, Found, Input};
use super::watched::{Purpose, WatchedFolders};
use crate::index::{self, Batch};
use crate::model::{Diagnostic, Error, InputKind, Result};
use crate::results::{self, MAX_RESULTS_BYTES};
use crate::workspace::{Visit, Workspace};

#[derive(Default)]
pub struct TestResults {
    /// A glob can cover much of the tree, so it is expanded again only if a hint bears on it.
    expanded: Option<Found>,
}

impl Input for TestResults {
    fn kind(&self) -> InputKind {
        InputKind::Results
    }

    fn max_file_bytes(&self) -> u64 {
        MAX_RESULTS_BYTES
    }

    // @req SCS-RES-001
    fn find(&mut self, context: &Context, watched: &mut WatchedFolders) -> Result<Option<Found>> {
        if self.expanded.is_none() || may_have_changed(context, watched) {
            let found =
                watched.replace(Purpose::Results, |visit| expand(context.workspace, visit))?;
            // A daemon may well start before the tests have run.
            if !watched.is_live() {
                Error::unless_any(found.warnings.clone(), ())?;
            }
            self.expanded = Some(found);
        }
        Ok(self.expanded.clone().filter(|_| !context.workspace.project.results.is_empty()))
    }

    fn store(
        &self,
        batch: &mut Batch,
        _: &Context,
        contents: &[Content],
    ) -> Result<Vec<Diagnostic>, BatchError> {
        let mut cases = Vec::new();
        for Content { file, bytes, .. } in contents {
            cases.extend(results::parse(&file.name, bytes).map_err(Error::from)?);
        }
        batch.set_cases(&cases)?;
        Ok(Vec::new())
    }
}

fn may_have_changed(context: &Context, watched: &WatchedFolders) -> bool {
    let is_searched = |folder: &Path| watched.contains(Purpose::Results, folder);
    let bears_on_globs = |hint: &PathBuf| {
        let is_in_searched = hint.parent().is_some_and(is_searched);
        is_searched(hint) || (is_in_searched && context.workspace.may_be_results(hint))
    };
    context.hints.is_none_or(|hints| hints.iter().any(bears_on_globs))
}

fn expand(workspace: &Workspace, visit: Visit) -> Result<Found> {
    let mut found = Found::default();
    for glob in &workspace.project.results {
        let files = workspace.result_files(glob, visit)?;
        if files.is_empty() {
            found.warnings.push(Diagnostic::in_file(glob.display(), "no test results match this"));
        }
        found.files.extend(files);
    }
    found.files.sort();
    found.files.dedup();
    Ok(found)
}

// @req SCS-RES-002
pub fn link_results(batch: &mut Batch) -> index::Result<()> {
    if !batch.needs_relinking() {
        return Ok(());
    }
    let cases = batch.cases()?;
    let mut links = if cases.is_empty() {
        results::Links::default()
    } else {
        results::link(&cases, &batch.tests()?, &batch.file_names()?)
    };
    let mut direct = Vec::new();
    for (case, id) in
        cases.iter().flat_map(|case| case.requirements.iter().map(move |id| (case, id)))
    {
        if batch.is_requirement(id)? {
            direct.push((id.clone(), case.outcome));
        } else {
            links.warnings.push(Diagnostic::at(
                &case.report,
                case.line,
                format_args!("`{}` names {id}, which is not a requirement", case.name),
            ));
        }
    }
    batch.set_results(&links.outcomes, direct)?;
    batch.set_warnings("links", &links.warnings)
}
