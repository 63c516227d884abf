//! Hashes that tell whether text or code has changed.

/// A hash of text or code. Lock files store these, so how they are computed is a file format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fingerprint(pub u64);

impl Fingerprint {
    pub fn of(bytes: impl AsRef<[u8]>) -> Self {
        Self(xxhash_rust::xxh3::xxh3_64(bytes.as_ref()))
    }
}

/// A fingerprint of annotated code, by the rules of each version of the lock file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct CodeFingerprint {
    pub current: Fingerprint,
    /// Zero for code that version 1 did not see.
    pub v1: Fingerprint,
}

/// The two things about a requirement that can drift.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fingerprints {
    pub text: Fingerprint,
    pub code: CodeFingerprint,
}
