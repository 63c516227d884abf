//! Parses the documents of requirements or tasks.
//!
//! The index keeps the result for each document, so only a changed document is parsed again. A
//! broken document keeps its last good entries, while the other documents are still updated.

use std::panic::catch_unwind;

use foldhash::{HashMap, HashSet};

use super::origins::Origins;
use super::tracked::InputFile;
use crate::config::Project;
use crate::index::{self, Batch, DocumentRecord, DocumentRecords};
use crate::indexer::context::{BatchError, Context};
use crate::model::{BlindSpot, Diagnostic, Digest, EntryKind, Error, PassedOver};
use crate::parallel;
use crate::paths::RelPath;
use crate::spec::discovery::{is_foreign, is_tool_config, why_empty};
use crate::spec::{self, HOW_TO_NUMBER, Origin, Parsed, Read, SharedEntry, SideDocuments};
use crate::workspace::{Located, Workspace, withheld};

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
    pub age: RecordAge,
}

#[derive(Clone, Copy, PartialEq)]
pub enum RecordAge {
    /// The record has changed, and must be written to the index.
    New,
    Unchanged,
    /// The file is broken, and the record is from before it broke.
    LastGood,
}

/// One document whose text has changed.
#[derive(Clone, Copy)]
pub struct Edit<'d> {
    pub old: &'d Parsed<SharedEntry>,
    pub new: &'d KeptDocument<'d>,
}

/// The records of the last batch.
struct EarlierRecords<'b> {
    batch: &'b Batch<'b>,
    kind: EntryKind,
    remembered: &'b mut DocumentRecords,
    /// The digests in the index. They are read only if no record is remembered.
    digests: HashMap<RelPath, Digest>,
}

impl<'b> EarlierRecords<'b> {
    fn new(
        batch: &'b Batch,
        kind: EntryKind,
        remembered: &'b mut DocumentRecords,
    ) -> index::Result<Self> {
        let digests =
            if remembered.is_empty() { batch.document_digests(kind)? } else { HashMap::default() };
        Ok(Self { batch, kind, remembered, digests })
    }

    fn take(&mut self, file: &RelPath) -> index::Result<Option<DocumentRecord>> {
        match self.remembered.remove(file) {
            None => self.batch.document(self.kind, file),
            record => Ok(record),
        }
    }

    fn take_if_same(
        &mut self,
        file: &RelPath,
        digest: Digest,
    ) -> index::Result<Option<DocumentRecord>> {
        let remembered = self.remembered.get(file).map(|record| &record.digest);
        let is_same = remembered.or(self.digests.get(file)) == Some(&digest);
        if is_same { self.take(file) } else { Ok(None) }
    }
}

/// A file that has to be parsed.
struct ChangedDocument<'c, 'a> {
    content: &'c InputFile<'a>,
    origin: Origin<'c>,
    digest: Digest,
}

