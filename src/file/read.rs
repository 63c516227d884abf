//! Reads one file safely. A read never blocks on a FIFO, and never goes past a size limit.

use std::fs::{File, Metadata};
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::time::SystemTime;

use super::stamp::Stamp;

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
        std::os::unix::fs::OpenOptionsExt::custom_flags(
            &mut options,
            rustix::fs::OFlags::NONBLOCK.bits().cast_signed(),
        );
        let file = options.read(true).open(path)?;
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "not a regular file"));
        }
        Ok(Self { file, metadata })
    }

    pub fn stamp(&self, now: SystemTime) -> Option<Stamp> {
        Stamp::of(&self.file, &self.metadata, now)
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

/// Whether an error only means that the file does not exist, or no longer does.
pub fn is_gone(error: &io::Error) -> bool {
    use io::ErrorKind::{InvalidInput, NotADirectory, NotFound};
    matches!(error.kind(), NotFound | NotADirectory | InvalidInput)
}
