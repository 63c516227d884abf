//! Writes the requirements and the tasks. Only the rows that differ are written, so that only
//! their ids are joined again.

use std::collections::HashMap;

use rusqlite::params;

use super::batch::Batch;
use super::first_seen::Dates;
use crate::index::db::{Json, Needs, Result, Time, json_unless_default};
use crate::model::{Fingerprint, id};
use crate::spec::{Body, Entry, Node, RequirementBody, TaskBody};

/// As much of a requirement's row as tells whether it has to be written again.
struct Stored {
    digest: Fingerprint,
    feature: Option<String>,
    line: u32,
}

impl Batch<'_> {
    /// `nodes` and `dates` have an item for each entry.
    pub fn set_requirements(
        &mut self,
        entries: &[Entry],
        nodes: &[Node],
        dates: &[Dates],
    ) -> Result<()> {
        let query = "SELECT id, digest, feature, line FROM requirements";
        let mut stored: foldhash::HashMap<String, Stored> = self.sql().all(query, [], |row| {
            Ok((
                row.get(0)?,
                Stored { digest: row.get(1)?, feature: row.get(2)?, line: row.get(3)? },
            ))
        })?;
        for ((entry, node), dates) in entries.iter().zip(nodes).zip(dates) {
            let Some(body) = entry.as_requirement() else { continue };
            // Without its line, which an edit above it moves.
            let digest = Fingerprint::of_value(&(&entry.feature, &entry.file, body, node, dates));
            match stored.remove(&entry.id) {
                Some(earlier) if earlier.digest == digest => {
                    if earlier.line != entry.line() {
                        self.move_requirement(entry)?;
                    }
                    continue;
                }
                Some(earlier) => {
                    self.remove_requirement(&entry.id)?;
                    if earlier.feature != entry.feature {
                        self.note_changed_id(&entry.id, earlier.feature);
                        self.note_changed_id(&entry.id, entry.feature.clone());
                    }
                }
                None => self.note_changed_id(&entry.id, entry.feature.clone()),
            }
            self.add_requirement(entry, body, node, dates, digest)?;
        }
        for (id, gone) in stored {
            self.remove_requirement(&id)?;
            self.note_changed_id(&id, gone.feature);
        }
        Ok(())
    }

    fn note_changed_id(&mut self, id: &str, feature: Option<String>) {
        self.changes.ids = true;
        if let Some(changed) = &mut self.changed_ids {
            changed.push((id.into(), feature));
        }
    }

    fn move_requirement(&mut self, entry: &Entry) -> Result<()> {
        self.changes.other = true;
        self.sql().run("UPDATE requirements SET line = ? WHERE id = ?", (entry.line(), &entry.id))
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
        self.touch(id)?;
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
