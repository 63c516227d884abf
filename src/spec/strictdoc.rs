//! StrictDoc's `.sdoc`: nodes such as `[REQUIREMENT]`, each a list of `FIELD: value`.

use super::entry::{Body, Document, Parsed, RequirementBody, Suspect};
use crate::model::{Attachment, Diagnostic, Part, Reference, ReferenceForm};

pub const NOT_REQUIREMENTS: [&str; 6] =
    ["DOCUMENT", "DOCUMENT_FROM_FILE", "GRAMMAR", "SECTION", "TEXT", "FREETEXT"];
const TEXT_FIELDS: [&str; 3] = ["STATEMENT", "DESCRIPTION", "CONTENT"];
const OWN_FIELDS: [&str; 5] = ["UID", "MID", "TITLE", "RELATIONS", "REFS"];

#[derive(Default)]
struct SdocNode<'t> {
    tag: &'t str,
    first_line: u32,
    last_line: u32,
    fields: SdocFields<'t>,
    relations: Vec<SdocFields<'t>>,
}

type SdocFields<'t> = Vec<(&'t str, String)>;

// @req SCS-SPEC-021
pub fn read(document: &Document, parsed: &mut Parsed) {
    match nodes(document.text) {
        Ok(nodes) => {
            for node in nodes
                .iter()
                .filter(|node| !NOT_REQUIREMENTS.contains(&node.tag) && !node.tag.starts_with('/'))
            {
                add(document, node, parsed);
            }
        }
        Err((line, closer)) => parsed.errors.push(Diagnostic::at(
            document.file,
            line,
            format_args!("this text is never closed by `{closer}`"),
        )),
    }
}

/// The nodes of a file. The error has the line of a text that is never closed, and the closer that
/// it lacks.
fn nodes(text: &str) -> Result<Vec<SdocNode<'_>>, (u32, &'static str)> {
    let mut nodes = Vec::new();
    let mut lines = text.lines().map(str::trim_end).zip(1..);
    while let Some((line, number)) = lines.next() {
        // Skip over a multi-line text, because it may contain whole nodes as examples.
        let mut text_until = |closer| {
            let mut text = Vec::new();
            let end = lines.find(|&(line, _)| {
                text.push(line);
                line == closer
            });
            text.pop();
            end.map(|(_, last)| (text.join("\n"), last)).ok_or((number, closer))
        };
        if line == "[FREETEXT]" {
            text_until("[/FREETEXT]")?;
        } else if let Some(tag) = tag(line) {
            nodes.push(SdocNode {
                tag,
                first_line: number,
                last_line: number,
                ..SdocNode::default()
            });
        } else if let Some((node, (name, value))) = nodes.last_mut().zip(line.split_once(':')) {
            let (value, last_line) = if value.trim() == ">>>" {
                text_until("<<<")?
            } else {
                (value.trim().into(), number)
            };
            node.last_line = last_line;
            match (name.strip_prefix("- "), node.relations.last_mut()) {
                (Some(name), _) => node.relations.push(vec![(name, value)]),
                (_, Some(relation)) if name.starts_with(' ') => relation.push((name.trim(), value)),
                _ => node.fields.push((name, value)),
            }
        }
    }
    Ok(nodes)
}

fn tag(line: &str) -> Option<&str> {
    let tag = line.strip_prefix('[')?.strip_suffix(']')?.trim_matches(['[', ']']);
    (!tag.is_empty()
        && tag.chars().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || "_/".contains(c)))
    .then_some(tag)
}

/// The value of the first of `names` that the node has. Empty if it has none.
fn get<'f>(fields: &'f SdocFields, names: &[&str]) -> &'f str {
    names
        .iter()
        .find_map(|name| fields.iter().find(|(own, _)| own == name))
        .map_or("", |(_, value)| value)
}

fn add(document: &Document, node: &SdocNode, parsed: &mut Parsed) {
    let id = get(&node.fields, &["UID"]);
    if id.is_empty() {
        let warning = document.blind_spot(
            node.first_line,
            "this requirement has no UID, and is not read; give it one",
        );
        let suspect = Suspect::new(document, "", true, warning);
        return parsed.suspects.extend(node.tag.contains("REQUIREMENT").then_some(suspect));
    }
    let mut body =
        RequirementBody::titled(id, get(&node.fields, &["TITLE"]), get(&node.fields, &TEXT_FIELDS));
    for (name, value) in node
        .fields
        .iter()
        .filter(|(name, _)| !OWN_FIELDS.contains(name) && !TEXT_FIELDS.contains(name))
    {
        body.set(&name.to_lowercase(), value);
    }
    // A node may have a `DESCRIPTION` beside its `STATEMENT`.
    for (name, value) in node.fields.iter().filter(|(name, _)| TEXT_FIELDS.contains(name)) {
        if value.trim() != body.description {
            body.require(name, value);
        }
    }
    for relation in &node.relations {
        let value = get(relation, &["VALUE", "PATH"]);
        let role = get(relation, &["ROLE"]);
        if !role.is_empty() {
            body.require(role, value);
        }
        match get(relation, &["TYPE"]) {
            "Parent" => body.parents.push(Reference::new(value, ReferenceForm::Id)),
            "Child" => body.children.push(Reference::new(value, ReferenceForm::Id)),
            "File" => parsed.attachments.push(Attachment {
                requirement: id.into(),
                path: Some(value.into()),
                part: part(relation),
                kind: None,
            }),
            _ => {}
        }
    }
    parsed.entries.push(document.entry(
        id,
        node.first_line..=node.last_line,
        Body::Requirement(body),
    ));
}

// @req SCS-SPEC-014
fn part(relation: &SdocFields) -> Part {
    let lines = get(relation, &["LINE_RANGE"]).split_once(',').and_then(|(first, last)| {
        Some(Part::Lines(first.trim().parse().ok()?, last.trim().parse().ok()?))
    });
    match get(relation, &["FUNCTION", "CLASS", "ID"]) {
        "" => lines.unwrap_or(Part::Whole(1)),
        name => Part::Definition(name.into()),
    }
}
