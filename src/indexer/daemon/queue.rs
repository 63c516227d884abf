//! The work that waits for the daemon's indexer, and when it is due.

use std::collections::BTreeSet;
use std::mem::take;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use tokio::sync::oneshot;

use crate::indexer::reconcile::Job;
use crate::model::Trigger;

/// A batch starts when no event has come for this long. One save causes several events, and should
/// be one batch.
const QUIET_PERIOD: Duration = Duration::from_millis(2);
/// Even if events keep coming, a batch starts this long after the first one.
const LONGEST_DELAY: Duration = Duration::from_millis(100);
/// With more hints than this, it is as fast to look everywhere.
const MAX_HINTS: usize = 4096;

/// A job, and the readers to tell when it is done.
pub type Due = (Job, Vec<oneshot::Sender<()>>);

#[derive(Default)]
pub struct Queue {
    hints: BTreeSet<PathBuf>,
    /// There were changes that `hints` does not name.
    incomplete: bool,
    first_hint_at: Option<Instant>,
    latest_hint_at: Option<Instant>,
    /// Someone has asked for a thorough scan.
    pub requested: bool,
    /// The readers that wait for a batch that looks everywhere.
    pub readers: Vec<oneshot::Sender<()>>,
}

impl Queue {
    pub fn has_hints(&self) -> bool {
        self.first_hint_at.is_some()
    }

    /// Adds paths that may have changed. `None` means that anything may have changed.
    pub fn add_hints(&mut self, paths: Option<Vec<PathBuf>>, now: Instant) {
        match paths {
            Some(paths) if self.hints.len() < MAX_HINTS => self.hints.extend(paths),
            _ => self.incomplete = true,
        }
        self.first_hint_at.get_or_insert(now);
        self.latest_hint_at = Some(now);
    }

    /// When the next job is due, unless a request comes first. `None` means that nothing is
    /// waiting.
    pub fn due_at(&self, poll_at: Option<Instant>) -> Option<Instant> {
        let after_quiet = self.latest_hint_at.map(|latest| latest + QUIET_PERIOD);
        let at_the_latest = self.first_hint_at.map(|first| first + LONGEST_DELAY);
        [after_quiet, at_the_latest, poll_at].into_iter().flatten().min()
    }

    /// Turns the whole queue into one job, if a job is due.
    pub fn take_due(&mut self, poll_at: Option<Instant>, now: Instant) -> Option<Due> {
        let poll_at = if self.readers.is_empty() { poll_at } else { Some(now) };
        let has_come = |due: Option<Instant>| due.is_some_and(|due| due <= now);
        let trigger = if self.requested {
            Trigger::Request
        } else if !has_come(self.due_at(poll_at)) {
            return None;
        } else if self.has_hints() {
            Trigger::Watch
        } else {
            Trigger::Poll
        };
        let Self { hints, incomplete, readers, .. } = take(self);
        // If a poll is due, look everywhere even though there are hints. Otherwise steady events
        // would delay the poll for ever.
        let hints_suffice = trigger == Trigger::Watch && !incomplete && !has_come(poll_at);
        Some((Job { trigger, hints: hints_suffice.then_some(hints) }, readers))
    }
}
