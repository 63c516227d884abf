//! The requirements, or the tasks, as an input.

use std::path::PathBuf;

use foldhash::HashSet;

use super::dates;
use super::documents::{Documents, KeptDocument};
use super::exported::place_exported_needs;
use super::found;
use super::source_roots::SourceRoots;
use super::tracked::{Input, InputFile, StoreOutcome};
use crate::config::Project;
use crate::index::{self, Batch, DocumentRecords};
use crate::indexer::context::{BatchError, Context};
use crate::indexer::watched::{Purpose, WatchedFolders};
use crate::model::{Digest, EntryKind, InputKind, PlacedTagItem, Result};
use crate::spec::{self, Defaults, Entry, Format, Namesakes, STRICTDOC_CONFIGS};
use crate::workspace::{Discovered, Found, LinkTargets, Located, spec_paths};

pub struct Entries {
    kind: EntryKind,
    discovered: Discovered,
    namesakes: Namesakes,
    /// The requirements that source files define.
    tag_items: Vec<PlacedTagItem>,
    source_roots: SourceRoots,
    links: LinkTargets,
    /// A daemon's copy of the documents in the index. An edit of one document needs all the others,
    /// which would be slow to read back.
    documents: DocumentRecords,
}

impl Entries {
    pub fn new(kind: EntryKind) -> Self {
        Self {
            kind,
            discovered: Discovered::default(),
            namesakes: Namesakes::default(),
            tag_items: Vec::new(),
            source_roots: SourceRoots::default(),
            links: LinkTargets::default(),
            documents: DocumentRecords::default(),
        }
    }

    fn purpose(&self) -> Purpose {
        match self.kind {
            EntryKind::Requirement => Purpose::Requirements,
            EntryKind::Task => Purpose::Tasks,
        }
    }

    // @req SCS-SPEC-010
    fn discover(
        &mut self,
        Context { workspace, hints, .. }: &Context,
        watched: &mut WatchedFolders,
    ) -> Found {
        for region in workspace.regions_in_root(*hints) {
            watched.replace_in(Purpose::Discovery, &region, |visit| {
                self.discovered.look_again(workspace, &region, visit)
            });
        }
        self.discovered.found()
    }
}

impl Input for Entries {
    fn kind(&self) -> InputKind {
        InputKind::Entries(self.kind)
    }

    fn max_file_bytes(&self, file: &Located) -> u64 {
        Format::of_named(&file.name).max_bytes
    }

    /// The paths without their extensions, because `requirements.yml` may replace
    /// `requirements.yaml`.
    fn origin(&self, Context { workspace, .. }: &Context) -> String {
        let name = |path: &PathBuf| String::from(&*workspace.locate(&path.with_extension("")).name);
        spec_paths(&workspace.project, self.kind).iter().map(name).collect::<Vec<_>>().join("\n")
    }

    /// False if every hint is a source file. Most saves are, and they should not cost a look at
    /// every document.
    fn may_have_changed(
        &self,
        Context { workspace, hints, .. }: &Context,
        watched: &WatchedFolders,
    ) -> bool {
        let named = spec_paths(&workspace.project, self.kind);
        let is_source = |hint: &PathBuf| {
            let was_folder = [Purpose::Requirements, Purpose::Discovery, Purpose::Tasks]
                .iter()
                .any(|&purpose| watched.contains(purpose, hint));
            let is_file =
                hint.symlink_metadata().map_or(!was_folder, |metadata| metadata.is_file());
            let is_config = STRICTDOC_CONFIGS.iter().any(|name| hint.ends_with(name));
            is_file && workspace.is_code(hint) && !named.contains(hint) && !is_config
        };
        !hints.is_some_and(|hints| hints.iter().all(is_source))
    }

