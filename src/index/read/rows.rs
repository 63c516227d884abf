//! The columns of the lists of requirements, annotations and tasks, and how their rows are read.

use rusqlite::Row;
use serde::Deserialize;

use crate::index::db::{
    Json, Time, code_changed, columns, is_gone, json_or_default, kinds, not_in_lock, overclaimed,
    stale_by_parent, text_changed,
};
use crate::model::*;

/// The definition of a list: its columns, its tables, and the function that reads one row.
pub struct List<T> {
    pub columns: &'static str,
    pub tables: &'static str,
    pub read: fn(&Row) -> rusqlite::Result<T>,
}

/// The failed cases of the row with this alias, as a JSON list.
macro_rules! failures {
    ($row:literal) => {
        concat!(
            "iif(",
            $row,
            ".failed_cases IS NULL, NULL, (
                SELECT json_group_array(json(failure) ORDER BY cases.rowid)
                FROM json_each(",
            $row,
            ".failed_cases) CROSS JOIN cases ON cases.rowid = value
            ))"
        )
    };
}

columns!(const REQUIREMENT_COLUMNS, mod requirement {
    ID = "e.id",
    TYPE = "e.type",
    TITLE = "e.title",
    DESCRIPTION = "e.description",
    CREATED_AT = "e.created_at",
    UPDATED_AT = "e.updated_at",
    FILE = "e.file",
    LINE = "e.line",
    STATE = "e.state",
    TRAITS = "e.traits",
    AREA = "e.area",
    TEXT_PRINT = "e.text_print",
    FULL_PRINT = "e.full_print",
    PARENTS_PRINT = "e.parents_print",
    PARENTS_FULL_PRINT = "e.parents_full_print",
    AWAITS_REVIEW = "e.awaits_review",
    NOT_IN_LOCK = not_in_lock!(),
    CODE_PRINT = "c.code_print",
    CODE_PRINT_V1 = "c.code_print_v1",
    STATUS = "c.status",
    DEMANDS = "e.demands",
    RULE = "e.rule",
    LACKING_KINDS = "c.lacking_kinds",
    UNWANTED_KINDS = "c.unwanted_kinds",
    IMPL_COUNT = "c.impl",
    TEST_COUNT = "c.test",
    FAILURES = failures!("v"),
    IS_FLAKY = "coalesce(v.is_flaky, false)",
    OUTDATED_REPORTS = "v.outdated_reports",
    IS_UNRUN = "coalesce(v.is_unrun, false)",
    EXECUTION = "coalesce(v.execution, (SELECT 'unknown' FROM inputs WHERE name = 'line-coverage'))",
    VERIFICATION =
        "coalesce(v.verification, (SELECT 'unknown' FROM inputs WHERE name = 'results'))",
    TEXT_CHANGED = text_changed!("l", "e"),
    CODE_CHANGED = code_changed!(),
    PARENT_CHANGED = stale_by_parent!(),
    OVERCLAIMED = overclaimed!(),
    STALENESS_BY_TOOL = "coalesce(
        e.staleness, (SELECT 'revision' FROM annotations WHERE req_id = e.id AND is_outdated)
    )",
    // SQLite sets up a sort even for no rows, so ask first whether there are any.
    RECORDS = "iif(EXISTS (SELECT 1 FROM records WHERE req_id = e.id), (
        SELECT json_group_array(
            json_object('kind', m.kind, 'file', f.path, 'line', m.line) ORDER BY f.path, m.line
        )
        FROM records CROSS JOIN markers m ON m.id = marker CROSS JOIN files f ON f.id = m.file
        WHERE req_id = e.id
    ), NULL)",
    MISSING_FILES = concat!(
        "iif(EXISTS (SELECT 1 FROM attachments WHERE req_id = e.id), (
        SELECT json_group_array(label ORDER BY label) FROM attachments a
        WHERE req_id = e.id AND ",
        is_gone!(),
        " HAVING count(*) > 0), NULL)"
    ),
});

pub const REQUIREMENTS: List<Requirement> = List {
    columns: REQUIREMENT_COLUMNS,
    tables: "requirements e JOIN coverage c USING (id) LEFT JOIN locks l USING (id)
        LEFT JOIN verifications v USING (id)",
    read: requirement,
};

