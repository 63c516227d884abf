//! Markdown that is in no tool's layout: many requirements in one file, or one file for each.

use super::document::MarkdownDocument;
use super::requirements::{Definition, definitions, whole_file};
use super::syntax::{FrontMatter, blocks, unfenced_lines};
use super::tasks;
use crate::model::{EntryKind, Reference, ReferenceForm, TraceyTag};
use crate::spec::entry::{Document, Rank};
use crate::spec::parsed::Parsed;

pub fn has_doc_id(text: &str) -> bool {
    FrontMatter::of(text).get(&[whole_file::DOC_ID]).is_some()
}

/// Whether a line starts a rule of tracey. `items[first]` could be an array, so it takes two of three
/// signs: the prefix `r`, a dot in the name, and nothing else on the line.
pub fn has_tracey_rule(text: &str) -> bool {
    let is_rule = |line: &str| {
        let line = line.trim_start_matches("> ").trim_end();
        TraceyTag::parse(line).is_some_and(|TraceyTag { text, verb, rule, .. }| {
            let signs = [line.starts_with("r["), rule.name.contains('.'), text == line];
            verb.is_none() && signs.into_iter().filter(|&sign| sign).count() >= 2
        })
    };
    text.lines().any(is_rule) && unfenced_lines(text).any(|(line, _)| is_rule(line))
}

// @req SCS-SPEC-008
pub fn read(document: &Document, parsed: &mut Parsed) {
    if document.kind == EntryKind::Task {
        return tasks::read(document, parsed);
    }
    let mut markdown = MarkdownDocument::of(document);
    let mut definitions = definitions::by_id(&markdown.blocks);
    if let Some(whole) = whole_file::definition(document, &markdown, &mut definitions) {
        // An id such as `AC-1` is only text here, because the next file has its own `AC-1`.
        let is_local = |definition: &Definition| definitions::is_short_criterion(&definition.id);
        definitions.retain(|(_, definition)| {
            definition.rank >= Rank::Row && !is_local(definition) && definition.id != whole.id
        });
        for (_, inner) in definitions
            .iter_mut()
            .filter(|(_, inner)| inner.body.parents.is_empty() && !inner.id.contains('.'))
        {
            inner.body.parents.push(Reference::new(&whole.id, ReferenceForm::Id));
        }
        definitions.push((0, whole));
        // A file with only front matter has no block. Add an empty one, so that the definition has
        // a place.
        if markdown.blocks.is_empty() {
            markdown.blocks = blocks::parse("---", 0);
        }
    }
    markdown.add_entries(document, definitions, parsed);
}
