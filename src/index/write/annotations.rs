//! Turns markers into annotations, by resolving their ids against the requirements. Tasks are
//! linked in the same way.
//!
//! Only the ids that a batch touched are joined again. So a save costs the same in a project of any
//! size, and `/stats` reads only a few rows.

use std::collections::BTreeSet;
use std::ops::Range;

use foldhash::HashMap;
use rusqlite::Row;

use super::batch::{Batch, ChangedIds, DefinedId};
use crate::index::db::{Json, Result, columns, insert, json_or_default};
use crate::model::{Digest, EvidenceKind, Reference, ReferenceForm, SubProject};
use crate::parallel;
use crate::paths::RelPath;
use crate::reference::{CandidateList, Citation, FeatureContext, IdChange, Resolver, shortlists};

/// A function from a file's path to the feature that `--scope` gives that file.
pub type ScopeOf<'a> = &'a dyn Fn(&str) -> Option<String>;

const START_OVER: &str = "
    DELETE FROM annotations; DELETE FROM records; DELETE FROM coverage; DELETE FROM totals;
    INSERT OR IGNORE INTO touched SELECT id FROM requirements";

const COUNT_TASKS: &str = "
    DELETE FROM task_totals;
    INSERT INTO task_totals (status, tasks, orphans)
    SELECT status, count(*), sum(EXISTS (
        SELECT 1 FROM task_links WHERE task = t.id AND req_id NOT IN (SELECT id FROM requirements)
    ))
    FROM tasks t GROUP BY status";

const REMOVE_UNUSED_LISTS: &str = "
    DELETE FROM candidate_lists WHERE id NOT IN (
        SELECT candidate_list FROM annotations WHERE candidate_list IS NOT NULL
    )";

const FILES_PER_CHUNK: usize = 64;

/// A marker, with everything that decides which ids it names.
struct UnjoinedMarker<'s> {
    id: i64,
    /// The id of the marker's file, and the marker's line.
    line: (i64, i64),
    path: RelPath,
    reference: Reference,
    kind: Option<EvidenceKind>,
    is_record: bool,
    features: Vec<String>,
    scope: Option<String>,
    foreign_features: &'s [String],
}

struct CitingMarker {
    id: i64,
    is_record: bool,
}

/// What the markers of one file name.
struct CitingFile {
    citations: Vec<(CitingMarker, Citation)>,
    /// The likeliest ids of each long list of candidates.
    shortlists: HashMap<Digest, Vec<String>>,
}

impl CitingFile {
    /// `markers` must not be empty.
    fn new(resolver: &Resolver, markers: &[UnjoinedMarker]) -> Self {
        let lines = markers.chunk_by(|a, b| a.line == b.line || b.continues(a));
        let citations: Vec<_> = lines.flat_map(|line| citations(resolver, line)).collect();
        let cited = citations.iter().map(|(_, own)| (own.id.as_str(), &own.candidates));
        Self { shortlists: shortlists(&markers[0].path, cited), citations }
    }
}

