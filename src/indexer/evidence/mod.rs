//! Weighs the test results and the line coverage against the annotations.
//!
//! This is the last step of a batch. It links cases to tests, finds the files that are newer than
//! the reports (`freshness`), maps the reports' `paths` to files, and measures the annotated lines.
//! If the reports and the ids are as they were, each step looks only at what the batch changed.

mod freshness;
mod paths;

use freshness::TestedRevisions;

use super::context::Context;
use crate::index::{Batch, Result};
use crate::results::{FileId, Linker};

/// What is kept from one batch to the next. It must be dropped if a batch is not committed.
#[derive(Default)]
pub struct EvidenceState {
    linker: Option<Linker>,
    freshness: TestedRevisions,
}

impl EvidenceState {
    // @req SCS-RES-002
    pub fn refresh(&mut self, batch: &mut Batch, context: &Context) -> Result<()> {
        let changes = batch.take_evidence_changes();
        if changes.reports {
            *self = Self::default();
        }
        if !context.workspace.has_reports() {
            return if changes.reports { batch.clear_evidence() } else { Ok(()) };
        }
        let kept = self.linker.take().filter(|_| !changes.ids);
        let is_new = kept.is_none();
        let linker = match kept {
            Some(linker) => link_again(batch, linker, &changes.extracted)?,
            None => link_all(batch)?,
        };
        let is_remapped = is_new || batch.may_be_measured(&changes.names)?;
        if is_remapped {
            paths::map(batch, context.workspace, linker.reports())?;
        }
        let dates_all = self.freshness.forget_moved() || is_remapped;
        let dated = batch.files_with_evidence((!dates_all).then_some(&changes.read))?;
        let outdated = self.freshness.outdated_reports(&dated, linker.reports(), context);
        let mut remeasured = batch.set_outdated_reports(&outdated)?;
        remeasured.extend(changes.extracted);
        batch.measure((!is_remapped).then_some(&remeasured), linker.reports())?;
        batch.update_evidence(&linker)?;
        self.linker = Some(linker);
        Ok(())
    }
}

fn link_all(batch: &mut Batch) -> Result<Linker> {
    batch.clear_evidence()?;
    let mut linker = Linker::new(batch.cases()?, batch.reports()?, batch.all_file_tests()?);
    batch.set_links(&mut linker)?;
    Ok(linker)
}

/// Links the cases that the changed `files` concern.
// @req SCS-PERF-004
fn link_again(batch: &mut Batch, mut linker: Linker, files: &[FileId]) -> Result<Linker> {
    if !files.is_empty() {
        let relinked = linker.update(batch.file_tests(files)?);
        tracing::debug!(cases = relinked.cases, "linked again");
        if relinked.contexts_changed {
            batch.touch_all()?;
        }
        batch.set_links(&mut linker)?;
    }
    Ok(linker)
}
