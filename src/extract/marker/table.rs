//! The one table of markers.

use crate::model::{AnnotationType, ReferenceForm};

/// With `--marker`, this stands for all of the table.
pub const ALL: &str = "default";

const TAGS: [&str; 12] = [
    "req",
    "requirement",
    "satisfy",
    "satisfies",
    "impl",
    "implements",
    "verify",
    "verifies",
    "covers",
    "supports",
    "trace",
    "relation",
];
const LABELS: [&str; 7] =
    ["Implements", "Satisfies", "Verifies", "Validates", "Covers", "Requirement", "Requirements"];
const ARROWS: [(&str, AnnotationType); 5] = [
    ("impl", AnnotationType::Impl),
    ("test", AnnotationType::Test),
    ("utest", AnnotationType::Test),
    ("itest", AnnotationType::Test),
    ("stest", AnnotationType::Test),
];
const VERBS: [(&str, AnnotationType); 2] =
    [("impl", AnnotationType::Impl), ("verify", AnnotationType::Test)];

#[derive(Clone)]
pub struct Row {
    /// What is searched for, in any letter case.
    pub start: String,
    pub syntax: Syntax,
    pub kind: Option<AnnotationType>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    /// `@word ID`, `@word{ID}`, `@word(ID)`, `\word ID`, or a project's own.
    Tag,
    /// `Word: ID` at the start of a line.
    Label,
    /// OpenFastTrace's `[impl->dsn~name~1]`.
    Arrow,
    /// tracey's `r[impl name]`.
    Verb,
    /// No marker, but the first letters of a defined id.
    Mention,
}

impl Row {
    pub fn new(start: impl Into<String>, syntax: Syntax) -> Self {
        Self { start: start.into(), syntax, kind: None }
    }

    /// As `--marker` takes it.
    pub fn name(&self) -> String {
        match self.syntax {
            Syntax::Tag => self.start.clone(),
            Syntax::Label => format!("{}:", self.start),
            Syntax::Arrow => format!("{}->]", self.start),
            Syntax::Verb => format!("{}]", self.start),
            Syntax::Mention => "mention".into(),
        }
    }

    /// `Requirement` names what follows it, and so needs neither a colon nor the start of a line.
    pub fn is_noun(&self) -> bool {
        self.start.starts_with("Requirement")
    }

    /// The others are in use for other things, as `@implements Iterable` is.
    pub fn form(&self) -> ReferenceForm {
        if self.start == "@req" { ReferenceForm::Claim } else { ReferenceForm::List }
    }
}

fn all() -> Vec<Row> {
    let tags = TAGS
        .iter()
        .flat_map(|word| ["@", "\\"].map(|sign| Row::new(format!("{sign}{word}"), Syntax::Tag)));
    let labels = LABELS.map(|word| Row::new(word, Syntax::Label));
    let arrows = ARROWS.map(|(verb, kind)| Row {
        kind: Some(kind),
        ..Row::new(format!("[{verb}"), Syntax::Arrow)
    });
    let verbs = VERBS.map(|(verb, kind)| Row {
        kind: Some(kind),
        ..Row::new(format!("r[{verb}"), Syntax::Verb)
    });
    tags.chain(labels).chain(arrows).chain(verbs).collect()
}

/// The rows that `--marker` names, or all if it names none. A bare word names each row that has it.
// @req SCS-EXT-009
pub fn rows(words: &[String]) -> Vec<Row> {
    let all = all();
    if words.is_empty() {
        return all;
    }
    let mut rows = Vec::new();
    for word in words {
        let is_named = |row: &&Row| {
            let bare = row.start.rsplit(['@', '\\', '[']).next().unwrap_or_default();
            word == ALL || [&row.name(), bare].iter().any(|name| name.eq_ignore_ascii_case(word))
        };
        let named: Vec<_> = all.iter().filter(is_named).cloned().collect();
        if named.is_empty() {
            rows.push(Row::new(word, Syntax::Tag));
        }
        rows.extend(named);
    }
    rows
}
