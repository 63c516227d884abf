//! The index as a file: whether we may write to it, and what happens to a damaged one.

use std::path::{Path, PathBuf};
use std::{fs, io};

use rusqlite::Connection;
use rusqlite::config::DbConfig;

use super::connection::{MIGRATIONS, prepare_writer, verify};
use super::error::{self, IndexError};
use super::location::{Location, default_path};
use super::writer_lock::WriterLock;
use crate::file::{FileIdentity, Opened};
use crate::model::{Diagnostic, Result};
use crate::paths::AbsPath;
use crate::workspace::{JOURNAL_SUFFIXES, beside};

/// SQLite's header has a field for the application that owns the file. We write this there.
const APPLICATION_ID: [u8; 4] = *b"SDDc";
const APPLICATION_ID_OFFSET: usize = 68;
const SQLITE_MAGIC: &[u8] = b"SQLite format 3\0";

pub struct Storage {
    path: AbsPath,
    /// The path as the user gave it. It may lead to another file later, if a link changes.
    given: PathBuf,
    /// `None` after `release`.
    lock: Option<WriterLock>,
    /// The file that we connected to.
    connected_to: Option<FileIdentity>,
    /// One of our indexes has been at this path before. So a file that is no database is a damaged
    /// index, and not someone else's file.
    was_ours: bool,
}

impl Storage {
    /// Takes the writer's lock for `location`. `None` if the index has to be in memory.
    // @req SCS-IDX-004
    pub fn claim(location: &Location, notices: &mut Vec<Diagnostic>) -> Result<Option<Self>> {
        let (path, was_ours) = match location {
            Location::Memory => return Ok(None),
            Location::Named(path) | Location::Borrowed(path) => (path.clone(), false),
            Location::Project(root) => (default_path(root, notices)?, true),
        };
        let failed = |error: io::Error| {
            Diagnostic::in_file(
                path.display(),
                format_args!("cannot use this as the index: {error}"),
            )
        };
        let mut storage = Self {
            path: AbsPath::resolve_or_guess(&path),
            given: path.clone(),
            lock: None,
            connected_to: None,
            was_ours,
        };
        storage.was_ours |= WriterLock::has_been_taken(&storage.path);
        storage.refuse_if_foreign().map_err(failed)?;
        path.parent().map_or(Ok(()), fs::create_dir_all).map_err(failed)?;
        storage.lock = match WriterLock::take(&storage.path) {
            Err(error)
                if error.kind() == io::ErrorKind::WouldBlock
                    && matches!(location, Location::Borrowed(_)) =>
            {
                return Ok(None);
            }
            lock => Some(lock.map_err(failed)?),
        };
        Ok(Some(storage))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn name_address(&mut self, url: &str) {
        if let Some(lock) = &mut self.lock {
            // If this fails, a second daemon only gets a less helpful error.
            let _ = lock.write_name(Some(url));
        }
    }

    pub fn is_detached(&self) -> bool {
        self.lock.is_none()
            || FileIdentity::at(&self.given).is_none_or(|id| Some(id) != self.connected_to)
    }

    // @req SCS-IDX-003
    fn refuse_if_foreign(&self) -> io::Result<()> {
        let mut header = Vec::new();
        match Opened::new(&self.path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(()),
            opened => opened?
                .read_up_to(&mut header, (APPLICATION_ID_OFFSET + APPLICATION_ID.len()) as u64)?,
        }
        let application_id = header.get(APPLICATION_ID_OFFSET..);
        let is_ours = match application_id {
            Some(id) if header.starts_with(SQLITE_MAGIC) => id == APPLICATION_ID,
            _ => header.is_empty() || self.was_ours,
        };
        if is_ours {
            Ok(())
        } else {
            Err(io::Error::other("it is some other file; name another with --index"))
        }
    }

    // @req SCS-IDX-003
    pub fn connect(&mut self, notices: &mut Vec<Diagnostic>) -> Result<Connection> {
        let connection = match self.try_connect() {
            Err(damage) if damage.is_damage() => {
                self.set_aside(&damage, rename, notices)?;
                self.try_connect()
            }
            other => other,
        };
        let newer =
            "written by a newer release; upgrade sdd-coverage, or name another index with --index";
        let connection =
            connection.map_err(|error| self.problem(error))?.ok_or_else(|| self.problem(newer))?;
        self.connected_to = FileIdentity::at(&self.path);
        Ok(connection)
    }

    /// `None` if a newer release wrote the file.
    fn try_connect(&self) -> error::Result<Option<Connection>> {
        let is_intact = self.lock.as_ref().is_some_and(WriterLock::is_intact);
        let connection = Connection::open(&self.path)?;
        // Until we know that we may write to the file, even closing the connection must not change
        // it.
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true)?;
        let version: i64 = connection.pragma_query_value(None, "user_version", |row| row.get(0))?;
        if version > MIGRATIONS.len() as i64 {
            return Ok(None);
        }
        if !is_intact {
            verify(&connection)?;
        }
        if version == 0 {
            // Do this before WAL is switched on, so that the mark goes straight into the file's
            // header.
            mark_as_ours(&connection)?;
        }
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, false)?;
        connection.execute_batch(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
            PRAGMA journal_size_limit = 8388608",
        )?;
        prepare_writer(connection).map(Some)
    }

    pub fn release(
        &mut self,
        damage: Option<&IndexError>,
        notices: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        match damage {
            Some(damage) if !self.is_detached() => {
                // Windows cannot rename an open file, and our readers have this one open.
                self.set_aside(
                    damage,
                    if cfg!(windows) { copy_and_empty } else { rename },
                    notices,
                )?
            }
            // The index was deleted, but our readers still use its journals. A new index at this
            // path must not pick them up.
            _ if self.lock.is_some() && !self.path.exists() => remove_journals(&self.path),
            _ => {}
        }
        self.lock = None;
        Ok(())
    }

    fn set_aside(
        &self,
        damage: &IndexError,
        move_to: fn(&Path, &Path) -> io::Result<()>,
        notices: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let aside = beside(&self.path, ".damaged");
        move_to(&self.path, &aside).map_err(|error| {
            self.problem(format_args!("damaged, and cannot be set aside: {error}"))
        })?;
        notices.push(self.problem(format_args!(
            "damaged ({}); set aside as {} and rebuilt",
            damage.0,
            aside.display()
        )));
        Ok(())
    }

    fn problem(&self, message: impl std::fmt::Display) -> Diagnostic {
        Diagnostic::in_file(self.path.display(), message)
    }
}

