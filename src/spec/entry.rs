//! What the reader of every format takes and finds: a document, and its entries.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Display;
use std::ops::RangeInclusive;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::names;
use super::tool::{DoorstopDocument, DoorstopItem, ExportedNeed, Tool};
use crate::model::{
    BlindSpot, Column, Diagnostic, EntryKind, EvidenceKind, Fingerprint, NamedPath, Reference,
    RelatedLink, RequirementState, RequirementType, TaskStatus, TextFingerprint, TraceyRule,
    Vocabulary, id,
};
use crate::paths::file_name;
use crate::text::{shortened, unwrapped};

const MAX_TITLE_BYTES: usize = 200;

/// How a file was selected. This says how sure we can be that it is meant for us.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Selection {
    /// An option names the file, or it has a default name such as `requirements.yaml`.
    Named,
    /// The file is in a folder, or matches a glob, that an option names.
    Included,
    /// Discovery found the file.
    Found,
}

/// What is known of a file before it is read.
#[derive(Clone, Copy, Hash)]
pub struct Origin<'a> {
    pub kind: EntryKind,
    pub selection: Selection,
    /// The folder that an option names, if the file is in one.
    pub top: &'a str,
    /// The tool's config file in or above the file's folder, such as `.doorstop.yml`.
    pub tool_config: Option<&'static str>,
    /// The values of `--column`.
    pub columns: &'a [(Column, String)],
    /// The values of `--sheet`.
    pub sheets: &'a [String],
    /// The file's text must not be shown.
    pub is_private: bool,
    /// What the `.doorstop.yml` in or above the file's folder says.
    pub doorstop: Option<&'a DoorstopDocument>,
    /// What goes in front of the feature's name, to tell it from another of that name.
    pub feature_prefix: &'a str,
    pub side: Option<SideDocument>,
}

/// A document that talks about requirements, and defines none.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum SideDocument {
    Surely,
    /// A story beside a PRD.
    Story,
    /// The name could also be that of a feature.
    Perhaps,
}

/// The feature that a path belongs to.
pub struct FeaturePlace {
    /// Empty if the tool has no features, so that its ids hold for the whole project.
    pub name: String,
    /// The number of parts of the path that make the folder which holds the features.
    pub home: usize,
}

impl FeaturePlace {
    pub const NONE: Self = Self { name: String::new(), home: 0 };

    /// The feature that is named by the file's folder.
    pub fn of_folder(parts: &[&str]) -> Option<Self> {
        let home = parts.len().checked_sub(2)?;
        Some(Self { name: parts[home].into(), home })
    }
}

impl Origin<'_> {
    pub fn new(kind: EntryKind, selection: Selection) -> Self {
        Self {
            kind,
            selection,
            top: "",
            tool_config: None,
            columns: &[],
            sheets: &[],
            is_private: false,
            doorstop: None,
            feature_prefix: "",
            side: None,
        }
    }
}

/// A file, as a format's reader gets it.
#[derive(Clone, Copy)]
pub struct Document<'a> {
    pub file: &'a str,
    pub bytes: &'a [u8],
    /// The decoded text. Empty for a format that is a zip archive.
    pub text: &'a str,
    pub top: &'a str,
    pub columns: &'a [(Column, String)],
    pub sheets: &'a [String],
    pub doorstop: Option<&'a DoorstopDocument>,
    /// What the file is expected to hold.
    pub kind: EntryKind,
    pub selection: Selection,
    /// The feature that the file's path gives: `cart` for `specs/cart/spec.md`.
    pub feature: Option<&'a str>,
    /// The lines whose id surely defines a requirement, whatever the reader thinks of it.
    pub vouched: Option<&'a HashSet<u32>>,
}

impl<'a> Document<'a> {
    pub fn new(file: &'a str, bytes: &'a [u8], text: &'a str, origin: Origin<'a>) -> Self {
        let Origin { kind, selection, top, columns, sheets, doorstop, .. } = origin;
        Self {
            file,
            bytes,
            text,
            top,
            columns,
            sheets,
            doorstop,
            kind,
            selection,
            feature: None,
            vouched: None,
        }
    }

