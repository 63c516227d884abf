//! Brings the index up to date with the disk.
//!
//! Start-up, a file event, a poll, `POST /scan` and the `scan` command all call
//! `Indexer::reconcile`, which runs one batch. A batch refreshes the `inputs`, then the `sources`,
//! joins them, and then weighs the `evidence`. `daemon` runs batches as events arrive, and
//! `watched` says which folders need a watch. This module knows nothing of HTTP, or of how changes
//! are noticed.

mod context;
mod daemon;
mod evidence;
mod gate_state;
mod inputs;
mod reconcile;
mod sources;
mod task_files;
mod watched;

pub use context::{Unsaved, now};
pub use daemon::{Data, FALLBACK_POLL, Live};
pub use reconcile::{Indexer, Job, Settings};
pub use sources::MAX_SOURCE_BYTES;
pub use watched::{Signal, WatchRequest, Watcher};
