//! An entry that a daemon keeps from one batch to the next.
//!
//! After an edit of one document, the entries of all documents are merged and compared with the
//! index again. Copying and hashing ten thousand entries would take most of that time. So an entry
//! is copied only when a step changes it, and is hashed only once.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize, Serializer};

use super::entry::{Body, Entry, RequirementBody};
use crate::model::{Digest, Fingerprint, RequirementState};

#[derive(Clone, Debug, Deserialize)]
#[serde(from = "Entry")]
pub struct SharedEntry(Arc<HashedEntry>);

#[derive(Clone, Debug)]
struct HashedEntry {
    entry: Entry,
    hashes: OnceLock<EntryHashes>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EntryHashes {
    /// Covers the feature, the file and the body. It leaves out the lines, which change with any
    /// edit above the entry.
    pub digest: Digest,
    /// The result of `Entry::content_fingerprint`.
    pub content: Fingerprint,
}

// @req SCS-PERF-006
impl SharedEntry {
    pub fn hashes(&self) -> EntryHashes {
        *self.0.hashes.get_or_init(|| EntryHashes {
            digest: Digest::of_value(&(&self.feature, &self.file, &self.body)),
            content: self.content_fingerprint(),
        })
    }

    /// Copies the entry if it is shared. So call this only when something is going to change.
    pub fn edit(&mut self) -> &mut Entry {
        let own = Arc::make_mut(&mut self.0);
        own.hashes.take();
        &mut own.entry
    }

    /// As `edit`. Does nothing to a task.
    pub fn edit_requirement(&mut self, change: impl FnOnce(&mut RequirementBody)) {
        if let Body::Requirement(body) = &mut self.edit().body {
            change(body);
        }
    }

    /// Takes a requirement out of the count, unless it has another `state` for that already.
    pub fn leave_uncounted(&mut self, state: RequirementState) {
        self.edit_requirement(|body| body.state = body.state.or(Some(state)));
    }
}

impl From<Entry> for SharedEntry {
    fn from(entry: Entry) -> Self {
        Self(Arc::new(HashedEntry { entry, hashes: OnceLock::new() }))
    }
}

impl Deref for SharedEntry {
    type Target = Entry;

    fn deref(&self) -> &Entry {
        &self.0.entry
    }
}

impl Serialize for SharedEntry {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.entry.serialize(serializer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn titled(title: &str) -> SharedEntry {
        let body = Body::Requirement(RequirementBody::new(title, ""));
        Entry::new("FR-1".into(), "a.md", 1..=1, body).into()
    }

    // @req SCS-PERF-006
    #[test]
    fn an_edit_gives_new_hashes_and_leaves_the_other_copy_alone() {
        let kept = titled("Sum");
        let (mut edited, before) = (kept.clone(), kept.hashes());
        edited.edit_requirement(|body| *body = RequirementBody::new("Pay", ""));
        assert_eq!(edited.hashes(), titled("Pay").hashes());
        assert_ne!(edited.hashes(), before);
        assert_eq!((&*kept, kept.hashes()), (&*titled("Sum"), before));
    }
}
