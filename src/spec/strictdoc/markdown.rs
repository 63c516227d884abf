//! StrictDoc's Markdown. Each heading starts a node, and the lines such as `**UID**: KET-1` below it
//! are its fields.

use std::collections::HashSet;

use super::inline::anchors;
use super::node::{SdocNode, TEXT_FIELDS, USUAL_TAG, get};
use crate::model::id;
use crate::spec::entry::Document;
use crate::spec::markdown::unfenced_lines;
use crate::spec::parsed::Parsed;

/// Whether a heading has a UID right below it. A heading that starts with an id of its own is plain
/// Markdown.
pub fn recognises(text: &str) -> bool {
    let is_identified = |node: &SdocNode| {
        let first_word = id::leading_word(get(&node.fields, &["TITLE"]));
        let has_own_id = id::looks_like_id(first_word) && first_word.contains('-');
        !has_own_id && !get(&node.fields, &["UID"]).is_empty()
    };
    text.contains("**UID**:") && nodes(text).iter().any(is_identified)
}

// @req SCS-SPEC-036
pub fn read(document: &Document, parsed: &mut Parsed) {
    // The fields below the title are the document's own, and may have a UID too.
    let lines =
        document.text.lines().zip(1..).skip(1).skip_while(|(line, _)| line.trim().is_empty());
    for ((name, value), number) in lines.map_while(|(line, number)| Some((field(line)?, number))) {
        parsed.accounted_lines.push(number..=number);
        parsed.other_ids.extend((name == "UID").then_some(value));
    }
    parsed.other_ids.extend(anchors(document.text));
    for node in nodes(document.text) {
        let is_section = get(&node.fields, &TEXT_FIELDS).is_empty() && node.relations.is_empty();
        let has_id = !get(&node.fields, &["UID"]).is_empty();
        if has_id && node.tag == USUAL_TAG && is_section {
            parsed.other_ids.push(get(&node.fields, &["UID"]).into());
            parsed.accounted_lines.push(node.first_line..=node.last_line);
        } else if has_id || has_mistyped_uid(&node) {
            node.add_to(document, parsed);
        }
    }
}

/// Whether a node starts with a line such as `*UID**: KET-1`, or has a field such as `**UDI**`.
fn has_mistyped_uid(node: &SdocNode) -> bool {
    let is_id = |word: &str| id::looks_like_id(word) && word.starts_with(char::is_uppercase);
    let mut fields =
        node.fields.iter().filter(|(name, _)| !matches!(name.as_str(), "TITLE" | "MID"));
    fields.next().is_some_and(|(name, value)| {
        let line = value.lines().next().unwrap_or_default();
        let is_field = line.contains("**") || !TEXT_FIELDS.contains(&name.as_str());
        is_field && name != "PREFIX" && line.rsplit([' ', ':', '*']).next().is_some_and(is_id)
    })
}

/// The part of a node that a line is in.
#[derive(Clone, Copy, PartialEq)]
enum NodePart {
    /// The blank lines below the heading.
    Start,
    /// The first run of fields.
    Fields,
    Relations,
    /// The blank lines below those.
    Gap,
    Content,
}

fn nodes(text: &str) -> Vec<SdocNode> {
    let unfenced: HashSet<_> = unfenced_lines(text).map(|(_, number)| number).collect();
    let mut nodes = Vec::new();
    let mut part = NodePart::Start;
    for (line, number) in text.lines().zip(1..) {
        let markup = if unfenced.contains(&number) { line } else { "```" };
        if let Some(title) = heading(markup) {
            let mut node = SdocNode::new(USUAL_TAG, number);
            node.fields.push(("TITLE".into(), title.into()));
            nodes.push(node);
            part = NodePart::Start;
        } else if let Some(node) = nodes.last_mut() {
            part = take_line(node, part, line, markup);
            if !line.trim().is_empty() {
                node.last_line = number;
            }
        }
    }
    for (_, value) in nodes.iter_mut().flat_map(|node| &mut node.fields) {
        *value = value.trim().into();
    }
    nodes
}

/// Adds `line` to the node, and returns the part that the line is in. `markup` is the line itself,
/// unless it is fenced.
fn take_line(node: &mut SdocNode, part: NodePart, line: &str, markup: &str) -> NodePart {
    let bullet = markup.trim_start().strip_prefix("- ");
    let inner = field(bullet.unwrap_or(markup.trim_start()));
    match (part, field(markup), inner) {
        (NodePart::Start, ..) if line.trim().is_empty() => part,
        (NodePart::Fields | NodePart::Relations | NodePart::Gap, ..) if line.trim().is_empty() => {
            NodePart::Gap
        }
        (NodePart::Relations, None, Some(pair)) => {
            node.relations.extend(bullet.map(|_| Vec::new()));
            if let Some(relation) = node.relations.last_mut() {
                relation.push(pair);
            }
            part
        }
        (_, Some((name, _)), _) if name == "RELATIONS" => NodePart::Relations,
        (NodePart::Start | NodePart::Fields, Some((name, value)), _) if name == "TYPE" => {
            node.tag = value;
            NodePart::Fields
        }
        (_, Some(pair), _) => {
            let is_content = matches!(part, NodePart::Gap | NodePart::Content)
                || TEXT_FIELDS.contains(&pair.0.as_str());
            node.fields.push(pair);
            if is_content { NodePart::Content } else { NodePart::Fields }
        }
        (NodePart::Content, ..) if let Some((_, text)) = node.fields.last_mut() => {
            text.extend(["\n", line]);
            part
        }
        // Text without a name is the statement.
        _ => {
            node.fields.push((TEXT_FIELDS[0].into(), line.into()));
            NodePart::Content
        }
    }
}

/// The title of a heading below the document's own, which may be empty.
fn heading(line: &str) -> Option<&str> {
    let title = line.strip_prefix("##")?.trim_start_matches('#');
    (title.is_empty() || title.starts_with([' ', '\t'])).then(|| title.trim())
}

/// The name and the value in `**Name**: value`. A backslash at the end only breaks the line.
fn field(line: &str) -> Option<(String, String)> {
    let (name, value) = line.strip_prefix("**")?.split_once("**:")?;
    let value = value.trim().trim_end_matches('\\').trim_end();
    let unquoted = value.strip_prefix('`').and_then(|rest| rest.strip_suffix('`'));
    let value = unquoted.filter(|inner| !inner.contains('`')).unwrap_or(value);
    (!name.contains('*')).then(|| (name.to_uppercase(), value.into()))
}
