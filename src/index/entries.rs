//! Writes the requirements and the tasks. Only the rows that differ are written, so that only
//! their ids are joined again.

use std::collections::HashMap;

use rusqlite::params;

use super::batch::Batch;
use super::columns::{Json, Needs, Time, json_unless_default};
use super::dates::Dates;
use super::error::Result;
use crate::model::{Fingerprint, id};
use crate::spec::{Body, Entry, Node, RequirementBody, TaskBody};

impl Batch<'_> {
    /// `nodes` and `dates` have an item for each entry.
    pub fn set_requirements(
        &mut self,
        entries: &[Entry],
        nodes: &[Node],
        dates: &[Dates],
    ) -> Result<()> {
        let mut stored: HashMap<String, (Fingerprint, Option<String>)> =
            self.sql().all("SELECT id, digest, feature FROM requirements", [], |row| {
                Ok((row.get(0)?, (row.get(1)?, row.get(2)?)))
            })?;
        for ((entry, node), dates) in entries.iter().zip(nodes).zip(dates) {
            let Body::Requirement(body) = &entry.body else { continue };
            let digest = Fingerprint::of_value(&(entry, node, dates));
            let earlier = stored.remove(&entry.id);
            self.changes.ids |=
                earlier.as_ref().is_none_or(|(_, feature)| *feature != entry.feature);
            if earlier.as_ref().is_some_and(|(earlier, _)| *earlier == digest) {
                continue;
            }
            if earlier.is_some() {
                self.remove_requirement(&entry.id)?;
            }
            self.add_requirement(entry, body, node, dates, digest)?;
        }
        for gone in stored.keys() {
            self.changes.ids = true;
            self.remove_requirement(gone)?;
        }
        Ok(())
    }

    fn add_requirement(
        &self,
        entry: &Entry,
        body: &RequirementBody,
        node: &Node,
        dates: &Dates,
        digest: Fingerprint,
    ) -> Result<()> {
        let local_id = entry.local_id();
        let row = params![
            entry.id,
            entry.file,
            entry.line(),
            Time(dates.created),
            Time(dates.updated),
            body.title,
            body.kind(local_id),
            body.description,
            entry.feature.as_deref().unwrap_or(id::area(local_id)),
            body.wording,
            digest,
            entry.feature,
            body.state,
            Needs(node.traits.needs()),
            body.is_ticked,
            node.parents_wording,
            node.level,
            node.counts_for_parents,
            node.rolls_up,
            json_unless_default(&node.traits),
            node.is_outdated,
        ];
        self.sql().run("INSERT INTO requirements VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row)?;
        for child in &node.traits.children {
            self.sql().run("INSERT INTO links VALUES (?, ?)", (&entry.id, child))?;
        }
        Ok(())
    }

    fn remove_requirement(&mut self, id: &str) -> Result<()> {
        self.changes.requirements = true;
        self.sql().run("INSERT OR IGNORE INTO touched VALUES (?)", [id])?;
        self.sql().run("DELETE FROM links WHERE parent = ?", [id])?;
        self.sql().run("DELETE FROM requirements WHERE id = ?", [id])
    }

    pub fn set_tasks(&mut self, entries: &[Entry], dates: &[Dates]) -> Result<()> {
        let mut stored: HashMap<String, Fingerprint> =
            self.sql().all("SELECT id, digest FROM tasks", [], |row| row.try_into())?;
        for (entry, dates) in entries.iter().zip(dates) {
            let Body::Task(TaskBody { title, status, assignee, references }) = &entry.body else {
                continue;
            };
            let digest = Fingerprint::of_value(&(entry, dates));
            if stored.remove(&entry.id) != Some(digest) {
                self.changes.tasks = true;
                let [created, updated] = [dates.created, dates.updated].map(Time);
                let row = (
                    &entry.id,
                    &entry.file,
                    entry.line(),
                    created,
                    updated,
                    title,
                    status,
                    assignee,
                    digest,
                    &entry.feature,
                    Json(references),
                );
                self.sql().run(
                    "INSERT OR REPLACE INTO tasks VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                    row,
                )?;
            }
        }
        for gone in stored.keys() {
            self.changes.tasks = true;
            self.sql().run("DELETE FROM tasks WHERE id = ?", [gone])?;
        }
        Ok(())
    }
}
