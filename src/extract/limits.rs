//! How much one file may cost.

use std::time::{Duration, Instant};

/// After this the lexer takes over.
const MAX_PARSE_TIME: Duration = Duration::from_secs(10);
/// After this the file is skipped.
pub const MAX_TIME: Duration = Duration::from_secs(20);
/// A bound on the memory of a syntax tree, which takes up to 80 bytes a step.
pub const MAX_PARSE_STEPS: usize = 1_200_000;
/// A step takes this many times the memory while the parser recovers from an error.
pub const RECOVERY_WEIGHT: usize = 4;
/// Likewise in a chain such as `a = b = c = …`, all of which stays on the parser's stack.
pub const CHAIN_WEIGHT: usize = 3;
/// Each bracket, semicolon, line, comment and string takes up to 200 bytes in the tables that say
/// where items end. A file with more of them has no items.
pub const MAX_SIGNS: usize = 400_000;
/// With its snippet, each takes up to 3,000 bytes of a report. So does each further id in it.
pub const MAX_MARKERS: usize = 50_000;
/// Only one file that is larger is extracted at a time.
pub const LARGE_FILE_BYTES: usize = 256 << 10;

#[derive(Debug, PartialEq)]
pub struct TooSlow;

#[derive(Clone, Copy)]
pub struct Deadlines {
    pub parse: Instant,
    pub all: Instant,
}

// @req SCS-EXT-006
impl Deadlines {
    pub fn from_now() -> Self {
        let now = Instant::now();
        Self { parse: now + MAX_PARSE_TIME, all: now + MAX_TIME }
    }

    pub fn may_parse(self) -> bool {
        Instant::now() < self.parse
    }

    pub fn check(self) -> Result<(), TooSlow> {
        if Instant::now() < self.all { Ok(()) } else { Err(TooSlow) }
    }
}
