//! What every format gives: requirements and tasks, and what is wrong with them.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::RangeInclusive;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::model::{
    Attachment, BlindSpot, Column, Diagnostic, EntryKind, Fingerprint, Need, Reference,
    RequirementState, RequirementType, TaskStatus, Vocabulary, id,
};
use crate::text::{shortened, unwrapped};

const MAX_TITLE_BYTES: usize = 200;

/// How a file came to be read, which says how sure it is to be meant for us.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Choice {
    /// By an option, or by its default name.
    Named,
    /// It is in a folder, or matches a glob, that an option names.
    Included,
    /// By the tool itself.
    Found,
}

/// What is known of a file before it is read.
#[derive(Clone, Copy, Hash)]
pub struct Origin<'a> {
    pub kind: EntryKind,
    pub choice: Choice,
    /// The folder that an option names, if it is in one.
    pub top: &'a str,
    /// The file in or above its folder that says whose documents are there.
    pub sign: Option<&'static str>,
    /// Those of `--column`.
    pub columns: &'a [(Column, String)],
}

impl Origin<'_> {
    pub fn new(kind: EntryKind, choice: Choice) -> Self {
        Self { kind, choice, top: "", sign: None, columns: &[] }
    }
}

/// A file for a format's reader.
#[derive(Clone, Copy)]
pub struct Document<'a> {
    pub file: &'a str,
    pub bytes: &'a [u8],
    /// Empty for a format that is packed.
    pub text: &'a str,
    pub top: &'a str,
    pub columns: &'a [(Column, String)],
    /// What the file is expected to hold.
    pub kind: EntryKind,
    pub choice: Choice,
    /// The feature that its path puts it in.
    pub feature: Option<&'a str>,
}

impl<'a> Document<'a> {
    /// The file's name without its extension.
    pub fn stem(&self) -> &'a str {
        let name = self.file.rsplit('/').next().unwrap_or_default();
        name.rsplit_once('.').map_or(name, |(stem, _)| stem)
    }

    pub fn qualified(&self, local_id: &str) -> String {
        self.feature.map_or(local_id.into(), |feature| id::qualified(feature, local_id))
    }

    /// An entry with no dates, under the id that it has outside this file.
    pub fn entry(&self, local_id: &str, lines: RangeInclusive<u32>, body: Body) -> Entry {
        let id = self.qualified(local_id);
        let feature = self.feature.map(String::from);
        Entry {
            id,
            feature,
            file: self.file.into(),
            lines,
            row: None,
            created_at: None,
            updated_at: None,
            rank: Rank::Record,
            body,
        }
    }

    /// The warning for a place where requirements may have been lost.
    pub fn blind_spot(&self, line: u32, message: impl Display) -> Diagnostic {
        Diagnostic::at(self.file, line, message).marking(blind_spot(self.kind))
    }
}

/// What it means that some entries of `kind` could not be read.
pub fn blind_spot(kind: EntryKind) -> BlindSpot {
    match kind {
        EntryKind::Requirement => BlindSpot::Requirements,
        EntryKind::Task => BlindSpot::Source,
    }
}

/// What a reader made of one document.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Parsed {
    pub entries: Vec<Entry>,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    pub remarks: Vec<Remark>,
    pub suspects: Vec<Suspect>,
    pub attachments: Vec<Attachment>,
    /// Those of items that are no requirements. A link to one is not broken, and gives no parent.
    pub other_ids: Vec<String>,
}

/// An id that may have been meant as a definition. It is reported if no document defines it.
#[derive(Debug, Serialize, Deserialize)]
pub struct Suspect {
    pub id: String,
    pub warning: Diagnostic,
}

/// A warning about one entry. Many of one topic are given as one.
#[derive(Debug, Serialize, Deserialize)]
pub struct Remark {
    pub topic: String,
    pub warning: Diagnostic,
}

/// A requirement or a task, as its file gives it.
#[derive(Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct Entry {
    pub id: String,
    pub feature: Option<String>,
    pub file: String,
    pub lines: RangeInclusive<u32>,
    /// In a spreadsheet, where a row may be several lines of the file, or none.
    pub row: Option<u32>,
    pub created_at: Option<Timestamp>,
    pub updated_at: Option<Timestamp>,
    pub rank: Rank,
    pub body: Body,
}

impl Entry {
    pub fn local_id(&self) -> &str {
        self.feature.as_ref().map_or(&self.id, |feature| id::local(&self.id, feature))
    }

    pub fn as_requirement(&self) -> Option<&RequirementBody> {
        match &self.body {
            Body::Requirement(body) => Some(body),
            Body::Task(_) => None,
        }
    }

