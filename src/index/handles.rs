//! The one writer of an index, and its readers.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use rusqlite::backup::Backup;
use rusqlite::{Connection, OpenFlags};

use super::db::{IndexError, Location, Result, Storage, configure, prepare_writer, verify};
use super::read::Reader;
use super::write::{Batch, WriterMemory};
use crate::model::{self, Diagnostic};

pub struct Index {
    connection: Connection,
    /// `None` if the index is in memory. This field must be dropped after `connection`.
    storage: Option<Storage>,
    memory: WriterMemory,
}

impl Index {
    /// Opens or creates the index. Anything that the user should be told is added to `notices`.
    pub fn open(location: &Location, notices: &mut Vec<Diagnostic>) -> model::Result<Self> {
        let (connection, storage) = match Storage::claim(location, notices)? {
            Some(mut storage) => (storage.connect(notices)?, Some(storage)),
            None => (in_memory(location)?, None),
        };
        Ok(Self { connection, storage, memory: WriterMemory::default() })
    }

    /// Opens a new index at the same place, after the file was damaged, deleted or replaced.
    pub fn reopen(
        &mut self,
        location: &Location,
        damage: Option<&IndexError>,
        notices: &mut Vec<Diagnostic>,
    ) -> model::Result<()> {
        if let Some(storage) = &mut self.storage {
            storage.release(damage, notices)?;
        }
        *self = Self::open(location, notices)?;
        Ok(())
    }

    /// Whether our connection no longer leads to the file at the index's path.
    pub fn is_detached(&self) -> bool {
        self.storage.as_ref().is_some_and(Storage::is_detached)
    }

    /// Records the daemon's address, so that a second daemon on this index can say where the first
    /// is running.
    pub fn name_address(&mut self, url: &str) {
        if let Some(storage) = &mut self.storage {
            storage.name_address(url);
        }
    }

    pub fn path(&self) -> Option<&Path> {
        self.storage.as_ref().map(Storage::path)
    }

    /// Checks the file on disk for damage. Cached pages are dropped first, because they could hide
    /// it.
    pub fn verify(&self) -> Result<()> {
        self.connection.execute_batch("PRAGMA shrink_memory")?;
        verify(&self.connection)
    }

    pub fn batch(&mut self) -> Result<Batch<'_>> {
        Batch::begin(&mut self.connection, &mut self.memory)
    }

    pub fn reader(&self) -> Reader<'_> {
        Reader::new(&self.connection)
    }

    /// A copy for another thread. An index in memory can have no second connection.
    pub fn copy(&self) -> Result<IndexCopy> {
        Ok(IndexCopy(configure(copy_to_memory(&self.connection)?)?))
    }

    /// Read-only connections for other threads. They are opened together, so that all lead to the
    /// same file.
    pub fn readers(&self) -> Result<Readers> {
        let path = self.path().unwrap_or(Path::new(""));
        let open = |_| {
            let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_NO_MUTEX;
            let connection = configure(Connection::open_with_flags(path, flags)?)?;
            // A cache of 256 KiB, in place of 2 MB. SQLite empties a reader's cache after every batch,
            // and the system has the file in its own cache.
            connection.execute_batch("PRAGMA cache_size = -256")?;
            // Read once now. The first read opens the journal, and its path may be gone later.
            Reader::new(&connection).summary()?;
            Ok(Mutex::new(connection))
        };
        Ok(Readers((0..Readers::COUNT).map(open).collect::<Result<_>>()?))
    }
}

/// An index in memory. A borrowed index is copied there, to keep its first-seen dates and to avoid
/// reading unchanged files.
// @req SCS-IDX-004
fn in_memory(location: &Location) -> Result<Connection> {
    let copy = |path| {
        let held = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY)?;
        prepare_writer(copy_to_memory(&held)?)
    };
    match location {
        Location::Borrowed(path) if let Ok(copy) = copy(path) => Ok(copy),
        _ => prepare_writer(Connection::open_in_memory()?),
    }
}

fn copy_to_memory(original: &Connection) -> Result<Connection> {
    let mut copy = Connection::open_in_memory()?;
    let every_page = -1;
    Backup::new(original, &mut copy)?.step(every_page)?;
    Ok(copy)
}

/// An index as it was at one moment.
pub struct IndexCopy(Connection);

impl IndexCopy {
    pub fn reader(&self) -> Reader<'_> {
        Reader::new(&self.0)
    }
}

pub struct Readers(Vec<Mutex<Connection>>);

impl Readers {
    pub const COUNT: usize = 3;

    /// Runs `queries` on one snapshot of the index, without waiting for the writer.
    // @req SCS-IDX-002
    pub fn read<T>(&self, queries: impl FnOnce(Reader) -> Result<T>) -> Result<T> {
        let idle = self.0.iter().find_map(|connection| connection.try_lock().ok());
        let mut connection =
            idle.unwrap_or_else(|| self.0[0].lock().unwrap_or_else(PoisonError::into_inner));
        let snapshot = connection.transaction()?;
        queries(Reader::new(&snapshot))
    }
}
