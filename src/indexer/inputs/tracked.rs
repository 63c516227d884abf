//! The logic that every input shares.
//!
//! An `Input` only says where its files are and how to store them. `Tracked` reads the files whose
//! stamps have changed, and stores them only if their content has changed. While the files are
//! broken, it leaves the last good data in the index.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::BufRead;

use crate::file::{self, Stamp, Stamper, read_whole};
use crate::index::{self, Batch, StoredDigest};
use crate::indexer::context::{BatchError, Context};
use crate::indexer::watched::WatchedFolders;
use crate::model::{Diagnostic, Digest, Error, InputKind, Result};
use crate::paths::AbsPath;
use crate::workspace::{Found, Located};

pub trait Input: Send {
    fn kind(&self) -> InputKind;

    fn max_file_bytes(&self, file: &Located) -> u64;

    /// Whether the files are too large to hold in memory, and are read by `InputFile::stream`.
    fn is_streamed(&self) -> bool {
        false
    }

    /// Where the input is looked for. If the origin changes, the stored data is dropped, and does
    /// not count as last good data.
    fn origin(&self, _context: &Context) -> String {
        String::new()
    }

    /// Whether the hints of a batch may concern this input.
    fn may_have_changed(&self, _context: &Context, _watched: &WatchedFolders) -> bool {
        true
    }

    /// Finds the input's files. `None` if the project has no such input.
    fn find(
        &mut self,
        batch: &Batch,
        context: &Context,
        watched: &mut WatchedFolders,
    ) -> Result<Option<Found>, BatchError>;

    /// A digest of what `find` has learnt besides the files. If it changes, they are stored again.
    fn setting(&self) -> Digest {
        Digest::default()
    }

    /// Whether `files` have to be stored again even though they are unchanged.
    fn is_outdated(
        &self,
        _batch: &Batch,
        _context: &Context,
        _files: &[Located],
    ) -> index::Result<bool> {
        Ok(false)
    }

    /// Replaces the input's data in the index, or removes it if `contents` is `None`.
    /// Implementations must parse before they write, so that an error leaves the index unchanged.
    fn store(
        &mut self,
        batch: &mut Batch,
        context: &Context,
        contents: Option<&[InputFile]>,
    ) -> Result<StoreOutcome, BatchError>;
}

#[derive(Clone, Default, PartialEq)]
pub struct StoreOutcome {
    pub warnings: Vec<Diagnostic>,
    /// The errors of broken files that kept their old data, while the other files were stored.
    pub errors: Vec<Diagnostic>,
}

pub struct InputFile<'a> {
    pub file: &'a Located,
    /// A digest of the file's bytes, or of the error if it cannot be read.
    pub digest: Digest,
    /// `None` if the file has not been read, because its stamp is unchanged or it is streamed.
    bytes: Option<Result<Vec<u8>, String>>,
    limit: u64,
}

impl InputFile<'_> {
    /// The file's bytes. An error gives only the cause, without the file's name.
    pub fn read(&self) -> Result<Cow<'_, [u8]>, String> {
        match &self.bytes {
            Some(read) => read.as_deref().map(Cow::Borrowed).map_err(String::clone),
            None => read(self.file, self.limit).map(Cow::Owned),
        }
    }

    pub fn stream(&self) -> Result<impl BufRead> {
        let opened = file::stream(&self.file.path, self.limit);
        opened.map_err(|cause| Diagnostic::in_file(&self.file.name, cause).into())
    }

    pub fn bytes(&self) -> Result<Cow<'_, [u8]>> {
        self.read().map_err(|cause| Diagnostic::in_file(&self.file.name, cause).into())
    }
}

/// An input, and what we remember of it between batches.
pub struct Tracked {
    input: Box<dyn Input>,
    /// The digest of each file whose stamp can be trusted.
    known: HashMap<AbsPath, (Stamp, Digest)>,
    /// The digest of the files that were last given to the input, whether or not it could store
    /// them.
    last_tried: Option<Digest>,
    pub error: Option<Error>,
}

enum Refresh {
    /// The files are unchanged, so the last error still holds.
    Skipped,
    /// The index already has these files, so any earlier error is cleared.
    Same,
    /// The files were stored, except for those with these errors.
    Changed(Vec<Diagnostic>),
}

impl Tracked {
    pub fn new(input: impl Input + 'static) -> Self {
        Self { input: Box::new(input), known: HashMap::new(), last_tried: None, error: None }
    }

    /// Brings the input up to date. Returns whether its data or its error has changed.
    // @req SCS-LIVE-004
    pub fn refresh(
        &mut self,
        batch: &mut Batch,
        context: &Context,
        watched: &mut WatchedFolders,
    ) -> index::Result<bool> {
        if context.hints.is_some() && !self.input.may_have_changed(context, watched) {
            return Ok(false);
        }
        self.reload(batch, context, watched)
    }

