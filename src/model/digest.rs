//! Hashes that only serve to skip work.

use std::hash::{Hash, Hasher};
use std::io::{self, BufRead};

use xxhash_rust::xxh3::{Xxh3Default, xxh3_64};

/// A hash that tells whether something has to be read or written again.
///
/// Unlike a `Fingerprint`, a digest is no file format. If a new build computes it differently, the
/// only cost is that the work is done once more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Digest(pub u64);

impl Digest {
    pub fn of(bytes: impl AsRef<[u8]>) -> Self {
        Self(xxh3_64(bytes.as_ref()))
    }

    pub fn of_stream(mut stream: impl BufRead) -> io::Result<Self> {
        let mut hasher = Xxh3Default::new();
        while let piece @ [_, ..] = stream.fill_buf()? {
            let length = piece.len();
            hasher.update(piece);
            stream.consume(length);
        }
        Ok(Self(hasher.finish()))
    }

    pub fn of_value(value: &impl Hash) -> Self {
        let mut bytes = GatheredBytes(Vec::with_capacity(256));
        value.hash(&mut bytes);
        Self(bytes.finish())
    }
}

/// Hashes everything at the end. A value comes in many tiny pieces, for which the streaming hasher
/// is several times slower.
struct GatheredBytes(Vec<u8>);

impl Hasher for GatheredBytes {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        xxh3_64(&self.0)
    }
}
