//! OpenSpec: `openspec/specs/cart/spec.md`. `open_spec_change` reads the specs under `changes`.

use std::collections::HashMap;

use crate::model::{BlindSpot, Diagnostic, TextFingerprint, id};
use crate::spec::entry::{Body, Document, FeaturePlace, Rank};
use crate::spec::markdown::document::MarkdownDocument;
use crate::spec::markdown::requirements::Definition;
use crate::spec::markdown::syntax::BlockKind;
use crate::spec::parsed::{Parsed, Remark};

pub fn feature(parts: &[&str]) -> Option<FeaturePlace> {
    let home = owned_folder(parts)?;
    let ["specs", capability @ .., "spec.md"] = &parts[home..] else { return None };
    (!capability.is_empty()).then(|| FeaturePlace { name: capability.join("/"), home })
}

pub fn owned_folder(parts: &[&str]) -> Option<usize> {
    parts
        .windows(2)
        .rposition(|pair| matches!(pair, ["openspec", "specs" | "changes"]))
        .map(|at| at + 1)
}

/// Whether the path is below `openspec/specs`. Outside a capability's folder, a file there may be a
/// spec with a slip in its name.
pub fn is_among_specs(parts: &[&str]) -> bool {
    owned_folder(parts).is_some_and(|length| parts[length] == "specs")
        && !parts.ends_with(&["specs", "README.md"])
}

// @req SCS-SPEC-017
pub fn read(document: &Document, parsed: &mut Parsed) {
    read_each(document, &MarkdownDocument::of(document), parsed);
    join_namesakes(parsed);
}

/// Adds an entry for each heading such as `### Requirement: Sum the lines`.
pub(super) fn read_each(document: &Document, markdown: &MarkdownDocument, parsed: &mut Parsed) {
    let mut definitions = Vec::new();
    for (at, block) in markdown
        .blocks
        .iter()
        .enumerate()
        .filter(|(_, block)| matches!(block.kind, BlockKind::Heading(_)))
    {
        let text = &block.content.text;
        let Some((word, name)) = text.split_once([':', '：']) else { continue };
        let slug = id::slug(name);
        if id::slug(word) == "requirement" && !slug.is_empty() {
            definitions.push((
                at,
                Definition::in_block(
                    slug,
                    Rank::Heading,
                    block,
                    0,
                    text.len() - name.trim_start().len(),
                ),
            ));
        }
    }
    markdown.add_entries(document, definitions, parsed);
}

/// Joins requirements that have the same name, which happens when a change is archived twice. An
/// edit of either copy is drift.
pub(super) fn join_namesakes(parsed: &mut Parsed) {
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
        parsed.accounted_lines.push(entry.lines.clone());
        let mut warning = Diagnostic::at(&entry.file, entry.line(), message);
        if let (Body::Requirement(first), Body::Requirement(again)) = (&mut first.body, entry.body)
        {
            // `C++ support` and `C# support` get the same id, but are different requirements.
            warning.blind_spot = (!first.title.eq_ignore_ascii_case(&again.title))
                .then_some(BlindSpot::Requirements);
            first.description.extend(["\n\n", &again.description]);
            first.wording = TextFingerprint::sum([first.wording, again.wording]);
            first.state = first.state.min(again.state);
        }
        parsed
            .remarks
            .push(Remark { topic: format!("repeated name {:?}", warning.blind_spot), warning });
    }
}
