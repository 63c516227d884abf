//! The daemon's indexer: takes jobs as they come, and publishes the state that readers see.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use jiff::Timestamp;
use tokio::sync::watch;
use tracing::{debug, error, info, warn};

use super::{Indexer, Job, Outcome, now};
use crate::index::{self, Readers};
use crate::model::{Diagnostic, ScanState, ScanStatus, Trigger, Work};

/// A save is several events within a moment, and should be one batch.
const QUIET_PERIOD: Duration = Duration::from_millis(2);
/// However steadily events come, a batch starts this long after the first.
const LONGEST_DELAY: Duration = Duration::from_millis(100);
/// With more hints than this, looking everywhere is as quick.
const MAX_HINTS: usize = 4096;
const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);
/// How often to look while events cannot be relied on: after a failed batch, or without watches.
const FALLBACK_POLL: Duration = Duration::from_secs(2);

/// What the daemon can say at one moment.
#[derive(Clone)]
pub struct Snapshot {
    pub scan: Arc<ScanStatus>,
    /// `None` while there is nothing true to serve.
    pub data: Option<Data>,
    /// How many batches have ended, and how many of them failed.
    pub batches: u64,
    pub failures: u64,
}

#[derive(Clone)]
pub struct Data {
    pub readers: Arc<Readers>,
    pub scanned_at: Timestamp,
}

#[derive(Default)]
struct Inbox {
    hints: BTreeSet<PathBuf>,
    everywhere: bool,
    /// When the first and the latest hint came.
    hinted: Option<(Instant, Instant)>,
    requested: bool,
    /// Why events are being missed, if they are.
    deaf: Option<Diagnostic>,
    stopping: bool,
}

/// Shared by the indexer's thread, the watcher and the HTTP handlers.
pub struct Live {
    inbox: Mutex<Inbox>,
    arrival: Condvar,
    snapshot: watch::Sender<Snapshot>,
}

impl Live {
    pub fn new() -> Self {
        let scan = ScanStatus {
            status: ScanState::Scanning,
            trigger: Trigger::Startup,
            started_at: now(),
            completed_at: None,
            duration: None,
            work: Work::default(),
            revision: 0,
            warnings: Vec::new(),
            error: None,
        };
        let snapshot =
            watch::Sender::new(Snapshot { scan: scan.into(), data: None, batches: 0, failures: 0 });
        Self { inbox: Mutex::default(), arrival: Condvar::new(), snapshot }
    }

    pub fn snapshot(&self) -> Snapshot {
        self.snapshot.borrow().clone()
    }

    pub fn subscribe(&self) -> watch::Receiver<Snapshot> {
        self.snapshot.subscribe()
    }

    /// Says where to look. `None` is everywhere.
    pub fn hint(&self, paths: Option<Vec<PathBuf>>) {
        let mut inbox = self.inbox();
        match paths {
            Some(paths) if inbox.hints.len() < MAX_HINTS => inbox.hints.extend(paths),
            _ => inbox.everywhere = true,
        }
        let now = Instant::now();
        if inbox.hinted.is_none() {
            self.arrival.notify_one();
        }
        inbox.hinted = Some((inbox.hinted.map_or(now, |(first, _)| first), now));
    }

    /// Asks for a thorough scan. However many ask before it starts, there is one.
    // @req SCS-API-003
    pub fn request_scan(&self) -> Arc<ScanStatus> {
        let mut inbox = self.inbox();
        inbox.requested = true;
        self.arrival.notify_one();
        self.snapshot.send_if_modified(|snapshot| {
            let is_news = snapshot.scan.status != ScanState::Scanning;
            if is_news {
                snapshot.show_scanning(Trigger::Request, now(), Work::default());
            }
            is_news
        });
        self.snapshot().scan
    }

    /// Reports that some changes will bring no event.
    // @req SCS-LIVE-003
    pub fn go_deaf(&self, why: Diagnostic) {
        self.inbox().deaf.get_or_insert(why);
    }

    pub fn stop(&self) {
        self.inbox().stopping = true;
        self.arrival.notify_one();
    }

    fn inbox(&self) -> MutexGuard<'_, Inbox> {
        self.inbox.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Keeps the index up to date until `stop`.
    // @req SCS-LIVE-003, SCS-OPS-001
    pub fn run(&self, mut indexer: Indexer, poll: Option<Duration>, mut notices: Vec<Diagnostic>) {
        let mut next = Some(Job { trigger: Trigger::Startup, hints: None });
        let (mut readers, mut looked_everywhere) = (None, Instant::now());
        while let Some(job) = next {
            let (started_at, started) = (now(), Instant::now());
            let mut shown = started;
            let show = |work| {
                self.snapshot
                    .send_modify(|snapshot| snapshot.show_scanning(job.trigger, started_at, work))
            };
            if job.trigger == Trigger::Request {
                show(Work::default());
            }
            if job.hints.is_none() {
                // The walk tries every missing watch again.
                self.inbox().deaf = None;
            }
            let mut outcome = indexer.reconcile(&job, &mut |work| {
                if shown.elapsed() > PROGRESS_INTERVAL {
                    shown = Instant::now();
                    show(work);
                }
            });
            if job.hints.is_none() || indexer.is_behind() {
                looked_everywhere = Instant::now();
            }
            readers = readers.filter(|_| !outcome.reopened);
            outcome.notices.append(&mut notices);
            outcome.notices.extend(self.inbox().deaf.clone());
            if !outcome.idle {
                self.publish(conclude(
                    &indexer,
                    &mut readers,
                    &job,
                    outcome,
                    started_at,
                    started.elapsed(),
                ));
            }
            let is_unsure = indexer.is_behind() || self.inbox().deaf.is_some();
            // A large tree that has to be polled should not keep a core busy.
            let fallback = is_unsure.then(|| FALLBACK_POLL.max(started.elapsed() * 10));
            next = self.next_job(
                poll.into_iter().chain(fallback).min().map(|interval| looked_everywhere + interval),
            );
        }
    }

