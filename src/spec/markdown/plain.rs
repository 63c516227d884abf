//! Markdown in no tool's layout: many requirements in a file, or a file each.

use super::document::Outline;
use super::requirements::{Start, definitions, leading_id, whole_file};
use super::syntax::blocks;
use super::tasks;
use crate::model::{EntryKind, Reference, ReferenceForm, id};
use crate::spec::entry::{Document, Parsed, Rank};

// @req SCS-SPEC-008
pub fn read(document: &Document, parsed: &mut Parsed) {
    if document.kind == EntryKind::Task {
        return tasks::read(document, parsed);
    }
    let mut outline = Outline::of(document);
    let mut starts = definitions::by_id(&outline.blocks);
    if let Some(whole) = whole_file::start(document, &outline, &mut starts) {
        // `AC-1` starts again in the next file.
        let is_local = |start: &Start| {
            leading_id::prefix(&start.id) == "AC" && id::parts(&start.id).count() < 3
        };
        starts.retain(|(_, start)| {
            start.rank >= Rank::Row && !is_local(start) && start.id != whole.id
        });
        for (_, inner) in starts
            .iter_mut()
            .filter(|(_, inner)| inner.body.parents.is_empty() && !inner.id.contains('.'))
        {
            inner.body.parents.push(Reference::new(&whole.id, ReferenceForm::Id));
        }
        starts.push((0, whole));
        if outline.blocks.is_empty() {
            outline.blocks = blocks::parse("---", 0);
        }
    }
    outline.add_entries(document, starts, parsed);
}
