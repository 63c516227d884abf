//! The one way in for every file that is not source.
//!
//! An `Input` says where its files are and how to store them. `Tracked` does the rest for all
//! alike: it reads the files only if a stamp has changed, stores them only if their content has,
//! and leaves the last good data in the index while they are broken.

use super::context::{BatchError, Context};
use super::watched::WatchedFolders;
use crate::file::{Stamp, read_whole};
use crate::index::{self, Batch, StoredDigest};
use crate::model::{Diagnostic, Error, Fingerprint, InputKind, Result};
use crate::paths::AbsPath;
use crate::workspace::{Found, Located};

pub trait Input: Send {
    fn kind(&self) -> InputKind;

    fn max_file_bytes(&self) -> u64;

    /// Where the input is looked for. What was read from elsewhere is not this project's last good data.
    fn origin(&self, _context: &Context) -> String {
        String::new()
    }

    /// `None` if the project has no such input.
    fn find(&mut self, context: &Context, watched: &mut WatchedFolders) -> Result<Option<Found>>;

    /// Whether `files` have to be stored again even though they are unchanged.
    fn is_outdated(
        &self,
        _batch: &Batch,
        _context: &Context,
        _files: &[Located],
    ) -> index::Result<bool> {
        Ok(false)
    }

    /// Replaces what the index holds, and returns the warnings. It must parse before it writes, so
    /// that an error leaves the index alone.
    fn store(
        &self,
        batch: &mut Batch,
        context: &Context,
        contents: &[Content],
    ) -> Result<Vec<Diagnostic>, BatchError>;
}

pub struct Content<'a> {
    pub file: &'a Located,
    pub bytes: Vec<u8>,
    pub digest: Fingerprint,
}

/// An input, with what is remembered of it between batches.
pub struct Tracked {
    input: Box<dyn Input>,
    /// `None` if its files have to be read again.
    last_read: Option<Stamps>,
    pub error: Option<Error>,
}

/// What can be known of an input without reading it.
#[derive(PartialEq)]
struct Stamps {
    files: Vec<(AbsPath, Stamp)>,
    warnings: Vec<Diagnostic>,
}

#[derive(PartialEq)]
enum Refresh {
    /// The files were not even read, so the last error still holds.
    Skipped,
    Same,
    Changed,
}

impl Tracked {
    pub fn new(input: impl Input + 'static) -> Self {
        Self { input: Box::new(input), last_read: None, error: None }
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
            Ok(refresh) => (refresh == Refresh::Changed, None),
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
        let earlier_stamps = self.last_read.take();
        let origin = self.input.origin(context);
        let mut stored = batch.digest(kind)?;
        if stored.take_if(|stored| stored.origin != origin).is_some() {
            self.forget(batch, context)?;
        }
        let Some(Found { files, mut warnings }) = self.input.find(context, watched)? else {
            return if stored.is_some() { self.forget(batch, context) } else { Ok(Refresh::Same) };
        };
        let is_outdated = self.input.is_outdated(batch, context, &files)?;
        let stamps = stamps(&files, &warnings, context);
        if stamps.is_some() && stamps == earlier_stamps && !context.thorough && !is_outdated {
            self.last_read = stamps;
            return Ok(Refresh::Skipped);
        }
        // A file that cannot be read now may be readable later with the same stamp.
        let contents = read_all(&files, self.input.max_file_bytes())?;
        self.last_read = stamps;
        let digest = digest(&contents, &warnings);
        if stored.is_some_and(|stored| stored.digest == digest) && !is_outdated {
            return Ok(Refresh::Same);
        }
        warnings.extend(self.input.store(batch, context, &contents)?);
        batch.set_warnings(kind.name(), &warnings)?;
        batch.set_digest(kind, &StoredDigest { origin, digest })?;
        Ok(Refresh::Changed)
    }

    fn forget(&self, batch: &mut Batch, context: &Context) -> Result<Refresh, BatchError> {
        self.input.store(batch, context, &[])?;
        batch.set_warnings(self.input.kind().name(), &[])?;
        batch.remove_digest(self.input.kind())?;
        Ok(Refresh::Changed)
    }
}

/// `None` unless every file has a stamp that can be trusted.
fn stamps(files: &[Located], warnings: &[Diagnostic], context: &Context) -> Option<Stamps> {
    let stamp = |file: &Located| Some((file.path.clone(), Stamp::at(&file.path, context.started)?));
    let files: Vec<_> = files.iter().map(stamp).collect::<Option<_>>()?;
    (!files.is_empty()).then(|| Stamps { files, warnings: warnings.into() })
}

fn read_all(files: &[Located], limit: u64) -> Result<Vec<Content<'_>>> {
    let mut contents = Vec::new();
    let mut errors = Vec::new();
    for file in files {
        match read_whole(&file.path, limit) {
            Ok(bytes) => contents.push(Content { file, digest: Fingerprint::of(&bytes), bytes }),
            Err(error) => errors.push(Diagnostic::in_file(&file.name, error)),
        }
    }
    Error::unless_any(errors, contents)
}

fn digest(contents: &[Content], warnings: &[Diagnostic]) -> Fingerprint {
    let files: Vec<_> =
        contents.iter().map(|content| (&content.file.name, content.digest)).collect();
    Fingerprint::of(format!("{files:?}{warnings:?}"))
}
