//! The columns of each list, and how a row of it is read.

use rusqlite::Row;

use crate::index::db::{Json, Time, json_or_default, needs};
use crate::model::*;

/// Whether the parents of requirement `e` are not as its line `l` of the lock has them. A line from
/// before it had any goes by the parents' own lines.
// @req SCS-DRIFT-004
macro_rules! stale_by_parent {
    () => {
        "iif(l.parents_print IS NOT NULL, l.parents_print IS NOT e.parents_print, l.id IS NOT NULL AND e.parents_print IS NOT NULL AND EXISTS (
            SELECT 1 FROM links CROSS JOIN requirements p ON p.id = parent CROSS JOIN locks pl ON pl.id = parent
            WHERE child = e.id AND pl.text_print != p.text_print
        ))"
    };
}
pub(crate) use stale_by_parent;

/// Whether no file has what attachment `a` names.
// @req SCS-SPEC-014
macro_rules! is_gone {
    () => {
        "NOT EXISTS (SELECT 1 FROM markers WHERE attachment = a.digest)"
    };
}
pub(crate) use is_gone;

/// Whether the items of coverage `c` are not as line `l` of the lock has them.
macro_rules! code_changed {
    () => {
        "l.code_print != iif(l.is_v1, c.code_print_v1, c.code_print)"
    };
}
pub(crate) use code_changed;

/// Whether requirement `e` is said to be done, while its coverage `c` is missing.
// @req SCS-COV-008
macro_rules! overclaimed {
    () => {
        "c.status = 'missing' AND e.state IS NULL AND (
            e.is_ticked OR EXISTS (SELECT 1 FROM task_links CROSS JOIN tasks t ON t.id = task WHERE req_id = e.id AND t.status = 'done')
        )"
    };
}
pub(crate) use overclaimed;

/// A list: its columns, where they come from, and how a row is read.
pub struct List<T> {
    pub columns: &'static str,
    pub tables: &'static str,
    pub read: fn(&Row) -> rusqlite::Result<T>,
}

pub const REQUIREMENTS: List<Requirement> = List {
    columns: concat!(
        "e.id, e.type, e.title, e.description, c.status, e.created_at, e.updated_at, e.file, e.line,
        e.text_print, c.code_print, l.text_print != e.text_print, ", code_changed!(), ",
        coalesce(v.verification, (SELECT 'unknown' FROM inputs WHERE name = 'results')),
        v.failures, c.code_print_v1, e.state, e.traits, c.lacks, e.parents_print, ",
        stale_by_parent!(),
        ", ", overclaimed!(), ", e.is_outdated OR EXISTS (SELECT 1 FROM annotations WHERE req_id = e.id AND is_outdated),
        (SELECT json_group_array(label ORDER BY label) FROM attachments a WHERE req_id = e.id AND ", is_gone!(), " HAVING count(*) > 0), c.impl, c.test"
    ),
    tables: "requirements e JOIN coverage c USING (id) LEFT JOIN locks l USING (id) LEFT JOIN verifications v USING (id)",
    read: requirement,
};

pub const ANNOTATIONS: List<Annotation> = List {
    columns: "f.path, m.line, a.req_id, m.type, m.snippet, m.symbol, r.verification, c.type = '', c.suggestion, m.fingerprint, r.failures, a.candidates, m.first_line, m.last_line, iif(m.attachment IS NULL, m.line_offset, NULL)",
    tables: "files f JOIN markers m ON m.file = f.id JOIN annotations a ON a.marker = m.id
        JOIN coverage c ON c.id = a.req_id LEFT JOIN marker_results r ON r.marker = m.id",
    read: annotation,
};

/// For most of them at once: going through the files in order spares a sort of every snippet.
pub const ANNOTATIONS_BY_FILE: List<Annotation> = List {
    tables: "files f CROSS JOIN markers m ON f.markers IS NOT NULL AND m.file = f.id
        CROSS JOIN annotations a ON a.marker = m.id CROSS JOIN coverage c ON c.id = a.req_id
        LEFT JOIN marker_results r ON r.marker = m.id",
    ..ANNOTATIONS
};

