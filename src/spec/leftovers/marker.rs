//! The marker that says a passage is no requirement: `<!-- sdd-coverage: ignore -->`.

use std::ops::Range;

use super::Notation;
use super::lines::{Cover, LineOpener, Place, TextLine, line_at};
use crate::model::Diagnostic;
use crate::spec::parsed::Parsed;
use crate::text::shortened;

const MARKER: &str = "sdd-coverage: ignore";
/// What starts a comment in Markdown, MDX, YAML, AsciiDoc and reStructuredText.
const COMMENTS: [&str; 5] = ["<!--", "{/*", "#", "//", ".."];
/// StrictDoc has no comments, but each of its nodes may have this field.
const COMMENT_FIELD: &str = "COMMENT:";
const MAX_LIST_BYTES: usize = 200;

/// The marker as it is written in a document.
pub fn spelled(notation: Notation) -> String {
    match notation {
        Notation::Rst => format!(".. {MARKER}"),
        Notation::Markdown | Notation::Myst => format!("<!-- {MARKER} -->"),
        Notation::Yaml => format!("# {MARKER}"),
        Notation::StrictDoc => format!("{COMMENT_FIELD} {MARKER}"),
        Notation::Prose | Notation::Records => MARKER.into(),
    }
}

/// A marker on a line of its own marks the passage that it stands beside. Any other marks its own
/// passage.
// @req SCS-SPEC-025
pub fn mark(lines: &mut [TextLine], notation: Notation) {
    for at in 0..lines.len() {
        let line = &lines[at];
        let Some(before) = before_marker(line.text) else { continue };
        let is_alone = COMMENTS.contains(&before);
        let is_comment = COMMENTS.iter().chain([&COMMENT_FIELD]).any(|sign| before.ends_with(sign));
        // A marker in backticks, or in a fence, is an example of a marker.
        let is_in_example =
            before.matches('`').count() % 2 == 1 || line.cover == Some(Cover::Example);
        if !is_comment || is_in_example || (line.is_marked && !is_alone) {
            continue;
        }
        let is_blank = |at: usize| lines.get(at).is_none_or(TextLine::is_blank);
        let above = || (0..at).rfind(|&above| !is_blank(above));
        let below = || (at + 1..lines.len()).find(|&below| !is_blank(below));
        // A marker that touches only the passage above it, or is indented as part of it, means that
        // one.
        let means_above = || {
            let touches_only_above = at > 0 && !is_blank(at - 1) && is_blank(at + 1);
            (touches_only_above || below().is_some_and(|below| lines[below].indent < line.indent))
                && above().is_some_and(|above| lines[above].heading_level().is_none())
        };
        let first = if !is_alone {
            Some(start_of_passage(lines, at, notation))
        } else if means_above() {
            above().map(|above| start_of_passage(lines, above, notation))
        } else {
            below()
        };
        let first = first.filter(|&first| !lines[first].is_marked);
        let passage = first.map_or(0..0, |first| passage(lines, first, notation));
        for line in &mut lines[passage] {
            line.is_marked = true;
        }
    }
}

/// The text before the marker, which may have any letter case, and no space after its colon.
pub fn before_marker(text: &str) -> Option<&str> {
    let (name, verb) = MARKER.split_once(' ')?;
    text.match_indices(':').find_map(|(at, _)| {
        let start = (at + 1).checked_sub(name.len())?;
        let is_marker = text.get(start..=at)?.eq_ignore_ascii_case(name)
            && text[at + 1..].trim_start().get(..verb.len())?.eq_ignore_ascii_case(verb);
        is_marker.then(|| text[..start].trim())
    })
}

fn start_of_passage(lines: &[TextLine], at: usize, notation: Notation) -> usize {
    let is_start = |&own: &usize| match notation {
        Notation::Yaml => true,
        Notation::StrictDoc => lines[own].text.starts_with('['),
        _ => {
            let above = &lines[own.saturating_sub(1)];
            lines[own].opener.is_some()
                || lines[own].place == Place::Defining
                || above.is_blank()
                || above.heading_level().is_some()
        }
    };
    (0..=at).rfind(is_start).unwrap_or(0)
}

/// The section, list item, paragraph, row, table or YAML key that starts at `first`.
fn passage(lines: &[TextLine], first: usize, notation: Notation) -> Range<usize> {
    let start = &lines[first];
    let is_header = lines
        .get(first + 1)
        .is_some_and(|next| next.rest.contains('-') && !next.rest.contains(char::is_alphanumeric));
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
            (_, Some(LineOpener::Row)) => !is_header || line.opener != Some(LineOpener::Row),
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
pub fn drop_marked(file: &str, lines: &[TextLine], parsed: &mut Parsed) {
    let is_marked = |number: u32| line_at(lines, number).is_some_and(|line| line.is_marked);
    let dropped = parsed.entries.extract_if(.., |entry| is_marked(entry.line()));
    let dropped: Vec<_> = dropped.map(|entry| (entry.line(), entry.id)).collect();
    parsed.warnings.extend(left_out(file, &dropped));
    parsed.suspects.retain(|suspect| !suspect.warning.line.is_some_and(is_marked));
}

/// A marker may reach further than was meant, so a warning names the `ids` that it leaves out. Each
/// comes with its line.
pub fn left_out(file: &str, ids: &[(u32, String)]) -> Option<Diagnostic> {
    let (line, _) = ids.first()?;
    let list = ids.iter().map(|(_, id)| id.as_str()).collect::<Vec<_>>().join(", ");
    Some(Diagnostic::at(
        file,
        *line,
        format_args!("`{MARKER}` leaves out {}", shortened(&list, MAX_LIST_BYTES)),
    ))
}
