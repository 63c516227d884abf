//! Every question that the command line and the API ask.

use std::collections::BTreeMap;

use jiff::Timestamp;
use rusqlite::{Connection, ToSql};

use super::columns::{Json, Sql, Time, diagnostic, json_or_default};
use super::error::Result;
use super::rows::{ANNOTATIONS, ANNOTATIONS_BY_FILE, List, REQUIREMENTS, TASKS, is_gone};
use crate::lock::LOCK_FILE;
use crate::model::*;
use crate::text::counted;

const ORPHAN_ANNOTATION: &str = "a.req_id IN (SELECT id FROM coverage WHERE type = '')";
const ORPHAN_TASK: &str =
    "e.id IN (SELECT task FROM coverage CROSS JOIN task_links ON req_id = id WHERE type = '')";
const WANTING_TASK: &str = "e.id IN (SELECT task FROM coverage CROSS JOIN task_links ON req_id = id WHERE type = '' OR status = 'missing')";
const BY_PLACE: &str = "f.path, m.line, a.req_id COLLATE naturally, m.id";

#[derive(Clone, Copy)]
pub struct Reader<'c>(pub(super) Sql<'c>);

/// What can be said of the index as a whole.
pub struct Summary {
    pub revision: u64,
    /// `None` until the requirements, the tasks and the source have all been read once.
    pub scanned_at: Option<Timestamp>,
    /// Which documents were chosen, if no option named any.
    pub found: Option<String>,
}

impl<'c> Reader<'c> {
    pub(super) fn new(connection: &'c Connection) -> Self {
        Self(Sql(connection))
    }

    pub fn summary(self) -> Result<Summary> {
        let query = "SELECT revision, iif((SELECT count(*) FROM inputs WHERE name IN (?, ?)) = 2, scanned_at, NULL), found FROM state";
        self.0.one(query, [EntryKind::Requirement, EntryKind::Task], |row| {
            Ok(Summary {
                revision: row.get(0)?,
                scanned_at: row.get::<_, Option<Time>>(1)?.map(|time| time.0),
                found: row.get(2)?,
            })
        })
    }

    pub fn has(self, input: InputKind) -> Result<bool> {
        self.0.value("SELECT EXISTS (SELECT 1 FROM inputs WHERE name = ?)", [input.name()])
    }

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
        Ok(Stats { requirements, annotations, tasks, results, coverage, last_scan_at })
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

    /// Like the other lists, hands each row of `page` to `take` and returns how many match in all.
    // @req SCS-API-002
    pub fn requirements(
        self,
        filter: &RequirementFilter,
        sort: Sort,
        page: Page,
        take: impl FnMut(Requirement),
    ) -> Result<u64> {
        let condition = format!(
            "{} AND {} AND {} AND (?4 IS NULL OR instr(lowercase(e.id || char(10) || e.title || char(10) || e.description), lowercase(?4)))
            AND iif(?5 = '[]', e.state IS NULL, e.state IN (SELECT value FROM json_each(?5)))",
            one_of("e.type", 1),
            one_of("c.status", 2),
            one_of("e.area", 3),
        );
        let values: [&dyn ToSql; _] = [
            &Json(&filter.types),
            &Json(&filter.statuses),
            &Json(&filter.areas),
            &filter.search,
            &Json(&filter.states),
        ];
        self.list(&REQUIREMENTS, &condition, &values, &order(sort), page, take)
    }

    // @req SCS-API-002
    pub fn annotations(
        self,
        filter: &AnnotationFilter,
        page: Page,
        take: impl FnMut(Annotation),
    ) -> Result<u64> {
        let condition =
            format!("{} {}", one_of("m.type", 1), only_if(filter.orphans, ORPHAN_ANNOTATION));
        let list = if filter.orphans { &ANNOTATIONS } else { &ANNOTATIONS_BY_FILE };
        self.list(list, &condition, &[&Json(&filter.types)], BY_PLACE, page, take)
    }

    // @req SCS-API-002
    pub fn tasks(
        self,
        filter: &TaskFilter,
        sort: Sort,
        page: Page,
        take: impl FnMut(Task),
    ) -> Result<u64> {
        let condition =
            format!("{} {}", one_of("e.status", 1), only_if(filter.orphans, ORPHAN_TASK));
        self.list(&TASKS, &condition, &[&Json(&filter.statuses)], &order(sort), page, take)
    }

    pub fn requirement(self, id: &str) -> Result<Option<RequirementDetail>> {
        let Some(requirement) = self.rows(&REQUIREMENTS, "e.id = ?", &[&id], "e.id")?.pop() else {
            return Ok(None);
        };
        let annotations = self.rows(&ANNOTATIONS, "a.req_id = ?", &[&id], BY_PLACE)?;
        let tasks = self.rows(
            &TASKS,
            "e.id IN (SELECT task FROM task_links WHERE req_id = ?)",
            &[&id],
            &order(Sort::default()),
        )?;
        Ok(Some(RequirementDetail { requirement, annotations, tasks }))
    }

    pub fn warnings(self) -> Result<Vec<Diagnostic>> {
        let query = "SELECT file, line, message, blind_spot FROM warnings
            UNION ALL SELECT iif(path = '', '.', path), NULL, warning, iif(unread, ?, NULL) FROM files INDEXED BY files_with_warnings
            WHERE warning IS NOT NULL ORDER BY 1, 2, 3";
        let mut warnings: Vec<_> = self.0.all(query, [BlindSpot::Source], diagnostic)?;
        warnings.extend(self.attachment_warnings()?);
        warnings.extend(self.retired_warnings()?);
        warnings.extend(self.old_lock_warning()?);
        Ok(warnings)
    }

