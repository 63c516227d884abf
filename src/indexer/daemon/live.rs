//! The daemon's loop: waits for a job, runs it as a batch, and publishes the result to readers.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use jiff::Timestamp;
use tokio::sync::{oneshot, watch};

use super::queue::{Due, Queue};
use super::snapshot::{Data, Snapshot, log_changes};
use crate::index::{self, Readers};
use crate::indexer::context::now;
use crate::indexer::reconcile::{BatchOutcome, Indexer, Job};
use crate::indexer::watched::Signal;
use crate::model::{Diagnostic, ScanState, ScanStatus, Trigger, Work};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);
/// How often to poll while events cannot be relied on: after a failed batch, or if a watch could
/// not be set.
pub const FALLBACK_POLL: Duration = Duration::from_secs(2);

/// Shared by the indexer's thread, the watcher and the HTTP handlers.
pub struct Live {
    inbox: Mutex<Inbox>,
    arrival: Condvar,
    snapshot: watch::Sender<Snapshot>,
}

#[derive(Default)]
struct Inbox {
    queue: Queue,
    /// If a watch has failed, the reason. Some changes then bring no event.
    watch_failure: Option<Diagnostic>,
    stopping: bool,
}

impl Live {
    pub fn new() -> Self {
        let snapshot = watch::Sender::new(Snapshot::at_startup());
        Self { inbox: Mutex::default(), arrival: Condvar::new(), snapshot }
    }

    pub fn snapshot(&self) -> Snapshot {
        self.snapshot.borrow().clone()
    }

    pub fn subscribe(&self) -> watch::Receiver<Snapshot> {
        self.snapshot.subscribe()
    }

    // @req SCS-LIVE-003
    pub fn signal(&self, signal: Signal) {
        let mut inbox = self.inbox();
        match signal {
            Signal::Hint(paths) => {
                if !inbox.queue.has_hints() {
                    self.arrival.notify_one();
                }
                inbox.queue.add_hints(paths, Instant::now());
            }
            Signal::Failure(why) => drop(inbox.watch_failure.get_or_insert(why)),
        }
    }

    /// Waits for a batch that starts after this call and looks everywhere, so that the index is
    /// current even if an event is late. Returns false if the indexer stops first.
    // @req SCS-LIVE-005
    pub async fn catch_up(&self) -> bool {
        let (reader, done) = oneshot::channel();
        self.inbox().queue.readers.push(reader);
        self.arrival.notify_one();
        done.await.is_ok()
    }

    /// Asks for a thorough scan. All requests that arrive before it starts share one scan.
    // @req SCS-API-003
    pub fn request_scan(&self) -> Arc<ScanStatus> {
        let mut inbox = self.inbox();
        inbox.queue.requested = true;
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
        let mut next = Some((Job { trigger: Trigger::Startup, hints: None }, Vec::new()));
        let mut readers = None;
        let mut looked_everywhere = Instant::now();
        while let Some((job, waiting)) = next {
            let started_at = now();
            let started = Instant::now();
            let mut outcome = self.run_batch(&mut indexer, &job, started_at);
            if job.hints.is_none() || indexer.is_behind() {
                looked_everywhere = Instant::now();
            }
            if outcome.reopened {
                readers = None;
            }
            outcome.notices.append(&mut notices);
            outcome.notices.extend(self.inbox().watch_failure.clone());
            if !outcome.idle {
                let scan = status(&job, outcome, started_at, started.elapsed());
                self.publish(&indexer, &mut readers, scan);
            }
            for reader in waiting {
                // The reader may have stopped waiting.
                let _ = oneshot::Sender::send(reader, ());
            }
            let fallback = self.fallback_poll(&indexer, started.elapsed());
            let interval = poll.into_iter().chain(fallback).min();
            next = self.next_job(interval.map(|interval| looked_everywhere + interval));
        }
    }

