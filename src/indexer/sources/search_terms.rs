//! What a batch looks for in the files: markers, and what documents say of them.

use std::collections::{HashMap, HashSet};

use crate::extract::Markers;
use crate::model::Attachment;
use crate::paths::RelPath;

pub struct Sought {
    pub markers: Markers,
    /// The attachments of each file that one names.
    pub named: HashMap<RelPath, Vec<Attachment>>,
    /// Those that name no file, and may be about any.
    unplaced: Vec<Attachment>,
    /// The files that are read for their attachments alone: the walk leaves them out.
    pub only_attached: HashSet<RelPath>,
    /// Fingerprints by the rules of version 1 of the lock.
    pub v1_prints: bool,
}

impl Sought {
    pub fn new(markers: Markers, attachments: Vec<Attachment>) -> Self {
        let mut sought = Self {
            markers,
            named: HashMap::new(),
            unplaced: Vec::new(),
            only_attached: HashSet::new(),
            v1_prints: false,
        };
        for attachment in attachments {
            match attachment.path.clone() {
                Some(path) => {
                    sought.named.entry(RelPath::from_stored(path)).or_default().push(attachment)
                }
                None => sought.unplaced.push(attachment),
            }
        }
        sought
    }

    pub fn attachments(&self, file: &RelPath) -> Vec<&Attachment> {
        let unplaced = self.unplaced.iter().filter(|_| !self.only_attached.contains(file));
        self.named.get(file).into_iter().flatten().chain(unplaced).collect()
    }
}
