//! Gathers the annotations and tasks of each requirement.

use std::collections::HashMap;

use crate::model::{Annotation, AnnotationType, Report, Requirement, Task, Traits, id};
use crate::text::{counted, unwrapped};

/// A requirement, with everything that refers to it.
pub struct RequirementRow<'r> {
    pub requirement: &'r Requirement,
    pub code: Vec<&'r Annotation>,
    pub tests: Vec<&'r Annotation>,
    pub tasks: Vec<&'r Task>,
    /// The children that are counted.
    pub children: Vec<&'r Requirement>,
}

pub fn rows(report: &Report) -> Vec<RequirementRow<'_>> {
    let row = |requirement| RequirementRow {
        requirement,
        code: Vec::new(),
        tests: Vec::new(),
        tasks: Vec::new(),
        children: Vec::new(),
    };
    let mut rows: Vec<_> = report.requirements.iter().map(row).collect();
    let ids = report.requirements.iter().map(|requirement| &requirement.id);
    let positions: HashMap<_, usize> = ids.zip(0..).collect();
    for annotation in &report.annotations {
        let Some(&at) = positions.get(&annotation.req_id) else { continue };
        match annotation.kind {
            AnnotationType::Impl => rows[at].code.push(annotation),
            AnnotationType::Test => rows[at].tests.push(annotation),
        }
    }
    for task in &report.tasks {
        for &at in task.requirement_ids.iter().filter_map(|id| positions.get(id)) {
            rows[at].tasks.push(task);
        }
    }
    for row in &mut rows {
        let children = row.requirement.traits.children.iter().filter_map(|id| positions.get(id));
        row.children.extend(children.map(|&at| &report.requirements[at]));
    }
    rows
}

/// Every row once, with its depth. A row with several parents is listed below the first.
// @req SCS-REP-004
pub fn as_tree<'a, 'r>(rows: &'a [RequirementRow<'r>]) -> Vec<(usize, &'a RequirementRow<'r>)> {
    let mut unlisted: HashMap<_, _> = rows.iter().map(|row| (&row.requirement.id, row)).collect();
    let is_top = |row: &&RequirementRow| {
        row.requirement.traits.parents.iter().all(|parent| !unlisted.contains_key(parent))
    };
    // A cycle may have no top row above it. So queue every row again after the top rows. The loop
    // skips the rows that are already listed.
    let tops: Vec<_> = rows.iter().filter(is_top).chain(rows).collect();
    let mut pending: Vec<_> = tops.into_iter().rev().map(|row| (0, &row.requirement.id)).collect();
    let mut tree = Vec::new();
    while let Some((depth, id)) = pending.pop() {
        if let Some(row) = unlisted.remove(id) {
            tree.push((depth, row));
            pending.extend(row.children.iter().rev().map(|child| (depth + 1, &child.id)));
        }
    }
    tree
}

/// The `items` by the value of a field, in any letter case. Those without a value come last.
// @req SCS-COV-017
pub fn grouped<'r, T>(
    items: impl IntoIterator<Item = T>,
    value: impl Fn(&T) -> Option<&'r str>,
) -> Vec<(&'r str, Vec<T>)> {
    let mut by_value = HashMap::new();
    for item in items {
        let own = value(&item);
        let (_, group) = by_value.entry(own.map(str::to_lowercase)).or_insert((own, Vec::new()));
        group.push(item);
    }
    let mut groups: Vec<_> = by_value.into_values().collect();
    groups.sort_by(|(a, _), (b, _)| match (a, b) {
        (Some(a), Some(b)) => id::natural_order(a, b),
        _ => b.cmp(a),
    });
    groups.into_iter().map(|(value, group)| (value.unwrap_or("(none)"), group)).collect()
}

pub fn field_lines(traits: &Traits) -> Vec<String> {
    traits.fields.iter().map(|(name, value)| format!("{name}: {}", unwrapped(value))).collect()
}

pub fn place(annotation: &Annotation) -> String {
    format!("{}:{}", annotation.file, annotation.line)
}

/// The annotation's place, symbol and evidence: `tests/a.py:3 test_adds (passed)`, or
/// `src/a.py:1 add (2 of 3 lines ran)`.
// @req SCS-RES-007, SCS-LINE-005
pub fn describe(annotation: &Annotation) -> String {
    let mut words = vec![place(annotation)];
    words.extend(annotation.symbol.clone());
    let flaky = if annotation.flaky { ", flaky" } else { "" };
    words.extend(annotation.result.map(|result| format!("({result}{flaky})")));
    if let (Some(run), Some(total)) = (annotation.lines_run, annotation.lines_total) {
        words.push(format!("({run} of {} ran)", counted(total, "line")));
    }
    words.join(" ")
}
