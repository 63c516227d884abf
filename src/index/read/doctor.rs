//! The queries of the `doctor` command.

use std::collections::HashMap;

use super::reader::Reader;
use crate::index::db::{Result, json_or_default};
use crate::model::{DocumentInfo, EntryKind, Inventory, MarkerUse, id};
use crate::paths::RelPath;

/// The documents with a `doc_id` that link to nothing, and that nothing links to. The ids within a
/// document are its children, but no links.
// @req SCS-COV-015
const LONE_DOCUMENTS: &str = "
    SELECT id, file FROM requirements e
    WHERE has_doc_id AND state IS NOT 'retired'
    AND traits ->> 'parents' IS NULL AND traits ->> 'related' IS NULL
    AND NOT EXISTS (
        SELECT 1 FROM links CROSS JOIN requirements c ON c.id = child
        WHERE parent = e.id AND c.file != e.file
    )
    AND id NOT IN (SELECT value ->> 'id' FROM requirements, json_each(traits, '$.related'))
    ORDER BY file";

impl Reader<'_> {
    // @req SCS-CLI-007
    pub fn inventory(self) -> Result<Inventory> {
        let sql = self.0;
        let mut ids = HashMap::<RelPath, (Vec<String>, bool)>::new();
        let query = "SELECT coalesce(export, file), id, coalesce(feature, '') FROM requirements";
        sql.each(query, [], |row| {
            let (file, id, feature): (RelPath, String, String) = row.try_into()?;
            let (local_ids, is_feature) = ids.entry(file).or_default();
            local_ids.push(id::local(&id, &feature).into());
            *is_feature |= !feature.is_empty();
            Ok(())
        })?;
        let documents = sql.all(
            "SELECT file, format FROM documents WHERE input = ? ORDER BY file",
            [EntryKind::Requirement],
            |row| {
                let (file, format) = row.try_into()?;
                let (ids, is_feature) = ids.remove(&file).unwrap_or_default();
                Ok(DocumentInfo { file, format, ids, is_feature })
            },
        )?;
        let query = "SELECT name, path, count(*) FROM annotations
            CROSS JOIN markers m ON m.id = marker CROSS JOIN files f ON f.id = file GROUP BY 1, 2";
        let markers = sql.all(query, [], |row| {
            let (marker, file, annotations) = row.try_into()?;
            Ok(MarkerUse { marker, file, annotations })
        })?;
        let unlinked = sql.one("SELECT unlinked FROM state", [], |row| json_or_default(row, 0))?;
        let lone_documents = sql.all(LONE_DOCUMENTS, [], |row| row.try_into())?;
        Ok(Inventory { documents, markers, unlinked, lone_documents })
    }
}