    /// The file's name without its extension.
    pub fn stem(&self) -> &'a str {
        names::stem(file_name(self.file))
    }

    pub fn qualified(&self, local_id: &str) -> String {
        self.feature.map_or(local_id.into(), |feature| id::qualified(feature, local_id))
    }

    /// An entry without dates. Its id gets the document's feature in front.
    pub fn entry(&self, local_id: &str, lines: RangeInclusive<u32>, body: Body) -> Entry {
        let feature = self.feature.map(String::from);
        Entry { feature, ..Entry::new(self.qualified(local_id), self.file, lines, body) }
    }

    /// The entry of a requirement that has the whole file to itself.
    pub fn whole_file_entry(&self, local_id: &str, body: RequirementBody) -> Entry {
        let lines = 1..=self.text.lines().count().max(1) as u32;
        self.entry(local_id, lines, Body::Requirement(body))
    }

    /// A warning about a place where requirements may have been lost.
    pub fn blind_spot(&self, line: u32, message: impl Display) -> Diagnostic {
        Diagnostic::at(self.file, line, message).marking(blind_spot(self.kind))
    }
}

/// The kind of blind spot that arises if entries of `kind` cannot be read.
pub fn blind_spot(kind: EntryKind) -> BlindSpot {
    match kind {
        EntryKind::Requirement => BlindSpot::Requirements,
        EntryKind::Task => BlindSpot::Source,
    }
}

/// A requirement or a task, as its file gives it.
#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct Entry {
    pub id: String,
    pub feature: Option<String>,
    pub file: String,
    pub lines: RangeInclusive<u32>,
    /// The row in a spreadsheet. It differs from `lines`, because a row may be several lines of a
    /// CSV file, and an Excel file has no lines.
    pub row: Option<u32>,
    /// The name of that row's sheet, in a workbook.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    pub created_at: Option<Timestamp>,
    pub updated_at: Option<Timestamp>,
    pub rank: Rank,
    pub body: Body,
}

impl Entry {
    /// An entry without a feature and without dates.
    pub fn new(id: String, file: &str, lines: RangeInclusive<u32>, body: Body) -> Self {
        Self {
            id,
            feature: None,
            file: file.into(),
            lines,
            row: None,
            sheet: None,
            created_at: None,
            updated_at: None,
            rank: Rank::Record,
            body,
        }
    }

    /// The ids that a dotted id implies as its parent, nearest first: `FR-1.2` and `FR-1` for
    /// `FR-1.2.3`. A structured format gets none, because it states its links.
    pub fn implied_parents(&self) -> impl Iterator<Item = &str> {
        let local_start = self.id.len() - self.local_id().len();
        let is_implying = move |&(at, _): &(usize, _)| self.rank < Rank::Record && at > local_start;
        let stems = self.id.rmatch_indices('.').filter(is_implying).map(|(at, _)| &self.id[..at]);
        stems.filter(|stem| {
            stem.rsplit('/').next().is_some_and(|local| local.contains(char::is_numeric))
        })
    }

    pub fn local_id(&self) -> &str {
        self.feature.as_ref().map_or(&self.id, |feature| id::local(&self.id, feature))
    }

    pub fn as_requirement(&self) -> Option<&RequirementBody> {
        match &self.body {
            Body::Requirement(body) => Some(body),
            Body::Task(_) => None,
        }
    }

    /// Makes this an entry of a zip archive. An archive has no lines, so git dates the entry by the
    /// whole file.
    pub fn packed(self) -> Self {
        Self { row: Some(self.line()), lines: 1..=u32::MAX, ..self }
    }

    /// ` in sheet "Name"` for a message. Empty unless the entry is in a workbook.
    pub fn in_sheet(&self) -> String {
        in_sheet(self.sheet.as_deref())
    }

    pub fn line(&self) -> u32 {
        self.row.unwrap_or(*self.lines.start())
    }
}

pub fn in_sheet(name: Option<&str>) -> String {
    name.map_or(String::new(), |name| format!(" in sheet \"{name}\""))
}

/// How surely a place defines its id. Documents repeat ids in summaries, and the place with the
/// highest rank is the definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Rank {
    /// A list item or a row that only starts with the id.
    Loose,
    /// A place under a heading such as "Risks" or "Out of scope".
    Aside,
    Row,
    /// A list item or a paragraph with the id as its label: `**FR-1**: …`.
    Item,
    /// A heading that ends with the id: `## Storage (FR-2)`.
    HeadingEnd,
    Heading,
    File,
    /// An entry of a structured format such as YAML. Two records with one id are an error.
    Record,
}

#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
#[expect(clippy::large_enum_variant, reason = "most entries are requirements")]
pub enum Body {
    Requirement(RequirementBody),
    Task(TaskBody),
}