columns!(const ANNOTATION_COLUMNS, mod annotation {
    FILE = "f.path",
    REQ_ID = "a.req_id",
    CANDIDATES = "a.candidates",
    CANDIDATE_LIST = "a.candidate_list",
    CANDIDATE_COUNT = "iif(a.candidate_list IS NULL, json_array_length(a.candidates),
        (SELECT length FROM candidate_lists WHERE id = a.candidate_list))",
    DOUBT = "a.doubt",
    LINE = "m.line",
    COLUMN = "iif(m.attachment IS NULL, m.line_offset, NULL)",
    TYPE = "m.type",
    KIND = "m.kind",
    SNIPPET = "m.snippet",
    SYMBOL = "m.symbol",
    FINGERPRINT = "m.fingerprint",
    FIRST_LINE = "m.first_line",
    LAST_LINE = "m.last_line",
    RESULT = "r.verification",
    FAILURES = failures!("r"),
    IS_FLAKY = "coalesce(r.is_flaky, false)",
    LINES_RUN = "iif(n.lines_total > 0, n.lines_run, NULL)",
    LINES_TOTAL = "nullif(n.lines_total, 0)",
    IS_ORPHAN = "c.type = ''",
    SUGGESTION = "c.suggestion",
});

pub const ANNOTATIONS: List<Annotation> = List {
    columns: ANNOTATION_COLUMNS,
    tables: "files f JOIN markers m ON m.file = f.id JOIN annotations a ON a.marker = m.id
        JOIN coverage c ON c.id = a.req_id LEFT JOIN marker_results r ON r.marker = m.id
        LEFT JOIN marker_lines n ON n.marker = m.id",
    read: annotation,
};

/// `ANNOTATIONS`, for queries that return most rows. `CROSS JOIN` makes SQLite go through the files
/// in order, so it need not sort all the snippets.
pub const ANNOTATIONS_BY_FILE: List<Annotation> = List {
    tables: "files f CROSS JOIN markers m ON f.markers IS NOT NULL AND m.file = f.id
        CROSS JOIN annotations a ON a.marker = m.id CROSS JOIN coverage c ON c.id = a.req_id
        LEFT JOIN marker_results r ON r.marker = m.id
        LEFT JOIN marker_lines n ON n.marker = m.id",
    ..ANNOTATIONS
};

columns!(const TASK_COLUMNS, mod task {
    ID = "e.id",
    TITLE = "e.title",
    STATUS = "e.status",
    ASSIGNEE = "e.assignee",
    CREATED_AT = "e.created_at",
    UPDATED_AT = "e.updated_at",
    FILE = "e.file",
    LINE = "e.line",
    FEATURE = "e.feature",
    FILES = "e.files",
    LINKS = "(
        SELECT json_group_array(json_array(c.state != '', position, req_id, c.type = '', c.suggestion))
        FROM task_links CROSS JOIN coverage c ON c.id = req_id WHERE task = e.id
    )",
});

pub const TASKS: List<Task> = List { columns: TASK_COLUMNS, tables: "tasks e", read: task };

// @req SCS-DRIFT-002
fn requirement(row: &Row) -> rusqlite::Result<Requirement> {
    use requirement::*;
    let staleness = if let Some(by_tool) = row.get(STALENESS_BY_TOOL)? {
        Some(by_tool)
    } else if is_true(row, TEXT_CHANGED)? {
        Some(Staleness::Text)
    } else if is_true(row, PARENT_CHANGED)? {
        Some(Staleness::Parent)
    } else {
        None
    };
    let mut traits: Traits = json_or_default(row, TRAITS)?;
    let missing_files: Vec<String> = json_or_default(row, MISSING_FILES)?;
    traits.broken_links.extend(
        missing_files.into_iter().map(|id| BrokenLink { id, problem: LinkProblem::MissingFile }),
    );
    let unwanted = kinds(row, UNWANTED_KINDS)?.into_iter().map(|kind| format!("[{kind}->]"));
    traits
        .broken_links
        .extend(unwanted.map(|id| BrokenLink { id, problem: LinkProblem::Unwanted }));
    let lacking_kinds = kinds(row, LACKING_KINDS)?;
    let code_changed = is_true(row, CODE_CHANGED)?;
    let parents = row.get::<_, Option<_>>(PARENTS_PRINT)?.zip(row.get(PARENTS_FULL_PRINT)?);
    let state: Option<_> = row.get(STATE)?;
    let is_not_in_lock = row.get(NOT_IN_LOCK)?;
    let outdated_reports: Vec<_> = json_or_default(row, OUTDATED_REPORTS)?;
    Ok(Requirement {
        id: row.get(ID)?,
        kind: row.get(TYPE)?,
        title: row.get(TITLE)?,
        description: row.get(DESCRIPTION)?,
        status: row.get(STATUS)?,
        created_at: row.get::<_, Time>(CREATED_AT)?.0,
        updated_at: row.get::<_, Time>(UPDATED_AT)?.0,
        file: row.get(FILE)?,
        line: row.get(LINE)?,
        area: row.get(AREA)?,
        fingerprints: Fingerprints {
            text: TextFingerprint { words: row.get(TEXT_PRINT)?, full: row.get(FULL_PRINT)? },
            code: CodeFingerprint { current: row.get(CODE_PRINT)?, v1: row.get(CODE_PRINT_V1)? },
            parents: parents.map(|(words, full)| TextFingerprint { words, full }),
        },
        drift: if staleness.is_some() {
            Some(Drift::Stale)
        } else {
            code_changed.then_some(Drift::Changed)
        },
        code_changed,
        staleness,
        unreviewed: state.is_none() && (is_not_in_lock || row.get(AWAITS_REVIEW)?),
        is_not_in_lock,
        former_id: None,
        state,
        traits,
        demands: json_or_default(row, DEMANDS)?,
        lacks: EvidenceKind::needs_of(&lacking_kinds),
        lacking_kinds,
        records: json_or_default(row, RECORDS)?,
        rule: json_or_default(row, RULE)?,
        annotation_counts: AnnotationCounts {
            r#impl: row.get(IMPL_COUNT)?,
            test: row.get(TEST_COUNT)?,
        },
        overclaimed: row.get(OVERCLAIMED)?,
        verification: row.get(VERIFICATION)?,
        failures: json_or_default(row, FAILURES)?,
        flaky: row.get(IS_FLAKY)?,
        outdated: !outdated_reports.is_empty(),
        outdated_reports,
        execution: row.get(EXECUTION)?,
        is_unrun: row.get(IS_UNRUN)?,
    })
}

