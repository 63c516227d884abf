//! What a requirement and a task consist of.

use super::fields::Fields;
use super::layout::{DESCRIPTION_KEYS, TITLE_KEYS};
use crate::model::{Fingerprint, RequirementType, TaskStatus, Vocabulary, id};
use crate::text::{loose, unwrapped};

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

// @req SCS-SPEC-001
pub fn requirement(fields: &mut Fields, id: &str, alone: bool) -> Option<Body> {
    let description = fields.text(DESCRIPTION_KEYS).map(|(text, _)| text);
    let title = match description.and_then(|text| text.lines().next()).filter(|_| alone) {
        Some(first_line) => fields.text(TITLE_KEYS).map_or(first_line.trim(), |(title, _)| title),
        None => fields.required(TITLE_KEYS)?.0,
    };
    if description.is_none() {
        fields.warn(None, "no description");
    }
    if id::leading_word(id) != id {
        fields.warn(
            None,
            "no annotation can name this id; use letters and digits joined by - _ . or /",
        );
    }
    let kind = requirement_type(fields, id);
    Some(Body::Requirement {
        kind,
        title: title.into(),
        description: description.unwrap_or("").into(),
    })
}

// @req SCS-SPEC-002
fn requirement_type(fields: &mut Fields, id: &str) -> RequirementType {
    let by_id = match id::parts(id).next() {
        Some("AR" | "NFR") => RequirementType::Architectural,
        _ => RequirementType::Functional,
    };
    let Some((word, line)) = fields.text(&["type"]) else { return by_id };
    match loose(word).as_str() {
        "fr" | "functional" => RequirementType::Functional,
        "ar" | "architectural" | "nfr" | "nonfunctional" => RequirementType::Architectural,
        _ => {
            let expected = RequirementType::expected();
            fields.warn(
                Some(line),
                format_args!("unknown type `{word}`, taken as {by_id}; {expected}"),
            );
            by_id
        }
    }
}

// @req SCS-SPEC-001
pub fn task(fields: &mut Fields) -> Option<Body> {
    let requirement_id = fields.required(&["requirementId"]);
    let title = fields.required(TITLE_KEYS);
    let (word, line) = fields.required(&["status"])?;
    let Some(&status) = TaskStatus::ALL.iter().find(|status| loose(status.as_str()) == loose(word))
    else {
        fields.error(line, format_args!("unknown status `{word}`; {}", TaskStatus::expected()));
        return None;
    };
    let assignee = fields.joined("assignee");
    Some(Body::Task {
        requirement_id: requirement_id?.0.into(),
        title: title?.0.into(),
        status,
        assignee,
    })
}
