//! What a scan was made from, for `doctor`.

use crate::paths::RelPath;

pub struct Inventory {
    /// Sorted by path.
    pub documents: Vec<DocumentInfo>,
    /// How many annotations each kind of marker has given in each file.
    pub markers: Vec<MarkerUse>,
    /// A few of the test cases that are linked to nothing.
    pub unlinked: Vec<String>,
    /// The id and the file of each document with a `doc_id` that has no link at all.
    pub lone_documents: Vec<(String, String)>,
}

pub struct DocumentInfo {
    pub file: RelPath,
    /// `None` if the file was ignored, because no format recognised it.
    pub format: Option<String>,
    /// The ids as the document writes them, without a feature in front.
    pub ids: Vec<String>,
    /// The document's ids belong to a feature.
    pub is_feature: bool,
}

pub struct MarkerUse {
    pub marker: String,
    pub file: RelPath,
    pub annotations: u64,
}

/// Why a file that could be taken for a document of requirements gives none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum PassedOver {
    NoIds,
    Ignored,
    SideDocument,
    Story,
    SetAside,
    OtherProject,
    Hidden,
    ToolFile,
    OtherData,
}
