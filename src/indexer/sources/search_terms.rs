//! What a batch searches the files for: markers, and the places that documents point to.

use std::collections::{HashMap, HashSet};

use crate::extract::MarkerSearch;
use crate::model::{Attachment, SourceMatcher};
use crate::paths::RelPath;
use crate::workspace::Located;

pub struct SearchTerms {
    pub markers: MarkerSearch,
    /// The attachments that name a file, by that file.
    pub named: HashMap<RelPath, Vec<Attachment>>,
    /// The attachments that name no file, and may point into any.
    unplaced: Vec<Attachment>,
    /// The files that the walk leaves out, and that are read only for their attachments.
    pub only_attached: HashSet<RelPath>,
    /// The files in which StrictDoc checks its markers.
    pub strictdoc_sources: SourceMatcher,
    /// No text of these sources may be stored.
    pub private_sources: Vec<Located>,
    /// Also compute fingerprints by the rules of lock version 1.
    pub v1_prints: bool,
}

impl SearchTerms {
    pub fn new(markers: MarkerSearch, attachments: Vec<Attachment>) -> Self {
        let mut terms = Self {
            markers,
            named: HashMap::new(),
            unplaced: Vec::new(),
            only_attached: HashSet::new(),
            strictdoc_sources: SourceMatcher::default(),
            private_sources: Vec::new(),
            v1_prints: false,
        };
        for attachment in attachments {
            match attachment.path.clone() {
                Some(path) => {
                    terms.named.entry(RelPath::from_stored(path)).or_default().push(attachment)
                }
                None => terms.unplaced.push(attachment),
            }
        }
        terms
    }

    pub fn attachments(&self, file: &RelPath) -> Vec<&Attachment> {
        let unplaced = if self.only_attached.contains(file) { &[][..] } else { &self.unplaced };
        self.named.get(file).into_iter().flatten().chain(unplaced).collect()
    }
}
