//! What every format gives: requirements and tasks, and what is wrong with them.

use std::ops::RangeInclusive;

use jiff::Timestamp;

use crate::model::{Diagnostic, EntryKind, Fingerprint, RequirementType, TaskStatus, Vocabulary};
use crate::text::unwrapped;

/// A file for a format's reader.
pub struct Document<'a> {
    pub file: &'a str,
    pub text: &'a str,
    /// What the file is expected to hold.
    pub kind: EntryKind,
    /// The id of an entry that is alone in the file and gives none.
    pub default_id: Option<&'a str>,
}

/// What a reader made of its documents.
#[derive(Debug, Default)]
pub struct Spec {
    pub entries: Vec<Entry>,
    /// Every id met, even in an entry with an error, so that duplicates are reported with the rest.
    pub ids: Vec<Definition>,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Debug)]
pub struct Definition {
    pub id: String,
    pub file: String,
    pub line: u32,
}

/// A requirement or a task, as its file gives it.
#[derive(Debug, PartialEq)]
pub struct Entry {
    pub id: String,
    pub file: String,
    pub lines: RangeInclusive<u32>,
    pub created_at: Option<Timestamp>,
    pub updated_at: Option<Timestamp>,
    pub body: Body,
}

#[derive(Debug, PartialEq)]
pub enum Body {
    Requirement { kind: RequirementType, title: String, description: String },
    Task { requirement_id: String, title: String, status: TaskStatus, assignee: Option<String> },
}

impl Body {
    /// Changes whenever any field does.
    pub fn digest(&self) -> Fingerprint {
        Fingerprint::of(match self {
            Self::Requirement { kind, title, description } => {
                [kind.as_str(), title, description].join("\0")
            }
            Self::Task { requirement_id, title, status, assignee } => {
                [requirement_id, title, status.as_str(), assignee.as_deref().unwrap_or("")]
                    .join("\0")
            }
        })
    }
}

/// A requirement's wording, however it is wrapped.
// @req SCS-DRIFT-002
pub fn text_fingerprint(title: &str, description: &str) -> Fingerprint {
    Fingerprint::of(format!("{}\n{}", unwrapped(title), unwrapped(description)))
}
