//! Reads the fields of a YAML entry as a requirement or as a task.

use std::sync::LazyLock;

use super::fields::Fields;
use super::layout::{DESCRIPTION_KEYS, Form, TITLE_KEYS, nests_entries};
use super::tree::Node;
use crate::model::{
    EvidenceKind, Reference, ReferenceForm, RequirementType, Suggester, TaskStatus, Vocabulary,
};
use crate::spec::attributes::{Attribute, requirement_type};
use crate::spec::entry::{RequirementBody, TaskBody};
use crate::spec::task_paths::named_paths;
use crate::spec::waiver::is_refusal;
use crate::text::loose;

const OWN_KEYS: [&str; 4] = ["id", "type", "createdat", "updatedat"];
const REQUIREMENT_KEYS: [&str; 4] =
    ["requirementid", "requirementids", "requirement", "requirements"];

// @req SCS-SPEC-001
pub fn requirement(fields: &mut Fields, id: &str, form: Form) -> RequirementBody {
    let description = fields.text(DESCRIPTION_KEYS).map(|(text, _)| text);
    let first_line = description.and_then(|text| text.lines().next());
    let title = match (first_line, form) {
        (Some(first_line), Form::Alone | Form::Further) => {
            fields.text(TITLE_KEYS).map_or(first_line.trim(), |(title, _)| title)
        }
        _ => fields.required(TITLE_KEYS).map_or("", |(title, _)| title),
    };
    if description.is_none() {
        fields.warn(None, "no description");
    }
    warn_of_misspelt_keys(fields);
    let mut body = RequirementBody::new(title, description.unwrap_or(""));
    set_type(&mut body, fields, id);
    for (key, value) in fields.all() {
        let is_used = value.text().is_some_and(|text| text == title || Some(text) == description);
        match Attribute::named(key) {
            Some(Attribute::Parents) => body.parents.extend(links(value)),
            Some(Attribute::Children) => body.children.extend(links(value)),
            _ if is_own(key) || nests_entries(key, value) => {}
            _ => {
                set_field(&mut body, key, value);
                continue;
            }
        }
        // What is left is a web address among the links, or a `text` beside the `description`.
        if !is_used {
            body.require_field(key, &value.joined());
        }
    }
    body
}

/// Applies one key. Only a plain value becomes a field, but a nested one is still required.
// @req SCS-DRIFT-006
pub fn set_field(body: &mut RequirementBody, key: &str, value: &Node) {
    body.set(key, &value.joined());
    if !value.is_plain() {
        body.require_field(key, &value.flattened());
        let pairs = value.items().iter().flat_map(Node::named_pairs);
        match Attribute::named(key) {
            // In `needs: {design: adr}`, the key is the kind.
            Some(Attribute::Needs) => pairs
                .filter(|(_, value)| value.text() != Some("false"))
                .for_each(|(kind, _)| body.take_note(key, kind)),
            Some(Attribute::Waived) if value.named_pairs().any(refuses) => body.waiver = None,
            Some(Attribute::Waived) => pairs
                .filter(|(name, _)| loose(name) == "reason")
                .for_each(|(_, reason)| body.take_note(key, &reason.joined())),
            _ => {}
        }
    }
}

/// Any key is allowed as a field. So we warn only of a key that is one keystroke from one of ours,
/// such as `parnet`.
// @req SCS-CLI-001
fn warn_of_misspelt_keys(fields: &mut Fields) {
    const MEANINGFUL: [&str; 6] =
        ["description", "parent", "children", "status", "createdAt", "updatedAt"];
    static SUGGESTER: LazyLock<Suggester> =
        LazyLock::new(|| Suggester::new(MEANINGFUL.map(String::from).into()));
    let is_known = |key: &str| is_own(key) || Attribute::named(key).is_some();
    let unknown = fields.all().filter(|(key, _)| !is_known(key));
    let misspelt: Vec<_> = unknown
        .filter_map(|(key, value)| Some((key, value.line, SUGGESTER.suggest(key)?)))
        .collect();
    for (key, line, meant) in misspelt {
        fields
            .warn(Some(line), format_args!("`{key}` is kept as a field; did you mean `{meant}`?"));
    }
}

fn is_own(key: &str) -> bool {
    let key = loose(key);
    [TITLE_KEYS, DESCRIPTION_KEYS, &OWN_KEYS].iter().any(|keys| keys.contains(&key.as_str()))
}

/// The ids in a list of links. Web addresses are skipped.
fn links<'n>(value: &'n Node) -> impl Iterator<Item = Reference> + 'n {
    let texts =
        value.items().iter().filter_map(Node::text_or_id).filter(|text| !text.contains("://"));
    let ids = texts.flat_map(|text| text.split(',')).map(str::trim).filter(|id| !id.is_empty());
    ids.map(|id| Reference::new(id, ReferenceForm::Id))
}

// @req SCS-SPEC-002
fn set_type(body: &mut RequirementBody, fields: &mut Fields, id: &str) {
    let Some((word, line)) = fields.text(&["type"]) else { return };
    body.kind = requirement_type(word);
    if body.kind.is_some() {
        return;
    }
    body.take_note("type", word);
    // A child may be any kind of evidence for its parent.
    let is_child = fields.all().any(|(key, _)| Attribute::named(key) == Some(Attribute::Parents));
    if !is_child && !body.gives.as_ref().is_some_and(EvidenceKind::is_test) {
        let (by_id, expected) = (body.kind(id), RequirementType::expected());
        fields
            .warn(Some(line), format_args!("unknown type `{word}`, taken as {by_id}; {expected}"));
    }
}

// @req SCS-SPEC-001
pub fn task(fields: &mut Fields) -> TaskBody {
    let lists = fields.all().filter(|(key, _)| REQUIREMENT_KEYS.contains(&loose(key).as_str()));
    let references = lists.flat_map(|(_, value)| links(value)).collect();
    let title = fields.required(TITLE_KEYS).map_or("", |(title, _)| title).into();
    let status = status(fields).unwrap_or(TaskStatus::Open);
    let texts = ["files", "description"].map(|key| fields.joined(key).unwrap_or_default());
    let paths =
        named_paths([&title].into_iter().chain(&texts).flat_map(|text: &String| text.lines()));
    TaskBody { title, status, assignee: fields.joined("assignee"), references, paths }
}

fn status(fields: &mut Fields) -> Option<TaskStatus> {
    let (word, line) = fields.required(&["status"])?;
    let status =
        TaskStatus::ALL.iter().copied().find(|status| loose(status.as_str()) == loose(word));
    if status.is_none() {
        fields.error(line, format_args!("unknown status `{word}`; {}", TaskStatus::expected()));
    }
    status
}

/// Whether a key of a waiver says that it is not granted, as `status: denied` does.
fn refuses((name, value): (&str, &Node)) -> bool {
    matches!(loose(name).as_str(), "status" | "state" | "approved" | "granted")
        && is_refusal(&value.joined())
}
