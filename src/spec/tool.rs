//! The requirements tools whose own rules we follow, and what each records about a requirement.

use serde::{Deserialize, Serialize};

use crate::model::TraceyRule;

#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub enum Tool {
    OpenFastTrace,
    Tracey(TraceyRule),
    Doorstop(Box<DoorstopItem>),
    StrictDoc,
    /// A need, with where it is written if it was read from a `needs.json`.
    SphinxNeeds(Option<ExportedNeed>),
}

impl Tool {
    /// Whether the tool rejects a second definition of an id, even with the same text. A build may
    /// leave several copies of a `needs.json`.
    pub fn rejects_repeats(&self) -> bool {
        !matches!(self, Self::SphinxNeeds(Some(_)))
    }
}

#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct ExportedNeed {
    /// The path of the `needs.json`.
    pub export: String,
    /// The need's document, by its path from Sphinx's source folder, and its line there.
    pub place: Option<(String, u32)>,
}

/// What a `.doorstop.yml` says of the items below it.
#[derive(Clone, Debug, Default, PartialEq, Hash, Serialize, Deserialize)]
pub struct DoorstopDocument {
    pub prefix: String,
    /// The prefix of the parent document. Empty at the top.
    pub parent: String,
    /// The further keys that count as part of an item, sorted.
    #[serde(skip)]
    pub reviewed_keys: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Hash, Serialize, Deserialize)]
pub struct DoorstopItem {
    pub document: DoorstopDocument,
    pub level: String,
    pub is_inactive: bool,
    pub is_informative: bool,
    /// The item needs no link to the parent document.
    pub is_derived: bool,
    /// The item has a `reviewed` stamp, which no longer fits it.
    pub is_edited: bool,
    /// The stamps with which a link to this item is current. There are several if the type of a
    /// value is in doubt.
    pub stamps: Vec<String>,
    /// Each link that has a stamp, with that stamp.
    pub link_stamps: Vec<(String, String)>,
}