    fn attachment_warnings(self) -> Result<Vec<Diagnostic>> {
        let query = concat!(
            "SELECT e.id, e.file, e.line, label FROM attachments a CROSS JOIN requirements e ON e.id = req_id WHERE ",
            is_gone!(),
            " ORDER BY 2, 3, 4"
        );
        self.0.all(query, [], |row| {
            let (id, file, line, label): (String, String, u32, String) = row.try_into()?;
            Ok(Diagnostic::at(
                file,
                line,
                format_args!(
                    "{id} {}",
                    BrokenLink { id: label, problem: LinkProblem::MissingFile }
                ),
            ))
        })
    }

    /// One for each retired requirement that is still cited, at the first place that does.
    // @req SCS-COV-004
    fn retired_warnings(self) -> Result<Vec<Diagnostic>> {
        let query = "SELECT e.id, count(*), f.path, m.line, min(f.path || char(1) || printf('%010d', m.line))
            FROM requirements e INDEXED BY retired_requirements CROSS JOIN annotations a ON a.req_id = e.id
            CROSS JOIN markers m ON m.id = a.marker CROSS JOIN files f ON f.id = m.file
            WHERE e.state = 'retired' GROUP BY e.id ORDER BY 5";
        self.0.all(query, [], |row| {
            let (id, count, file, line): (String, u64, String, u32) = row.try_into()?;
            let message = format_args!(
                "{id} is retired, and still has {}; remove them, or cite what took its place",
                counted(count, "annotation")
            );
            Ok(Diagnostic::at(file, line, message))
        })
    }

    /// Where version 1 of the lock saw less of the code than there is, an edit could go unnoticed.
    // @req SCS-DRIFT-003
    fn old_lock_warning(self) -> Result<Option<Diagnostic>> {
        let query = "SELECT count(*), min(id) FROM locks l CROSS JOIN coverage c USING (id)
            WHERE l.is_v1 AND l.code_print = c.code_print_v1 AND c.code_print != c.code_print_v1";
        let (count, first): (u64, Option<String>) = self.0.one(query, [], |row| row.try_into())?;
        Ok(first.map(|first| {
            let message = format_args!(
                "version 1 may not see every edit to the code of {}, such as {first}; upgrade it with `sdd-coverage accept --upgrade`",
                counted(count, "requirement"),
            );
            Diagnostic::in_file(LOCK_FILE, message)
        }))
    }

    pub fn report(self, last_scan_at: Timestamp, detail: ReportDetail) -> Result<Report> {
        const WANTING: &str =
            "a.req_id IN (SELECT id FROM coverage WHERE status != 'covered' OR type = '')";
        let annotations = match detail {
            ReportDetail::Findings if !self.has(InputKind::Results)? => {
                self.rows(&ANNOTATIONS, WANTING, &[], BY_PLACE)?
            }
            _ => self.rows(&ANNOTATIONS_BY_FILE, "true", &[], BY_PLACE)?,
        };
        let by_id = order(Sort::default());
        Ok(Report {
            stats: self.stats(last_scan_at)?,
            requirements: self.rows(&REQUIREMENTS, "e.state IS NULL", &[], &by_id)?,
            annotations,
            tasks: self.rows(
                &TASKS,
                &format!("true {}", only_if(detail == ReportDetail::Findings, WANTING_TASK)),
                &[],
                &by_id,
            )?,
            warnings: self.warnings()?,
        })
    }

    fn rows<T>(
        self,
        list: &List<T>,
        condition: &str,
        values: &[&dyn ToSql],
        order: &str,
    ) -> Result<Vec<T>> {
        let mut rows = Vec::new();
        self.list(list, condition, values, order, Page::default(), |row| rows.push(row))?;
        Ok(rows)
    }

    fn list<T>(
        self,
        list: &List<T>,
        condition: &str,
        values: &[&dyn ToSql],
        order: &str,
        page: Page,
        mut take: impl FnMut(T),
    ) -> Result<u64> {
        let List { columns, tables, read } = list;
        let limit = page.limit.map_or(-1, i64::from);
        let mut taken = 0;
        let query = format!(
            "SELECT {columns} FROM {tables} WHERE {condition} ORDER BY {order} LIMIT ? OFFSET ?"
        );
        self.0.each(&query, &*[values, &[&limit, &page.offset]].concat(), |row| {
            taken += 1;
            read(row).map(&mut take)
        })?;
        if page.limit.is_none() && page.offset == 0 {
            return Ok(taken);
        }
        self.0.value(&format!("SELECT count(*) FROM {tables} WHERE {condition}"), values)
    }
}

/// The parameter is a JSON list, and an empty one lets everything through.
fn one_of(column: &str, parameter: u8) -> String {
    format!("(?{parameter} = '[]' OR {column} IN (SELECT value FROM json_each(?{parameter})))")
}

fn only_if(is_wanted: bool, condition: &str) -> String {
    if is_wanted { format!("AND {condition}") } else { String::new() }
}

fn order(sort: Sort) -> String {
    match sort.key {
        SortKey::Id => format!("e.id COLLATE naturally {}", sort.order),
        SortKey::UpdatedAt => format!("e.updated_at {}, e.id COLLATE naturally", sort.order),
    }
}

fn zeros<K: Vocabulary + Ord>() -> BTreeMap<K, u64> {
    K::ALL.iter().map(|&key| (key, 0)).collect()
}
