//! Records what the requirements make us search the source files for, and what those files add to
//! the requirements.

use std::collections::BTreeSet;

use super::batch::Batch;
use crate::index::db::{Json, Result, json_or_default, json_unless_default};
use crate::model::{ExtraMarkers, PlacedTagItem, SourceMasks, id};

impl Batch<'_> {
    /// The first letters of all ids, such as `FR` for `FR-1`, if mentions are `wanted`. If a stem
    /// is new, every file is read again.
    // @req SCS-EXT-011
    pub fn adopt_stems(&mut self, wanted: bool) -> Result<Vec<String>> {
        if !wanted {
            return Ok(Vec::new());
        }
        let Json(mut stems): Json<BTreeSet<String>> =
            self.sql().value("SELECT stems FROM state", [])?;
        let known = stems.len();
        if self.changes.ids {
            self.sql().each("SELECT id, coalesce(feature, '') FROM requirements", [], |row| {
                let id = id::local(row.get_ref(0)?.as_str()?, row.get_ref(1)?.as_str()?);
                match id.split(|c: char| !c.is_alphabetic()).find(|letters| !letters.is_empty()) {
                    Some(letters) => stems.extend([letters.into()]),
                    None => stems.extend(id::LABELS.map(String::from)),
                }
                Ok(())
            })?;
        }
        if stems.len() > known {
            self.sql().run("UPDATE state SET stems = ?", [Json(&stems)])?;
            self.outdate_files()?;
        }
        Ok(stems.into_iter().collect())
    }

    /// The markers that the requirements call for. If they have changed, every file is read again.
    // @req SCS-SPEC-033, SCS-SPEC-034
    pub fn adopt_extra_markers(&mut self) -> Result<ExtraMarkers> {
        let sql = self.sql();
        let stored =
            sql.one("SELECT extra_markers FROM state", [], |row| json_or_default(row, 0))?;
        if !self.changes.ids && !self.changes.requirements {
            return Ok(stored);
        }
        let prefixes = "SELECT DISTINCT rule ->> 'prefix' FROM requirements
            WHERE rule IS NOT NULL ORDER BY 1";
        let extra = ExtraMarkers {
            rule_prefixes: sql.all(prefixes, [], |row| row.get(0))?,
            any_tag: sql
                .value("SELECT EXISTS (SELECT 1 FROM requirements WHERE takes_any_tag)", [])?,
        };
        if extra != stored {
            sql.run("UPDATE state SET extra_markers = ?", [json_unless_default(&extra)])?;
            self.outdate_files()?;
        }
        Ok(extra)
    }

    pub fn source_masks(&self) -> Result<SourceMasks> {
        self.sql().one("SELECT source_masks FROM state", [], |row| json_or_default(row, 0))
    }

    /// If the masks have changed, every file is read again.
    pub fn set_source_masks(&mut self, masks: &SourceMasks) -> Result<()> {
        if *masks != self.source_masks()? {
            self.sql().run("UPDATE state SET source_masks = ?", [json_unless_default(masks)])?;
            self.outdate_files()?;
        }
        Ok(())
    }

    /// The items that tags in source files define.
    pub fn tag_items(&self) -> Result<Vec<PlacedTagItem>> {
        let query = "SELECT path, line, defines FROM markers m INDEXED BY defining_markers
            CROSS JOIN files f ON f.id = m.file WHERE defines IS NOT NULL ORDER BY 1, 2, 3";
        self.sql().all(query, [], |row| {
            let (file, line, Json(item)) = row.try_into()?;
            Ok((file, line, item))
        })
    }
}
