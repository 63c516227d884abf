//! Reads one file safely, and tells cheaply whether it has changed.
//!
//! A read never blocks on a FIFO, and never goes past a size limit. A `Stamp` stands in for a
//! file's content, so that an unchanged file costs only one `stat`.

use std::fs::{File, Metadata};
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::time::{Duration, SystemTime};

use jiff::Timestamp;

use crate::model::Digest;

/// A hash of a file's size, times and inode.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stamp(pub u64);

impl Stamp {
    /// `None` if the file changed just before `now`. It could then change again within the same
    /// tick of the file system's clock, and keep its stamp.
    // @req SCS-IDX-001
    pub fn of(metadata: &Metadata, now: SystemTime) -> Option<Self> {
        let since_epoch =
            |time: SystemTime| time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
        let modified = since_epoch(metadata.modified().ok()?);
        let changed = changed(metadata).unwrap_or(modified);
        // Whole seconds suggest a file system with a coarse clock, such as FAT.
        let tick = if changed.subsec_nanos() == 0 {
            Duration::from_secs(2)
        } else {
            Duration::from_millis(50)
        };
        let parts = [
            metadata.len(),
            modified.as_nanos() as u64,
            changed.as_nanos() as u64,
            inode(metadata),
        ]
        .map(u64::to_le_bytes);
        (changed + tick < since_epoch(now)).then(|| Self(Digest::of(parts.as_flattened()).0))
    }

    pub fn at(path: &Path, now: SystemTime) -> Option<Self> {
        Self::of(&path.metadata().ok()?, now)
    }
}

fn changed(metadata: &Metadata) -> Option<Duration> {
    cfg_select! {
        unix => {{
            use std::os::unix::fs::MetadataExt;
            Some(Duration::new(metadata.ctime().try_into().ok()?, metadata.ctime_nsec().try_into().ok()?))
        }}
        _ => { metadata.modified().ok()?.duration_since(SystemTime::UNIX_EPOCH).ok() }
    }
}

/// Zero on a system without inodes.
pub fn inode(metadata: &Metadata) -> u64 {
    cfg_select! {
        unix => { std::os::unix::fs::MetadataExt::ino(metadata) }
        _ => { 0 }
    }
}

pub struct Opened {
    file: File,
    pub metadata: Metadata,
}

impl Opened {
    /// Opens a regular file. The file may have been replaced by a FIFO, so the call never blocks.
    // @req SCS-FILE-003
    pub fn new(path: &Path) -> io::Result<Self> {
        let mut options = File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NONBLOCK);
        let file = options.read(true).open(path)?;
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "not a regular file"));
        }
        Ok(Self { file, metadata })
    }

    /// Reads on until `bytes` is `length` long or the file ends.
    pub fn read_up_to(&self, bytes: &mut Vec<u8>, length: u64) -> io::Result<()> {
        bytes.reserve(self.metadata.len().min(length) as usize + 1);
        (&self.file).take(length.saturating_sub(bytes.len() as u64)).read_to_end(bytes).map(drop)
    }

    /// Whether `test` is true for `start`, which has been read already, or for any later chunk of
    /// the file. The chunks overlap, so that no word is missed at a boundary.
    pub fn any_chunk(&self, start: Vec<u8>, test: impl Fn(&[u8]) -> bool) -> io::Result<bool> {
        const CHUNK_BYTES: u64 = 1 << 20;
        const OVERLAP: usize = 256;
        let mut chunk = start;
        while !test(&chunk) {
            chunk.drain(..chunk.len().saturating_sub(OVERLAP));
            let kept = chunk.len();
            self.read_up_to(&mut chunk, CHUNK_BYTES)?;
            if chunk.len() == kept {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Reads the rest, unless the file is larger than `limit`.
    // @req SCS-EXT-006, SCS-SPEC-006
    pub fn read_rest(&self, bytes: &mut Vec<u8>, limit: u64) -> io::Result<()> {
        if self.metadata.len() <= limit {
            self.read_up_to(bytes, limit + 1)?;
        }
        if self.metadata.len().max(bytes.len() as u64) > limit {
            return Err(too_large(limit));
        }
        Ok(())
    }
}

pub fn read_whole(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    Opened::new(path)?.read_rest(&mut bytes, limit)?;
    Ok(bytes)
}

/// A file to be read piece by piece, unless it is larger than `limit`.
// @req SCS-LINE-001
pub fn stream(path: &Path, limit: u64) -> io::Result<impl BufRead + use<>> {
    let Opened { file, metadata } = Opened::new(path)?;
    if metadata.len() > limit {
        return Err(too_large(limit));
    }
    Ok(BufReader::with_capacity(64 << 10, file.take(limit)))
}

fn too_large(limit: u64) -> io::Error {
    let message = format!("larger than the limit of {} MiB", limit >> 20);
    io::Error::new(io::ErrorKind::FileTooLarge, message)
}

/// When a file was last written, and when it came to its place. Unpacking an archive keeps the
/// first time and not the second.
pub fn times(path: &Path) -> Option<[Timestamp; 2]> {
    let metadata = path.metadata().ok()?;
    let modified = metadata.modified().ok()?;
    let changed = changed(&metadata).and_then(|since| SystemTime::UNIX_EPOCH.checked_add(since));
    let arrived = changed.max(metadata.created().ok()).unwrap_or(modified).max(modified);
    Some([modified.try_into().ok()?, arrived.try_into().ok()?])
}

/// Whether an error only means that the file does not exist, or no longer does.
pub fn is_gone(error: &io::Error) -> bool {
    use io::ErrorKind::{InvalidInput, NotADirectory, NotFound};
    matches!(error.kind(), NotFound | NotADirectory | InvalidInput)
}

#[cfg(test)]
mod tests {
    use super::*;

    // @req SCS-IDX-001
    #[test]
    fn a_stamp_as_recent_as_its_scan_is_not_trusted() {
        let metadata = tempfile::tempfile().unwrap().metadata().unwrap();
        let written = metadata.modified().unwrap();
        assert_eq!(Stamp::of(&metadata, written), None);
        assert!(Stamp::of(&metadata, written + Duration::from_secs(3)).is_some());
    }
}
