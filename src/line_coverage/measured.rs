//! What a report of line coverage holds, whatever its format.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};

use crate::model::{LineRange, LineSet};

#[derive(Debug, Default)]
pub struct CoverageReport {
    /// By their paths as the report writes them.
    pub files: BTreeMap<String, MeasuredFile>,
    /// The folders at which relative paths start, if the report says.
    pub source_folders: Vec<String>,
    /// The number of each context. A context is a name under which the report lists lines, such as
    /// that of the test that ran them.
    pub contexts: HashMap<String, usize>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct MeasuredFile {
    pub measured: LineSet,
    pub ran: LineSet,
    /// The lines that ran in each context. `None` if the report has no contexts.
    pub by_context: Option<BTreeMap<usize, LineSet>>,
}

/// The lines of one file that a reader has met since it last added any to its report.
#[derive(Default)]
pub struct PendingLines {
    measured: Vec<LineRange>,
    ran: Vec<LineRange>,
}

impl PendingLines {
    pub fn push(&mut self, lines: LineRange, has_run: bool) {
        self.measured.push(lines);
        self.ran.extend(has_run.then_some(lines));
    }
}

impl CoverageReport {
    /// Adds to what is known of `path`, and returns the lines that ran. A file may be listed many
    /// times, and a line has run if any listing says so.
    pub fn add(&mut self, path: &str, PendingLines { measured, ran }: PendingLines) -> LineSet {
        let ran = ran.into_iter().collect();
        let file = self.files.entry(path.into()).or_default();
        file.measured.extend(&measured.into_iter().collect());
        file.ran.extend(&ran);
        ran
    }

    pub fn add_context(&mut self, path: &str, context: &str, ran: &LineSet) {
        if !ran.is_empty() {
            let next = self.contexts.len();
            let number = *self.contexts.entry(context.into()).or_insert(next);
            let file = self.files.entry(path.into()).or_default();
            file.by_context.get_or_insert_default().entry(number).or_default().extend(ran);
        }
    }

    /// Makes all files agree on whether the report has contexts. One with no name tells nothing.
    pub fn finished(mut self) -> Self {
        let has_contexts = self.contexts.keys().any(|name| !name.is_empty());
        if !has_contexts {
            self.contexts.clear();
        }
        for file in self.files.values_mut() {
            file.by_context = has_contexts.then(|| file.by_context.take().unwrap_or_default());
        }
        self
    }
}
