//! The one table of markers.

use crate::model::{AnnotationType, ExtraMarkers, ReferenceForm, TRACEY_VERBS, TraceyRule};

/// The value of `--marker` that selects the whole table.
pub const ALL: &str = "default";

const TAGS: [&str; 13] = [
    "tests",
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
    ["Implements", "Satisfies", "Verifies", "Validates", "Covers", "Tests", "req-Id"];
/// The labels that name a requirement, in English and in the languages that Kiro writes. The search
/// knows the letter case of ASCII only, so Russian is listed twice.
#[rustfmt::skip]
const NOUNS: [&str; 22] = [
    "Requirement", "Requirements", "Req", "Reqs",
    "Requisito", "Requisitos", "Requerimiento", "Requerimientos", "Exigence", "Exigences",
    "Anforderung", "Anforderungen", "Yêu cầu",
    "Требование", "Требования", "требование", "требования",
    "需求", "要件", "要求", "요구사항", "요구 사항",
];
/// The marker words that often come before a count or a serial number, as in `Tests: 12` and
/// `req 2`.
const SHORT_WORDS: [&str; 4] = ["Req", "Reqs", "Tests", "要求"];
pub const ARROW: &str = "->";
const ARROWS: [(&str, AnnotationType); 5] = [
    ("impl", AnnotationType::Impl),
    ("utest", AnnotationType::Test),
    ("test", AnnotationType::Test),
    ("itest", AnnotationType::Test),
    ("stest", AnnotationType::Test),
];

#[derive(Clone)]
pub struct MarkerDefinition {
    /// The text that is searched for, in any letter case.
    pub start: String,
    pub syntax: MarkerSyntax,
    pub kind: Option<AnnotationType>,
    /// A noun needs no colon, and need not start its line: `Test for Requirement 1.1`.
    pub is_noun: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum MarkerSyntax {
    /// `@word ID`, `@word{ID}`, `@word(ID)`, `\word ID`, or a project's own marker.
    Tag,
    /// `Word: ID` at the start of a line, or set off from the text before it, as in `(Covers: ID)`.
    Label,
    /// OpenFastTrace's `[impl->dsn~name~1]`.
    Arrow,
    /// The same with any word, and with spaces. Only the arrow itself can be searched for.
    AnyArrow,
    /// tracey's `r[impl name]`.
    Verb,
    /// tracey's `r[name]`, which means `impl`.
    NoVerb,
    /// Not a marker, but the first letters of a defined id: `FR` finds a bare `FR-1`.
    Mention,
}

impl MarkerDefinition {
    pub fn new(start: impl Into<String>, syntax: MarkerSyntax) -> Self {
        Self { start: start.into(), syntax, kind: None, is_noun: false }
    }

    /// The name by which `--marker` selects this marker.
    pub fn name(&self) -> String {
        match self.syntax {
            MarkerSyntax::Tag => self.start.clone(),
            MarkerSyntax::Label => format!("{}:", self.start),
            MarkerSyntax::Arrow => format!("{}{ARROW}]", self.start),
            MarkerSyntax::AnyArrow => format!("[{ARROW}]"),
            MarkerSyntax::Verb | MarkerSyntax::NoVerb => format!("{}]", self.start),
            MarkerSyntax::Mention => "mention".into(),
        }
    }

    /// Whether a whole number can be an id after this word. `Req 1.2` is a marker, and `req 2` is
    /// not.
    pub fn takes_whole_numbers(&self) -> bool {
        !SHORT_WORDS.contains(&self.start.as_str())
    }

    /// Only `@req` always claims to name a requirement. The other markers have other uses too, such
    /// as JSDoc's `@implements Iterable`.
    pub fn form(&self) -> ReferenceForm {
        if self.is_ours() { ReferenceForm::Claim } else { ReferenceForm::List }
    }

    pub fn is_arrow(&self) -> bool {
        matches!(self.syntax, MarkerSyntax::Arrow | MarkerSyntax::AnyArrow)
    }

    pub fn is_ours(&self) -> bool {
        self.start == "@req"
    }
}

fn all() -> Vec<MarkerDefinition> {
    let tags = TAGS.iter().flat_map(|word| {
        ["@", "\\"].map(|sign| MarkerDefinition::new(format!("{sign}{word}"), MarkerSyntax::Tag))
    });
    let labels = LABELS.map(|word| MarkerDefinition::new(word, MarkerSyntax::Label));
    let nouns = NOUNS.map(|word| MarkerDefinition {
        is_noun: true,
        ..MarkerDefinition::new(word, MarkerSyntax::Label)
    });
    let arrows = ARROWS.map(|(verb, kind)| MarkerDefinition {
        kind: Some(kind),
        ..MarkerDefinition::new(format!("[{verb}"), MarkerSyntax::Arrow)
    });
    let verbs = verbs(TraceyRule::USUAL_PREFIX);
    tags.chain(labels).chain(nouns).chain(arrows).chain(verbs).collect()
}

fn verbs(prefix: &str) -> [MarkerDefinition; 2] {
    TRACEY_VERBS.map(|(verb, kind)| MarkerDefinition {
        kind: Some(kind),
        ..MarkerDefinition::new(format!("{prefix}[{verb}"), MarkerSyntax::Verb)
    })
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

/// The `extra` markers whose usual forms are among the `selected` ones.
// @req SCS-SPEC-033, SCS-SPEC-034
pub fn extras(selected: &[MarkerDefinition], extra: &ExtraMarkers) -> Vec<MarkerDefinition> {
    let is_selected = |syntax| selected.iter().any(|own| own.syntax == syntax);
    let mut extras = Vec::new();
    if extra.any_tag && is_selected(MarkerSyntax::Arrow) {
        extras.push(MarkerDefinition::new(ARROW, MarkerSyntax::AnyArrow));
    }
    for prefix in extra.rule_prefixes.iter().filter(|_| is_selected(MarkerSyntax::Verb)) {
        if prefix != TraceyRule::USUAL_PREFIX {
            extras.extend(verbs(prefix));
        }
        extras.push(MarkerDefinition {
            kind: Some(AnnotationType::Impl),
            ..MarkerDefinition::new(format!("{prefix}["), MarkerSyntax::NoVerb)
        });
    }
    extras
}

/// Whether an attribute with this name is a marker on any code: `Requirement` and `implements` are.
// @req SCS-EXT-015
pub fn is_attribute(name: &[u8]) -> bool {
    TAGS.iter().chain(&LABELS).chain(&NOUNS).any(|word| word.as_bytes().eq_ignore_ascii_case(name))
}
