//! Brings the requirements, tasks, lock and test results up to date. While one is broken, the index
//! keeps what it last said.

use std::collections::HashMap;
use std::path::PathBuf;

use super::attention::{Attention, Purpose};
use super::{Failure, Pass, dates};
use crate::index::{self, Batch, Input};
use crate::lock;
use crate::model::{Diagnostic, EntryKind, Error, Fingerprint, Result, Vocabulary};
use crate::results::{self, MAX_RESULTS_BYTES};
use crate::spec::{MAX_YAML_BYTES, SpecReader};
use crate::workspace::{Located, Stamp, read_whole, spec_path};

/// What is remembered of each input between batches, to spare reading it.
#[derive(Default)]
pub struct Inputs {
    memos: HashMap<Input, Memo>,
    result_files: Option<Found>,
}

#[derive(Default)]
struct Memo {
    stamps: Vec<(PathBuf, Option<Stamp>)>,
    error: Option<Error>,
}

/// The files of an input, and what there is to say of those that are absent.
#[derive(Clone, Default)]
struct Found {
    files: Vec<Located>,
    warnings: Vec<Diagnostic>,
}

pub struct Content<'a> {
    pub file: &'a Located,
    pub bytes: Vec<u8>,
    pub digest: Fingerprint,
}

#[derive(Default)]
pub struct Refreshed {
    pub changed: bool,
    pub errors: Vec<Diagnostic>,
}

impl Inputs {
    // @req SCS-LIVE-004
    pub fn refresh(
        &mut self,
        batch: &mut Batch,
        pass: &Pass,
        attention: &mut Attention,
    ) -> index::Result<Refreshed> {
        let mut refreshed = Refreshed::default();
        for input in EntryKind::ALL
            .iter()
            .map(|&kind| Input::Entries(kind))
            .chain([Input::Lock, Input::Results])
        {
            let earlier = self.memos.remove(&input);
            let mut memo = Memo::default();
            match self.load(input, earlier.as_ref(), &mut memo, batch, pass, attention) {
                Ok(changed) => refreshed.changed |= changed,
                Err(Failure::Input(error)) => memo.error = Some(error),
                Err(Failure::Index(error)) => return Err(error),
            }
            refreshed.changed |= earlier.and_then(|earlier| earlier.error) != memo.error;
            refreshed.errors.extend(memo.error.iter().flat_map(|error| error.0.clone()));
            self.memos.insert(input, memo);
        }
        Ok(refreshed)
    }

    /// Says whether the index has changed.
    fn load(
        &mut self,
        input: Input,
        earlier: Option<&Memo>,
        memo: &mut Memo,
        batch: &mut Batch,
        pass: &Pass,
        attention: &mut Attention,
    ) -> Result<bool, Failure> {
        let origin = match input {
            Input::Entries(kind) => {
                pass.workspace
                    .locate(&spec_path(&pass.workspace.project, kind).with_extension(""))
                    .name
            }
            Input::Lock | Input::Results => String::new(),
        };
        let stored = batch.input_digest(input, &origin)?;
        let Some(Found { files, mut warnings }) = self.find(input, pass, attention)? else {
            batch.forget(input)?;
            return Ok(stored.is_some());
        };
        let is_redated = matches!(input, Input::Entries(kind) if dates::are_outdated(batch, pass, kind, &files)?);
        memo.stamps = files
            .iter()
            .map(|file| (file.path.clone(), Stamp::at(&file.path, pass.started)))
            .collect();
        let is_trusted = !pass.thorough
            && !is_redated
            && !files.is_empty()
            && memo.stamps.iter().all(|(_, stamp)| stamp.is_some());
        if let Some(earlier) = earlier.filter(|earlier| is_trusted && earlier.stamps == memo.stamps)
        {
            memo.error.clone_from(&earlier.error);
            return Ok(false);
        }
        let limit = if input == Input::Results { MAX_RESULTS_BYTES } else { MAX_YAML_BYTES };
        // A file that cannot be read now may be readable later with the same stamp.
        let contents = read_all(&files, limit).inspect_err(|_| memo.stamps.clear())?;
        let digests: Vec<_> =
            contents.iter().map(|content| (&content.file.name, content.digest)).collect();
        let digest = Fingerprint::of(format!("{digests:?}{warnings:?}"));
        if stored == Some(digest) && !is_redated {
            return Ok(false);
        }
        warnings.extend(store(input, &contents, batch, pass)?);
        batch.set_warnings(input.name(), &warnings)?;
        batch.set_input_digest(input, &origin, digest)?;
        Ok(true)
    }

