//! What a batch searches the files for: markers, and the places that documents point to.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::OnceLock;

use aho_corasick::AhoCorasick;

use crate::extract::MarkerSearch;
use crate::model::{Attachment, Part, SourceMatcher};
use crate::paths::RelPath;
use crate::text::decode;
use crate::workspace::Located;

pub struct SearchTerms {
    pub markers: MarkerSearch,
    /// The attachments that name a file, by that file.
    pub named: HashMap<RelPath, Vec<Attachment>>,
    unplaced: UnplacedAttachments,
    /// The files that the walk leaves out, and that are read only for their attachments.
    pub only_attached: HashSet<RelPath>,
    /// The files in which StrictDoc checks its markers.
    pub strictdoc_sources: SourceMatcher,
    /// No text of these sources may be stored.
    pub private_sources: Vec<Located>,
    /// Also compute fingerprints by the rules of lock version 1.
    pub v1_prints: bool,
}

/// The attachments that name no file, and may point into any.
#[derive(Default)]
struct UnplacedAttachments {
    all: Vec<Attachment>,
    /// Finds all their keywords in one pass. Built when the first file is read.
    search: OnceLock<Option<AhoCorasick>>,
}

impl SearchTerms {
    pub fn new(markers: MarkerSearch, attachments: Vec<Attachment>) -> Self {
        let mut terms = Self {
            markers,
            named: HashMap::new(),
            unplaced: UnplacedAttachments::default(),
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
                None => terms.unplaced.all.push(attachment),
            }
        }
        terms
    }

    /// The attachments that may point into `file`, which has these `bytes`.
    pub fn attachments(&self, file: &RelPath, bytes: &[u8]) -> Vec<&Attachment> {
        let mut attachments: Vec<_> = self.named.get(file).into_iter().flatten().collect();
        if !self.unplaced.all.is_empty() && !self.only_attached.contains(file) {
            attachments.extend(self.unplaced.found_in([file.file_name(), &decode(bytes).text]));
        }
        attachments
    }
}

impl UnplacedAttachments {
    /// The attachments whose keywords are in any of `texts`, in their order.
    // @req SCS-SPEC-014
    fn found_in(&self, texts: [&str; 2]) -> Vec<&Attachment> {
        // An attachment without a keyword gets an empty one, which is found in every text.
        let keywords = self.all.iter().map(|attachment| match &attachment.part {
            Part::Keyword(word) => word.as_str(),
            _ => "",
        });
        let Some(search) = self.search.get_or_init(|| AhoCorasick::new(keywords).ok()) else {
            return self.all.iter().collect();
        };
        let hits = texts.into_iter().flat_map(|text| search.find_overlapping_iter(text));
        let positions: BTreeSet<_> = hits.map(|hit| hit.pattern().as_usize()).collect();
        positions.into_iter().map(|at| &self.all[at]).collect()
    }
}
