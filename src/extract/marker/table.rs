//! The one table of markers.

use crate::model::{AnnotationType, ReferenceForm};

/// The value of `--marker` that selects the whole table.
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
pub struct MarkerDefinition {
    /// The text that is searched for, in any letter case.
    pub start: String,
    pub syntax: MarkerSyntax,
    pub kind: Option<AnnotationType>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum MarkerSyntax {
    /// `@word ID`, `@word{ID}`, `@word(ID)`, `\word ID`, or a project's own marker.
    Tag,
    /// `Word: ID` at the start of a line, or set off from the text before it, as in `(Covers: ID)`.
    Label,
    /// OpenFastTrace's `[impl->dsn~name~1]`.
    Arrow,
    /// tracey's `r[impl name]`.
    Verb,
    /// Not a marker, but the first letters of a defined id: `FR` finds a bare `FR-1`.
    Mention,
}

impl MarkerDefinition {
    pub fn new(start: impl Into<String>, syntax: MarkerSyntax) -> Self {
        Self { start: start.into(), syntax, kind: None }
    }

    /// The name by which `--marker` selects this marker.
    pub fn name(&self) -> String {
        match self.syntax {
            MarkerSyntax::Tag => self.start.clone(),
            MarkerSyntax::Label => format!("{}:", self.start),
            MarkerSyntax::Arrow => format!("{}->]", self.start),
            MarkerSyntax::Verb => format!("{}]", self.start),
            MarkerSyntax::Mention => "mention".into(),
        }
    }

    /// Whether the word is a noun. `Requirement 1.1` needs no colon, and need not start its line.
    pub fn is_noun(&self) -> bool {
        self.start.starts_with("Requirement")
    }

    /// Only `@req` always claims to name a requirement. The other markers have other uses too, such
    /// as JSDoc's `@implements Iterable`.
    pub fn form(&self) -> ReferenceForm {
        if self.start == "@req" { ReferenceForm::Claim } else { ReferenceForm::List }
    }
}

fn all() -> Vec<MarkerDefinition> {
    let tags = TAGS.iter().flat_map(|word| {
        ["@", "\\"].map(|sign| MarkerDefinition::new(format!("{sign}{word}"), MarkerSyntax::Tag))
    });
    let labels = LABELS.map(|word| MarkerDefinition::new(word, MarkerSyntax::Label));
    let arrows = ARROWS.map(|(verb, kind)| MarkerDefinition {
        kind: Some(kind),
        ..MarkerDefinition::new(format!("[{verb}"), MarkerSyntax::Arrow)
    });
    let verbs = VERBS.map(|(verb, kind)| MarkerDefinition {
        kind: Some(kind),
        ..MarkerDefinition::new(format!("r[{verb}"), MarkerSyntax::Verb)
    });
    tags.chain(labels).chain(arrows).chain(verbs).collect()
}

/// The markers that `--marker` names, or all markers if it names none. A word without a sign
/// selects every form: `covers` gives `@covers`, `\covers` and `Covers:`.
// @req SCS-EXT-009
pub fn select(words: &[String]) -> Vec<MarkerDefinition> {
    let all = all();
    if words.is_empty() {
        return all;
    }
    let mut selected = Vec::new();
    for word in words {
        let is_named = |marker: &&MarkerDefinition| {
            let bare = marker.start.rsplit(['@', '\\', '[']).next().unwrap_or_default();
            word == ALL || [&marker.name(), bare].iter().any(|name| name.eq_ignore_ascii_case(word))
        };
        let named: Vec<_> = all.iter().filter(is_named).cloned().collect();
        if named.is_empty() {
            selected.push(MarkerDefinition::new(word, MarkerSyntax::Tag));
        }
        selected.extend(named);
    }
    selected
}
