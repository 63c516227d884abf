//! StrictDoc's `.sdoc`: nodes such as `[REQUIREMENT]`, each a list of `FIELD: value`.

use super::inline::anchors;
use super::node::SdocNode;
use crate::model::Diagnostic;
use crate::spec::entry::Document;
use crate::spec::parsed::Parsed;

// @req SCS-SPEC-021
pub fn read(document: &Document, parsed: &mut Parsed) {
    parsed.other_ids.extend(anchors(document.text));
    match nodes(document.text) {
        Ok(nodes) => nodes.iter().for_each(|node| node.add_to(document, parsed)),
        Err((line, closer)) => parsed.errors.push(Diagnostic::at(
            document.file,
            line,
            format_args!("this text is never closed by `{closer}`"),
        )),
    }
}

/// The nodes of a file. The error has the line of a text that is never closed, and the closer that
/// it lacks.
fn nodes(text: &str) -> Result<Vec<SdocNode>, (u32, &'static str)> {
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
            nodes.push(SdocNode::new(tag, number));
        } else if let Some((node, (name, value))) = nodes.last_mut().zip(line.split_once(':')) {
            let (value, last_line) = if value.trim() == ">>>" {
                text_until("<<<")?
            } else {
                (value.trim().into(), number)
            };
            node.last_line = last_line;
            match (name.strip_prefix("- "), node.relations.last_mut()) {
                (Some(name), _) => node.relations.push(vec![(name.into(), value)]),
                (_, Some(relation)) if name.starts_with(' ') => {
                    relation.push((name.trim().into(), value))
                }
                _ => node.fields.push((name.into(), value)),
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
