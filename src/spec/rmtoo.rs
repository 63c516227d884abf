//! rmtoo: one requirement in each `.req` file, named by its id. Each line is `Tag: value`, and a line
//! that starts with a space goes on with the value above it.

use super::entry::{Document, RequirementBody};
use super::parsed::Parsed;
use crate::model::{Reference, ReferenceForm};
use crate::paths::file_name;
use crate::text::loose;

const OWN_TAGS: [&str; 2] = ["Name", "Description"];

/// A certificate request has the same extension.
pub fn recognises(text: &str) -> bool {
    text.trim().is_empty()
        || tags(text).iter().any(|(tag, _)| OWN_TAGS.contains(tag) || *tag == "Type")
}

// @req SCS-SPEC-039
pub fn read(document: &Document, parsed: &mut Parsed) {
    let tags = tags(document.text);
    let [name, description] = OWN_TAGS
        .map(|wanted| tags.iter().find(|(tag, _)| *tag == wanted).map_or("", |(_, value)| value));
    let mut body = RequirementBody::titled(document.stem(), name, description);
    for (tag, value) in &tags {
        // A requirement in a subfolder is cited by its path.
        let ids = value.split_whitespace().map(file_name);
        let links = ids.map(|id| Reference::new(id, ReferenceForm::Id));
        match loose(tag).as_str() {
            "solvedby" => body.children.extend(links),
            "dependson" => body.parents.extend(links),
            _ if OWN_TAGS.contains(tag) && [name, description].contains(&value.as_str()) => {}
            _ => body.set(&tag.to_lowercase(), value),
        }
    }
    parsed.entries.push(document.whole_file_entry(document.stem(), body));
    // A link would be lost in `Solved by KET-2`.
    // @req SCS-SPEC-024
    for (line, number) in document.text.lines().zip(1..) {
        if line.starts_with(char::is_alphanumeric) && !line.contains(':') {
            let message = "this line has no tag; put a colon after its tag, or a space before it";
            parsed.suspects.push(document.lost_passage(number, message));
        }
    }
}

/// Each tag with its value. A line without a tag goes on with the value above, so that no text is
/// lost.
fn tags(text: &str) -> Vec<(&str, String)> {
    let mut tags: Vec<(&str, String)> = Vec::new();
    for line in text.lines().filter(|line| !line.starts_with('#') && !line.trim().is_empty()) {
        let tagged = line.split_once(':').filter(|_| !line.starts_with(char::is_whitespace));
        match (tagged, tags.last_mut()) {
            (Some((tag, value)), _) => tags.push((tag, value.trim().into())),
            (None, Some((_, value))) => value.extend([" ", line.trim()]),
            (None, None) => {}
        }
    }
    tags
}
