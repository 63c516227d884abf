//! Turns the parsed documents into the requirements of the index.

use std::cell::OnceCell;

use foldhash::HashSet;

use super::documents::{Documents, Edit, KeptDocument};
use super::exported::place_exported_needs;
use super::source_roots::SourceRoots;
use super::tracked::StoreOutcome;
use super::{dates, found};
use crate::config::Project;
use crate::index::{Batch, Result};
use crate::model::{EntryKind, PlacedTagItem};
use crate::spec::{self, Defaults, GraphNode, Parsed, SharedEntry, Spec, Ties};
use crate::workspace::Workspace;

/// What is kept of a merge of all documents. An edit that concerns only its own document leaves all
/// of this true.
pub struct Merged {
    pub outcome: StoreOutcome,
    /// Worked out at the first edit, because a single scan has no use for it.
    ties: OnceCell<Ties>,
}

impl Merged {
    /// Merges all `documents`, and replaces the requirements.
    pub fn store_all(
        batch: &mut Batch,
        workspace: &Workspace,
        documents: &Documents,
        tag_items: &[PlacedTagItem],
        source_roots: &SourceRoots,
    ) -> Result<Self> {
        let tag_items = spec::tag_items(tag_items).shared();
        let mut spec = merge(documents.parsed().chain([&tag_items]), workspace);
        let dates =
            dates::of_entries(batch, EntryKind::Requirement, &spec.entries, &documents.kept)?;
        store_found(batch, workspace, documents, &spec.entries)?;
        let (nodes, outcome) = select_and_link(&mut spec, workspace);
        batch.set_requirements(&spec.entries, &nodes, &dates)?;
        source_roots.locate(&mut spec.attachments, &spec.entries, workspace);
        batch.set_attachments(&spec.attachments)?;
        batch.set_source_masks(&source_roots.masks)?;
        batch.set_shown_fields(&workspace.project.shown_fields)?;
        Ok(Self { outcome, ties: OnceCell::new() })
    }

    /// Stores the requirements of the edited document alone, if that gives the same as `store_all`.
    /// Otherwise writes nothing, and returns false.
    // @req SCS-PERF-007
    pub fn store_edit(
        &mut self,
        batch: &mut Batch,
        workspace: &Workspace,
        documents: &Documents,
        edit: Edit,
    ) -> Result<bool> {
        let (old, new) = (edit.old, &edit.new.record.parsed);
        // The fields that options name are checked across all documents.
        if !workspace.project.shown_fields.columns.is_empty() || !spec::is_plain_edit(old, new) {
            return Ok(false);
        }
        let ties = self.ties.get_or_init(|| Ties::among(documents.parsed_before(edit)));
        if !ties.allow(old, new) || batch.has_links_out_of(&ids(&old.entries))? {
            return Ok(false);
        }
        let [mut before, mut after] = [old, new].map(|parsed| merge([parsed], workspace));
        let (nodes, outcome) = select_and_link(&mut after, workspace);
        // The warnings of all documents are one list, which stays as it is.
        if outcome != select_and_link(&mut before, workspace).1 {
            return Ok(false);
        }
        let document: &[KeptDocument] = std::slice::from_ref(edit.new);
        let dates = dates::of_entries(batch, EntryKind::Requirement, &after.entries, document)?;
        batch.put_requirements(&after.entries, &nodes, &dates)?;
        batch.remove_requirements(ids(&old.entries).difference(&ids(&new.entries)).copied())?;
        if let Some(ties) = self.ties.get_mut() {
            ties.follow(old, new);
        }
        Ok(true)
    }
}

pub fn merge<'p>(
    documents: impl IntoIterator<Item = &'p Parsed<SharedEntry>>,
    workspace: &Workspace,
) -> Spec {
    let defaults = Defaults {
        is_test_file: &|path| workspace.is_test_file(path),
        is_counted: &|id| workspace.matchers.counts(id),
    };
    spec::merge(documents, &defaults)
}

fn ids(entries: &[SharedEntry]) -> HashSet<&str> {
    entries.iter().map(|entry| entry.id.as_str()).collect()
}

/// Stores the line that says which documents were read.
fn store_found(
    batch: &Batch,
    workspace: &Workspace,
    documents: &Documents,
    entries: &[SharedEntry],
) -> Result<()> {
    let formats = documents.formats();
    let by_file = entries.chunk_by(|a, b| a.file == b.file);
    let described = found::describe(&formats, &by_file.map(|own| &*own[0].file).collect());
    let found = format!("found requirements: {described}; --requirements names others");
    let is_found = workspace.discovers && !formats.is_empty();
    batch.set_found(&described, is_found.then_some(&found))
}

/// The steps after the merge. The outcome takes over the warnings of `spec`.
fn select_and_link(spec: &mut Spec, workspace: &Workspace) -> (Vec<GraphNode>, StoreOutcome) {
    let mut outcome =
        StoreOutcome { warnings: std::mem::take(&mut spec.warnings), errors: Vec::new() };
    select(&mut spec.entries, &workspace.project, &mut outcome);
    place_exported_needs(&mut spec.entries, workspace);
    let (nodes, warnings) = spec::link(&spec.entries, &workspace.project.needs);
    outcome.warnings.extend(warnings);
    (nodes, outcome)
}

/// Applies the waivers and `--where`. If the filter is wrong, everything stays counted. A past
/// revision may well lack a field or an id that the project has today.
// @req SCS-COV-016, SCS-COV-017
fn select(entries: &mut [SharedEntry], project: &Project, outcome: &mut StoreOutcome) {
    let Project { waivers, filter, shown_fields, is_past, .. } = project;
    outcome.warnings.extend(spec::waive(entries, waivers));
    spec::complete_fields(entries, &shown_fields.columns);
    let (mut errors, warnings) = if *is_past || entries.is_empty() {
        Default::default()
    } else {
        spec::check_fields(entries, &shown_fields.columns, filter)
    };
    if errors.is_empty() {
        spec::select(entries, filter);
    }
    outcome.warnings.extend(warnings);
    outcome.errors.append(&mut errors);
}
