//! OpenSpec: `openspec/specs/cart/spec.md`. What is under `changes` is only proposed.

use std::collections::HashMap;

use crate::model::{BlindSpot, Diagnostic, Fingerprint, id};
use crate::spec::entry::{Body, Document, Parsed, Rank, Remark};
use crate::spec::markdown::document::Outline;
use crate::spec::markdown::requirements::Start;
use crate::spec::markdown::syntax::Kind;

pub fn feature(parts: &[&str]) -> Option<String> {
    let ["specs", capability @ .., "spec.md"] = &parts[territory(parts)?..] else { return None };
    (!capability.is_empty()).then(|| capability.join("/"))
}

pub fn territory(parts: &[&str]) -> Option<usize> {
    parts
        .windows(2)
        .rposition(|pair| matches!(pair, ["openspec", "specs" | "changes"]))
        .map(|at| at + 1)
}

// @req SCS-SPEC-017
pub fn read(document: &Document, parsed: &mut Parsed) {
    let outline = Outline::of(document);
    let mut starts = Vec::new();
    for (at, block) in outline
        .blocks
        .iter()
        .enumerate()
        .filter(|(_, block)| matches!(block.kind, Kind::Heading(_)))
    {
        let text = &block.content.text;
        let Some((word, name)) = text.split_once([':', '：']) else { continue };
        let slug = id::slug(name);
        if id::slug(word) == "requirement" && !slug.is_empty() {
            starts.push((
                at,
                Start::in_block(
                    slug,
                    Rank::Heading,
                    block,
                    0,
                    text.len() - name.trim_start().len(),
                ),
            ));
        }
    }
    outline.add_entries(document, starts, parsed);
    join_namesakes(parsed);
}

/// Archiving a change twice leaves a requirement twice. An edit of either is drift.
fn join_namesakes(parsed: &mut Parsed) {
    let mut positions = HashMap::new();
    for entry in std::mem::take(&mut parsed.entries) {
        let position = *positions.entry(entry.id.clone()).or_insert(parsed.entries.len());
        let Some(first) = parsed.entries.get_mut(position) else {
            parsed.entries.push(entry);
            continue;
        };
        let message = format_args!(
            "{} is also on line {}, and the two count as one; rename or remove one",
            entry.id,
            first.line()
        );
        let mut warning = Diagnostic::at(&entry.file, entry.line(), message);
        if let (Body::Requirement(first), Body::Requirement(again)) = (&mut first.body, entry.body)
        {
            // `C++ support` and `C# support` are two.
            warning.blind_spot = (!first.title.eq_ignore_ascii_case(&again.title))
                .then_some(BlindSpot::Requirements);
            first.description.extend(["\n\n", &again.description]);
            first.wording = Fingerprint::sum([first.wording, again.wording]);
            first.state = first.state.min(again.state);
        }
        parsed
            .remarks
            .push(Remark { topic: format!("repeated name {:?}", warning.blind_spot), warning });
    }
}
