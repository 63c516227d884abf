//! Writes results to standard output or a file, and everything else to standard error.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use anstream::{AutoStream, ColorChoice};
use indicatif::ProgressBar;

use crate::model::{Diagnostic, Result, Work};
use crate::paths::AbsPath;
use crate::report::uncoloured;
use crate::text::inert;

/// The progress bar appears only after this time. For a shorter scan it would only flicker.
const PROGRESS_DELAY: Duration = Duration::from_millis(400);

// @req SCS-CLI-001, SCS-GUARD-004
pub fn print(text: String) -> Result<()> {
    check(match AutoStream::choice(&io::stdout()) {
        ColorChoice::Never => io::stdout().write_all(inert(&uncoloured(text)).as_bytes()),
        _ => anstream::stdout().write_all(inert(&text).as_bytes()),
    })
}

/// Prints workflow commands of our own, which `print` would disarm.
pub fn print_commands(commands: &str) -> Result<()> {
    check(io::stdout().write_all(commands.as_bytes()))
}

/// Shows what has been printed, though its line has not ended.
pub fn flush() -> Result<()> {
    check(io::stdout().flush())
}

fn check(written: io::Result<()>) -> Result<()> {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Diagnostic::new(format_args!("cannot write the output: {error}")).into())
        }
        _ => Ok(()),
    }
}

pub fn deliver(text: String, file: Option<&Path>) -> Result<()> {
    let Some(file) = file else { return print(text) };
    let written = file
        .parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(|()| fs::write(file, uncoloured(text)));
    written.map_err(|error| unwritable(file, &error))
}

/// Writes a file whole or not at all. A file that exists keeps its mode and its owner.
// @req SCS-DRIFT-001, SCS-SUG-006
pub fn replace(file: &Path, bytes: &[u8]) -> Result<()> {
    let real = AbsPath::resolve_or_guess(file);
    let write = || {
        let create = |path: &Path| fs::File::create_new(path);
        let mut draft = tempfile::Builder::new()
            .suffix(".tmp")
            .make_in(real.parent().unwrap_or(&real), create)?;
        if let Ok(old) = real.metadata() {
            keep_owner(draft.as_file(), &old);
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.write_all(bytes)?;
        draft.as_file().sync_all()?;
        draft.persist(&real).map(drop).map_err(io::Error::from)
    };
    write().map_err(|error| unwritable(file, &error))
}

/// Keeps the owner when root edits a user's file, as in a container. Other users may not give a
/// file away, and their failure is no error.
fn keep_owner(new: &fs::File, old: &fs::Metadata) {
    cfg_select! {
        unix => {
            use std::os::unix::fs::{MetadataExt, fchown};
            let _ = fchown(new, Some(old.uid()), Some(old.gid()));
        }
        _ => { let _ = (new, old); }
    }
}

pub fn unwritable(file: &Path, error: &io::Error) -> crate::model::Error {
    Diagnostic::in_file(file.display(), format_args!("cannot write: {error}")).into()
}

pub fn print_diagnostics(diagnostics: &[Diagnostic]) {
    let mut stderr = BufWriter::new(io::stderr());
    // If this fails, there is nowhere left to say so.
    let _ = diagnostics.iter().try_for_each(|diagnostic| writeln!(stderr, "{diagnostic}"));
}

/// A callback that shows a progress bar on a terminal during a long scan. Dropping it clears the
/// bar.
pub fn progress() -> impl FnMut(Work) {
    let started = Instant::now();
    let mut bar = None;
    move |work| {
        if started.elapsed() > PROGRESS_DELAY {
            let bar = bar.get_or_insert_with(|| ProgressBar::new(work.files_total));
            // Suggestions count their files first, and then their requirements.
            bar.set_length(work.files_total);
            bar.set_position(work.files_checked);
        }
    }
}
