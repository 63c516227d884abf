//! Finds requirements that a slip of markup has hidden.

use super::blocks::{Block, Kind, Verbatim};
use super::inline::Inline;
use super::lead;
use crate::model::Diagnostic;
use crate::spec::entry::{Document, Entry, is_normative};

/// A closed fence or comment hides its text on purpose. These may not.
// @req SCS-SPEC-008
pub fn warnings(document: &Document, blocks: &[Block], entries: &[Entry]) -> Vec<Diagnostic> {
    let defined: std::collections::HashSet<_> = entries.iter().map(Entry::local_id).collect();
    let mut warnings = Vec::new();
    for block in blocks {
        let (place, advice) = match block.kind {
            Kind::Verbatim(Verbatim::Unclosed) => {
                ("a fence or comment that is never closed", "close it")
            }
            Kind::Verbatim(Verbatim::Indented) => {
                ("text that is indented as code", "indent it less, or fence it")
            }
            Kind::Verbatim(Verbatim::Html) => {
                ("HTML", "write it as Markdown, with a blank line after any tag")
            }
            _ => continue,
        };
        let is_unclosed = matches!(block.kind, Kind::Verbatim(Verbatim::Unclosed));
        let hidden = block.content.text.lines().find_map(|line| {
            let lead = lead::at_start(&Inline::plain(&line.replace(['*', '`'], "")));
            let id = lead.filter(|lead| {
                lead.doubtful_family().is_none() && !defined.contains(lead.id.as_str())
            });
            let heading = (is_unclosed && (line.starts_with("### ") || is_normative(line)))
                .then(|| "a requirement".to_owned());
            id.map(|lead| lead.id).or(heading)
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
