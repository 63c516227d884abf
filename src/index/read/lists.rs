//! Lists of requirements, annotations and tasks.

use std::collections::hash_map::Entry;
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use jiff::Timestamp;
use rusqlite::params;

use super::attention::ids_needing;
use super::reader::Reader;
use super::rows::{ANNOTATIONS, ANNOTATIONS_BY_FILE, REQUIREMENTS, TASKS};
use crate::index::db::{Json, Result, json_or_default};
use crate::model::*;

const ORPHAN_ANNOTATION: &str = "a.req_id IN (SELECT id FROM coverage WHERE type = '')";
const ORPHAN_TASK: &str =
    "e.id IN (SELECT task FROM coverage CROSS JOIN task_links ON req_id = id WHERE type = '')";
const TASK_WITH_FINDING: &str = "e.is_undelivered OR e.id IN (
    SELECT task FROM coverage CROSS JOIN task_links ON req_id = id
    WHERE type = '' OR status = 'missing'
)";
const BY_PLACE: &str = "f.path, m.line, a.req_id COLLATE naturally, m.id";
const IS_TOP: &str = "(e.traits ->> 'brokenLinks' IS NOT NULL OR NOT EXISTS (
    SELECT 1 FROM links CROSS JOIN requirements p ON p.id = parent
    WHERE child = e.id AND p.state IS NULL
))";
/// The summary groups a requirement with no area by its document. In a project with no areas at
/// all, it may use the first word of the id.
// @req SCS-API-013
const IS_IN_GROUP: &str = "(?8 IS NULL OR iif(e.area = '', e.file, e.area) = ?8 OR (
    NOT EXISTS (SELECT 1 FROM requirements WHERE area != '' AND state IS NULL)
    AND id_prefix(e.id) = ?8
))";
const REQUIREMENT_HAS_WORD: &str =
    "instr(lowercase(e.id || char(10) || e.title || char(10) || e.description), word.value)
    OR EXISTS (
        SELECT 1 FROM json_each(e.traits, '$.fields') field
        WHERE instr(lowercase(field.key || char(10) || field.value), word.value)
    )
    OR EXISTS (SELECT 1 FROM task_links WHERE req_id = e.id AND instr(lowercase(task), word.value))
    OR EXISTS (
        SELECT 1 FROM annotations a CROSS JOIN markers m ON m.id = a.marker
        CROSS JOIN files f ON f.id = m.file
        WHERE a.req_id = e.id
            AND instr(lowercase(f.path || char(10) || coalesce(m.symbol, '')), word.value)
    )";
const TASK_HAS_WORD: &str = "
    instr(
        lowercase(e.id || char(10) || e.title || char(10) || coalesce(e.assignee, '')),
        word.value
    )
    OR EXISTS (SELECT 1 FROM task_links WHERE task = e.id AND instr(lowercase(req_id), word.value))";

