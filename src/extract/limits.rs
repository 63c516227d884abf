//! How much one file may cost.

use std::time::{Duration, Instant};

pub const MAX_PARSE_TIME: Duration = Duration::from_secs(10);
/// A bound on the memory of a syntax tree, which takes up to 80 bytes a step.
pub const MAX_PARSE_STEPS: usize = 1_200_000;
/// A step takes this many times the memory while the parser recovers from an error.
pub const RECOVERY_WEIGHT: usize = 4;
/// Only one file that is larger is extracted at a time.
pub const LARGE_FILE_BYTES: usize = 256 << 10;

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum OverLimit {
    #[error("skipped: parsing took longer than the limit of {} seconds", MAX_PARSE_TIME.as_secs())]
    Time,
    #[error("too large or too broken to parse within the limit on memory")]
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
