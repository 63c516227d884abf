//! The marker that says a passage is no requirement: `<!-- sdd-coverage: ignore -->`.

use std::ops::Range;

use super::Notation;
use super::lines::{Cover, LineOpener, Place, TextLine};
use crate::spec::entry::Parsed;

pub const MARKER: &str = "sdd-coverage: ignore";
/// What starts a comment in Markdown, MDX, YAML, AsciiDoc and reStructuredText.
const COMMENTS: [&str; 5] = ["<!--", "{/*", "#", "//", ".."];
/// StrictDoc has no comments, but each of its nodes may have this field.
const COMMENT_FIELD: &str = "COMMENT:";

/// The marker as it is written in a document.
pub fn spelled(notation: Notation) -> String {
    match notation {
        Notation::Markdown => format!("<!-- {MARKER} -->"),
        Notation::Yaml => format!("# {MARKER}"),
        Notation::StrictDoc => format!("{COMMENT_FIELD} {MARKER}"),
        Notation::Prose | Notation::Records => MARKER.into(),
    }
}

/// A marker on a line of its own marks the passage below it. Any other marks its own passage.
// @req SCS-SPEC-025
pub fn mark(lines: &mut [TextLine], notation: Notation) {
    for at in 0..lines.len() {
        let line = &lines[at];
        let Some((before, _)) = line.text.split_once(MARKER) else { continue };
        let before = before.trim();
        let is_alone = COMMENTS.contains(&before);
        let is_comment = COMMENTS.iter().chain([&COMMENT_FIELD]).any(|sign| before.ends_with(sign));
        // A marker in backticks, or in a fence, is an example of a marker.
        let is_in_example =
            before.matches('`').count() % 2 == 1 || line.cover == Some(Cover::Example);
        if !is_comment || is_in_example || (line.is_marked && !is_alone) {
            continue;
        }
        let first = if is_alone {
            (at + 1..lines.len()).find(|&below| !lines[below].is_blank())
        } else {
            Some(start_of_passage(lines, at, notation))
        };
        let first = first.filter(|&first| !lines[first].is_marked);
        let passage = first.map_or(0..0, |first| passage(lines, first, is_alone, notation));
        for line in &mut lines[passage] {
            line.is_marked = true;
        }
    }
}

fn start_of_passage(lines: &[TextLine], at: usize, notation: Notation) -> usize {
    let is_start = |&own: &usize| match notation {
        Notation::Yaml => true,
        Notation::StrictDoc => lines[own].text.starts_with('['),
        _ => {
            let above = &lines[own.saturating_sub(1)];
            lines[own].opener.is_some() || above.is_blank() || above.heading_level().is_some()
        }
    };
    (0..=at).rfind(is_start).unwrap_or(0)
}

/// The section, list item, paragraph, row or YAML key that starts at `first`.
fn passage(
    lines: &[TextLine],
    first: usize,
    is_whole_table: bool,
    notation: Notation,
) -> Range<usize> {
    let start = &lines[first];
    let is_after = |&at: &usize| {
        let line = &lines[at];
        let is_deeper = line.indent > start.indent;
        match (notation, start.opener) {
            (Notation::StrictDoc, _) => line.text.starts_with('[') && line.cover.is_none(),
            // A YAML list may stand at the indent of its key.
            (Notation::Yaml, None) if line.is_item() => line.indent < start.indent,
            (Notation::Yaml, _) => !is_deeper && !line.is_blank() && !line.is_set_aside(),
            (_, Some(LineOpener::Heading(level))) => {
                line.heading_level().is_some_and(|own| own <= level) && !line.is_set_aside()
            }
            (_, Some(LineOpener::Row)) => !is_whole_table || line.opener != Some(LineOpener::Row),
            // The line below a paragraph or item goes on with it, unless it starts an entry.
            _ => {
                let starts_block = line.opener.is_some()
                    || lines[at - 1].is_blank()
                    || line.place == Place::Defining;
                starts_block && !is_deeper && !line.is_blank()
            }
        }
    };
    first..(first + 1..lines.len()).find(is_after).unwrap_or(lines.len())
}

/// Removes the entries, and the reader's own suspects, that start in a marked passage.
// @req SCS-SPEC-025
pub fn drop_marked(lines: &[TextLine], parsed: &mut Parsed) {
    let is_marked = |number: u32| {
        lines.get((number as usize).saturating_sub(1)).is_some_and(|line| line.is_marked)
    };
    parsed.entries.retain(|entry| !is_marked(entry.line()));
    parsed.suspects.retain(|suspect| !suspect.warning.line.is_some_and(is_marked));
}
