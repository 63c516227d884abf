//! The totals of the whole project, and of each area.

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
        let query =
            "SELECT nullif(type, '') AS type, nullif(state, '') AS state, status, ids, impl, test
            FROM totals WHERE ids > 0";
        self.0.each(query, [], |row| {
            let ids: u64 = row.get("ids")?;
            let r#impl: u64 = row.get("impl")?;
            let test: u64 = row.get("test")?;
            annotations.r#impl += r#impl;
            annotations.test += test;
            annotations.total += r#impl + test;
            match (row.get("type")?, row.get("state")?) {
                (None, _) => annotations.orphans += r#impl + test,
                (_, Some(state)) => *requirements.uncounted.entry(state).or_default() += ids,
                (Some(kind), None) => {
                    requirements.total += ids;
                    *requirements.by_type.entry(kind).or_default() += ids;
                    *requirements.by_status.entry(row.get("status")?).or_default() += ids;
                }
            }
            Ok(())
        })?;
        self.0.each("SELECT status, tasks, orphans FROM task_totals", [], |row| {
            let (status, count, orphans): (_, u64, u64) = row.try_into()?;
            tasks.by_status.insert(status, count);
            tasks.total += count;
            tasks.orphans += orphans;
            Ok(())
        })?;
        let query = "SELECT result_stats FROM state, inputs WHERE name = ?";
        let results =
            self.0.optional(query, [InputKind::RESULTS.name()], |row| json_or_default(row, 0))?;
        let coverage = coverage(requirements.count(CoverageStatus::Covered), requirements.total);
        let attention = self.attention()?;
        let execution = self.execution(requirements.total)?;
        Ok(Stats {
            requirements,
            annotations,
            tasks,
            results,
            execution,
            has_data_for_each_test: self.0.value("SELECT EXISTS (SELECT 1 FROM contexts)", [])?,
            attention,
            coverage,
            last_scan_at,
        })
    }

    /// How many of the `total` counted requirements have each execution.
    // @req SCS-LINE-005
    fn execution(self, total: u64) -> Result<Option<BTreeMap<Execution, u64>>> {
        if !self.has(InputKind::LINE_COVERAGE)? {
            return Ok(None);
        }
        let query =
            "SELECT execution, count(*) FROM verifications CROSS JOIN requirements USING (id)
            WHERE execution IS NOT NULL AND state IS NULL GROUP BY 1";
        let mut counts = zeros();
        counts.extend(self.0.all::<(Execution, u64), Vec<_>>(query, [], |row| row.try_into())?);
        counts.insert(Execution::Unknown, total - counts.values().sum::<u64>());
        Ok(Some(counts))
    }

    // @req SCS-WEB-002
    pub fn areas(self) -> Result<Vec<Area>> {
        let query = "SELECT area, count(*), sum(status = 'covered'), sum(status = 'partial'),
            sum(status = 'missing')
            FROM requirements e JOIN coverage USING (id) WHERE e.state IS NULL GROUP BY area
            ORDER BY area = '', area COLLATE naturally";
        self.0.all(query, [], |row| {
            let (area, total, covered, partial, missing) = row.try_into()?;
            Ok(Area { area, total, covered, partial, missing, coverage: coverage(covered, total) })
        })
    }
}

fn zeros<K: Vocabulary + Ord>() -> BTreeMap<K, u64> {
    K::ALL.iter().map(|&key| (key, 0)).collect()
}
