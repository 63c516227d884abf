//! The figures of the whole project.

use std::collections::BTreeMap;

use jiff::Timestamp;

use super::reader::Reader;
use crate::index::db::{Result, json_or_default};
use crate::model::*;

impl Reader<'_> {
    // @req SCS-COV-001, SCS-COV-002
    pub fn stats(self, last_scan_at: Timestamp) -> Result<Stats> {
        let mut requirements = RequirementStats {
            total: 0,
            by_type: zeros(),
            by_status: zeros(),
            uncounted: BTreeMap::new(),
        };
        let mut annotations = AnnotationStats { total: 0, r#impl: 0, test: 0, orphans: 0 };
        let mut tasks = TaskStats { total: 0, by_status: zeros(), orphans: 0 };
        self.0.each("SELECT nullif(type, ''), status, nullif(state, ''), ids, impl, test FROM totals WHERE ids > 0", [], |row| {
            let ids: u64 = row.get("ids")?;
            let r#impl: u64 = row.get("impl")?;
            let test: u64 = row.get("test")?;
            annotations.r#impl += r#impl;
            annotations.test += test;
            annotations.total += r#impl + test;
            match (row.get(0)?, row.get(2)?) {
                (None, _) => annotations.orphans += r#impl + test,
                (_, Some(state)) => *requirements.uncounted.entry(state).or_default() += ids,
                (Some(kind), None) => {
                    requirements.total += ids;
                    *requirements.by_type.entry(kind).or_default() += ids;
                    *requirements.by_status.entry(row.get(1)?).or_default() += ids;
                }
            }
            Ok(())
        })?;
        self.0.each("SELECT status, tasks, orphans FROM task_totals", [], |row| {
            tasks.by_status.insert(row.get(0)?, row.get(1)?);
            tasks.total += row.get::<_, u64>(1)?;
            tasks.orphans += row.get::<_, u64>(2)?;
            Ok(())
        })?;
        let query = "SELECT result_stats FROM state, inputs WHERE name = ?";
        let results =
            self.0.optional(query, [InputKind::Results.name()], |row| json_or_default(row, 0))?;
        let coverage = coverage(requirements.count(CoverageStatus::Covered), requirements.total);
        let attention = self.attention()?;
        Ok(Stats { requirements, annotations, tasks, results, attention, coverage, last_scan_at })
    }

    // @req SCS-WEB-002
    pub fn areas(self) -> Result<Vec<Area>> {
        let query = "SELECT area, count(*), sum(status = 'covered'), sum(status = 'partial'), sum(status = 'missing')
            FROM requirements e JOIN coverage USING (id) WHERE e.state IS NULL GROUP BY area ORDER BY area = '', area COLLATE naturally";
        self.0.all(query, [], |row| {
            let total = row.get(1)?;
            let covered = row.get(2)?;
            Ok(Area {
                area: row.get(0)?,
                total,
                covered,
                partial: row.get(3)?,
                missing: row.get(4)?,
                coverage: coverage(covered, total),
            })
        })
    }
}

fn zeros<K: Vocabulary + Ord>() -> BTreeMap<K, u64> {
    K::ALL.iter().map(|&key| (key, 0)).collect()
}
