//! Brings the index up to date with the disk.
//!
//! Start-up, a file event, a poll, `POST /scan` and the one-shot `scan` all call
//! `Indexer::reconcile`, which runs one batch. A batch refreshes each `Input` (`entries`, `lock`,
//! `results`), then the `sources`, and then joins them. `live` runs batches for the daemon. This
//! module knows nothing of HTTP, or of how changes are noticed.

mod context;
mod dates;
mod documents;
mod entries;
mod input;
mod live;
mod lock;
mod queue;
mod reconcile;
mod results;
mod snapshot;
mod sought;
mod source_file;
mod sources;
mod watched;

pub use context::{Unsaved, now};
pub use live::{FALLBACK_POLL, Live};
pub use reconcile::{Indexer, Job, Settings};
pub use snapshot::Data;
pub use source_file::MAX_SOURCE_BYTES;
pub use watched::{Signal, WatchRequest, Watcher};
