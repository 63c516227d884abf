//! The daemon's state at one moment: the status of the latest batch, and the data to serve.

use std::collections::HashSet;
use std::sync::Arc;

use jiff::Timestamp;
use tracing::{debug, error, info, warn};

use crate::index::Readers;
use crate::indexer::context::now;
use crate::model::{ScanState, ScanStatus, Trigger, Work};
use crate::text::printable;
use crate::workspace::Workspace;

#[derive(Clone)]
pub struct Snapshot {
    pub scan: Arc<ScanStatus>,
    /// `None` until the index has been complete once.
    pub data: Option<Data>,
    /// How many batches have ended, and how many of them failed.
    pub batches: u64,
    pub failures: u64,
}

#[derive(Clone)]
pub struct Data {
    pub readers: Arc<Readers>,
    pub scanned_at: Timestamp,
    /// `None` while the settings are broken.
    pub workspace: Option<Arc<Workspace>>,
    /// If an input is broken, the error. The data is then from before it broke.
    pub error: Option<String>,
}

impl Snapshot {
    pub(super) fn at_startup() -> Self {
        let scan = ScanStatus {
            status: ScanState::Scanning,
            trigger: Trigger::Startup,
            started_at: now(),
            completed_at: None,
            duration: None,
            work: Work::default(),
            revision: 0,
            warnings: Vec::new(),
            found: None,
            error: None,
        };
        Self { scan: scan.into(), data: None, batches: 0, failures: 0 }
    }

    /// Shows that a batch is running. The warnings and the error stay, because they are true until
    /// the batch ends.
    pub(super) fn show_scanning(&mut self, trigger: Trigger, started_at: Timestamp, work: Work) {
        let scan = Arc::make_mut(&mut self.scan);
        scan.status = ScanState::Scanning;
        scan.trigger = trigger;
        scan.started_at = started_at;
        scan.work = work;
        scan.completed_at = None;
        scan.duration = None;
    }

    pub(super) fn show_ended(&mut self, mut scan: ScanStatus, data: Option<Data>) {
        self.batches += 1;
        self.failures += u64::from(scan.error.is_some());
        scan.revision = scan.revision.max(self.scan.revision);
        self.scan = scan.into();
        self.data = data;
    }
}

/// Logs only what has changed, so that a lasting problem is not repeated after every batch.
pub fn log_changes(before: &ScanStatus, after: &ScanStatus) {
    if let Some(found) = &after.found
        && before.found != after.found
    {
        info!("{}", printable(found));
    }
    if before.warnings != after.warnings {
        let known: HashSet<_> = before.warnings.iter().collect();
        for warning in after.warnings.iter().filter(|warning| !known.contains(warning)) {
            warn!("{warning}");
        }
    }
    match &after.error {
        Some(problems) if before.error != after.error => {
            for problem in problems.lines() {
                error!("{problem}");
            }
        }
        None if before.error.is_some() => info!("recovered"),
        _ => {}
    }
    let Work { files_checked: checked, files_parsed: parsed, files_removed: removed, .. } =
        after.work;
    let ms = after.duration;
    if before.revision == after.revision {
        debug!(trigger = %after.trigger, checked, ms, "nothing changed");
    } else {
        info!(trigger = %after.trigger, checked, parsed, removed, ms, revision = after.revision, "indexed");
    }
}
