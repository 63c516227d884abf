//! Writes the requirements and the tasks. Only rows that have changed are written, so that only
//! their ids are joined again.

use foldhash::{HashMap, HashSet};

use super::batch::{Batch, ChangedIds};
use super::memory::{Dates, StoredRequirement, StoredRequirements};
use crate::index::db::{Json, Needs, Result, Time, insert, json_or_default, json_unless_default};
use crate::model::{Digest, id};
use crate::spec::{Body, Entry, GraphNode, RequirementBody, SharedEntry, TaskBody};

impl Batch<'_> {
    /// Replaces the requirements. Each entry has an id of its own, and `nodes` and `dates` have one
    /// element for each entry.
    pub fn set_requirements(
        &mut self,
        entries: &[SharedEntry],
        nodes: &[GraphNode],
        dates: &[Dates],
    ) -> Result<()> {
        self.put_requirements(entries, nodes, dates)?;
        let stored = self.memory.requirements.as_ref().filter(|own| own.len() > entries.len());
        let Some(stored) = stored else { return Ok(()) };
        let current: HashSet<_> = entries.iter().map(|entry| &entry.id).collect();
        let gone: Vec<_> = stored.keys().filter(|id| !current.contains(id)).cloned().collect();
        self.remove_requirements(gone.iter().map(String::as_str))
    }

    /// As `set_requirements`, but the other requirements stay.
    // @req SCS-PERF-006
    pub fn put_requirements(
        &mut self,
        entries: &[SharedEntry],
        nodes: &[GraphNode],
        dates: &[Dates],
    ) -> Result<()> {
        let mut stored = self.take_stored_requirements()?;
        for ((entry, node), dates) in entries.iter().zip(nodes).zip(dates) {
            let Some(body) = entry.as_requirement() else { continue };
            let digest = Digest::of_value(&(entry.hashes().digest, node, dates));
            match stored.get_mut(&entry.id) {
                Some(row) if row.digest == digest => self.move_requirement(entry, row)?,
                _ => {
                    let row = StoredRequirement {
                        digest,
                        feature: entry.feature.clone(),
                        line: entry.line(),
                        rule: body.tracey_rule().cloned(),
                    };
                    self.make_way_for(&entry.id, stored.get(&entry.id), Some(&row))?;
                    self.add_requirement(entry, body, node, dates, digest)?;
                    stored.insert(entry.id.clone(), row);
                }
            }
        }
        self.memory.requirements = Some(stored);
        Ok(())
    }

    pub fn remove_requirements<'i>(&mut self, ids: impl Iterator<Item = &'i str>) -> Result<()> {
        let mut stored = self.take_stored_requirements()?;
        for id in ids {
            self.make_way_for(id, stored.remove(id).as_ref(), None)?;
        }
        self.memory.requirements = Some(stored);
        Ok(())
    }

    /// Whether any of `ids` has a parent or a child that is not among them.
    // @req SCS-PERF-007
    pub fn has_links_out_of(&self, ids: &HashSet<&str>) -> Result<bool> {
        let query = "WITH own AS (SELECT value FROM json_each(?))
            SELECT EXISTS (SELECT 1 FROM links WHERE parent IN own AND child NOT IN own)
                OR EXISTS (SELECT 1 FROM links WHERE child IN own AND parent NOT IN own)";
        self.sql().value(query, [Json(ids)])
    }

    /// Removes the `old` row of `id`, and notes how the `new` one changes what references mean.
    fn make_way_for(
        &mut self,
        id: &str,
        old: Option<&StoredRequirement>,
        new: Option<&StoredRequirement>,
    ) -> Result<()> {
        let rows = [old, new];
        let [old_feature, new_feature] = rows.map(|row| row.map(|row| &row.feature));
        if old_feature != new_feature {
            self.changes.ids = true;
            if let Some(ChangedIds { removed, added }) = &mut self.changed_ids {
                removed.extend(old_feature.map(|feature| (id.into(), feature.clone())));
                added.extend(new_feature.map(|feature| (id.into(), feature.clone())));
            }
        }
        // A rule's prefix and version can change the meaning of any of tracey's references.
        let [old_rule, new_rule] = rows.map(|row| row.and_then(|row| row.rule.as_ref()));
        if old_rule != new_rule {
            (self.changes.ids, self.changed_ids) = (true, None);
        }
        if old.is_some() { self.remove_requirement(id) } else { Ok(()) }
    }

    fn take_stored_requirements(&mut self) -> Result<StoredRequirements> {
        if let Some(stored) = self.memory.requirements.take() {
            return Ok(stored);
        }
        self.sql().all("SELECT id, digest, feature, line, rule FROM requirements", [], |row| {
            let (id, digest, feature, line) = row.try_into()?;
            Ok((id, StoredRequirement { digest, feature, line, rule: json_or_default(row, 4)? }))
        })
    }

    fn move_requirement(&mut self, entry: &Entry, row: &mut StoredRequirement) -> Result<()> {
        if row.line == entry.line() {
            return Ok(());
        }
        row.line = entry.line();
        self.changes.other = true;
        self.sql().run("UPDATE requirements SET line = ? WHERE id = ?", (row.line, &entry.id))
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

    pub fn set_tasks(&mut self, entries: &[SharedEntry], dates: &[Dates]) -> Result<()> {
        let mut stored: HashMap<String, Digest> =
            self.sql().all("SELECT id, digest FROM tasks", [], |row| row.try_into())?;
        for (entry, dates) in entries.iter().zip(dates) {
            let Body::Task(TaskBody { title, status, assignee, references, paths }) = &entry.body
            else {
                continue;
            };
            let digest = Digest::of_value(&(&**entry, dates));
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
