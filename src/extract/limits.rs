//! How much one file may cost.

use std::time::{Duration, Instant};

pub const MAX_PARSE_TIME: Duration = Duration::from_secs(10);
/// A bound on the memory of a syntax tree, which can be a hundred times the size of its text.
pub const MAX_PARSE_STEPS: usize = 5_000_000;

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum OverLimit {
    #[error("skipped: parsing took longer than the limit of {} seconds", MAX_PARSE_TIME.as_secs())]
    Time,
    #[error("skipped: parsing took more than the limit of {} million steps", MAX_PARSE_STEPS / 1_000_000)]
    Steps,
}

#[derive(Clone, Copy)]
pub struct Deadline(pub Instant);

impl Deadline {
    // @req SCS-EXT-006
    pub fn check(self) -> Result<(), OverLimit> {
        if Instant::now() < self.0 { Ok(()) } else { Err(OverLimit::Time) }
    }
}
