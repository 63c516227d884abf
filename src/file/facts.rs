//! What a stamp is made of, on any system.

use std::time::{Duration, SystemTime};

/// Tells a file from another one that takes its place. It is the inode on Unix, and the file index
/// on Windows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FileIdentity(pub(super) u64);

/// What the system says about a file. The times count from 1970.
pub struct FileFacts {
    pub bytes: u64,
    pub modified: Duration,
    /// When anything about the file last changed. No program can set this time back. On Windows,
    /// Rust does not give it to us, so it is the same as `modified`.
    pub changed: Duration,
    pub id: FileIdentity,
}

pub fn since_1970(time: SystemTime) -> Duration {
    time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default()
}
