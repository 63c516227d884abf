//! Writes the requirements and the tasks.

use super::batch::Batch;
use super::columns::Time;
use super::dates::Dates;
use super::error::Result;
use crate::model::{EntryKind, id};
use crate::spec::{Body, Entry, text_fingerprint};

impl Batch<'_> {
    pub fn clear_entries(&mut self, kind: EntryKind) -> Result<()> {
        self.changes.entries = true;
        let statement = match kind {
            EntryKind::Requirement => "DELETE FROM requirements",
            EntryKind::Task => "DELETE FROM tasks",
        };
        self.sql().run(statement, [])
    }

    pub fn add_entry(&self, entry: &Entry, dates: &Dates) -> Result<()> {
        let Entry { id, file, .. } = entry;
        let line = entry.lines.start();
        let [created, updated] = [dates.created, dates.updated].map(Time);
        match &entry.body {
            Body::Requirement { kind, title, description } => {
                let print = text_fingerprint(title, description);
                self.sql().run(
                    "INSERT INTO requirements VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                    (
                        id,
                        file,
                        line,
                        created,
                        updated,
                        title,
                        kind,
                        description,
                        id::area(id),
                        print,
                    ),
                )
            }
            Body::Task { requirement_id, title, status, assignee } => self.sql().run(
                "INSERT INTO tasks VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                (id, file, line, created, updated, title, requirement_id, status, assignee),
            ),
        }
    }
}