    fn find(
        &mut self,
        batch: &Batch,
        context: &Context,
        watched: &mut WatchedFolders,
    ) -> Result<Option<Found>, BatchError> {
        let workspace = context.workspace;
        let mut discovered = None;
        let mut task_files = Vec::new();
        match self.kind {
            EntryKind::Requirement if workspace.discovers => {
                discovered = Some(self.discover(context, watched))
            }
            EntryKind::Requirement => watched.replace(Purpose::Discovery, |_| {}),
            EntryKind::Task => {
                let documents = batch.document_formats(EntryKind::Requirement)?.into_iter();
                task_files.extend(documents.filter_map(|(file, format)| {
                    Format::tasks_of(&format).iter().find_map(|name| workspace.beside(&file, name))
                }));
            }
        }
        let found = watched.replace(self.purpose(), |visit| {
            let mut found =
                discovered.map_or_else(|| workspace.spec_files(self.kind, visit), Ok)?;
            found.files.extend(task_files);
            found.files.sort();
            found.files.dedup();
            self.links = LinkTargets::among(&found.files);
            dates::visit_history(&found.files, &self.links, visit);
            Result::<_>::Ok(found)
        })?;
        self.namesakes = match self.kind {
            EntryKind::Requirement => Namesakes::among(found.files.iter().map(|file| &*file.name)),
            EntryKind::Task => {
                let documents = batch.document_files(EntryKind::Requirement)?;
                Namesakes::among(documents.iter().map(|file| &**file))
            }
        };
        if self.kind == EntryKind::Requirement {
            self.tag_items = batch.tag_items()?;
            self.source_roots = SourceRoots::around(&found.files, workspace);
        }
        Ok(Some(found))
    }

    fn setting(&self) -> Digest {
        Digest::of_value(&(&self.namesakes, &self.tag_items, &self.source_roots))
    }

    fn is_outdated(
        &self,
        batch: &Batch,
        context: &Context,
        files: &[Located],
    ) -> index::Result<bool> {
        dates::are_outdated(batch, context, self.kind, files, &self.links)
    }

    fn store(
        &mut self,
        batch: &mut Batch,
        context: &Context,
        contents: Option<&[InputFile]>,
    ) -> Result<StoreOutcome, BatchError> {
        let workspace = context.workspace;
        let remembered = std::mem::take(&mut self.documents);
        let mut documents = match contents {
            Some(contents) => {
                let Self { kind, namesakes, links, .. } = self;
                Documents::read(batch, remembered, context, *kind, contents, namesakes, links)?
            }
            None => Documents::default(),
        };
        let mut warnings = dates::blame(context, &mut documents.kept, &self.links);
        warnings.append(&mut documents.warnings);
        documents.store(batch, self.kind)?;
        let formats = documents.formats();
        let defaults = Defaults {
            is_test_file: &|path| workspace.is_test_file(path),
            is_counted: &|id| workspace.matchers.counts(id),
        };
        let remembers = context.is_live && documents.kept.len() > 1;
        let parsed = documents.kept.iter_mut().map(|KeptDocument { record, .. }| {
            if remembers { record.parsed.clone() } else { std::mem::take(&mut record.parsed) }
        });
        let tag_items = spec::tag_items(&self.tag_items);
        let mut spec = spec::merge(parsed.chain([tag_items]).collect(), &defaults);
        let dates = dates::of_entries(batch, self.kind, &spec.entries, &documents.kept)?;
        if remembers {
            let records =
                documents.kept.into_iter().map(|kept| (kept.file.name.clone(), kept.record));
            self.documents = records.collect();
        }
        warnings.append(&mut spec.warnings);
        let mut outcome = StoreOutcome { warnings, errors: documents.errors };
        match self.kind {
            EntryKind::Requirement => {
                let defining: HashSet<_> = spec.entries.iter().map(|entry| &*entry.file).collect();
                let described = found::describe(&formats, &defining);
                let found = format!("found requirements: {described}; --requirements names others");
                let is_found = workspace.discovers && !formats.is_empty();
                batch.set_found(&described, is_found.then_some(&found))?;
                select(&mut spec.entries, &workspace.project, &mut outcome);
                place_exported_needs(&mut spec.entries, workspace);
                let (nodes, link_warnings) = spec::link(&spec.entries, &workspace.project.needs);
                outcome.warnings.extend(link_warnings);
                batch.set_requirements(&spec.entries, &nodes, &dates)?;
                self.source_roots.locate(&mut spec.attachments, &spec.entries, workspace);
                batch.set_attachments(&spec.attachments)?;
                batch.set_source_masks(&self.source_roots.masks)?;
                batch.set_sub_projects(self.namesakes.sub_projects())?;
                batch.set_shown_fields(&workspace.project.shown_fields)?;
            }
            EntryKind::Task => batch.set_tasks(&spec.entries, &dates)?,
        }
        Ok(outcome)
    }
}

/// Applies the waivers and `--where`. If the filter is wrong, everything stays counted. A past
/// revision may well lack a field or an id that the project has today.
// @req SCS-COV-016, SCS-COV-017
fn select(entries: &mut [Entry], project: &Project, outcome: &mut StoreOutcome) {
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
