//! Hashes that tell whether text or code has changed.

/// A hash of text or code. Lock files store these, so how they are computed is a file format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fingerprint(pub u64);

impl Fingerprint {
    pub fn of(bytes: impl AsRef<[u8]>) -> Self {
        Self(xxhash_rust::xxh3::xxh3_64(bytes.as_ref()))
    }
}

/// The two things about a requirement that can drift.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fingerprints {
    pub text: Fingerprint,
    pub code: Fingerprint,
}
