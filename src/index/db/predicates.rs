//! SQL conditions that several statements share.
//!
//! Most are macros, so that `concat!` can build them into constant statements. Each expects its
//! tables under the aliases that its comment gives.

use crate::paths::RelPath;

/// True if a requirement's text has changed since a line of the lock was accepted. The arguments
/// are the aliases of the line and of the requirement. This is `AcceptedText::matches` in SQL.
// @req SCS-DRIFT-006
macro_rules! text_changed {
    ($l:literal, $e:literal) => {
        concat!(
            "coalesce(",
            $l,
            ".full_print != ",
            $e,
            ".full_print, ",
            $l,
            ".text_print != ",
            $e,
            ".text_print)"
        )
    };
}

pub(crate) use text_changed;

/// True if the parents of requirement `e` have changed since its line `l` of the lock was accepted.
/// If that line records no parents, each parent is compared with its own line of the lock.
// @req SCS-DRIFT-004
macro_rules! stale_by_parent {
    () => {
        concat!(
            "CASE
            WHEN l.parents_full_print IS NOT NULL THEN l.parents_full_print IS NOT e.parents_full_print
            WHEN l.parents_print IS NOT NULL THEN l.parents_print IS NOT e.parents_print
            ELSE l.id IS NOT NULL AND e.parents_print IS NOT NULL AND EXISTS (
                SELECT 1 FROM links CROSS JOIN requirements p ON p.id = parent
                CROSS JOIN locks pl ON pl.id = parent
                WHERE child = e.id AND ",
            $crate::index::db::text_changed!("pl", "p"),
            ") END"
        )
    };
}

pub(crate) use stale_by_parent;

/// True if there is a lock, and it has no line `l` for the requirement.
// @req SCS-DRIFT-007
macro_rules! not_in_lock {
    () => {
        "(l.id IS NULL AND EXISTS (SELECT 1 FROM inputs WHERE name = 'lock'))"
    };
}

pub(crate) use not_in_lock;

/// True if a line of the lock has no requirement `e` that is counted. What `--where` leaves out is
/// not gone.
// @req SCS-GATE-006
macro_rules! is_removed {
    () => {
        "(e.id IS NULL OR coalesce(e.state != 'unselected', false))"
    };
}

pub(crate) use is_removed;

/// True if no file has what attachment `a` points to.
// @req SCS-SPEC-014
macro_rules! is_gone {
    () => {
        "NOT EXISTS (SELECT 1 FROM markers WHERE attachment = a.digest)"
    };
}

pub(crate) use is_gone;

/// True if the code in coverage row `c` has changed since line `l` of the lock was accepted.
macro_rules! code_changed {
    () => {
        "l.code_print != iif(l.is_v1, c.code_print_v1, c.code_print)"
    };
}

pub(crate) use code_changed;

/// True if requirement `e` is ticked or has a finished task, but its coverage `c` is missing.
// @req SCS-COV-008
macro_rules! overclaimed {
    () => {
        "c.status = 'missing' AND e.state IS NULL AND (
            e.is_ticked OR EXISTS (
                SELECT 1 FROM task_links CROSS JOIN tasks t ON t.id = task
                WHERE req_id = e.id AND t.status = 'done'
            )
        )"
    };
}

pub(crate) use overclaimed;

/// True if `path` is at or below the region in parameter `?1`.
///
/// This uses a range and not LIKE, so that no character in a name is special. `0` is the character
/// after `/`.
pub fn within(region: &RelPath) -> &'static str {
    if region.is_empty() {
        "?1 = ''"
    } else {
        "path = ?1 OR (path > ?1 || '/' AND path < ?1 || '0')"
    }
}