impl Batch<'_> {
    /// Updates the annotations, the coverage and the totals after the batch's writes.
    pub fn join(&mut self, scope_of: ScopeOf) -> Result<()> {
        let changes = self.changes;
        if !(changes.ids || changes.requirements || changes.tasks || changes.markers) {
            return Ok(());
        }
        let resolver = self.current_resolver()?;
        if changes.ids {
            self.join_older_markers(&resolver, scope_of)?;
        }
        self.add_annotations(&resolver, self.first_marker..self.next_marker, scope_of)?;
        self.keep_first_keywords()?;
        if changes.ids || changes.tasks {
            self.link_tasks(&resolver)?;
        }
        if changes.ids {
            self.sql().run(REMOVE_UNUSED_LISTS, [])?;
        }
        self.update_coverage(&resolver)?;
        self.warn_of_unknown_languages(&resolver)?;
        self.memory.resolver = Some(resolver);
        Ok(())
    }

    /// A resolver for the ids that the index has now.
    // @req SCS-PERF-006
    fn current_resolver(&mut self) -> Result<Resolver> {
        if let Some(mut resolver) = self.memory.resolver.take()
            && let Some(ChangedIds { added, removed }) = &self.changed_ids
            && removed.is_empty()
        {
            resolver.extend(borrowed(added));
            return Ok(resolver);
        }
        let ids: Vec<DefinedId> =
            self.sql().all("SELECT id, feature FROM requirements", [], |row| row.try_into())?;
        let query = "SELECT id, rule FROM requirements WHERE rule IS NOT NULL";
        let rules =
            self.sql().all(query, [], |row| Ok((row.get(0)?, row.get::<_, Json<_>>(1)?.0)))?;
        Ok(Resolver::new(borrowed(&ids)).with_rules(rules))
    }

    /// After ids were added or removed, joins again the older markers whose meaning may have changed.
    // @req SCS-PERF-003
    fn join_older_markers(&mut self, resolver: &Resolver, scope_of: ScopeOf) -> Result<()> {
        let ChangedIds { added, removed } = self.changed_ids.take().unwrap_or_default();
        let changed = [added, removed].concat();
        // A batch that has changed some ids has also loaded all of them.
        let defined = self.memory.requirements.iter().flatten();
        let defined = defined.map(|(id, row)| (id.as_str(), row.feature.as_deref()));
        let Some(change) = IdChange::new(borrowed(&changed), defined) else {
            self.sql().0.execute_batch(START_OVER)?;
            return self.add_annotations(resolver, 0..self.first_marker, scope_of);
        };
        for (id, _) in &changed {
            self.touch(id)?;
        }
        // Any orphan may have a different suggestion now.
        self.sql()
            .run("INSERT OR IGNORE INTO touched SELECT id FROM coverage WHERE type = ''", [])?;
        for file in self.files_affected_by(&change)? {
            self.remove_annotations(file)?;
            let query = "SELECT min(id), max(id) + 1 FROM markers WHERE file = ?";
            let (first, end) = self.sql().one(query, [file], |row| row.try_into())?;
            self.add_annotations(resolver, first..end, scope_of)?;
        }
        Ok(())
    }

    fn files_affected_by(&self, change: &IdChange) -> Result<BTreeSet<i64>> {
        let mut files = BTreeSet::new();
        let query = "SELECT reference, file FROM markers WHERE id < ?";
        self.sql().each(query, [self.first_marker], |row| {
            if change.may_affect(row.get_ref(0)?.as_str()?) {
                files.insert(row.get(1)?);
            }
            Ok(())
        })?;
        Ok(files)
    }

    /// Adds the annotations of the markers whose ids are in `markers`. The range must hold all
    /// markers of a file, or none. The markers of one file have consecutive ids.
    // @req SCS-EXT-002, SCS-COV-005
    fn add_annotations(
        &self,
        resolver: &Resolver,
        markers: Range<i64>,
        scope_of: ScopeOf,
    ) -> Result<()> {
        const TOUCH: &str = "
            INSERT OR IGNORE INTO touched SELECT req_id FROM annotations NOT INDEXED
            WHERE marker >= ?1 AND marker < ?2
            UNION ALL SELECT req_id FROM records NOT INDEXED WHERE marker >= ?1 AND marker < ?2";
        let sql = self.sql();
        let bounds = [markers.start, markers.end];
        let query = format!(
            "SELECT {MARKER_COLUMNS} FROM markers m CROSS JOIN files f ON f.id = m.file
            WHERE m.id >= ? AND m.id < ? ORDER BY m.id"
        );
        let sub_projects = self.sub_projects()?;
        let unjoined: Vec<_> =
            sql.all(&query, bounds, |row| UnjoinedMarker::read(row, scope_of, &sub_projects))?;
        let files: Vec<_> = unjoined.chunk_by(|a, b| a.line.0 == b.line.0).collect();
        let cite = |markers: &&[UnjoinedMarker]| CitingFile::new(resolver, markers);
        parallel::for_each(&files, FILES_PER_CHUNK, cite, |_, file| self.add_citations(file))?;
        sql.run(TOUCH, bounds)
    }

    // @req SCS-COV-014, SCS-SPEC-037
    fn add_citations(&self, CitingFile { citations, shortlists }: CitingFile) -> Result<()> {
        for (marker, Citation { id, candidates, is_outdated, doubt }) in citations {
            if marker.is_record {
                insert!(self.sql(), "INSERT INTO records", { marker: marker.id, req_id: id })?;
                continue;
            }
            let shortlist = shortlists.get(&candidates.key);
            if shortlist.is_some() {
                self.add_candidate_list(&candidates)?;
            }
            let listed = shortlist.map_or(&*candidates.ids, Vec::as_slice);
            insert!(self.sql(), "INSERT INTO annotations", {
                marker: marker.id,
                req_id: id,
                candidates: (!listed.is_empty()).then_some(Json(listed)),
                candidate_list: shortlist.map(|_| candidates.key),
                is_outdated: is_outdated,
                doubt: doubt.as_ref().map(Json),
            })?;
        }
        Ok(())
    }

    // @req SCS-COV-018
    fn add_candidate_list(&self, CandidateList { key, ids }: &CandidateList) -> Result<()> {
        if self.sql().value("SELECT EXISTS (SELECT 1 FROM candidate_lists WHERE id = ?)", [key])? {
            return Ok(());
        }
        insert!(self.sql(), "INSERT INTO candidate_lists", {
            id: key,
            ids: Json(&**ids),
            length: ids.len(),
        })
    }

    fn link_tasks(&self, resolver: &Resolver) -> Result<()> {
        // A task does not affect coverage. It only adds a row for an id that no requirement has.
        const TOUCH: &str = "INSERT OR IGNORE INTO touched SELECT req_id FROM task_links
            WHERE req_id NOT IN (SELECT id FROM requirements)";
        let sql = self.sql();
        sql.run(TOUCH, [])?;
        sql.run("DELETE FROM task_links", [])?;
        let tasks: Vec<(String, Option<String>, Json<Vec<Reference>>)> =
            sql.all("SELECT id, feature, refs FROM tasks", [], |row| row.try_into())?;
        for (task, feature, Json(references)) in &tasks {
            let context =
                FeatureContext { within: feature.as_deref(), ..FeatureContext::default() };
            let citations =
                references.iter().flat_map(|reference| resolver.citations(reference, context));
            for (position, citation) in citations.enumerate() {
                insert!(sql, "INSERT OR IGNORE INTO task_links", {
                    task: task,
                    req_id: citation.id,
                    position: position,
                })?;
            }
        }
        sql.run(TOUCH, [])?;
        Ok(sql.0.execute_batch(COUNT_TASKS)?)
    }
}