impl Reader<'_> {
    // @req SCS-API-002, SCS-API-008, SCS-API-012
    pub fn requirements(
        self,
        filter: &RequirementFilter,
        sort: Sort,
        page: Page,
        take: impl FnMut(Requirement),
    ) -> Result<u64> {
        let attention: BTreeSet<_> = filter.attention.iter().copied().map(ids_needing).collect();
        let needs_attention =
            format!("e.id IN ({})", Vec::from_iter(attention).join(" UNION ALL "));
        let condition = [
            one_of("e.type", 1),
            one_of("c.status", 2),
            one_of("e.area", 3),
            has_every_word(REQUIREMENT_HAS_WORD, 4),
            "iif(?5 = '[]', e.state IS NULL, e.state IN (SELECT value FROM json_each(?5)))".into(),
            "(?6 IS NULL OR e.file = ?6)".into(),
            "(?7 IS NULL OR e.id IN (SELECT child FROM links WHERE parent = ?7))".into(),
            IS_IN_GROUP.into(),
            only_if(filter.top, IS_TOP),
            only_if(!filter.attention.is_empty(), &needs_attention),
        ];
        let values = params![
            Json(&filter.types),
            Json(&filter.statuses),
            Json(&filter.areas),
            words(filter.search.as_deref()),
            Json(&filter.states),
            filter.file.as_deref().map(|file| file.trim_start_matches("./")),
            filter.parent,
            filter.group,
        ];
        self.list(&REQUIREMENTS, &condition.join(" AND "), values, &order(sort), page, take)
    }

    // @req SCS-API-002, SCS-API-014
    pub fn annotations(
        self,
        filter: &AnnotationFilter,
        page: Page,
        take: impl FnMut(Annotation),
    ) -> Result<u64> {
        // Every ambiguous reference is an orphan, and orphans are quick to find.
        let only_orphans = filter.orphans || filter.candidate.is_some();
        let condition = [
            one_of("m.type", 1),
            // Two statements, because SQLite would not use its index on `path` for
            // `?2 IS NULL OR f.path = ?2`.
            if filter.file.is_some() { "f.path = ?2" } else { "?2 IS NULL" }.into(),
            "(?3 IS NULL OR ?3 IN (SELECT value FROM json_each(a.candidates))
                OR a.candidate_list IN (
                    SELECT l.id FROM candidate_lists l, json_each(l.ids) WHERE value = ?3
                ))"
            .into(),
            only_if(only_orphans, ORPHAN_ANNOTATION),
        ];
        let list = if only_orphans { &ANNOTATIONS } else { &ANNOTATIONS_BY_FILE };
        let values = params![Json(&filter.types), filter.file, filter.candidate];
        self.list(list, &condition.join(" AND "), values, BY_PLACE, page, take)
    }

    /// The annotations of one file, each with all its candidates.
    pub fn annotations_in(self, file: &str) -> Result<Vec<Annotation>> {
        let mut annotations = self.rows(&ANNOTATIONS_BY_FILE, "f.path = ?", &[&file], BY_PLACE)?;
        self.complete_candidates(&mut annotations)?;
        Ok(annotations)
    }

    /// Gives each of `annotations` all its candidates, and not only the likeliest.
    // @req SCS-COV-018
    pub fn complete_candidates(self, annotations: &mut [Annotation]) -> Result<()> {
        let mut lists = HashMap::<_, Arc<[String]>>::new();
        for annotation in annotations {
            let Some(key) = annotation.candidate_list.take() else { continue };
            if let Entry::Vacant(unread) = lists.entry(key) {
                let query = "SELECT ids FROM candidate_lists WHERE id = ?";
                unread.insert(self.0.value::<Json<Vec<String>>>(query, [key])?.0.into());
            }
            annotation.candidates = lists[&key].clone();
        }
        Ok(())
    }

    /// The annotations that name `id`, whether or not a requirement has that id.
    pub fn annotations_of(self, id: &str) -> Result<Vec<Annotation>> {
        self.rows(&ANNOTATIONS, "a.req_id = ?", &[&id], BY_PLACE)
    }

    // @req SCS-API-002, SCS-API-012
    pub fn tasks(
        self,
        filter: &TaskFilter,
        sort: Sort,
        page: Page,
        take: impl FnMut(Task),
    ) -> Result<u64> {
        let condition = [
            one_of("e.status", 1),
            has_every_word(TASK_HAS_WORD, 2),
            only_if(filter.orphans, ORPHAN_TASK),
            only_if(filter.undelivered, "e.is_undelivered"),
        ];
        let values = params![Json(&filter.statuses), words(filter.search.as_deref())];
        self.list(&TASKS, &condition.join(" AND "), values, &order(sort), page, take)
    }

    /// The tasks that name `id`, whether or not a requirement has that id.
    pub fn tasks_of(self, id: &str) -> Result<Vec<Task>> {
        let condition = "e.id IN (SELECT task FROM task_links WHERE req_id = ?)";
        self.rows(&TASKS, condition, &[&id], &order(Sort::default()))
    }

    pub fn requirement(self, id: &str) -> Result<Option<RequirementDetail>> {
        let Some(requirement) = self.requirement_alone(id)? else { return Ok(None) };
        let annotations = self.annotations_of(id)?;
        Ok(Some(RequirementDetail { requirement, annotations, tasks: self.tasks_of(id)? }))
    }

    pub fn requirement_alone(self, id: &str) -> Result<Option<Requirement>> {
        Ok(self.rows(&REQUIREMENTS, "e.id = ?", &[&id], "e.id")?.pop())
    }

    /// The requirements that have `id` among their related links. No requirement need have that id.
    // @req SCS-COV-015
    pub fn requirements_linking_to(self, id: &str) -> Result<Vec<Requirement>> {
        let condition = "? IN (SELECT value ->> 'id' FROM json_each(e.traits, '$.related'))";
        self.rows(&REQUIREMENTS, condition, &[&id], &order(Sort::default()))
    }

    /// The requirements that start on these lines of a document, whether they are counted or not.
    pub fn requirements_in(self, file: &str, lines: LineRange) -> Result<Vec<Requirement>> {
        let values = params![file, lines.first_line, lines.last_line];
        self.rows(&REQUIREMENTS, "e.file = ? AND e.line BETWEEN ? AND ?", values, "e.line, e.id")
    }

    /// The requirements with this id within their feature: `FR-1` finds `cart/FR-1` and `pay/FR-1`.
    pub fn requirements_called(self, local: &str) -> Result<Vec<Requirement>> {
        let condition = "e.id IN (SELECT id FROM requirements WHERE id = feature || '/' || ?)";
        self.rows(&REQUIREMENTS, condition, &[&local], &order(Sort::default()))
    }

    /// Up to `limit` requirements that have `text` in their id or title, and are not retired. Those
    /// with the least coverage come first.
    // @req SCS-EDIT-002
    pub fn matches(self, text: &str, limit: u32) -> Result<Vec<Requirement>> {
        const GAPS_FIRST: &str = "c.state != '', c.status = 'covered', c.status = 'partial'";
        // An editor runs this at every keystroke. The natural sort is slow, so only the chosen rows
        // get it.
        let condition = format!(
            "e.id IN (
                SELECT id FROM coverage c WHERE type != '' AND state != 'retired'
                AND (?1 = '' OR instr(lowercase(id), ?1)
                OR instr(lowercase((SELECT title FROM requirements WHERE id = c.id)), ?1))
                ORDER BY {GAPS_FIRST}, id LIMIT ?2
            )"
        );
        let order = format!("{GAPS_FIRST}, e.id COLLATE naturally");
        self.rows(&REQUIREMENTS, &condition, params![text.to_lowercase(), limit], &order)
    }

    pub fn report(self, last_scan_at: Timestamp, detail: ReportDetail) -> Result<Report> {
        const WITH_FINDING: &str =
            "a.req_id IN (SELECT id FROM coverage WHERE status != 'covered' OR type = '')";
        let has_reports = self.has(InputKind::RESULTS)? || self.has(InputKind::LINE_COVERAGE)?;
        let annotations = match detail {
            ReportDetail::Findings | ReportDetail::Tasks if !has_reports => {
                self.rows(&ANNOTATIONS, WITH_FINDING, &[], BY_PLACE)?
            }
            _ => self.rows(&ANNOTATIONS_BY_FILE, "true", &[], BY_PLACE)?,
        };
        let by_id = order(Sort::default());
        let mut requirements = self.rows(&REQUIREMENTS, "e.state IS NULL", &[], &by_id)?;
        let stats = self.stats(last_scan_at)?;
        let set_aside = match stats.requirements.uncounted.is_empty() {
            true => Vec::new(),
            false => self.rows(&REQUIREMENTS, "e.state != 'informative'", &[], &by_id)?,
        };
        Ok(Report {
            waivers: set_aside.iter().filter_map(Requirement::waiver).collect(),
            set_aside,
            shown_fields: self
                .0
                .one("SELECT shown_fields FROM state", [], |row| json_or_default(row, 0))?,
            source_files: match stats.annotations.total {
                0 => self.0.value("SELECT count(*) FROM files WHERE is_source", [])?,
                _ => 0,
            },
            stats,
            removed: self.removed(&mut requirements)?,
            requirements,
            annotations,
            tasks: self.rows(
                &TASKS,
                &only_if(detail == ReportDetail::Findings, TASK_WITH_FINDING),
                &[],
                &by_id,
            )?,
            warnings: self.warnings()?,
            mentioned: None,
            documents: self.0.value("SELECT documents FROM state", [])?,
        })
    }
}

fn words(search: Option<&str>) -> Json<BTreeSet<String>> {
    Json(search.unwrap_or_default().split_whitespace().map(str::to_lowercase).collect())
}

fn has_every_word(has_word: &str, parameter: u8) -> String {
    format!(
        "(?{parameter} = '[]'
            OR NOT EXISTS (SELECT 1 FROM json_each(?{parameter}) word WHERE NOT ({has_word})))"
    )
}

/// A condition that `column` has one of the values in a parameter, which is a JSON list. An empty
/// list matches every row.
fn one_of(column: &str, parameter: u8) -> String {
    format!("(?{parameter} = '[]' OR {column} IN (SELECT value FROM json_each(?{parameter})))")
}

fn only_if(is_wanted: bool, condition: &str) -> String {
    if is_wanted { condition } else { "true" }.into()
}

fn order(sort: Sort) -> String {
    match sort.key {
        SortKey::Id => format!("e.id COLLATE naturally {}", sort.order),
        SortKey::Place => format!(
            "e.file COLLATE naturally {0}, e.line {0}, e.id COLLATE naturally {0}",
            sort.order
        ),
        SortKey::UpdatedAt => format!("e.updated_at {}, e.id COLLATE naturally", sort.order),
    }
}
