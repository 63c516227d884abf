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
use crate::results::Linker;

/// What is kept from one batch to the next. It must be dropped if a batch is not committed.
#[derive(Default)]
pub struct EvidenceState {
    linker: Option<Linker>,
    freshness: TestedRevisions,
}

impl EvidenceState {
    // @req SCS-RES-002, SCS-PERF-004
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
        let mut linker = match kept {
            Some(linker) => linker,
            None => {
                batch.clear_evidence()?;
                Linker::new(batch.cases()?, batch.reports()?, batch.all_file_tests()?)
            }
        };
        if is_new || !changes.extracted.is_empty() {
            if !is_new {
                let relinked = linker.update(batch.file_tests(&changes.extracted)?);
                tracing::debug!(cases = relinked.cases, "linked again");
                if relinked.contexts_changed {
                    batch.touch_all()?;
                }
            }
            batch.set_links(&mut linker)?;
        }
        let is_remapped = is_new || batch.may_be_measured(&changes.names)?;
        if is_remapped {
            paths::map(batch, context.workspace, linker.reports())?;
        }
        let dated = batch.files_with_evidence((!is_remapped).then_some(&changes.read))?;
        let outdated = self.freshness.outdated_reports(&dated, linker.reports(), context);
        let mut remeasured = batch.set_outdated_reports(&outdated)?;
        remeasured.extend(changes.extracted);
        batch.measure((!is_remapped).then_some(&remeasured), linker.reports())?;
        batch.update_evidence(&linker)?;
        self.linker = Some(linker);
        Ok(())
    }
}