    /// `None` if the project has no such input.
    fn find(
        &mut self,
        input: Input,
        pass: &Pass,
        attention: &mut Attention,
    ) -> Result<Option<Found>> {
        let workspace = pass.workspace;
        Ok(match input {
            Input::Entries(kind) => {
                let purpose =
                    if kind == EntryKind::Task { Purpose::Tasks } else { Purpose::Requirements };
                let files =
                    attention.review(purpose, None, |visit| workspace.spec_files(kind, visit))?;
                let expected = workspace.locate(&spec_path(&workspace.project, kind)).name;
                let absent = files.is_empty().then(|| {
                    Diagnostic::in_file(
                        expected,
                        format_args!("no file of {kind} here, so there are none"),
                    )
                });
                Some(Found { files, warnings: absent.into_iter().collect() })
            }
            Input::Lock => Some(workspace.lock_file())
                .filter(|lock| lock.path.symlink_metadata().is_ok())
                .map(|lock| Found { files: vec![lock], warnings: Vec::new() }),
            Input::Results => Some(self.find_results(pass, attention)?)
                .filter(|_| !workspace.project.results.is_empty()),
        })
    }

    /// A glob can cover much of the tree, so it is expanded again only if a hint bears on it.
    // @req SCS-RES-001
    fn find_results(&mut self, pass: &Pass, attention: &mut Attention) -> Result<Found> {
        let is_on = |folder| attention.is_on(Purpose::Results, folder);
        let is_unaffected = pass.hints.is_some_and(|hints| {
            !hints.iter().any(|hint| {
                is_on(hint)
                    || (hint.parent().is_some_and(is_on) && pass.workspace.may_be_results(hint))
            })
        });
        if let Some(found) = self.result_files.as_ref().filter(|_| is_unaffected) {
            return Ok(found.clone());
        }
        let mut found = Found::default();
        attention.review(Purpose::Results, None, |visit| {
            pass.workspace.project.results.iter().try_for_each(|glob| {
                let files = pass.workspace.result_files(glob, visit)?;
                found.warnings.extend(
                    files
                        .is_empty()
                        .then(|| Diagnostic::in_file(glob.display(), "no test results match this")),
                );
                found.files.extend(files);
                Ok::<_, Error>(())
            })
        })?;
        // A daemon may well start before the tests have run.
        if !attention.is_heeded() {
            Error::unless_any(found.warnings.clone(), ())?;
        }
        found.files.sort();
        found.files.dedup();
        Ok(self.result_files.insert(found).clone())
    }
}

fn read_all(files: &[Located], limit: u64) -> Result<Vec<Content<'_>>> {
    let (mut contents, mut errors) = (Vec::new(), Vec::new());
    for file in files {
        match read_whole(&file.path, limit) {
            Ok(bytes) => contents.push(Content { file, digest: Fingerprint::of(&bytes), bytes }),
            Err(error) => errors.push(Diagnostic::in_file(&file.name, error)),
        }
    }
    Error::unless_any(errors, contents)
}

/// Parses before it writes, so that an error leaves the index alone. Returns the warnings.
fn store(
    input: Input,
    contents: &[Content],
    batch: &mut Batch,
    pass: &Pass,
) -> Result<Vec<Diagnostic>, Failure> {
    match input {
        Input::Entries(kind) => {
            let is_folder = spec_path(&pass.workspace.project, kind).is_dir();
            let mut reader = SpecReader::new(kind);
            for Content { file, bytes, .. } in contents {
                reader.read(
                    &file.name,
                    bytes,
                    file.path.file_stem().and_then(|stem| stem.to_str()).filter(|_| is_folder),
                );
            }
            let spec = reader.finish()?;
            batch.clear(input)?;
            dates::add_entries(batch, kind, &spec.entries, contents)?;
            return Ok(spec.warnings);
        }
        Input::Lock => {
            let locks = contents
                .iter()
                .map(|content| lock::parse(&content.bytes))
                .collect::<Result<Vec<_>>>()?;
            batch.clear(input)?;
            locks.iter().try_for_each(|lock| batch.add_locks(lock))?;
        }
        Input::Results => {
            let reports =
                contents.iter().map(|content| results::parse(&content.file.name, &content.bytes));
            let reports = reports.collect::<Result<Vec<_>, _>>().map_err(Error::from)?;
            batch.clear(input)?;
            reports.iter().try_for_each(|cases| batch.add_cases(cases))?;
        }
    }
    Ok(Vec::new())
}

// @req SCS-RES-002
pub fn link_results(batch: &mut Batch) -> index::Result<()> {
    if !batch.unsettles_results() {
        return Ok(());
    }
    let cases = batch.cases()?;
    let mut links = if cases.is_empty() {
        results::Links::default()
    } else {
        results::link(&cases, &batch.tests()?, &batch.file_names()?)
    };
    let mut direct = Vec::new();
    for (case, id) in
        cases.iter().flat_map(|case| case.requirements.iter().map(move |id| (case, id)))
    {
        if batch.is_requirement(id)? {
            direct.push((id.clone(), case.outcome));
        } else {
            links.warnings.push(Diagnostic::at(
                &case.report,
                case.line,
                format_args!("`{}` names {id}, which is not a requirement", case.name),
            ));
        }
    }
    batch.set_results(&links.outcomes, direct)?;
    batch.set_warnings("links", &links.warnings)
}