/// Reads a condition. It is NULL, and so false, if the requirement has no line in the lock.
fn is_true(row: &Row, column: usize) -> rusqlite::Result<bool> {
    Ok(row.get::<_, Option<bool>>(column)? == Some(true))
}

fn annotation(row: &Row) -> rusqlite::Result<Annotation> {
    use annotation::*;
    let lines = row.get::<_, Option<u32>>(FIRST_LINE)?.zip(row.get(LAST_LINE)?);
    let candidates: Option<Json<Vec<String>>> = row.get(CANDIDATES)?;
    Ok(Annotation {
        file: row.get(FILE)?,
        line: row.get(LINE)?,
        req_id: row.get(REQ_ID)?,
        kind: row.get(TYPE)?,
        stated_kind: row.get(KIND)?,
        snippet: row.get(SNIPPET)?,
        symbol: row.get(SYMBOL)?,
        result: row.get(RESULT)?,
        failures: json_or_default(row, FAILURES)?,
        flaky: row.get(IS_FLAKY)?,
        lines_run: row.get(LINES_RUN)?,
        lines_total: row.get(LINES_TOTAL)?,
        link: Link { orphan: row.get(IS_ORPHAN)?, suggestion: row.get(SUGGESTION)? },
        candidates: candidates.map(|Json(ids)| ids.into()).unwrap_or_default(),
        candidate_count: row.get(CANDIDATE_COUNT)?,
        candidate_list: row.get(CANDIDATE_LIST)?,
        colours: Vec::new(),
        doubt: json_or_default(row, DOUBT)?,
        fingerprint: row.get(FINGERPRINT)?,
        column: row.get(COLUMN)?,
        lines: lines.map(|(first_line, last_line)| LineRange { first_line, last_line }),
    })
}

/// One element of a task's `LINKS`. SQLite writes a truth value as 0 or 1.
#[derive(Deserialize)]
struct TaskLink {
    is_uncounted: u8,
    position: u32,
    id: String,
    is_orphan: u8,
    suggestion: Option<String>,
}

fn task(row: &Row) -> rusqlite::Result<Task> {
    use task::*;
    let Json(mut links): Json<Vec<TaskLink>> = row.get(LINKS)?;
    // Counted requirements come first, because old dashboards show only the first one.
    links.sort_by_key(|link| (link.is_uncounted, link.position));
    let requirement_ids: Vec<_> = links.iter().map(|link| link.id.clone()).collect();
    let unknown = links.into_iter().filter(|link| link.is_orphan != 0);
    let unknown_ids: Vec<_> = unknown.map(|link| (link.id, link.suggestion)).collect();
    let files: Vec<_> = json_or_default(row, FILES)?;
    Ok(Task {
        id: row.get(ID)?,
        requirement_id: requirement_ids.first().cloned().unwrap_or_default(),
        requirement_ids,
        title: row.get(TITLE)?,
        status: row.get(STATUS)?,
        assignee: row.get(ASSIGNEE)?,
        created_at: row.get::<_, Time>(CREATED_AT)?.0,
        updated_at: row.get::<_, Time>(UPDATED_AT)?.0,
        file: row.get(FILE)?,
        line: row.get(LINE)?,
        link: Link {
            orphan: !unknown_ids.is_empty(),
            suggestion: unknown_ids.first().and_then(|(_, meant)| meant.clone()),
        },
        unknown_ids,
        feature: row.get(FEATURE)?,
        files: files
            .into_iter()
            .map(|(path, exists, namesake)| TaskFile { path, exists, namesake })
            .collect(),
    })
}
