//! Parses the documents of requirements or tasks.
//!
//! The index keeps the result for each document, so only a changed document is parsed again. A
//! broken document keeps its last good entries, while the other documents are still updated.

use std::convert::Infallible;
use std::panic::catch_unwind;

use foldhash::{HashMap, HashSet};

use super::tracked::InputFile;
use crate::config::Project;
use crate::index::{self, Batch, DocumentRecord, DocumentRecords};
use crate::indexer::context::{BatchError, Context};
use crate::model::{BlindSpot, Diagnostic, Digest, EntryKind, Error, PassedOver};
use crate::parallel;
use crate::paths::{RelPath, folders_of};
use crate::spec::discovery::{ToolFolders, is_foreign, is_tool_config, why_empty};
use crate::spec::{
    self, DoorstopDocument, HOW_TO_NUMBER, Namesakes, Origin, Parsed, Read, SideDocuments,
};
use crate::workspace::{LinkTargets, Located, Workspace, withheld};

const DOCUMENTS_PER_CHUNK: usize = 8;
/// If no requirements are found, at most this many files are named that seem to hold some.
const MAX_REASONS: usize = 5;

#[derive(Default)]
pub struct Documents<'a> {
    /// Sorted by path.
    pub kept: Vec<KeptDocument<'a>>,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

pub struct KeptDocument<'a> {
    pub file: &'a Located,
    pub record: DocumentRecord,
    /// The record has changed, and must be written to the index.
    pub is_new: bool,
    /// The file is broken, and the record is from before it broke.
    pub is_last_good: bool,
}

