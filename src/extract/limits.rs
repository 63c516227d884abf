//! Limits on the time and memory that one file may take.

use std::time::{Duration, Instant};

/// After this time the parser is stopped, and the lexer alone reads the file.
const MAX_PARSE_TIME: Duration = Duration::from_secs(10);
/// After this time the file is skipped, with a warning.
pub const MAX_TIME: Duration = Duration::from_secs(20);
/// Limits the memory of a syntax tree, which takes up to 80 bytes for each step of the parser.
pub const MAX_PARSE_STEPS: usize = 1_200_000;
/// A step takes this many times the memory while the parser recovers from an error.
pub const RECOVERY_WEIGHT: usize = 4;
/// The same for a chain such as `a = b = c = …`, all of which stays on the parser's stack.
pub const CHAIN_WEIGHT: usize = 3;
/// Each bracket, semicolon, line, comment and string takes up to 200 bytes in the tables that say
/// where items end. In a file with more of them than this, we look for no items.
pub const MAX_DELIMITERS: usize = 400_000;
/// A marker with its snippet takes up to 3,000 bytes of a report, for each id that it names.
pub const MAX_MARKERS: usize = 50_000;
/// Files larger than this are extracted one at a time, to limit peak memory.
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
