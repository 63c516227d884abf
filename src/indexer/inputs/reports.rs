//! Test results as an input, and their links to the annotated tests.

use std::path::{Path, PathBuf};

use super::tracked::{Input, InputFile, StoreOutcome};
use crate::index::{self, Batch};
use crate::indexer::context::{BatchError, Context};
use crate::indexer::watched::{Purpose, WatchedFolders};
use crate::model::{BlindSpot, Diagnostic, Error, InputKind, Result};
use crate::results::{self, LinkedResults, MAX_RESULTS_BYTES};
use crate::workspace::{Found, Located, Visit, Workspace, withheld};

#[derive(Default)]
pub struct TestResults {
    /// The files that the globs matched. A glob can cover much of the tree, so it is expanded again
    /// only if a hint may concern it.
    expanded: Option<Found>,
}

impl Input for TestResults {
    fn kind(&self) -> InputKind {
        InputKind::Results
    }

    fn max_file_bytes(&self, _: &Located) -> u64 {
        MAX_RESULTS_BYTES
    }

    // @req SCS-RES-001
    fn find(
        &mut self,
        _: &Batch,
        context: &Context,
        watched: &mut WatchedFolders,
    ) -> Result<Option<Found>, BatchError> {
        if self.expanded.is_none() || may_have_changed(context, watched) {
            let (mut found, unmatched) =
                watched.replace(Purpose::Results, |visit| expand(context.workspace, visit))?;
            // A daemon may start before the tests have run, so there it is a warning and no error.
            // The verdict still cannot pass.
            if !watched.is_live() {
                Error::unless_any(unmatched.clone(), ())?;
            }
            found
                .warnings
                .extend(unmatched.into_iter().map(|warning| warning.marking(BlindSpot::Results)));
            self.expanded = Some(found);
        }
        Ok(if context.workspace.has_results() { self.expanded.clone() } else { None })
    }

    // @req SCS-GUARD-002
    fn store(
        &self,
        batch: &mut Batch,
        context: &Context,
        contents: Option<&[InputFile]>,
    ) -> Result<StoreOutcome, BatchError> {
        let contents = contents.unwrap_or_default();
        let mut cases = Vec::new();
        let mut warnings = Vec::new();
        for content in contents {
            let mut own =
                results::parse(&content.file.name, &content.bytes()?).map_err(Error::from)?;
            if context.workspace.leads_outside(content.file) {
                for case in &mut own {
                    case.message.clear();
                }
                warnings.push(withheld(&content.file.name, "--results"));
            }
            cases.append(&mut own);
        }
        batch.set_cases(&cases)?;
        if cases.is_empty() {
            warnings.extend(contents.first().map(no_cases));
        }
        Ok(StoreOutcome { warnings, ..StoreOutcome::default() })
    }
}

/// The warning for results without a test case. RSpec writes such a report when a file fails to
/// load.
fn no_cases(content: &InputFile) -> Diagnostic {
    let message = "the results hold no test case, so the run may have stopped before its first; run the tests again";
    Diagnostic::in_file(&content.file.name, message).marking(BlindSpot::Results)
}

fn may_have_changed(context: &Context, watched: &WatchedFolders) -> bool {
    let is_searched = |folder: &Path| watched.contains(Purpose::Results, folder);
    let bears_on_globs = |hint: &PathBuf| {
        let is_in_searched = hint.parent().is_some_and(is_searched);
        is_searched(hint) || (is_in_searched && context.workspace.may_be_results(hint))
    };
    context.hints.is_none_or(|hints| hints.iter().any(bears_on_globs))
}

/// The files, and a warning for each glob that matches none.
fn expand(workspace: &Workspace, visit: Visit) -> Result<(Found, Vec<Diagnostic>)> {
    let mut unmatched = Vec::new();
    let mut found = Found::default();
    for glob in &workspace.project.results {
        let Found { files, warnings } = workspace.result_files(glob, visit)?;
        found.warnings.extend(warnings);
        if files.is_empty() {
            unmatched.push(Diagnostic::in_file(glob.display(), "no test results match this"));
        }
        found.files.extend(files);
    }
    found.files.sort();
    found.files.dedup();
    Ok((found, unmatched))
}

// @req SCS-RES-002
pub fn link_results(batch: &mut Batch) -> index::Result<()> {
    if !batch.needs_relinking() {
        return Ok(());
    }
    let cases = batch.cases()?;
    let links = if cases.is_empty() {
        LinkedResults::default()
    } else {
        results::link(&cases, &batch.source_files()?, &batch.requirement_ids()?)
    };
    batch.set_warnings("links", &links.warnings)?;
    batch.set_links(links, &cases)
}