impl Drop for Storage {
    fn drop(&mut self) {
        if !self.is_detached()
            && let Some(lock) = self.lock.take()
        {
            lock.record_checksum();
        }
    }
}

fn rename(index: &Path, aside: &Path) -> io::Result<()> {
    remove_journals(index);
    fs::rename(index, aside)
}

/// Copies the index to `aside`, and then empties it. This works even if the index is open or
/// damaged.
// @req SCS-IDX-003
pub(crate) fn copy_and_empty(index: &Path, aside: &Path) -> io::Result<()> {
    fs::copy(index, aside)?;
    let empty = || {
        let connection = Connection::open(index)?;
        // A first read makes SQLite notice the file's journal. The read may fail because of the
        // damage.
        let _ = connection.prepare("SELECT 1 FROM sqlite_schema");
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_RESET_DATABASE, true)?;
        connection.execute_batch("VACUUM")?;
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_RESET_DATABASE, false)?;
        mark_as_ours(&connection)?;
        connection.execute_batch("PRAGMA wal_checkpoint(TRUNCATE)")
    };
    empty().map_err(io::Error::other)
}

fn mark_as_ours(connection: &Connection) -> rusqlite::Result<()> {
    connection.pragma_update(None, "application_id", i32::from_be_bytes(APPLICATION_ID))
}

fn remove_journals(index: &Path) {
    for suffix in JOURNAL_SUFFIXES {
        let _ = fs::remove_file(beside(index, suffix));
    }
}
