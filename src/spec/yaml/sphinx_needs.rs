//! The `needs.json` that sphinx-needs exports.

use super::read::with_roots;
use super::tree::Node;
use crate::model::RequirementState;
use crate::spec::entry::{Body, Document, RequirementBody};
use crate::spec::parsed::{Authority, Parsed};
use crate::spec::tool::ExportedNeed;

/// The keys that mean the same in every format.
const FIELDS: [&str; 3] = ["status", "type", "tags"];

/// The keys that sphinx-needs computes, which say where a need stands and how it is drawn. So do
/// those that start with `is_`, `section` or `type_`, or end with `_back`.
#[rustfmt::skip]
const COMPUTED: [&str; 24] = [
    "title", "full_title", "content", "description", "docname", "doctype", "lineno",
    "lineno_content", "target_id", "content_id", "id_complete", "id_parent", "layout", "style",
    "collapse", "hide", "template", "external_css", "modifications", "has_dead_links",
    "has_forbidden_dead_links", "parent_needs", "constraints_passed", "constraints_results",
];

pub fn recognises(text: &str) -> bool {
    ["\"current_version\"", "\"versions\"", "\"needs\""].iter().all(|key| text.contains(key))
}

// @req SCS-SPEC-023
pub fn read(document: &Document, parsed: &mut Parsed) {
    with_roots(document.file, document.text, parsed, |roots, parsed| {
        let Some(needs) = roots.first().and_then(current_needs) else { return };
        parsed.authority = Authority::Secondary;
        let keyed = needs.pairs().unwrap_or_default().iter().map(|(key, need)| (key.line, need));
        for (line, need) in keyed {
            let id = need.text_of("id");
            let last_line = need.pairs().and_then(<[_]>::last).map_or(line, |(key, _)| key.line);
            parsed.entries.push(document.entry(
                id,
                line..=last_line,
                Body::Requirement(requirement(document.file, id, need)),
            ));
        }
    });
}

/// The needs of the version that the file calls current, or else of its last version.
fn current_needs<'n, 'a>(root: &'n Node<'a>) -> Option<&'n Node<'a>> {
    let versions = root.get("versions")?;
    let last = versions.pairs()?.last().map(|(_, last)| last);
    versions.get(root.text_of("current_version")).or(last)?.get("needs")
}

fn is_computed(key: &str) -> bool {
    COMPUTED.contains(&key)
        || ["is_", "section", "type_"].iter().any(|start| key.starts_with(start))
        || key.ends_with("_back")
}

// @req SCS-DRIFT-006
fn requirement(export: &str, id: &str, need: &Node) -> RequirementBody {
    let text = ["content", "description"]
        .map(|key| need.text_of(key))
        .into_iter()
        .find(|text| !text.is_empty());
    let mut body = RequirementBody::titled(id, need.text_of("title"), text.unwrap_or_default());
    for (key, node) in need.named_pairs() {
        let value = node.joined();
        if FIELDS.contains(&key) {
            body.set(key, &value);
        } else if !is_computed(key) {
            let is_link = body.add_need_links(key, &value);
            if !matches!(key, "parent_need" | "satisfies") {
                body.require_field(key, &node.flattened());
            }
            if !is_link && !value.is_empty() && key != "id" && node.is_plain() {
                body.take_note(key, &value);
                body.fields.insert(key.into(), value);
            }
        }
    }
    body.make_need(
        need.text_of("type"),
        Some(ExportedNeed { export: export.into(), place: place(need) }),
    );
    if need.text_of("is_external") == "true" {
        body.state.get_or_insert(RequirementState::Informative);
    }
    body
}

/// The document and the line at which a need is written. The export may be a stranger's, so the
/// path must stay below Sphinx's source folder, and be that of a document.
// @req SCS-SPEC-038
fn place(need: &Node) -> Option<(String, u32)> {
    let name = need.text_of("docname");
    let extension = if need.text_of("doctype") == ".md" { "md" } else { "rst" };
    let is_below =
        !name.contains(['\\', ':']) && name.split('/').all(|part| !matches!(part, "" | ".."));
    let line = need.text_of("lineno").parse().unwrap_or(1).max(1);
    is_below.then(|| (format!("{name}.{extension}"), line))
}
