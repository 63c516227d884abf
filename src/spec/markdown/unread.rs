//! Finds requirements that a mistake in the markup has hidden.

use std::collections::HashSet;

use super::requirements::leading_id;
use super::syntax::{Block, BlockKind, Inline, Verbatim};
use crate::model::Diagnostic;
use crate::spec::entry::{Document, Entry, Suspect, is_normative};

/// Warns of requirements in text that may be hidden by accident: an unclosed fence or comment,
/// indented code, or HTML. A closed fence or comment hides its text on purpose.
// @req SCS-SPEC-008
pub fn warnings(document: &Document, blocks: &[Block], entries: &[Entry]) -> Vec<Diagnostic> {
    let defined: HashSet<_> = entries.iter().map(Entry::local_id).collect();
    let mut warnings = Vec::new();
    for block in blocks {
        let (place, advice) = match block.kind {
            BlockKind::Verbatim(Verbatim::Unclosed) => {
                ("a fence or comment that is never closed", "close it")
            }
            BlockKind::Verbatim(Verbatim::Indented) => {
                ("text that is indented as code", "indent it less, or fence it")
            }
            BlockKind::Verbatim(Verbatim::Html) => {
                ("HTML", "write it as Markdown, with a blank line after any tag")
            }
            _ => continue,
        };
        let is_unclosed = matches!(block.kind, BlockKind::Verbatim(Verbatim::Unclosed));
        let hidden = block.content.text.lines().find_map(|line| {
            let leading = leading_id::at_start(&Inline::plain(&line.replace(['*', '`'], "")));
            let id = leading.filter(|leading| {
                leading.doubtful_family().is_none() && !defined.contains(leading.id.as_str())
            });
            let heading = (is_unclosed && (line.starts_with("### ") || is_normative(line)))
                .then(|| "a requirement".to_owned());
            id.map(|leading| leading.id).or(heading)
        });
        if let Some(hidden) = hidden {
            warnings.push(document.blind_spot(
                *block.lines.start(),
                format_args!("{hidden} stands in {place}, and is not read; {advice}"),
            ));
        }
    }
    warnings
}

/// The ids that stand where a definition could, but were not read as one. `## The cart FR-7 totals`
/// gives `FR-7`.
// @req SCS-SPEC-008
pub fn suspects(document: &Document, blocks: &[Block], entries: &[Entry]) -> Vec<Suspect> {
    const NEAR_THE_START: usize = 24;
    let defining_lines: HashSet<_> = entries.iter().map(Entry::line).collect();
    let mut suspects = Vec::new();
    for block in blocks.iter().filter(|block| !defining_lines.contains(block.lines.start())) {
        let text = &block.content.text;
        let is_rule = |cells: &[Inline]| cells.iter().any(|cell| is_normative(&cell.text));
        let places: Vec<_> = match &block.kind {
            BlockKind::Heading(2..) => ids_in(text, text.len()).collect(),
            BlockKind::Item(_) | BlockKind::Paragraph if is_normative(text) => {
                ids_in(text, NEAR_THE_START).collect()
            }
            BlockKind::Row(cells) if is_rule(cells) => {
                cells.iter().flat_map(|cell| ids_in(&cell.text, 1)).collect()
            }
            BlockKind::Header(cells) => {
                cells.iter().take(1).flat_map(|cell| ids_in(&cell.text, 1)).collect()
            }
            _ => continue,
        };
        suspects.extend(places.iter().map(|id| suspect(document, block, id)));
    }
    suspects
}

pub fn suspect(document: &Document, block: &Block, id: &str) -> Suspect {
    let message = format_args!(
        "{id} is defined nowhere, and is not read as a requirement here; if it is one, put it first, as in `{id}: text`, or else in a fence or comment"
    );
    Suspect {
        id: document.qualified(id),
        warning: document.blind_spot(*block.lines.start(), message),
    }
}

/// The ids in `text` that start before the offset `limit`.
fn ids_in(text: &str, limit: usize) -> impl Iterator<Item = String> {
    let starts_word = |&(at, c): &(usize, char)| {
        c.is_ascii_uppercase()
            && !text[..at].ends_with(|c: char| c.is_ascii_alphanumeric() || c == '-')
    };
    let word_starts =
        text.char_indices().take_while(move |&(at, _)| at < limit).filter(starts_word);
    word_starts.filter_map(|(at, _)| Some(leading_id::parse(text[at..].split('/').next()?)?.0))
}
