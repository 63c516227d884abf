//! What the reader of every format gives back: the entries of one document, with its errors and
//! warnings.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::entry::{Document, Entry};
use super::shared_entry::SharedEntry;
use crate::model::{Attachment, Diagnostic};

/// What a reader found in one document. Once the reader is done, `shared` turns each `Entry` into a
/// `SharedEntry`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Parsed<E = Entry> {
    pub entries: Vec<E>,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    pub remarks: Vec<Remark>,
    pub suspects: Vec<Suspect>,
    pub attachments: Vec<Attachment>,
    /// The ids of items that are not requirements. A link to such an item is not broken, but gives
    /// no parent.
    pub other_ids: Vec<String>,
    /// The documents that this one includes, each with the line that names it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub includes: Vec<(u32, String)>,
    /// The document is reStructuredText with no needs.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_plain_rst: bool,
    /// The lines that the reader has dealt with, though they give no entry of their own.
    #[serde(skip)]
    pub accounted_lines: Vec<RangeInclusive<u32>>,
    /// The headers and the sheets that `--column` and `--sheet` can name.
    #[serde(default)]
    pub headers: BTreeSet<String>,
    #[serde(default)]
    pub sheets: BTreeSet<String>,
    #[serde(default)]
    pub authority: Authority,
    /// The change of OpenSpec that the document belongs to.
    #[serde(default)]
    pub change: Option<OpenChange>,
}

/// Whose word counts, where two documents have the same id.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Authority {
    #[default]
    Primary,
    /// The document copies requirements from others, and may add some, as BMAD's epics do.
    Secondary,
    /// The document's name suggests a review, a report or a plan.
    Doubtful,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OpenChange {
    pub folder: String,
    /// This document is the change's list of tasks, and some are not ticked.
    pub has_open_box: bool,
}

impl Default for Parsed {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            errors: Vec::new(),
            warnings: Vec::new(),
            remarks: Vec::new(),
            suspects: Vec::new(),
            attachments: Vec::new(),
            other_ids: Vec::new(),
            includes: Vec::new(),
            is_plain_rst: false,
            accounted_lines: Vec::new(),
            headers: BTreeSet::new(),
            sheets: BTreeSet::new(),
            authority: Authority::default(),
            change: None,
        }
    }
}

impl<E> Parsed<E> {
    pub(super) fn map_entries<T>(self, map: impl FnOnce(Vec<E>) -> Vec<T>) -> Parsed<T> {
        Parsed {
            entries: map(self.entries),
            errors: self.errors,
            warnings: self.warnings,
            remarks: self.remarks,
            suspects: self.suspects,
            attachments: self.attachments,
            other_ids: self.other_ids,
            includes: self.includes,
            is_plain_rst: self.is_plain_rst,
            accounted_lines: self.accounted_lines,
            headers: self.headers,
            sheets: self.sheets,
            authority: self.authority,
            change: self.change,
        }
    }
}

impl Parsed {
    pub fn shared(mut self) -> Parsed<SharedEntry> {
        // These lines serve only the check of the leftovers, which is over.
        self.accounted_lines = Vec::new();
        self.map_entries(|entries| entries.into_iter().map(SharedEntry::from).collect())
    }

    /// Whether there are entries, and no feature qualifies their ids. A reader of a tool's layout
    /// gives such entries if the document turns out to be plain Markdown.
    pub fn has_plain_ids(&self) -> bool {
        self.entries.first().is_some_and(|entry| entry.feature.is_none())
    }
}

/// A passage that may have been meant as an entry, but was not read as one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Suspect {
    /// Nothing is lost if some document defines this id. Empty if the passage has no id.
    pub id: String,
    #[serde(default)]
    pub feature: Option<String>,
    /// If this is false, the passage counts only if the project has ids like its own.
    #[serde(default)]
    pub is_sure: bool,
    pub warning: Diagnostic,
}

impl Suspect {
    pub fn new(document: &Document, local_id: &str, is_sure: bool, warning: Diagnostic) -> Self {
        let id = if local_id.is_empty() { String::new() } else { document.qualified(local_id) };
        Self { id, feature: document.feature.map(String::from), is_sure, warning }
    }
}

impl Document<'_> {
    /// A passage at `line` that is surely lost, whichever ids the documents define.
    pub fn lost_passage(&self, line: u32, message: impl Display) -> Suspect {
        Suspect::new(self, "", true, self.blind_spot(line, message))
    }
}

/// A warning about one entry. Many remarks with the same topic are reported as one warning.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Remark {
    pub topic: String,
    pub warning: Diagnostic,
}
