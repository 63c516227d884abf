//! The one way in for every file that is not source.
//!
//! An `Input` says where its files are and how to store them. `Tracked` does the rest for all
//! alike: it reads only the files whose stamps have changed, stores them only if their content has,
//! and leaves the last good data in the index while they are broken.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::file::{Stamp, read_whole};
use crate::index::{self, Batch, StoredDigest};
use crate::indexer::context::{BatchError, Context};
use crate::indexer::watched::WatchedFolders;
use crate::model::{Diagnostic, Error, Fingerprint, InputKind, Result};
use crate::paths::AbsPath;
use crate::workspace::{Found, Located};

pub trait Input: Send {
    fn kind(&self) -> InputKind;

    fn max_file_bytes(&self, file: &Located) -> u64;

    /// Where the input is looked for. What was read from elsewhere is not this project's last good data.
    fn origin(&self, _context: &Context) -> String {
        String::new()
    }

    /// Whether the hints of a batch could bear on it.
    fn may_have_changed(&self, _context: &Context, _watched: &WatchedFolders) -> bool {
        true
    }

    /// `None` if the project has no such input.
    fn find(
        &mut self,
        batch: &Batch,
        context: &Context,
        watched: &mut WatchedFolders,
    ) -> Result<Option<Found>, BatchError>;

    /// Whether `files` have to be stored again even though they are unchanged.
    fn is_outdated(
        &self,
        _batch: &Batch,
        _context: &Context,
        _files: &[Located],
    ) -> index::Result<bool> {
        Ok(false)
    }

    /// Replaces what the index holds. It must parse before it writes, so that an error leaves the
    /// index alone. No `contents` at all means that the input is to be forgotten.
    fn store(
        &self,
        batch: &mut Batch,
        context: &Context,
        contents: Option<&[Content]>,
    ) -> Result<Stored, BatchError>;
}

#[derive(Default)]
pub struct Stored {
    pub warnings: Vec<Diagnostic>,
    /// Of files that were left as they had been, while the others were stored.
    pub errors: Vec<Diagnostic>,
}

pub struct Content<'a> {
    pub file: &'a Located,
    /// Of its bytes, or of why they cannot be read.
    pub digest: Fingerprint,
    /// `None` if its stamp is as before, so that it has not been read.
    bytes: Option<Result<Vec<u8>, String>>,
    limit: u64,
}

impl Content<'_> {
    /// The error is the cause alone.
    pub fn read(&self) -> Result<Cow<'_, [u8]>, String> {
        match &self.bytes {
            Some(read) => read.as_deref().map(Cow::Borrowed).map_err(String::clone),
            None => read(self.file, self.limit).map(Cow::Owned),
        }
    }

    pub fn bytes(&self) -> Result<Cow<'_, [u8]>> {
        self.read().map_err(|cause| Diagnostic::in_file(&self.file.name, cause).into())
    }
}

/// An input, with what is remembered of it between batches.
pub struct Tracked {
    input: Box<dyn Input>,
    /// The digest of each file whose stamp can be trusted.
    known: HashMap<AbsPath, (Stamp, Fingerprint)>,
    /// The digest of all that was last handed to the input, whether that could store it or not.
    last_tried: Option<Fingerprint>,
    pub error: Option<Error>,
}

enum Refresh {
    /// The files are as before, so the last error still holds.
    Skipped,
    Same,
    /// With the errors of any files that could not be stored.
    Changed(Vec<Diagnostic>),
}

impl Tracked {
    pub fn new(input: impl Input + 'static) -> Self {
        Self { input: Box::new(input), known: HashMap::new(), last_tried: None, error: None }
    }

    /// Says whether the data or the error has changed.
    // @req SCS-LIVE-004
    pub fn refresh(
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
        if context.hints.is_some() && !self.input.may_have_changed(context, watched) {
            return Ok(Refresh::Skipped);
        }
        let kind = self.input.kind();
        let last_tried = self.last_tried.take();
        let origin = self.input.origin(context);
        let mut stored = batch.digest(kind)?;
        if stored.take_if(|stored| stored.origin != origin).is_some() {
            self.forget(batch, context)?;
        }
        let Some(Found { files, mut warnings }) = self.input.find(batch, context, watched)? else {
            return if stored.is_some() { self.forget(batch, context) } else { Ok(Refresh::Same) };
        };
        let contents = self.contents(&files, context);
        let digest = digest(&contents, &warnings);
        self.last_tried = Some(digest);
        if !self.input.is_outdated(batch, context, &files)? {
            if stored.is_some_and(|stored| stored.digest == digest) {
                return Ok(Refresh::Same);
            }
            if last_tried == Some(digest) && !context.thorough {
                return Ok(Refresh::Skipped);
            }
        }
        let Stored { warnings: more, errors } =
            self.input.store(batch, context, Some(&contents))?;
        warnings.extend(more);
        batch.set_warnings(kind.name(), &warnings)?;
        // Errors are not kept in the index, so the next run has to find them again.
        let digest = if errors.is_empty() { digest } else { Fingerprint::default() };
        batch.set_digest(kind, &StoredDigest { origin, digest })?;
        Ok(Refresh::Changed(errors))
    }

    // @req SCS-SPEC-011
    fn contents<'f>(&mut self, files: &'f [Located], context: &Context) -> Vec<Content<'f>> {
        let known = std::mem::take(&mut self.known);
        let mut contents = Vec::new();
        for file in files {
            let limit = self.input.max_file_bytes(file);
            let unsaved = context.unsaved(&file.path);
            let stamp = Stamp::at(&file.path, context.started).filter(|_| unsaved.is_none());
            let unchanged = known
                .get(&file.path)
                .filter(|(earlier, _)| Some(*earlier) == stamp && !context.thorough);
            let (digest, bytes) = match unchanged {
                Some(&(_, digest)) => (digest, None),
                None => {
                    let bytes = unsaved.map_or_else(|| read(file, limit), |text| Ok(text.into()));
                    (bytes.as_ref().map_or_else(Fingerprint::of, Fingerprint::of), Some(bytes))
                }
            };
            // A file that cannot be read now may be readable later with the same stamp.
            if let Some(stamp) = stamp.filter(|_| !matches!(bytes, Some(Err(_)))) {
                self.known.insert(file.path.clone(), (stamp, digest));
            }
            contents.push(Content { file, digest, bytes, limit });
        }
        contents
    }

    fn forget(&self, batch: &mut Batch, context: &Context) -> Result<Refresh, BatchError> {
        self.input.store(batch, context, None)?;
        batch.set_warnings(self.input.kind().name(), &[])?;
        batch.remove_digest(self.input.kind())?;
        Ok(Refresh::Changed(Vec::new()))
    }
}

fn read(file: &Located, limit: u64) -> Result<Vec<u8>, String> {
    read_whole(&file.path, limit).map_err(|error| error.to_string())
}

fn digest(contents: &[Content], warnings: &[Diagnostic]) -> Fingerprint {
    let files: Vec<_> =
        contents.iter().map(|content| (&content.file.name, content.digest)).collect();
    Fingerprint::of_value(&(files, warnings))
}
