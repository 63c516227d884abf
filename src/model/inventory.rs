//! What a scan was made from, for `doctor`.

use crate::paths::RelPath;

pub struct Inventory {
    /// In order of their names.
    pub documents: Vec<DocumentInfo>,
    /// How many annotations each marker has given in each file.
    pub markers: Vec<MarkerUse>,
    /// A few of the test cases that count for nothing.
    pub unlinked: Vec<String>,
}

pub struct DocumentInfo {
    pub file: RelPath,
    /// `None` if it was passed over.
    pub format: Option<String>,
    /// As the document writes them.
    pub ids: Vec<String>,
    /// Its ids are those of a feature.
    pub is_feature: bool,
}

pub struct MarkerUse {
    pub marker: String,
    pub file: RelPath,
    pub annotations: u64,
}