#[derive(Clone, Debug, Default, PartialEq, Hash, Serialize, Deserialize)]
pub struct RequirementBody {
    /// `None` means that the id decides: `NFR-1` is architectural.
    pub kind: Option<RequirementType>,
    pub title: String,
    pub description: String,
    pub wording: TextFingerprint,
    pub state: Option<RequirementState>,
    /// `None` means the project's default.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub needs: Option<Vec<EvidenceKind>>,
    /// The kind of evidence that the requirement is for its parents, if its type says so.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gives: Option<EvidenceKind>,
    pub parents: Vec<Reference>,
    pub children: Vec<Reference>,
    /// The links that have no direction. They give parents, unless that makes a cycle.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub plain_links: Vec<Reference>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub related: Vec<RelatedLink>,
    /// What its key `waived` says. After `waive`, present only if the requirement is waived.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub waiver: Option<String>,
    /// The requirement is a whole document, with a `doc_id`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_doc_id: bool,
    pub fields: BTreeMap<String, String>,
    /// The lines of its Markdown text such as `Safety: B`. Each is a field once an option names it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub labels: Vec<(String, String)>,
    /// The requirement has a ticked box, which says that it is implemented.
    pub is_ticked: bool,
    /// The requirement's own tool records reviews, and has none for it.
    pub awaits_review: bool,
    /// The tool whose rules judge the requirement.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tool: Option<Tool>,
}

impl RequirementBody {
    pub fn new(title: &str, description: &str) -> Self {
        let words = text_fingerprint(title, description);
        let wording = TextFingerprint { words, full: words };
        Self { title: title.into(), description: description.into(), wording, ..Self::default() }
    }

    /// For a format in which the title is optional. Without a title, the first sentence of the text
    /// is shown, or else the id.
    pub fn titled(id: &str, title: &str, text: &str) -> Self {
        let (title, text) = (title.trim(), text.trim());
        let titles = [unwrapped(title), first_sentence(text), id.into()];
        let shown = titles.into_iter().find(|title| !title.is_empty()).unwrap_or_default();
        Self { title: shown, ..Self::new(title, text) }
    }

    pub fn tracey_rule(&self) -> Option<&TraceyRule> {
        if let Some(Tool::Tracey(rule)) = &self.tool { Some(rule) } else { None }
    }

    pub fn doorstop_item(&self) -> Option<&DoorstopItem> {
        if let Some(Tool::Doorstop(item)) = &self.tool { Some(item) } else { None }
    }

    pub fn is_need(&self) -> bool {
        matches!(self.tool, Some(Tool::SphinxNeeds(_)))
    }

    pub fn exported_need(&self) -> Option<&ExportedNeed> {
        if let Some(Tool::SphinxNeeds(exported)) = &self.tool { exported.as_ref() } else { None }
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

#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct TaskBody {
    pub title: String,
    pub status: TaskStatus,
    pub assignee: Option<String>,
    pub references: Vec<Reference>,
    #[serde(default)]
    pub paths: Vec<NamedPath>,
}

impl Entry {
    /// When this changes, the entry counts as updated. Released indexes store it, so it is a
    /// `Fingerprint` and must not be computed differently.
    pub fn content_fingerprint(&self) -> Fingerprint {
        Fingerprint::of(match &self.body {
            Body::Requirement(body) => {
                [body.kind(self.local_id()).as_str(), &body.title, &body.description].join("\0")
            }
            Body::Task(TaskBody { title, status, assignee, references, .. }) => {
                let references: Vec<_> =
                    references.iter().map(|reference| reference.text.as_str()).collect();
                [&references.join(","), title, status.as_str(), assignee.as_deref().unwrap_or("")]
                    .join("\0")
            }
        })
    }
}

/// The fingerprint of a requirement's words. It does not depend on how the lines are wrapped.
// @req SCS-DRIFT-002
pub fn text_fingerprint(title: &str, description: &str) -> Fingerprint {
    Fingerprint::of(format!("{}\n{}", unwrapped(title), unwrapped(description)))
}

/// Whether `text` reads as a requirement and not as a note: it has `MUST`, `shall`, or such a word
/// in another language.
pub fn is_normative(text: &str) -> bool {
    const OTHER_LANGUAGES: [&str; 8] =
        ["必须", "必須", "なければならない", "해야", " MUSS ", " DEVE ", " DEBE ", " DOIT "];
    let mut words = text.split(|c: char| !c.is_ascii_alphabetic());
    // Most texts that get here are dates and other single words.
    let may_have_others = || !text.is_ascii() || text.contains(' ');
    words.any(|word| word == "MUST" || word.eq_ignore_ascii_case("shall"))
        || (may_have_others() && OTHER_LANGUAGES.iter().any(|word| text.contains(word)))
}

/// The first sentence of the first line, as a title for a requirement that has none.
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
