//! Compares the working tree with a past revision.

use super::past::{Past, comparable};
use super::scanned::Scanned;
use crate::config::Project;
use crate::model::{Report, ReportDetail, Result, Work};
use crate::report::impact::{Impact, compare};

pub struct Comparison {
    since: String,
    before: Report,
    now: Report,
}

impl Comparison {
    // @req SCS-GATE-003
    pub fn new(project: &Project, since: &str, progress: &mut dyn FnMut(Work)) -> Result<Self> {
        let now = Scanned::new(comparable(project), progress)?.report(ReportDetail::All)?;
        let before =
            Past::scan(project, since, &now.annotations)?.scanned.report(ReportDetail::All)?;
        Ok(Self { since: since.into(), before, now })
    }

    pub fn impact(&self) -> Impact<'_> {
        compare(&self.since, &self.before, &self.now)
    }
}
