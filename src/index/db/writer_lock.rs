//! A lock file beside the index, which keeps out a second writer. The system releases the lock even
//! if the writer crashes.
//!
//! The first line of the file names the process that has the lock. A writer that closes cleanly
//! adds a checksum of the index. The next writer compares that checksum, which is ten times faster
//! than SQLite's check for damage.

use std::fs::{File, TryLockError};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use xxhash_rust::xxh3::Xxh3Default;

use crate::workspace::{JOURNAL_SUFFIXES, WRITER_LOCK_SUFFIX, beside};

const FIRST_WORDS: &str = "sdd-coverage, process ";

pub struct WriterLock {
    file: File,
    index: PathBuf,
    earlier_checksum: Option<String>,
}

impl WriterLock {
    /// Whether one of our indexes has been at this path before.
    pub fn has_been_taken(index: &Path) -> bool {
        std::fs::read_to_string(beside(index, WRITER_LOCK_SUFFIX))
            .is_ok_and(|text| text.starts_with(FIRST_WORDS))
    }

    // @req SCS-IDX-004, SCS-GUARD-001
    pub fn take(index: &Path) -> io::Result<Self> {
        let path = beside(index, WRITER_LOCK_SUFFIX);
        if path.is_symlink() {
            return Err(io::Error::other(format!("{} is a symlink; delete it", path.display())));
        }
        let mut file =
            File::options().read(true).write(true).create(true).truncate(false).open(path)?;
        let locked = file.try_lock();
        let mut earlier = String::new();
        // If the file cannot be read, the error below only lacks the name of the process.
        let _ = file.read_to_string(&mut earlier);
        let mut earlier = earlier.lines();
        let name = earlier.next().unwrap_or("another process");
        match locked {
            Ok(()) => {}
            Err(TryLockError::Error(error)) => return Err(error),
            Err(TryLockError::WouldBlock) => {
                let message = format!(
                    "it is held by {name}; use or stop that, or name another index with --index"
                );
                return Err(io::Error::new(io::ErrorKind::WouldBlock, message));
            }
        }
        let mut lock =
            Self { file, index: index.into(), earlier_checksum: earlier.next().map(str::to_owned) };
        lock.write_name(None)?;
        Ok(lock)
    }

    /// Writes which process has the lock, and its address if it is a daemon.
    pub fn write_name(&mut self, url: Option<&str>) -> io::Result<()> {
        let arguments: Vec<_> = std::env::args_os()
            .skip(1)
            .map(|argument| argument.to_string_lossy().into_owned())
            .collect();
        let address = url.map_or(String::new(), |url| format!(", running at {url}"));
        let name =
            format!("{FIRST_WORDS}{} ({}){address}\n", std::process::id(), arguments.join(" "));
        // Overwrite and then truncate. Emptying the file first would make ext4 flush it to disk.
        self.file.rewind()?;
        self.file.write_all(name.as_bytes())?;
        self.file.set_len(name.len() as u64)
    }

    /// Whether the index is exactly as its last writer left it. Call this before the index is
    /// opened.
    pub fn is_intact(&self) -> bool {
        self.earlier_checksum.is_some() && self.earlier_checksum == self.checksum()
    }

    /// Call this only after the index is closed.
    pub fn record_checksum(mut self) {
        // If this fails, the next writer checks the index for damage, so nothing is lost.
        let _ = self.checksum().map(|checksum| writeln!(self.file, "{checksum}"));
    }

    /// `None` if part of the index is still in a journal.
    fn checksum(&self) -> Option<String> {
        if JOURNAL_SUFFIXES.iter().any(|suffix| beside(&self.index, suffix).exists()) {
            return None;
        }
        let mut index = File::open(&self.index).ok()?;
        let mut hasher = Xxh3Default::new();
        let mut buffer = vec![0; 64 << 10];
        while let length @ 1.. = index.read(&mut buffer).ok()? {
            hasher.update(&buffer[..length]);
        }
        Some(format!("{:016x}", hasher.digest()))
    }
}