/// A task's counted requirements come first, since old dashboards show only one.
pub const TASKS: List<Task> = List {
    columns: "e.id, e.title, e.status, e.assignee, e.created_at, e.updated_at, e.file, e.line, (
        SELECT json_group_array(json_array(req_id, c.type = '', c.suggestion) ORDER BY c.state != '', position)
        FROM task_links CROSS JOIN coverage c ON c.id = req_id WHERE task = e.id
    )",
    tables: "tasks e",
    read: task,
};

// @req SCS-DRIFT-002
fn requirement(row: &Row) -> rusqlite::Result<Requirement> {
    let differs =
        |column| Ok::<_, rusqlite::Error>(row.get::<_, Option<bool>>(column)? == Some(true));
    let causes = [
        (differs(22)?, Staleness::Revision),
        (differs(11)?, Staleness::Text),
        (differs(20)?, Staleness::Parent),
    ];
    let staleness = causes.into_iter().find_map(|(holds, cause)| holds.then_some(cause));
    let mut traits: Traits = json_or_default(row, 17)?;
    let missing_files: Vec<String> = json_or_default(row, 23)?;
    traits.broken_links.extend(
        missing_files.into_iter().map(|id| BrokenLink { id, problem: LinkProblem::MissingFile }),
    );
    let code_changed = differs(12)?;
    Ok(Requirement {
        id: row.get(0)?,
        kind: row.get(1)?,
        title: row.get(2)?,
        description: row.get(3)?,
        status: row.get(4)?,
        created_at: row.get::<_, Time>(5)?.0,
        updated_at: row.get::<_, Time>(6)?.0,
        file: row.get(7)?,
        line: row.get(8)?,
        fingerprints: Fingerprints {
            text: row.get(9)?,
            code: CodeFingerprint { current: row.get(10)?, v1: row.get(15)? },
            parents: row.get(19)?,
        },
        drift: staleness.map(|_| Drift::Stale).or(code_changed.then_some(Drift::Changed)),
        code_changed,
        staleness,
        state: row.get(16)?,
        traits,
        lacks: needs(row, 18)?,
        annotation_counts: [row.get(24)?, row.get(25)?],
        overclaimed: row.get(21)?,
        verification: row.get(13)?,
        failures: json_or_default(row, 14)?,
    })
}

fn annotation(row: &Row) -> rusqlite::Result<Annotation> {
    let lines = row.get::<_, Option<u32>>(12)?.zip(row.get(13)?);
    Ok(Annotation {
        file: row.get(0)?,
        line: row.get(1)?,
        req_id: row.get(2)?,
        kind: row.get(3)?,
        snippet: row.get(4)?,
        symbol: row.get(5)?,
        result: row.get(6)?,
        failures: json_or_default(row, 10)?,
        link: Link { orphan: row.get(7)?, suggestion: row.get(8)? },
        candidates: json_or_default(row, 11)?,
        fingerprint: row.get(9)?,
        column: row.get(14)?,
        lines: lines.map(|(first_line, last_line)| LineRange { first_line, last_line }),
    })
}

fn task(row: &Row) -> rusqlite::Result<Task> {
    let Json(links): Json<Vec<(String, u8, Option<String>)>> = row.get(8)?;
    let requirement_ids: Vec<_> = links.iter().map(|(id, ..)| id.clone()).collect();
    let unknown = links.into_iter().filter(|&(_, is_orphan, _)| is_orphan != 0);
    let unknown_ids: Vec<_> = unknown.map(|(id, _, suggestion)| (id, suggestion)).collect();
    Ok(Task {
        id: row.get(0)?,
        requirement_id: requirement_ids.first().cloned().unwrap_or_default(),
        requirement_ids,
        title: row.get(1)?,
        status: row.get(2)?,
        assignee: row.get(3)?,
        created_at: row.get::<_, Time>(4)?.0,
        updated_at: row.get::<_, Time>(5)?.0,
        file: row.get(6)?,
        line: row.get(7)?,
        link: Link {
            orphan: !unknown_ids.is_empty(),
            suggestion: unknown_ids.first().and_then(|(_, meant)| meant.clone()),
        },
        unknown_ids,
    })
}
