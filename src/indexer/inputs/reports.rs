//! Test results and line coverage as inputs.

use std::path::{Path, PathBuf};

use jiff::Timestamp;

use super::tracked::{Input, InputFile, StoreOutcome};
use crate::file;
use crate::index::Batch;
use crate::indexer::context::{BatchError, Context};
use crate::indexer::watched::{Purpose, WatchedFolders};
use crate::line_coverage::{self, MAX_LINE_COVERAGE_BYTES};
use crate::model::{
    BlindSpot, Diagnostic, Digest, Error, InputKind, ReportFile, ReportKind, Result,
};
use crate::results::{self, MAX_RESULTS_BYTES};
use crate::workspace::{Found, Located, Visit, Workspace, withheld};

pub struct Reports {
    kind: ReportKind,
    /// For each file that was found, when it was modified and when it arrived. A second run of the
    /// tests may write the same bytes, and still makes the report current again.
    times: Vec<[Timestamp; 2]>,
}

impl Input for Reports {
    fn kind(&self) -> InputKind {
        InputKind::Reports(self.kind)
    }

    fn max_file_bytes(&self, _: &Located) -> u64 {
        match self.kind {
            ReportKind::Results => MAX_RESULTS_BYTES,
            ReportKind::LineCoverage => MAX_LINE_COVERAGE_BYTES,
        }
    }

    fn is_streamed(&self) -> bool {
        self.kind == ReportKind::LineCoverage
    }

    /// A glob can cover much of the tree, so it is expanded again only if a hint may concern it.
    fn may_have_changed(&self, context: &Context, watched: &WatchedFolders) -> bool {
        let is_searched = |folder: &Path| watched.contains(self.purpose(), folder);
        let bears_on_globs = |hint: &PathBuf| {
            let is_in_searched = hint.parent().is_some_and(is_searched);
            is_searched(hint)
                || (is_in_searched && context.workspace.may_be_report(self.kind, hint))
        };
        context.hints.is_none_or(|hints| hints.iter().any(bears_on_globs))
    }

    // @req SCS-RES-001, SCS-LINE-001
    fn find(
        &mut self,
        _: &Batch,
        context: &Context,
        watched: &mut WatchedFolders,
    ) -> Result<Option<Found>, BatchError> {
        let (mut found, unmatched) =
            watched.replace(self.purpose(), |visit| self.expand(context.workspace, visit))?;
        // A daemon may start before the tests have run, so there it is a warning and no error. The
        // verdict still cannot pass.
        if !watched.is_live() {
            Error::unless_any(unmatched.clone(), ())?;
        }
        let blind_spot = self.kind.blind_spot();
        found.warnings.extend(unmatched.into_iter().map(|warning| warning.marking(blind_spot)));
        let times = |found: &Located| file::times(&found.path).unwrap_or_default();
        self.times = found.files.iter().map(times).collect();
        Ok(context.workspace.report_globs(self.kind).next().and(Some(found)))
    }

    fn setting(&self) -> Digest {
        Digest::of_value(&self.times)
    }

    fn store(
        &mut self,
        batch: &mut Batch,
        context: &Context,
        contents: Option<&[InputFile]>,
    ) -> Result<StoreOutcome, BatchError> {
        let contents = contents.unwrap_or_default();
        let warnings = match self.kind {
            ReportKind::Results => self.store_results(batch, context.workspace, contents)?,
            ReportKind::LineCoverage => self.store_line_coverage(batch, contents)?,
        };
        Ok(StoreOutcome { warnings, ..StoreOutcome::default() })
    }
}

impl Reports {
    pub fn new(kind: ReportKind) -> Self {
        Self { kind, times: Vec::new() }
    }

    fn purpose(&self) -> Purpose {
        match self.kind {
            ReportKind::Results => Purpose::Results,
            ReportKind::LineCoverage => Purpose::LineCoverage,
        }
    }

    /// The files, and a warning for each glob that matches none.
    fn expand(&self, workspace: &Workspace, visit: Visit) -> Result<(Found, Vec<Diagnostic>)> {
        let mut unmatched = Vec::new();
        let mut found = Found::default();
        for glob in workspace.report_globs(self.kind) {
            let Found { files, warnings, .. } = workspace.report_files(self.kind, glob, visit)?;
            found.warnings.extend(warnings);
            if files.is_empty() {
                let message = match self.kind {
                    ReportKind::Results => "no test results match this",
                    ReportKind::LineCoverage => "no report of line coverage matches this",
                };
                unmatched.push(Diagnostic::in_file(glob.display(), message));
            }
            found.files.extend(files);
        }
        found.files.sort();
        found.files.dedup();
        Ok((found, unmatched))
    }

    fn report_file(&self, content: &InputFile, [modified, arrived]: [Timestamp; 2]) -> ReportFile {
        let path = content.file.name.to_string();
        ReportFile { path, kind: self.kind, modified, arrived, stated: None }
    }

    // @req SCS-GUARD-002
    fn store_results(
        &self,
        batch: &mut Batch,
        workspace: &Workspace,
        contents: &[InputFile],
    ) -> Result<Vec<Diagnostic>, BatchError> {
        let mut reports = Vec::new();
        let mut warnings = Vec::new();
        for (content, &times) in contents.iter().zip(&self.times) {
            let mut read =
                results::parse(&content.file.name, &content.bytes()?).map_err(Error::from)?;
            if workspace.leads_outside(content.file) {
                for case in &mut read.cases {
                    case.message.clear();
                }
                warnings.push(withheld(&content.file.name, "--results"));
            }
            let file = ReportFile { stated: read.stated_time, ..self.report_file(content, times) };
            reports.push((file, read.cases));
        }
        if reports.iter().all(|(_, cases)| cases.is_empty()) {
            warnings.extend(contents.first().map(no_cases));
        }
        batch.set_results(reports)?;
        Ok(warnings)
    }

    fn store_line_coverage(
        &self,
        batch: &mut Batch,
        contents: &[InputFile],
    ) -> Result<Vec<Diagnostic>, BatchError> {
        let mut reports = Vec::new();
        for (content, &times) in contents.iter().zip(&self.times) {
            let read = line_coverage::read(&content.file.name, content.stream()?);
            reports.push((self.report_file(content, times), read.map_err(Error::from)?));
        }
        batch.set_line_coverage(reports)?;
        Ok(Vec::new())
    }
}

/// The warning for results without a test case. RSpec writes such a report when a file fails to
/// load.
fn no_cases(content: &InputFile) -> Diagnostic {
    let message = "the results hold no test case, so the run may have stopped before its first; run the tests again";
    Diagnostic::in_file(&content.file.name, message).marking(BlindSpot::Results)
}