    fn next_job(&self, poll_at: Option<Instant>) -> Option<Job> {
        let mut inbox = self.inbox();
        let trigger = loop {
            let now = Instant::now();
            let watch_at = inbox
                .hinted
                .map(|(first, latest)| (latest + QUIET_PERIOD).min(first + LONGEST_DELAY));
            inbox = match watch_at.into_iter().chain(poll_at).min() {
                _ if inbox.stopping => return None,
                _ if inbox.requested => break Trigger::Request,
                Some(due) if due > now => {
                    self.arrival
                        .wait_timeout(inbox, due - now)
                        .unwrap_or_else(PoisonError::into_inner)
                        .0
                }
                Some(_) if watch_at.is_some() => break Trigger::Watch,
                Some(_) => break Trigger::Poll,
                None => self.arrival.wait(inbox).unwrap_or_else(PoisonError::into_inner),
            };
        };
        // Steady events must not put off the poll, which finds what brings none.
        let is_poll_due = poll_at.is_some_and(|due| due <= Instant::now());
        let Inbox { hints, everywhere, deaf, .. } = std::mem::take(&mut *inbox);
        inbox.deaf = deaf;
        Some(Job {
            trigger,
            hints: (trigger == Trigger::Watch && !everywhere && !is_poll_due).then_some(hints),
        })
    }

    fn publish(&self, (mut scan, data): (ScanStatus, Option<Data>)) {
        log(&self.snapshot().scan, &scan);
        // Held, so that a request cannot slip in between the check and the update.
        let inbox = self.inbox();
        self.snapshot.send_modify(|snapshot| {
            snapshot.batches += 1;
            snapshot.failures += u64::from(scan.error.is_some());
            scan.revision = scan.revision.max(snapshot.scan.revision);
            (snapshot.scan, snapshot.data) = (scan.into(), data);
            if inbox.requested {
                snapshot.show_scanning(Trigger::Request, now(), Work::default());
            }
        });
    }
}

impl Snapshot {
    /// The warnings and the error stay, since they hold until the batch shows otherwise.
    fn show_scanning(&mut self, trigger: Trigger, started_at: Timestamp, work: Work) {
        let scan = Arc::make_mut(&mut self.scan);
        (scan.status, scan.trigger, scan.started_at, scan.work) =
            (ScanState::Scanning, trigger, started_at, work);
        (scan.completed_at, scan.duration) = (None, None);
    }
}

// @req SCS-API-004, SCS-LIVE-004
fn conclude(
    indexer: &Indexer,
    readers: &mut Option<Arc<Readers>>,
    job: &Job,
    outcome: Outcome,
    started_at: Timestamp,
    duration: Duration,
) -> (ScanStatus, Option<Data>) {
    let completed_at = now();
    let mut scan = ScanStatus {
        status: ScanState::Completed,
        trigger: job.trigger,
        started_at,
        completed_at: Some(completed_at),
        duration: Some(duration.as_millis() as u64),
        work: outcome.work,
        revision: indexer.revision,
        warnings: outcome.notices,
        error: outcome.error.map(|error| error.to_string()),
    };
    let mut data = || -> index::Result<_> {
        let summary = indexer.index.reader().summary()?;
        scan.revision = scan.revision.max(summary.revision);
        scan.warnings.extend(indexer.index.reader().warnings()?);
        let readers = match readers {
            Some(readers) => readers.clone(),
            None => readers.insert(indexer.index.readers()?.into()).clone(),
        };
        Ok(summary.scanned_at.map(|stored| Data {
            readers,
            scanned_at: if indexer.is_behind() { stored } else { completed_at },
        }))
    };
    let data = data().unwrap_or_else(|error| {
        scan.error.get_or_insert(error.to_string());
        None
    });
    if scan.error.is_some() {
        scan.status = ScanState::Failed;
    }
    (scan, data)
}

/// Logs what is new, so that a lasting problem is not repeated with every batch.
fn log(before: &ScanStatus, after: &ScanStatus) {
    if before.warnings != after.warnings {
        let known: std::collections::HashSet<_> = before.warnings.iter().collect();
        after
            .warnings
            .iter()
            .filter(|warning| !known.contains(warning))
            .for_each(|warning| warn!("{warning}"));
    }
    match &after.error {
        Some(problems) if before.error != after.error => {
            problems.lines().for_each(|problem| error!("{problem}"))
        }
        None if before.error.is_some() => info!("recovered"),
        _ => {}
    }
    let (Work { files_checked: checked, files_parsed: parsed, files_removed: removed, .. }, ms) =
        (after.work, after.duration);
    if before.revision == after.revision {
        debug!(trigger = %after.trigger, checked, ms, "nothing changed");
    } else {
        info!(trigger = %after.trigger, checked, parsed, removed, ms, revision = after.revision, "indexed");
    }
}