impl<'a> Documents<'a> {
    /// `remembered` is empty, or is a copy of the records in the index. The records that are still
    /// in use are taken out of it.
    // @req SCS-SPEC-011, SCS-LIVE-004
    pub fn read(
        batch: &Batch,
        remembered: &mut DocumentRecords,
        context: &Context,
        contents: &[InputFile<'a>],
        origins: &Origins,
    ) -> Result<Self, BatchError> {
        let kind = origins.kind;
        let mut earlier = EarlierRecords::new(batch, kind, remembered)?;
        let mut private = HashSet::default();
        let mut documents = Self::default();
        let mut changed = Vec::new();
        for content @ InputFile { file, .. } in contents {
            let origin = origins.of(file);
            private.extend(origin.is_private.then_some(&file.name));
            let digest = Digest::of_value(&(content.digest, origin, env!("EXTRACTOR_VERSION")));
            match earlier.take_if_same(&file.name, digest)? {
                Some(record) => documents.keep(file, record, RecordAge::Unchanged),
                None => changed.push(ChangedDocument { content, origin, digest }),
            }
        }
        let mut broken = Vec::new();
        let results = parallel::map(&changed, DOCUMENTS_PER_CHUNK, parse);
        for (ChangedDocument { content, digest, .. }, read) in changed.iter().zip(results) {
            let Read { format, parsed, is_broken } = read;
            let has_errors = !parsed.errors.is_empty();
            // A document that discovery found has warnings in place of errors. If it no longer
            // parses, it may be half saved. So a daemon keeps its last good entries too.
            let wants_last_good = has_errors || (is_broken && context.is_live);
            let last_good = if wants_last_good { earlier.take(&content.file.name)? } else { None };
            if has_errors {
                broken.push(parsed.shared());
            } else if last_good.is_some() {
                documents.warnings.extend(parsed.warnings);
            } else {
                let record = DocumentRecord::new(*digest, format, parsed);
                documents.keep(content.file, record, RecordAge::New);
            }
            if let Some(record) = last_good {
                documents.keep(content.file, record, RecordAge::LastGood);
            }
        }
        documents.kept.sort_by_key(|kept| kept.file);
        documents.warn_of_includes(contents, context.workspace);
        documents.warn_if_private(kind, &private);
        documents.check(kind, &broken, context.workspace)?;
        Ok(documents)
    }

    fn keep(&mut self, file: &'a Located, record: DocumentRecord, age: RecordAge) {
        self.kept.push(KeptDocument { file, record, age });
    }

    /// Warns of the first document whose text is not shown.
    fn warn_if_private(&mut self, kind: EntryKind, private: &HashSet<&RelPath>) {
        let mut recognised = self.kept.iter().filter(|kept| kept.record.format.is_some());
        if let Some(first) = recognised.find(|kept| private.contains(&kept.file.name)) {
            self.warnings.push(withheld(&first.file.name, &format!("--{kind}")));
        }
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

    /// Fails if the documents are of no use as a whole. `broken` is what was read of those that have
    /// errors.
    fn check(
        &mut self,
        kind: EntryKind,
        broken: &[Parsed<SharedEntry>],
        workspace: &Workspace,
    ) -> Result<(), Error> {
        let are_requirements = kind == EntryKind::Requirement;
        if are_requirements && !workspace.project.is_past {
            self.check_options(broken, workspace)?;
        }
        self.check_errors(broken, are_requirements && workspace.discovers)?;
        if are_requirements && !workspace.project.may_be_empty {
            self.check_for_any(workspace)?;
        }
        Ok(())
    }

    /// Fails if a `--column` or `--sheet` fits nothing.
    // @req SCS-SPEC-027
    fn check_options(
        &self,
        broken: &[Parsed<SharedEntry>],
        workspace: &Workspace,
    ) -> Result<(), Error> {
        let Project { columns, sheets, .. } = &workspace.project;
        // A file that could not be read as far as its headers may have the column.
        if broken.iter().any(|parsed| parsed.headers.is_empty() && parsed.sheets.is_empty()) {
            return Ok(());
        }
        let all: Vec<_> = self.parsed().chain(broken).collect();
        Error::unless_any(spec::unfitted(columns, sheets, &all), ())
    }

    /// Records the errors. Fails if ids are duplicated, or if no document is left to store.
    // @req SCS-SPEC-003
    fn check_errors(
        &mut self,
        broken: &[Parsed<SharedEntry>],
        are_found: bool,
    ) -> Result<(), Error> {
        let current = self
            .kept
            .iter()
            .filter(|kept| kept.age != RecordAge::LastGood)
            .map(|kept| &kept.record.parsed);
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

    pub fn parsed(&self) -> impl Iterator<Item = &Parsed<SharedEntry>> {
        self.kept.iter().map(|kept| &kept.record.parsed)
    }

    /// As `parsed`, but with `edit` undone.
    pub fn parsed_before<'d>(
        &'d self,
        edit: Edit<'d>,
    ) -> impl Iterator<Item = &'d Parsed<SharedEntry>> {
        let others = self.kept.iter().filter(move |kept| kept.file != edit.new.file);
        others.map(|kept| &kept.record.parsed).chain([edit.old])
    }

    /// The edit of one document, if nothing else has changed. `replaced` is what `read` has left of
    /// the remembered records.
    // @req SCS-PERF-007
    pub fn only_edit<'d>(&'d self, replaced: &'d DocumentRecords) -> Option<Edit<'d>> {
        let mut changed = self.kept.iter().filter(|kept| kept.age == RecordAge::New);
        let new = changed.next()?;
        let old = replaced.get(&new.file.name)?;
        let is_alone = changed.next().is_none() && replaced.len() == 1;
        (is_alone && old.format == new.record.format).then_some(Edit { old: &old.parsed, new })
    }

    /// The path and the format of each document, without the tools' config files.
    pub fn formats(&self) -> Vec<(&'a str, String)> {
        let documents = self.kept.iter().filter(|kept| !is_tool_config(kept.file.name.file_name()));
        documents.filter_map(|kept| Some((&*kept.file.name, kept.record.format.clone()?))).collect()
    }

    pub fn store(&self, batch: &Batch, kind: EntryKind) -> index::Result<()> {
        batch.keep_documents(kind, &self.kept.iter().map(|kept| &kept.file.name).collect())?;
        for kept in self.kept.iter().filter(|kept| kept.age == RecordAge::New) {
            batch.put_document(kind, &kept.file.name, &kept.record)?;
        }
        Ok(())
    }
}

fn parse(&ChangedDocument { content, origin, .. }: &ChangedDocument) -> Read {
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