    /// As `refresh`, whatever the hints say.
    pub fn reload(
        &mut self,
        batch: &mut Batch,
        context: &Context,
        watched: &mut WatchedFolders,
    ) -> index::Result<bool> {
        let (changed, error) = match self.load(batch, context, watched) {
            Ok(Refresh::Skipped) => return Ok(false),
            Ok(Refresh::Same) => (false, None),
            Ok(Refresh::Changed(errors)) => (true, Error::unless_any(errors, ()).err()),
            Err(BatchError::Input(error)) => (false, Some(error)),
            Err(BatchError::Index(error)) => return Err(error),
        };
        let earlier_error = std::mem::replace(&mut self.error, error);
        Ok(changed || earlier_error != self.error)
    }

    fn load(
        &mut self,
        batch: &mut Batch,
        context: &Context,
        watched: &mut WatchedFolders,
    ) -> Result<Refresh, BatchError> {
        let kind = self.input.kind();
        let last_tried = self.last_tried.take();
        let origin = self.input.origin(context);
        let mut stored = batch.digest(kind)?;
        if stored.take_if(|stored| stored.origin != origin).is_some() {
            self.forget(batch, context)?;
        }
        let Some(Found { files, mut warnings, .. }) = self.input.find(batch, context, watched)?
        else {
            return if stored.is_some() { self.forget(batch, context) } else { Ok(Refresh::Same) };
        };
        let contents = self.contents(&files, context);
        let digest = digest(&contents, &warnings, self.input.setting());
        self.last_tried = Some(digest);
        if !self.input.is_outdated(batch, context, &files)? {
            if stored.is_some_and(|stored| stored.digest == digest) {
                return Ok(Refresh::Same);
            }
            if last_tried == Some(digest) && !context.thorough {
                return Ok(Refresh::Skipped);
            }
        }
        let StoreOutcome { warnings: more, errors } =
            self.input.store(batch, context, Some(&contents))?;
        warnings.extend(more);
        batch.set_warnings(kind.name(), &warnings)?;
        // The index does not store errors. Store a zero digest, so that the next run reads the
        // files and finds the errors again.
        let digest = if errors.is_empty() { digest } else { Digest::default() };
        batch.set_digest(kind, &StoredDigest { origin, digest })?;
        Ok(Refresh::Changed(errors))
    }

    // @req SCS-SPEC-011
    fn contents<'f>(&mut self, files: &'f [Located], context: &Context) -> Vec<InputFile<'f>> {
        let known = std::mem::take(&mut self.known);
        let mut stamper = Stamper::new(context.started);
        let mut contents = Vec::new();
        for file in files {
            let limit = self.input.max_file_bytes(file);
            let unsaved = context.unsaved(&file.path);
            let stamp = if unsaved.is_none() { stamper.stamp(&file.path) } else { None };
            let unchanged = known
                .get(&file.path)
                .filter(|(earlier, _)| Some(*earlier) == stamp && context.trusts_stamp(&file.path));
            let (digest, bytes) = match unchanged {
                Some(&(_, digest)) => (digest, None),
                None if self.input.is_streamed() => {
                    match file::stream(&file.path, limit).and_then(Digest::of_stream) {
                        Ok(digest) => (digest, None),
                        Err(error) => (Digest::of(error.to_string()), Some(Err(error.to_string()))),
                    }
                }
                None => {
                    let bytes = unsaved.map_or_else(|| read(file, limit), |text| Ok(text.into()));
                    (bytes.as_ref().map_or_else(Digest::of, Digest::of), Some(bytes))
                }
            };
            // A file that cannot be read now may be readable later with the same stamp.
            if let Some(stamp) = stamp
                && !matches!(bytes, Some(Err(_)))
            {
                self.known.insert(file.path.clone(), (stamp, digest));
            }
            contents.push(InputFile { file, digest, bytes, limit });
        }
        contents
    }

    fn forget(&mut self, batch: &mut Batch, context: &Context) -> Result<Refresh, BatchError> {
        self.input.store(batch, context, None)?;
        batch.set_warnings(self.input.kind().name(), &[])?;
        batch.remove_digest(self.input.kind())?;
        Ok(Refresh::Changed(Vec::new()))
    }
}

fn read(file: &Located, limit: u64) -> Result<Vec<u8>, String> {
    read_whole(&file.path, limit).map_err(|error| error.to_string())
}

fn digest(contents: &[InputFile], warnings: &[Diagnostic], setting: Digest) -> Digest {
    let files: Vec<_> =
        contents.iter().map(|content| (&content.file.name, content.digest)).collect();
    Digest::of_value(&(files, warnings, setting))
}
