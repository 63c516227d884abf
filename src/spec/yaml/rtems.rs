//! RTEMS: one item in each YAML file, named by its path. Items of `type: requirement` are
//! requirements, and any item may validate requirements.

use super::read::with_roots;
use super::tree::{Node, Value};
use crate::model::{AnnotationType, Attachment, Part, Reference, ReferenceForm, RequirementState};
use crate::paths::RelPath;
use crate::spec::attributes::requirement_type;
use crate::spec::entry::{Document, RequirementBody};
use crate::spec::parsed::Parsed;

/// An action requirement has its text under these keys, as the `text` of each state.
const CONDITIONS: [&str; 2] = ["pre-conditions", "post-conditions"];

/// The keys that are no part of what an item requires. Its `text` is already in its fingerprint.
const NOT_REQUIRED: [&str; 5] =
    ["SPDX-License-Identifier", "copyrights", "links", "text", "requirement-type"];

pub fn recognises(text: &str) -> bool {
    ["enabled-by:", "links:", "type:"]
        .iter()
        .all(|key| text.lines().any(|line| line.starts_with(key)))
}

// @req SCS-SPEC-020
pub fn read(document: &Document, parsed: &mut Parsed) {
    with_roots(document.file, document.text, parsed, |roots, parsed| {
        if let Some(item) = roots.first() {
            read_item(document, item, parsed);
        }
    });
}

// @req SCS-SPEC-020
fn read_item(document: &Document, item: &Node, parsed: &mut Parsed) {
    let id = id(document);
    let is_enabled = item.text_of("enabled-by") != "false";
    let mut validations = Vec::new();
    if is_enabled {
        linked(item, "validation", &mut validations);
    }
    // @req SCS-SPEC-014
    parsed.attachments.extend(validations.into_iter().map(|uid| Attachment {
        requirement: target(id, uid),
        path: Some(document.file.into()),
        part: Part::Whole(uid.line),
        kind: Some(AnnotationType::Test),
    }));
    if item.text_of("type") == "requirement" {
        let mut body = requirement(id, item);
        body.state = (!is_enabled).then_some(RequirementState::Retired);
        parsed.entries.push(document.whole_file_entry(id, body));
    } else {
        parsed.other_ids.push(id.into());
    }
}

/// The item's id: its path below the folder `spec`, or else below the folder that an option names.
/// `spec/rtems/task.yml` gives `rtems/task`.
fn id<'d>(document: &Document<'d>) -> &'d str {
    let path = document.file.rsplit_once('.').map_or(document.file, |(path, _)| path);
    let mut rest = path;
    while let Some((folder, below)) = rest.split_once('/') {
        if folder == "spec" || folder.starts_with("spec-") {
            return below;
        }
        rest = below;
    }
    path.strip_prefix(document.top).unwrap_or(path).trim_start_matches('/')
}

// @req SCS-DRIFT-006
fn requirement(id: &str, item: &Node) -> RequirementBody {
    let own = Some(item.text_of("text"))
        .filter(|text| !(text.starts_with("${") && text.ends_with('}') && !text.contains(' ')));
    let states = CONDITIONS
        .iter()
        .flat_map(|key| item.items_of(key))
        .flat_map(|condition| condition.items_of("states"));
    let texts: Vec<_> = own.into_iter().chain(states.map(|state| state.text_of("text"))).collect();
    let mut body = RequirementBody::titled(id, "", &texts.join("\n\n"));
    // RTEMS wraps its lines, so join them before taking the first sentence.
    body.title = own.map_or(id.into(), |text| {
        RequirementBody::titled(id, "", &crate::text::unwrapped(text)).title
    });
    // The keys `test-…` hold the code of the item's own test.
    for (key, value) in item.named_pairs() {
        if !NOT_REQUIRED.contains(&key) && !key.starts_with("test-") {
            body.require_field(key, &value.flattened());
        }
    }
    body.kind = requirement_type(item.text_of("requirement-type"));
    let parents = item
        .items_of("links")
        .iter()
        .filter(|link| link.text_of("role") == "requirement-refinement");
    body.parents.extend(
        parents
            .filter_map(|link| link.get("uid"))
            .map(|uid| Reference::new(target(id, uid), ReferenceForm::Id)),
    );
    body
}

/// Adds the `uid` of each link with this `role`, at any depth.
fn linked<'n, 'a>(node: &'n Node<'a>, role: &str, uids: &mut Vec<&'n Node<'a>>) {
    match &node.value {
        Value::Map(_) if node.text_of("role") == role => uids.extend(node.get("uid")),
        Value::Map(pairs) => {
            for (_, value) in pairs {
                linked(value, role, uids);
            }
        }
        Value::List(items) => {
            for item in items {
                linked(item, role, uids);
            }
        }
        Value::Null | Value::Text(_) => {}
    }
}

/// The id that a link's `uid` points to. A `uid` is a path relative to the item `id`, or an
/// absolute path.
fn target(id: &str, uid: &Node) -> String {
    let uid = uid.text().unwrap_or_default();
    let path = match uid {
        "." => id.into(),
        _ if uid.starts_with('/') => uid.into(),
        _ => format!("{id}/../{uid}"),
    };
    String::from(&*RelPath::parse(&path))
}
