//! Joins markers and tasks with requirements. Only the ids that a batch touched are joined again, so
//! a save costs the same in a project of any size, and `/stats` is a read of a few rows.

use std::collections::HashSet;

use rusqlite::Row;

use super::batch::Batch;
use super::columns::{Json, json_or_default, json_unless_default};
use super::error::Result;
use crate::model::Reference;
use crate::reference::{Citation, Place, Resolver};

/// The feature that `--scope` gives a file.
pub type ScopeOf<'a> = &'a dyn Fn(&str) -> Option<String>;

const START_OVER: &str = "
    DELETE FROM annotations; DELETE FROM coverage; DELETE FROM totals;
    INSERT OR IGNORE INTO touched SELECT id FROM requirements";

const COUNT_TASKS: &str = "
    DELETE FROM task_totals;
    INSERT INTO task_totals
    SELECT status, count(*), sum(EXISTS (SELECT 1 FROM task_links WHERE task = t.id AND req_id NOT IN (SELECT id FROM requirements)))
    FROM tasks t GROUP BY status";

impl Batch<'_> {
    /// Brings annotations, coverage and totals in line with what the batch has written.
    pub fn join(&mut self, scope_of: ScopeOf) -> Result<()> {
        let changes = self.changes;
        if !(changes.ids || changes.requirements || changes.tasks || changes.markers) {
            return Ok(());
        }
        let resolver = match self.resolver.take().filter(|_| !changes.ids) {
            Some(resolver) => resolver,
            None => self.new_resolver()?,
        };
        if changes.ids {
            self.sql().0.execute_batch(START_OVER)?;
        }
        self.add_annotations(&resolver, if changes.ids { 0 } else { self.first_marker }, scope_of)?;
        self.keep_first_keywords()?;
        if changes.ids || changes.tasks {
            self.link_tasks(&resolver)?;
        }
        self.update_coverage(&resolver)?;
        self.warn_of_strays(&resolver)?;
        // Requirements written by this batch may yet be rolled back.
        *self.resolver = Some(resolver).filter(|_| !changes.ids);
        Ok(())
    }

    fn new_resolver(&self) -> Result<Resolver> {
        let ids: Vec<(String, Option<String>)> =
            self.sql().all("SELECT id, feature FROM requirements", [], |row| row.try_into())?;
        Ok(Resolver::new(ids.iter().map(|(id, feature)| (id.as_str(), feature.as_deref()))))
    }

    // @req SCS-EXT-002, SCS-COV-005
    fn add_annotations(
        &self,
        resolver: &Resolver,
        first_marker: i64,
        scope_of: ScopeOf,
    ) -> Result<()> {
        let cite = |row: &Row| {
            let reference = Reference { text: row.get(1)?, form: row.get(2)? };
            let named: Vec<String> = json_or_default(row, 3)?;
            let scope = scope_of(row.get_ref(4)?.as_str()?);
            let place = Place { within: None, named: &named, scope: scope.as_deref() };
            Ok((
                row.get::<_, i64>(0)?,
                (row.get::<_, i64>(5)?, row.get::<_, u32>(6)?),
                resolver.citations(&reference, place),
            ))
        };
        let query = "SELECT m.id, reference, form, features, path, file, line FROM markers m CROSS JOIN files f ON f.id = m.file WHERE m.id >= ? ORDER BY m.id";
        let sql = self.sql();
        // One id counts once on a line, whose markers follow one another.
        let mut line = None;
        let mut cited = HashSet::new();
        for (marker, own_line, citations) in sql.all::<_, Vec<_>>(query, [first_marker], cite)? {
            if line.replace(own_line) != Some(own_line) {
                cited.clear();
            }
            for Citation { id, candidates, is_outdated } in
                citations.iter().filter(|citation| cited.insert(citation.id.clone()))
            {
                sql.run(
                    "INSERT INTO annotations VALUES (?, ?, ?, ?)",
                    (marker, id, json_unless_default(candidates), is_outdated),
                )?;
            }
        }
        sql.run("INSERT OR IGNORE INTO touched SELECT req_id FROM annotations NOT INDEXED WHERE marker >= ?", [first_marker])
    }

    fn link_tasks(&self, resolver: &Resolver) -> Result<()> {
        const TOUCH: &str = "INSERT OR IGNORE INTO touched SELECT req_id FROM task_links";
        let sql = self.sql();
        sql.run(TOUCH, [])?;
        sql.run("DELETE FROM task_links", [])?;
        let tasks: Vec<(String, Option<String>, Json<Vec<Reference>>)> =
            sql.all("SELECT id, feature, refs FROM tasks", [], |row| row.try_into())?;
        for (task, feature, Json(references)) in &tasks {
            let place = Place { within: feature.as_deref(), ..Place::default() };
            let citations =
                references.iter().flat_map(|reference| resolver.citations(reference, place));
            for (position, citation) in citations.enumerate() {
                sql.run(
                    "INSERT OR IGNORE INTO task_links VALUES (?, ?, ?)",
                    (task, citation.id, position),
                )?;
            }
        }
        sql.run(TOUCH, [])?;
        Ok(sql.0.execute_batch(COUNT_TASKS)?)
    }
}