    fn run_batch(&self, indexer: &mut Indexer, job: &Job, started_at: Timestamp) -> BatchOutcome {
        let show = |work| {
            self.snapshot
                .send_modify(|snapshot| snapshot.show_scanning(job.trigger, started_at, work));
        };
        if job.trigger == Trigger::Request {
            show(Work::default());
        }
        if job.hints.is_none() {
            // A walk of everything tries each failed watch again.
            self.inbox().watch_failure = None;
        }
        let mut shown = Instant::now();
        indexer.reconcile(job, &mut |work| {
            if shown.elapsed() > PROGRESS_INTERVAL {
                shown = Instant::now();
                show(work);
            }
        })
    }

    /// How often to poll, if events cannot be relied on.
    fn fallback_poll(&self, indexer: &Indexer, batch_time: Duration) -> Option<Duration> {
        let is_needed = indexer.is_behind() || self.inbox().watch_failure.is_some();
        // Wait ten times as long as the batch took, so that polling a large tree does not keep a
        // core busy.
        is_needed.then(|| FALLBACK_POLL.max(batch_time * 10))
    }

    /// Waits for a job. `None` once the daemon is stopping.
    fn next_job(&self, poll_at: Option<Instant>) -> Option<Due> {
        let mut inbox = self.inbox();
        while !inbox.stopping {
            let now = Instant::now();
            if let Some(job) = inbox.queue.take_due(poll_at, now) {
                return Some(job);
            }
            inbox = match inbox.queue.due_at(poll_at) {
                Some(due) => {
                    self.arrival
                        .wait_timeout(inbox, due - now)
                        .unwrap_or_else(PoisonError::into_inner)
                        .0
                }
                None => self.arrival.wait(inbox).unwrap_or_else(PoisonError::into_inner),
            };
        }
        None
    }

    // @req SCS-API-004, SCS-LIVE-004
    fn publish(&self, indexer: &Indexer, readers: &mut Option<Arc<Readers>>, mut scan: ScanStatus) {
        scan.revision = indexer.revision();
        let data = read_back(indexer, readers, &mut scan).unwrap_or_else(|error| {
            scan.error.get_or_insert(error.to_string());
            None
        });
        if scan.error.is_some() {
            scan.status = ScanState::Failed;
        }
        log_changes(&self.snapshot().scan, &scan);
        // Hold the inbox, so that no request arrives between our look at `requested` and the
        // update.
        let inbox = self.inbox();
        self.snapshot.send_modify(|snapshot| {
            snapshot.show_ended(scan, data);
            if inbox.queue.requested {
                snapshot.show_scanning(Trigger::Request, now(), Work::default());
            }
        });
    }
}

fn status(
    job: &Job,
    outcome: BatchOutcome,
    started_at: Timestamp,
    duration: Duration,
) -> ScanStatus {
    ScanStatus {
        status: ScanState::Completed,
        trigger: job.trigger,
        started_at,
        completed_at: Some(now()),
        duration: Some(duration.as_millis() as u64),
        work: outcome.work,
        revision: 0,
        warnings: outcome.notices,
        found: None,
        error: outcome.error.map(|error| error.to_string()),
    }
}

/// Adds the index's revision and warnings to `scan`. Returns the data to serve, or `None` if the
/// index has never been complete.
fn read_back(
    indexer: &Indexer,
    readers: &mut Option<Arc<Readers>>,
    scan: &mut ScanStatus,
) -> index::Result<Option<Data>> {
    let index = indexer.index();
    let summary = index.reader().summary()?;
    scan.revision = scan.revision.max(summary.revision);
    scan.found = summary.found;
    scan.warnings.extend(index.reader().warnings()?);
    let readers = match readers {
        Some(readers) => readers.clone(),
        None => readers.insert(index.readers()?.into()).clone(),
    };
    let Some(last_written) = summary.scanned_at else { return Ok(None) };
    let up_to_date_at = if indexer.is_behind() { None } else { scan.completed_at };
    Ok(Some(Data {
        readers,
        scanned_at: up_to_date_at.unwrap_or(last_written),
        workspace: indexer.workspace().cloned(),
        error: scan.error.clone(),
    }))
}
