//! Asks Unix for the facts of a file.

use std::fs::{File, Metadata};
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::Duration;

use rustix::fs::{AtFlags, Mode, OFlags, open, statat};

use super::facts::{FileFacts, FileIdentity};

pub fn facts_of(_: &File, metadata: &Metadata) -> Option<FileFacts> {
    Some(facts(metadata))
}

pub fn facts_at(path: &Path) -> Option<FileFacts> {
    path.metadata().ok().as_ref().map(facts)
}

fn facts(metadata: &Metadata) -> FileFacts {
    FileFacts {
        bytes: metadata.len(),
        modified: time(metadata.mtime(), metadata.mtime_nsec()),
        changed: time(metadata.ctime(), metadata.ctime_nsec()),
        id: FileIdentity(metadata.ino()),
    }
}

/// The numbers have other types on each system.
fn time(seconds: impl TryInto<u64>, nanoseconds: impl TryInto<u32>) -> Duration {
    Duration::new(seconds.try_into().unwrap_or(0), nanoseconds.try_into().unwrap_or(0))
}

#[derive(Default)]
pub struct LastFolder {
    path: Vec<u8>,
    handle: Option<OwnedFd>,
}

impl LastFolder {
    pub fn facts_at(&mut self, path: &Path) -> Option<FileFacts> {
        let bytes = path.as_os_str().as_bytes();
        let (folder, name) = bytes.split_at(memchr::memrchr(b'/', bytes).map_or(0, |at| at + 1));
        if self.path != folder {
            folder.clone_into(&mut self.path);
            self.handle = open(folder, OFlags::DIRECTORY | OFlags::CLOEXEC, Mode::empty()).ok();
        }
        let Some(handle) = &self.handle else { return facts_at(path) };
        let stat = statat(handle, name, AtFlags::empty()).ok()?;
        Some(FileFacts {
            bytes: stat.st_size.try_into().ok()?,
            modified: time(stat.st_mtime, stat.st_mtime_nsec),
            changed: time(stat.st_ctime, stat.st_ctime_nsec),
            id: FileIdentity(stat.st_ino),
        })
    }
}
