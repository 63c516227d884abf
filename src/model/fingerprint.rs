//! Hashes that tell whether text or code has changed.

/// A hash of a requirement's text or of code. Lock files and indexes store fingerprints, so the way
/// they are computed is a file format. To merely skip work, use a `Digest`.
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

    /// Combines several fingerprints. Their order does not matter.
    pub fn sum(prints: impl IntoIterator<Item = Self>) -> Self {
        Self(prints.into_iter().fold(0, |sum, print| sum.wrapping_add(print.0)))
    }
}

/// A fingerprint of annotated code, by the rules of each version of the lock file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct CodeFingerprint {
    pub current: Fingerprint,
    /// Zero if version 1 did not see this code, or if the lock has no line of version 1.
    pub v1: Fingerprint,
}

/// The fingerprints of what a requirement says.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize,
)]
pub struct TextFingerprint {
    /// Of the title and the description. The locks of earlier releases hold only this.
    pub words: Fingerprint,
    /// Of everything but the administrative fields. Equal to `words` if there is nothing more.
    pub full: Fingerprint,
}

impl TextFingerprint {
    pub fn sum(prints: impl IntoIterator<Item = Self>) -> Self {
        prints.into_iter().fold(Self::default(), |sum, print| Self {
            words: Fingerprint::sum([sum.words, print.words]),
            full: Fingerprint::sum([sum.full, print.full]),
        })
    }
}

/// The fingerprints of the three things that can drift in a requirement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fingerprints {
    pub text: TextFingerprint,
    pub code: CodeFingerprint,
    /// The sum of the text fingerprints of its parents. `None` if it has no parent.
    pub parents: Option<TextFingerprint>,
}
