//! A file of test results or of line coverage, and when it was made.

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};

use super::vocabulary::ReportKind;

/// A time in a report may have no zone, and may be that of the run's start. So it shows only that
/// the run had ended this much later.
const STATED_TIME_MARGIN: SignedDuration = SignedDuration::from_hours(24);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ReportFile {
    pub path: String,
    pub kind: ReportKind,
    pub modified: Timestamp,
    /// When the file came to this place. A copy may keep the `modified` of its original.
    pub arrived: Timestamp,
    /// The time that the report's text gives for its run.
    pub stated: Option<Timestamp>,
}

impl ReportFile {
    /// The latest time at which the tests can have run. A download gives an old report a new
    /// `modified`.
    // @req SCS-RES-010
    pub fn ran(&self) -> Timestamp {
        let by_text = self.stated.and_then(|stated| stated.checked_add(STATED_TIME_MARGIN).ok());
        by_text.map_or(self.modified, |by_text| by_text.min(self.modified))
    }

    /// The time by which two reports of one runner are compared.
    pub fn stated_time(&self) -> Timestamp {
        self.stated.unwrap_or(self.modified)
    }
}

/// A report that is older than a requirement's code or test.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OutdatedReport {
    pub report: String,
    pub kind: ReportKind,
    /// One of the source files that have changed since.
    pub file: String,
}
