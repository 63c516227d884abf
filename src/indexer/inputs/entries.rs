//! The requirements, or the tasks, as an input.

use std::path::PathBuf;

use super::dates;
use super::documents::Documents;
use super::origins::Origins;
use super::requirements::{Merged, merge};
use super::source_roots::SourceRoots;
use super::tracked::{Input, InputFile, StoreOutcome};
use crate::index::{self, Batch, DocumentRecords};
use crate::indexer::context::{BatchError, Context};
use crate::indexer::watched::{Purpose, WatchedFolders};
use crate::model::{Digest, EntryKind, InputKind, PlacedTagItem, Result};
use crate::spec::{Format, Namesakes, STRICTDOC_CONFIGS, Spec};
use crate::workspace::{Discovered, Found, LinkTargets, Located, Workspace, spec_paths};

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
    /// The last merge of the requirements, with the `setting` at that time.
    merged: Option<(Digest, Merged)>,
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
            merged: None,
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

    /// `replaced` are the records of the last batch that `documents` no longer has.
    fn store_requirements(
        &mut self,
        batch: &mut Batch,
        workspace: &Workspace,
        documents: &Documents,
        replaced: &DocumentRecords,
        merged: Option<(Digest, Merged)>,
    ) -> index::Result<StoreOutcome> {
        let setting = self.setting();
        let merged = if let Some((earlier_setting, mut merged)) = merged
            && earlier_setting == setting
            && self.tag_items.is_empty()
            && let Some(edit) = documents.only_edit(replaced)
            && merged.store_edit(batch, workspace, documents, edit)?
        {
            merged
        } else {
            batch.set_sub_projects(self.namesakes.sub_projects())?;
            Merged::store_all(batch, workspace, documents, &self.tag_items, &self.source_roots)?
        };
        Ok(self.merged.insert((setting, merged)).1.outcome.clone())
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
            for file in task_files {
                found.add_maybe_link(file);
            }
            found.files.sort();
            found.files.dedup();
            self.links = std::mem::take(&mut found.links);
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
        let mut earlier = std::mem::take(&mut self.documents);
        let merged = self.merged.take();
        let mut documents = match contents {
            Some(contents) => {
                let Self { kind, namesakes, links, .. } = self;
                let origins = Origins::new(context.workspace, *kind, contents, namesakes, links);
                Documents::read(batch, &mut earlier, context, contents, &origins)?
            }
            None => Documents::default(),
        };
        let mut warnings = dates::blame(context, &mut documents.kept, &self.links);
        documents.store(batch, self.kind)?;
        let outcome = match self.kind {
            EntryKind::Requirement => {
                self.store_requirements(batch, context.workspace, &documents, &earlier, merged)?
            }
            EntryKind::Task => store_tasks(batch, context.workspace, &documents)?,
        };
        let Documents { kept, errors, warnings: of_documents } = documents;
        if context.is_live && kept.len() > 1 {
            self.documents =
                kept.into_iter().map(|own| (own.file.name.clone(), own.record)).collect();
        }
        warnings.extend([of_documents, outcome.warnings].into_iter().flatten());
        Ok(StoreOutcome { warnings, errors: [errors, outcome.errors].concat() })
    }
}

fn store_tasks(
    batch: &mut Batch,
    workspace: &Workspace,
    documents: &Documents,
) -> index::Result<StoreOutcome> {
    let Spec { entries, warnings, .. } = merge(documents.parsed(), workspace);
    let dates = dates::of_entries(batch, EntryKind::Task, &entries, &documents.kept)?;
    batch.set_tasks(&entries, &dates)?;
    Ok(StoreOutcome { warnings, errors: Vec::new() })
}