columns!(const MARKER_COLUMNS, mod marker {
    ID = "m.id",
    FILE = "m.file",
    // A report may have all its cases on one line. Each of its markers counts as a line of its own.
    LINE = "iif(f.is_report, -m.id, m.line)",
    REFERENCE = "m.reference",
    FORM = "m.form",
    KIND = "m.kind",
    IS_RECORD = "m.is_record",
    FEATURES = "m.features",
    PATH = "f.path",
});

impl<'s> UnjoinedMarker<'s> {
    fn read(
        row: &Row,
        scope_of: ScopeOf,
        sub_projects: &'s [SubProject],
    ) -> rusqlite::Result<Self> {
        let path: RelPath = row.get(marker::PATH)?;
        let own = SubProject::around(sub_projects, &path);
        Ok(Self {
            id: row.get(marker::ID)?,
            line: (row.get(marker::FILE)?, row.get(marker::LINE)?),
            reference: Reference {
                text: row.get(marker::REFERENCE)?,
                form: row.get(marker::FORM)?,
            },
            kind: row.get(marker::KIND)?,
            is_record: row.get(marker::IS_RECORD)?,
            features: json_or_default(row, marker::FEATURES)?,
            scope: scope_of(&path),
            foreign_features: own.map_or(&[], |project| &project.foreign_features),
            path,
        })
    }

    /// Whether this marker and the one `above` are two bullets of one list.
    fn continues(&self, above: &Self) -> bool {
        self.line == (above.line.0, above.line.1 + 1)
            && [self, above].iter().all(|marker| marker.reference.form == ReferenceForm::Bullet)
    }
}

/// Each id that some neighbouring `markers` name, once for each line and stated kind, with the first
/// marker there that names it.
// @req SCS-COV-009
fn citations(resolver: &Resolver, markers: &[UnjoinedMarker]) -> Vec<(CitingMarker, Citation)> {
    let mut cited = Vec::new();
    for list in markers.chunk_by(|a, b| b.continues(a)) {
        let context = FeatureContext {
            within: None,
            named: &list[0].features,
            scope: list[0].scope.as_deref(),
            foreign: list[0].foreign_features,
        };
        let references: Vec<_> = list.iter().map(|marker| &marker.reference).collect();
        let own = resolver.citations_of_list(&references, context).into_iter();
        cited.extend(own.map(|(at, citation)| (&list[at], citation)));
    }
    cited.sort_by(|(a, ours), (b, theirs)| (a.line, &ours.id).cmp(&(b.line, &theirs.id)));
    cited.dedup_by(|(a, later), (b, earlier)| {
        let are_two_kinds = a.kind.is_some() && b.kind.is_some() && a.kind != b.kind;
        a.line == b.line && later.id == earlier.id && !are_two_kinds
    });
    let citing = |&UnjoinedMarker { id, is_record, .. }: &_| CitingMarker { id, is_record };
    cited.into_iter().map(|(marker, citation)| (citing(marker), citation)).collect()
}

fn borrowed(ids: &[DefinedId]) -> impl Iterator<Item = (&str, Option<&str>)> + Clone {
    ids.iter().map(|(id, feature)| (id.as_str(), feature.as_deref()))
}
