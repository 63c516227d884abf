//! Turns a node of StrictDoc into an entry, whichever notation the node was written in.

use super::inline;
use crate::model::{Attachment, Part, Reference, ReferenceForm};
use crate::paths::RelPath;
use crate::spec::entry::{Body, Document, RequirementBody};
use crate::spec::needs::given_by_type;
use crate::spec::parsed::Parsed;
use crate::spec::tool::Tool;

const INCLUDE_TAG: &str = "DOCUMENT_FROM_FILE";
pub const NOT_REQUIREMENTS: [&str; 6] =
    ["DOCUMENT", INCLUDE_TAG, "GRAMMAR", "SECTION", "TEXT", "FREETEXT"];
pub const USUAL_TAG: &str = "REQUIREMENT";
pub const TEXT_FIELDS: [&str; 3] = ["STATEMENT", "DESCRIPTION", "CONTENT"];
const OWN_FIELDS: [&str; 5] = ["UID", "MID", "TITLE", "RELATIONS", "REFS"];

pub struct SdocNode {
    pub tag: String,
    pub first_line: u32,
    pub last_line: u32,
    pub fields: SdocFields,
    pub relations: Vec<SdocFields>,
}

/// Each name, in capitals, with its value.
type SdocFields = Vec<(String, String)>;

impl SdocNode {
    pub fn new(tag: &str, line: u32) -> Self {
        let (fields, relations) = Default::default();
        Self { tag: tag.into(), first_line: line, last_line: line, fields, relations }
    }

    /// Adds the node's entry, if it is a requirement.
    // @req SCS-SPEC-021
    pub fn add_to(&self, document: &Document, parsed: &mut Parsed) {
        if self.tag == INCLUDE_TAG {
            let file = format!("{}/../{}", document.file, get(&self.fields, &["FILE"]));
            parsed.includes.push((self.last_line, RelPath::parse(&file).to_string()));
        }
        let id = get(&self.fields, &["UID"]);
        if NOT_REQUIREMENTS.contains(&self.tag.as_str()) || self.tag.starts_with('/') {
            return parsed.other_ids.extend((!id.is_empty()).then(|| id.into()));
        }
        if id.is_empty() {
            let message = "this requirement has no UID, and is not read; give it one";
            let suspect = document.lost_passage(self.first_line, message);
            return parsed.suspects.extend(self.tag.contains(USUAL_TAG).then_some(suspect));
        }
        let mut body = self.body(id);
        for relation in &self.relations {
            let value = get(relation, &["VALUE", "PATH", "ID"]);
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
                // Older versions can cite a bibliography.
                other if other.starts_with("Bib") => {}
                // @req SCS-SPEC-024
                other => {
                    let message = format_args!(
                        "a relation of {id} has the type `{other}`, and is not read; write Parent, Child or File"
                    );
                    parsed.suspects.push(document.lost_passage(self.first_line, message));
                }
            }
        }
        let lines = self.first_line..=self.last_line;
        parsed.entries.push(document.entry(id, lines, Body::Requirement(body)));
    }

    fn body(&self, id: &str) -> RequirementBody {
        let mut body = RequirementBody::titled(
            id,
            get(&self.fields, &["TITLE"]),
            get(&self.fields, &TEXT_FIELDS),
        );
        for (name, value) in &self.fields {
            body.related.extend(inline::links(value));
            if !TEXT_FIELDS.contains(&name.as_str()) && !OWN_FIELDS.contains(&name.as_str()) {
                body.set(&name.to_lowercase(), value);
            } else if TEXT_FIELDS.contains(&name.as_str()) && value.trim() != body.description {
                // A node may have a `DESCRIPTION` beside its `STATEMENT`.
                body.require(name, value);
            }
        }
        // Only the tag is a node's type. A field `TYPE` may say how it is verified.
        // @req SCS-COV-013
        body.gives = if self.tag == USUAL_TAG { None } else { given_by_type(&self.tag) };
        body.tool = Some(Tool::StrictDoc);
        body
    }
}

/// The value of the first of `names` that the node has. Empty if it has none.
pub fn get<'f>(fields: &'f SdocFields, names: &[&str]) -> &'f str {
    names
        .iter()
        .find_map(|name| fields.iter().find(|(own, _)| own == name))
        .map_or("", |(_, value)| value)
}

// @req SCS-SPEC-014, SCS-SPEC-036
fn part(relation: &SdocFields) -> Part {
    let range = get(relation, &["LINE_RANGE", "LINES"]).split_once(',');
    let lines = range.and_then(|(first, last)| {
        Some(Part::Lines(first.trim().parse().ok()?, last.trim().parse().ok()?))
    });
    let name = get(relation, &["FUNCTION", "CLASS", "ID"]);
    match name.strip_prefix('/').and_then(|rest| rest.strip_suffix('/')) {
        Some(pattern) => Part::Pattern(pattern.into()),
        None if name.is_empty() => lines.unwrap_or(Part::Whole(1)),
        None => Part::Definition(name.into()),
    }
}
