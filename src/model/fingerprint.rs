//! Hashes that tell whether text or code has changed.

use std::hash::{Hash, Hasher};

/// A hash of text or code. Lock files store these, so how they are computed is a file format.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    serde::Serialize,
    serde::Deserialize,
)]
pub struct Fingerprint(pub u64);

impl Fingerprint {
    pub fn of(bytes: impl AsRef<[u8]>) -> Self {
        Self(xxhash_rust::xxh3::xxh3_64(bytes.as_ref()))
    }

    /// For skipping work only: another build may hash the value otherwise.
    pub fn of_value(value: &impl Hash) -> Self {
        let mut hasher = xxhash_rust::xxh3::Xxh3Default::new();
        value.hash(&mut hasher);
        Self(hasher.finish())
    }

    /// Of several, whatever their order.
    pub fn sum(prints: impl IntoIterator<Item = Self>) -> Self {
        Self(prints.into_iter().fold(0, |sum, print| sum.wrapping_add(print.0)))
    }
}

/// A fingerprint of annotated code, by the rules of each version of the lock file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct CodeFingerprint {
    pub current: Fingerprint,
    /// Zero for code that version 1 did not see, and while no lock needs it.
    pub v1: Fingerprint,
}

/// What can drift about a requirement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fingerprints {
    pub text: Fingerprint,
    pub code: CodeFingerprint,
    /// The sum of its parents' texts. `None` if it has no parent.
    pub parents: Option<Fingerprint>,
}
