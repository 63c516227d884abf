//! What a baseline holds, in either format.

use std::collections::{HashMap, HashSet};

use crate::model::{CoverageStatus, Fingerprint};

#[derive(Default)]
pub struct Baseline {
    pub(super) file: String,
    pub(super) requirements: Vec<EarlierRequirement>,
    /// For each id that named no requirement, the file of each reference. A report of the first
    /// release gives no file for a task.
    pub(super) orphans: HashMap<String, Vec<Option<String>>>,
    /// Each task's id with a file that it had not delivered.
    pub(super) undelivered: HashSet<(String, String)>,
}

pub struct EarlierRequirement {
    pub(super) id: String,
    pub(super) status: CoverageStatus,
    /// Only a JSON report has the text, by which a renumbered requirement is known.
    pub(super) text: Option<Fingerprint>,
}

/// The line of a fault in a baseline, and its description. That never quotes the file, which may be
/// private.
pub type BaselineFault = (u32, String);

pub fn text_print(title: &str, description: &str) -> Fingerprint {
    Fingerprint::of(format!("{title}\n{description}"))
}
