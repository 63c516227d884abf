//! Writes the requirements and the tasks. Only rows that have changed are written, so that only
//! their ids are joined again.

use std::collections::HashMap;

use super::batch::Batch;
use super::memory::{Dates, StoredRequirement, StoredRequirements};
use crate::index::db::{Json, Needs, Result, Time, insert, json_or_default, json_unless_default};
use crate::model::{Digest, id};
use crate::spec::{Body, Entry, GraphNode, RequirementBody, TaskBody};

impl Batch<'_> {
    /// Replaces the requirements. `nodes` and `dates` have one element for each entry.
    pub fn set_requirements(
        &mut self,
        entries: &[Entry],
        nodes: &[GraphNode],
        dates: &[Dates],
    ) -> Result<()> {
        let mut stored = match self.memory.requirements.take() {
            Some(stored) => stored,
            None => self.stored_requirements()?,
        };
        let mut current = StoredRequirements::default();
        current.reserve(entries.len());
        for ((entry, node), dates) in entries.iter().zip(nodes).zip(dates) {
            let Some(body) = entry.as_requirement() else { continue };
            let row = StoredRequirement {
                // The digest leaves out the line number, which changes with any edit above the
                // requirement.
                digest: Digest::of_value(&(&entry.feature, &entry.file, body, node, dates)),
                feature: entry.feature.clone(),
                line: entry.line(),
                rule: body.tracey_rule().cloned(),
            };
            let (id, earlier) = stored.remove_entry(&entry.id).unzip();
            if earlier.as_ref().and_then(|earlier| earlier.rule.as_ref()) != row.rule.as_ref() {
                self.note_changed_rules();
            }
            match earlier {
                Some(earlier) if earlier.digest == row.digest => {
                    if earlier.line != row.line {
                        self.move_requirement(entry)?;
                    }
                }
                Some(earlier) => {
                    self.remove_requirement(&entry.id)?;
                    if earlier.feature != entry.feature {
                        self.note_changed_id(&entry.id, earlier.feature);
                        self.note_changed_id(&entry.id, entry.feature.clone());
                    }
                    self.add_requirement(entry, body, node, dates, row.digest)?;
                }
                None => {
                    self.note_changed_id(&entry.id, entry.feature.clone());
                    self.add_requirement(entry, body, node, dates, row.digest)?;
                }
            }
            current.insert(id.unwrap_or_else(|| entry.id.clone()), row);
        }
        self.memory.requirements = Some(current);
        for (id, gone) in stored {
            self.remove_requirement(&id)?;
            self.note_changed_id(&id, gone.feature);
            if gone.rule.is_some() {
                self.note_changed_rules();
            }
        }
        Ok(())
    }

    fn stored_requirements(&self) -> Result<StoredRequirements> {
        self.sql().all("SELECT id, digest, feature, line, rule FROM requirements", [], |row| {
            let (id, digest, feature, line) = row.try_into()?;
            Ok((id, StoredRequirement { digest, feature, line, rule: json_or_default(row, 4)? }))
        })
    }

    fn note_changed_id(&mut self, id: &str, feature: Option<String>) {
        self.changes.ids = true;
        if let Some(changed) = &mut self.changed_ids {
            changed.push((id.into(), feature));
        }
    }

    /// A rule's prefix and version can change the meaning of any of tracey's references.
    fn note_changed_rules(&mut self) {
        (self.changes.ids, self.changed_ids) = (true, None);
    }

    fn move_requirement(&mut self, entry: &Entry) -> Result<()> {
        self.changes.other = true;
        self.sql().run("UPDATE requirements SET line = ? WHERE id = ?", (entry.line(), &entry.id))
    }

    fn add_requirement(
        &self,
        entry: &Entry,
        body: &RequirementBody,
        node: &GraphNode,
        dates: &Dates,
        digest: Digest,
    ) -> Result<()> {
        let local_id = entry.local_id();
        insert!(self.sql(), "INSERT INTO requirements", {
            id: entry.id,
            feature: entry.feature,
            area: entry.feature.as_deref().unwrap_or(id::area(local_id)),
            file: entry.file,
            line: entry.line(),
            created_at: Time(dates.created),
            updated_at: Time(dates.updated),
            digest: digest,
            title: body.title,
            type: body.kind(local_id),
            description: body.description,
            text_print: body.wording.words,
            full_print: body.wording.full,
            awaits_review: body.awaits_review,
            state: body.state,
            is_ticked: body.is_ticked,
            needs: Needs(node.traits.needs()),
            demands: json_unless_default(&node.demands),
            takes_any_tag: node.demands.takes_any_tag(),
            export: body.exported_need().map(|need| &need.export),
            has_doc_id: body.has_doc_id,
            rule: body.tracey_rule().map(Json),
            traits: json_unless_default(&node.traits),
            parents_print: node.parents_wording.map(|parents| parents.words),
            parents_full_print: node.parents_wording.map(|parents| parents.full),
            level: node.level,
            counts_for_parents: node.counts_for_parents,
            rolls_up: node.rolls_up,
            is_outdated: node.staleness.is_some(),
            staleness: node.staleness,
        })?;
        for child in &node.traits.children {
            insert!(self.sql(), "INSERT INTO links", { parent: entry.id, child: child })?;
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
        let mut stored: HashMap<String, Digest> =
            self.sql().all("SELECT id, digest FROM tasks", [], |row| row.try_into())?;
        for (entry, dates) in entries.iter().zip(dates) {
            let Body::Task(TaskBody { title, status, assignee, references, paths }) = &entry.body
            else {
                continue;
            };
            let digest = Digest::of_value(&(entry, dates));
            if stored.remove(&entry.id) != Some(digest) {
                self.changes.tasks = true;
                insert!(self.sql(), "INSERT OR REPLACE INTO tasks", {
                    id: entry.id,
                    feature: entry.feature,
                    file: entry.file,
                    line: entry.line(),
                    created_at: Time(dates.created),
                    updated_at: Time(dates.updated),
                    digest: digest,
                    title: title,
                    status: status,
                    assignee: assignee,
                    refs: Json(references),
                    named_paths: json_unless_default(paths),
                })?;
            }
        }
        for gone in stored.keys() {
            self.changes.tasks = true;
            self.sql().run("DELETE FROM tasks WHERE id = ?", [gone])?;
        }
        Ok(())
    }
}
