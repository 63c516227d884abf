//! Reads zip archives, with a limit on their unpacked size.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use crate::text::decode;
use crate::text::xml::{self, Event};

const MAX_UNPACKED_BYTES: u64 = 512 << 20;

pub struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Archive<'a> {
    /// Opens the archive, and checks the size of the files for which `is_read` is true. The check
    /// unpacks them and discards the bytes, because the sizes that an archive declares may be
    /// false.
    // @req SCS-SPEC-013
    pub fn open(bytes: &'a [u8], is_read: fn(&str) -> bool) -> Result<Self, String> {
        let mut archive = Self(ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?);
        let mut left = MAX_UNPACKED_BYTES;
        for name in archive.names(is_read) {
            let file = archive.0.by_name(&name).map_err(damaged)?;
            let size = if file.size() > left {
                file.size()
            } else {
                io::copy(&mut file.take(left + 1), &mut io::sink()).map_err(damaged)?
            };
            left = left.checked_sub(size).ok_or_else(|| {
                format!("it unpacks to more than the limit of {} MiB", MAX_UNPACKED_BYTES >> 20)
            })?;
        }
        Ok(archive)
    }

    pub fn names(&self, is_wanted: fn(&str) -> bool) -> Vec<String> {
        let mut names: Vec<_> = self
            .0
            .file_names()
            .flatten()
            .filter(|name| is_wanted(name))
            .map(String::from)
            .collect();
        names.sort();
        names
    }

    /// The archive's own spelling of `name`. Office files do not mind the letter case.
    pub fn find(&self, name: &str) -> Option<String> {
        self.0.file_names().flatten().find(|own| own.eq_ignore_ascii_case(name)).map(String::from)
    }

    /// Gives each event of the XML file `name` to `take`.
    pub fn walk_xml(&mut self, name: &str, mut take: impl FnMut(Event)) -> Result<(), String> {
        let walked = xml::walk(&decode(&self.read(name)?).text, |event| {
            take(event);
            Ok(())
        });
        walked.map_err(|(_, cause)| damaged(cause))
    }

    pub fn read(&mut self, name: &str) -> Result<Vec<u8>, String> {
        let mut bytes = Vec::new();
        self.0.by_name(name).map_err(damaged)?.read_to_end(&mut bytes).map_err(damaged)?;
        Ok(bytes)
    }
}

pub fn damaged(cause: impl std::fmt::Display) -> String {
    format!("it is damaged, half written or protected by a password ({cause})")
}
