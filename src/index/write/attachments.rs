//! Writes the attachments: the files and functions that documents point to.

use std::collections::HashMap;

use super::batch::Batch;
use crate::index::db::{Json, Result, insert};
use crate::model::{Attachment, Digest};

/// As in Doorstop, a keyword without a path points to one place. If several files have the keyword,
/// only the first one keeps its annotation.
const KEEP_FIRST_KEYWORDS: &str = "
    DELETE FROM annotations WHERE marker IN (
        SELECT m.id FROM attachments a CROSS JOIN markers m ON m.attachment = a.digest
        WHERE a.path IS NULL AND a.req_id IN touched
    );
    INSERT OR IGNORE INTO annotations (marker, req_id)
    SELECT id, req_id FROM (
        SELECT m.id, a.req_id, min(f.path) FROM attachments a
        CROSS JOIN markers m ON m.attachment = a.digest CROSS JOIN files f ON f.id = m.file
        WHERE a.path IS NULL AND a.req_id IN touched GROUP BY a.digest
    )";

impl Batch<'_> {
    /// Replaces the attachments. Each file whose attachments have changed is marked to be read
    /// again.
    // @req SCS-SPEC-014
    pub fn set_attachments(&mut self, attachments: &[Attachment]) -> Result<()> {
        let mut stored: HashMap<Digest, Option<String>> =
            self.sql().all("SELECT digest, path FROM attachments", [], |row| row.try_into())?;
        let wanted: HashMap<_, _> = attachments
            .iter()
            .map(|attachment| (Digest::of_value(attachment), attachment))
            .collect();
        let mut changed = Vec::new();
        for (digest, attachment) in
            wanted.into_iter().filter(|(digest, _)| stored.remove(digest).is_none())
        {
            insert!(self.sql(), "INSERT INTO attachments", {
                digest: digest,
                req_id: attachment.requirement,
                path: attachment.path,
                label: attachment.to_string(),
                detail: Json(attachment),
            })?;
            changed.push(attachment.path.clone());
        }
        for (digest, path) in stored {
            self.sql().run("DELETE FROM attachments WHERE digest = ?", [digest])?;
            changed.push(path);
        }
        changed.sort();
        changed.dedup();
        for path in changed {
            self.changes.search_terms = true;
            self.changes.other = true;
            match path {
                Some(path) => self
                    .sql()
                    .run("UPDATE files SET stamp = NULL, content = NULL WHERE path = ?", [path])?,
                None => self.outdate_files()?,
            }
        }
        Ok(())
    }

    pub fn attachments(&self) -> Result<Vec<Attachment>> {
        self.sql().all("SELECT detail FROM attachments ORDER BY digest", [], |row| {
            Ok(row.get::<_, Json<_>>(0)?.0)
        })
    }

    pub(super) fn keep_first_keywords(&self) -> Result<()> {
        KEEP_FIRST_KEYWORDS.split(';').try_for_each(|statement| self.sql().run(statement, []))
    }
}
