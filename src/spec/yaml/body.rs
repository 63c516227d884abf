//! The fields of a YAML entry, read as a requirement or as a task.

use super::fields::Fields;
use super::layout::{DESCRIPTION_KEYS, Form, TITLE_KEYS};
use crate::model::{RequirementType, TaskStatus, Vocabulary, id};
use crate::spec::entry::Body;
use crate::text::loose;

// @req SCS-SPEC-001
pub fn requirement(fields: &mut Fields, id: &str, form: Form) -> Option<Body> {
    let description = fields.text(DESCRIPTION_KEYS).map(|(text, _)| text);
    let first_line = description.and_then(|text| text.lines().next());
    let title = match first_line.filter(|_| matches!(form, Form::Alone | Form::Further)) {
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
