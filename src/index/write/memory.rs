//! What the writer keeps from one batch to the next, so that it need not read it from the index again.

use foldhash::HashMap;
use jiff::Timestamp;

use crate::model::{Digest, Fingerprint, TraceyRule};
use crate::reference::Resolver;

/// Each part is `None` until it is needed. A batch that is not committed loses all of them.
#[derive(Default)]
pub struct WriterMemory {
    /// For the ids of the requirements in the index.
    pub(super) resolver: Option<Resolver>,
    pub(super) requirements: Option<StoredRequirements>,
    /// For each `EntryKind`.
    pub(super) sightings: [Option<Sightings>; 2],
}

pub(super) type StoredRequirements = HashMap<String, StoredRequirement>;

/// The columns of a requirement that tell whether its row must be written again.
pub(super) struct StoredRequirement {
    pub digest: Digest,
    pub feature: Option<String>,
    pub line: u32,
    pub rule: Option<TraceyRule>,
}

/// For each id, the fingerprint of its entry, and when the index first saw it and saw it change.
pub(super) type Sightings = HashMap<String, (Fingerprint, Dates)>;

#[derive(Clone, Copy, Hash)]
pub struct Dates {
    pub created: Timestamp,
    pub updated: Timestamp,
}