    /// In a zip archive, whose lines say nothing: git dates the entry by the whole file.
    pub fn packed(self) -> Self {
        Self { row: Some(self.line()), lines: 1..=u32::MAX, ..self }
    }

    pub fn line(&self) -> u32 {
        self.row.unwrap_or(*self.lines.start())
    }
}

/// How surely a place defines its id. Documents repeat ids in summaries, and the highest wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Rank {
    /// An item or a row that merely starts with the id.
    Loose,
    Row,
    /// An item or a paragraph with the id as its label.
    Item,
    /// A heading that ends with the id.
    HeadingEnd,
    Heading,
    File,
    /// An entry of a structured format. Two with one id are an error.
    Record,
}

#[derive(Debug, PartialEq, Hash, Serialize, Deserialize)]
pub enum Body {
    Requirement(RequirementBody),
    Task(TaskBody),
}

#[derive(Debug, Default, PartialEq, Hash, Serialize, Deserialize)]
pub struct RequirementBody {
    /// `None` leaves it to the id.
    pub kind: Option<RequirementType>,
    pub title: String,
    pub description: String,
    /// Of its words, without their markup.
    pub wording: Fingerprint,
    pub state: Option<RequirementState>,
    /// Empty for the project's default.
    pub needs: Vec<Need>,
    pub parents: Vec<Reference>,
    pub children: Vec<Reference>,
    /// How the ids of its children have to start, if it has any: one at least for each.
    pub kinds_of_children: Vec<String>,
    pub fields: BTreeMap<String, String>,
    /// Its box says that it is implemented.
    pub is_ticked: bool,
}

impl RequirementBody {
    pub fn new(title: &str, description: &str) -> Self {
        let wording = text_fingerprint(title, description);
        Self { title: title.into(), description: description.into(), wording, ..Self::default() }
    }

    /// For a format in which the title is optional. The first line or sentence stands in for it.
    pub fn titled(id: &str, title: &str, text: &str) -> Self {
        let (title, text) = (title.trim(), text.trim());
        let titles = [unwrapped(title), first_sentence(text), id.into()];
        let shown = titles.into_iter().find(|title| !title.is_empty()).unwrap_or_default();
        Self { title: shown, ..Self::new(title, text) }
    }

    // @req SCS-SPEC-002
    pub fn kind(&self, local_id: &str) -> RequirementType {
        let prefix = local_id.split(|c: char| !c.is_alphabetic()).next();
        let is_architectural = id::parts(local_id).next() == Some("AR") || prefix == Some("NFR");
        self.kind.unwrap_or(if is_architectural {
            RequirementType::Architectural
        } else {
            RequirementType::Functional
        })
    }
}

#[derive(Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct TaskBody {
    pub title: String,
    pub status: TaskStatus,
    pub assignee: Option<String>,
    pub references: Vec<Reference>,
}

impl Entry {
    /// When this changes, the entry counts as updated. Released indexes hold it.
    pub fn digest(&self) -> Fingerprint {
        Fingerprint::of(match &self.body {
            Body::Requirement(body) => {
                [body.kind(self.local_id()).as_str(), &body.title, &body.description].join("\0")
            }
            Body::Task(TaskBody { title, status, assignee, references }) => {
                let references: Vec<_> =
                    references.iter().map(|reference| reference.text.as_str()).collect();
                [&references.join(","), title, status.as_str(), assignee.as_deref().unwrap_or("")]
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

/// Whether `text` reads as a requirement, rather than as a note on one.
pub fn is_normative(text: &str) -> bool {
    const OTHER_LANGUAGES: [&str; 8] =
        ["必须", "必須", "なければならない", "해야", " MUSS ", " DEVE ", " DEBE ", " DOIT "];
    let mut words = text.split(|c: char| !c.is_ascii_alphabetic());
    words.any(|word| word == "MUST" || word.eq_ignore_ascii_case("shall"))
        || OTHER_LANGUAGES.iter().any(|word| text.contains(word))
}

/// Of the first line, for a requirement with no title.
pub fn first_sentence(text: &str) -> String {
    let paragraph = unwrapped(text.lines().next().unwrap_or_default());
    let is_end = |&(at, sign): &(usize, &str)| {
        let is_abbreviation =
            ["e.g", "i.e", "etc", "vs", "ex"].iter().any(|word| paragraph[..at].ends_with(word));
        !sign.is_ascii() || (paragraph[at + 1..].starts_with(' ') && !is_abbreviation)
    };
    let end = paragraph.match_indices(['.', '!', '?', '。']).find(is_end);
    shortened(end.map_or(&paragraph, |(at, sign)| &paragraph[..at + sign.len()]), MAX_TITLE_BYTES)
}