impl<'a> Documents<'a> {
    /// `remembered` has some of the records in the index, which then need not be read from there.
    // @req SCS-SPEC-011, SCS-LIVE-004
    pub fn read(
        batch: &Batch,
        mut remembered: DocumentRecords,
        context: &Context,
        kind: EntryKind,
        contents: &[InputFile<'a>],
        namesakes: &Namesakes,
        links: &LinkTargets,
    ) -> Result<Self, BatchError> {
        let workspace = context.workspace;
        let select = workspace.selector(kind);
        let outside: HashSet<_> = contents
            .iter()
            .filter(|content| workspace.is_outside(links.real(content.file)))
            .map(|content| &content.file.name)
            .collect();
        let selections: HashMap<_, _> =
            contents.iter().map(|content| (&content.file.name, select(content.file))).collect();
        let tool_folders = ToolFolders::new(contents.iter().map(|content| &*content.file.name));
        let doorstop_documents = doorstop_documents(contents);
        let sides = SideDocuments::among(contents.iter().map(|content| &*content.file.name));
        let origin = |InputFile { file, .. }: &InputFile| {
            let (selection, top) = &selections[&file.name];
            Origin {
                top,
                tool_config: tool_folders.of(&file.name),
                columns: &workspace.project.columns,
                sheets: &workspace.project.sheets,
                doorstop: folders_of(&file.name).find_map(|folder| doorstop_documents.get(folder)),
                feature_prefix: namesakes.prefix(&file.name),
                side: sides.of(&file.name, top),
                is_private: outside.contains(&file.name),
                ..Origin::new(kind, *selection)
            }
        };
        let digest = |content: &InputFile| {
            Digest::of_value(&(content.digest, origin(content), env!("EXTRACTOR_VERSION")))
        };
        let digests = batch.document_digests(kind)?;
        let mut stored = |name: &RelPath| match remembered.remove(name) {
            None => batch.document(kind, name),
            record => Ok(record),
        };
        let (mut unchanged, mut changed) = (HashMap::default(), Vec::new());
        for content @ InputFile { file, .. } in contents {
            let is_same = digests.get(&file.name) == Some(&digest(content));
            match if is_same { stored(&file.name)? } else { None } {
                Some(record) => drop(unchanged.insert(&file.name, record)),
                None => changed.push(content),
            }
        }
        let mut fresh = HashMap::default();
        let parse = |content: &&InputFile| parse(content, origin(content));
        let Ok(()) = parallel::for_each(&changed, DOCUMENTS_PER_CHUNK, parse, |content, read| {
            fresh.insert(content.file.name.clone(), read);
            Ok::<_, Infallible>(())
        });

        let mut documents = Self::default();
        let mut broken = Vec::new();
        for content @ InputFile { file, .. } in contents {
            let read = fresh.remove(&file.name);
            let earlier = match &read {
                None => unchanged.remove(&file.name),
                Some(read) if read.is_broken || !read.parsed.errors.is_empty() => {
                    stored(&file.name)?
                }
                Some(_) => None,
            };
            let kept = match read {
                // A document that discovery found, and that no longer parses, may be half saved. A
                // daemon keeps its last good entries.
                Some(Read { parsed, is_broken: true, .. })
                    if context.is_live && parsed.errors.is_empty() && earlier.is_some() =>
                {
                    documents.warnings.extend(parsed.warnings);
                    earlier.map(|record| KeptDocument {
                        file,
                        record,
                        is_new: false,
                        is_last_good: true,
                    })
                }
                Some(Read { format, parsed, .. }) if parsed.errors.is_empty() => {
                    Some(KeptDocument {
                        file,
                        record: DocumentRecord::new(digest(content), format, parsed),
                        is_new: true,
                        is_last_good: false,
                    })
                }
                read => {
                    let is_last_good = read.is_some();
                    broken.extend(read.map(|read| read.parsed));
                    earlier.map(|record| KeptDocument { file, record, is_new: false, is_last_good })
                }
            };
            documents.kept.extend(kept);
        }
        documents.warn_of_includes(contents, workspace);
        let first_private = documents
            .kept
            .iter()
            .find(|kept| outside.contains(&kept.file.name) && kept.record.format.is_some());
        documents
            .warnings
            .extend(first_private.map(|kept| withheld(&kept.file.name, &format!("--{kind}"))));
        if kind == EntryKind::Requirement && !workspace.project.is_past {
            documents.check_options(&broken, workspace)?;
        }
        documents.check(&broken, workspace.discovers && kind == EntryKind::Requirement)?;
        if kind == EntryKind::Requirement && !workspace.project.may_be_empty {
            documents.check_for_any(workspace)?;
        }
        Ok(documents)
    }

    /// Warns of each document that another includes, and that is neither read nor left out on purpose.
    // @req SCS-SPEC-036
    fn warn_of_includes(&mut self, contents: &[InputFile], workspace: &Workspace) {
        let read: HashSet<_> = contents.iter().map(|content| &*content.file.name).collect();
        for KeptDocument { file, record, .. } in &self.kept {
            for (line, name) in &record.parsed.includes {
                if !read.contains(name.as_str()) && !workspace.is_in_excluded(&RelPath::parse(name))
                {
                    let message = format_args!(
                        "this includes {name}, which is not there or is not read; correct the name, add it to --requirements, or leave it out with --exclude"
                    );
                    let warning = Diagnostic::at(&file.name, *line, message);
                    self.warnings.push(warning.marking(BlindSpot::Requirements));
                }
            }
        }
    }

    /// Fails if a `--column` or `--sheet` fits nothing.
    // @req SCS-SPEC-027
    fn check_options(&self, broken: &[Parsed], workspace: &Workspace) -> Result<(), Error> {
        let Project { columns, sheets, .. } = &workspace.project;
        // A file that could not be read as far as its headers may have the column.
        if broken.iter().any(|parsed| parsed.headers.is_empty() && parsed.sheets.is_empty()) {
            return Ok(());
        }
        let all: Vec<_> = self.kept.iter().map(|kept| &kept.record.parsed).chain(broken).collect();
        Error::unless_any(spec::unfitted(columns, sheets, &all), ())
    }

    /// Records the errors. Fails if ids are duplicated, or if no document is left to store.
    // @req SCS-SPEC-003
    fn check(&mut self, broken: &[Parsed], are_found: bool) -> Result<(), Error> {
        let current =
            self.kept.iter().filter(|kept| !kept.is_last_good).map(|kept| &kept.record.parsed);
        // Duplicate ids in documents that we found ourselves do not stop the scan. `spec::merge`
        // warns of them.
        let mut errors =
            if are_found { Vec::new() } else { spec::duplicates(current.chain(broken)) };
        let has_duplicates = !errors.is_empty();
        errors.extend(broken.iter().flat_map(|parsed| parsed.errors.clone()));
        errors.sort_by(|a, b| (&a.file, a.line).cmp(&(&b.file, b.line)));
        if has_duplicates || (self.kept.is_empty() && !errors.is_empty()) {
            return Err(Error(errors));
        }
        self.errors = errors;
        Ok(())
    }

    /// Fails if no requirements were found at all, or if a path that the user named has none.
    // @req SCS-SPEC-010
    fn check_for_any(&self, workspace: &Workspace) -> Result<(), Error> {
        // A file in a format that we do not read is unread, and no error.
        let files: Vec<_> =
            self.kept.iter().map(|kept| kept.file).filter(|file| !is_foreign(&file.path)).collect();
        let recognised = || self.kept.iter().filter(|kept| kept.record.format.is_some());
        let documents: Vec<_> = recognised().map(|kept| kept.file).collect();
        if workspace.discovers && documents.is_empty() {
            let Error(mut reasons) = self.with_unread(workspace.likely_documents());
            reasons.push(workspace.no_requirements(!reasons.is_empty()));
            return Err(Error(reasons));
        }
        let advice = "name one of its files to be told why";
        if !self.errors.is_empty() {
            return Ok(());
        }
        let empty_paths = workspace.paths_without_documents(&files, &documents).into_iter();
        let errors: Vec<_> = empty_paths
            .map(|name| Diagnostic::in_file(name, format_args!("holds no requirements; {advice}")))
            .collect();
        if errors.is_empty() { Ok(()) } else { Err(self.with_unread(errors)) }
    }

    /// Adds the reasons why the files that were passed over gave nothing.
    // @req SCS-CLI-011
    fn with_unread(&self, mut errors: Vec<Diagnostic>) -> Error {
        let passed_over = self.kept.iter().filter(|kept| kept.record.format.is_none());
        let sides = SideDocuments::among(self.kept.iter().map(|kept| &*kept.file.name));
        let reasons = passed_over.filter_map(|kept| {
            let Parsed { warnings, suspects, .. } = &kept.record.parsed;
            let sure = suspects.iter().find(|suspect| suspect.is_sure);
            let unnumbered = || {
                let message = format_args!("no requirement here has an id; {HOW_TO_NUMBER}");
                let reason = why_empty(&kept.file.name, &sides);
                (reason == Some(PassedOver::NoIds))
                    .then(|| Diagnostic::in_file(&kept.file.name, message))
            };
            warnings.first().or(sure.map(|suspect| &suspect.warning)).cloned().or_else(unnumbered)
        });
        errors.splice(..0, reasons.take(MAX_REASONS));
        Error(errors)
    }

    /// The path and the format of each document, without the tools' config files.
    pub fn formats(&self) -> Vec<(&'a str, String)> {
        let documents = self.kept.iter().filter(|kept| !is_tool_config(kept.file.name.file_name()));
        documents.filter_map(|kept| Some((&*kept.file.name, kept.record.format.clone()?))).collect()
    }

    pub fn store(&self, batch: &Batch, kind: EntryKind) -> index::Result<()> {
        batch.keep_documents(kind, &self.kept.iter().map(|kept| &kept.file.name).collect())?;
        for kept in self.kept.iter().filter(|kept| kept.is_new) {
            batch.put_document(kind, &kept.file.name, &kept.record)?;
        }
        Ok(())
    }
}

/// What each `.doorstop.yml` says, by its folder.
fn doorstop_documents<'a>(contents: &[InputFile<'a>]) -> HashMap<&'a str, DoorstopDocument> {
    let configs = contents.iter().filter(|content| is_tool_config(content.file.name.file_name()));
    let read = |config: &InputFile| spec::doorstop_document(&config.read().unwrap_or_default());
    configs.map(|config| (config.file.name.folder(), read(config))).collect()
}

fn parse(content: &InputFile, origin: Origin) -> Read {
    let name = &content.file.name;
    let read = |bytes: &[u8]| {
        catch_unwind(|| spec::read(name, bytes, origin))
            .map_err(|_| "it set off a bug in sdd-coverage, which you could report".into())
    };
    content
        .read()
        .and_then(|bytes| read(&bytes))
        .unwrap_or_else(|cause| spec::unreadable(name, origin, &cause))
}
