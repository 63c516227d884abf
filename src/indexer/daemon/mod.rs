//! Runs batches for the daemon. `queue` collects events and says when a batch is due. `live` runs
//! the batch, and publishes a `snapshot` for the readers.

mod live;
mod queue;
mod snapshot;

pub use live::{FALLBACK_POLL, Live};
pub use snapshot::Data;
