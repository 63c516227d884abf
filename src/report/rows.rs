//! Gathers the annotations and tasks of each requirement.

use std::collections::HashMap;

use crate::model::{Annotation, AnnotationType, Report, Requirement, Task};

/// A requirement, with all that refers to it.
pub struct Row<'r> {
    pub requirement: &'r Requirement,
    pub code: Vec<&'r Annotation>,
    pub tests: Vec<&'r Annotation>,
    pub tasks: Vec<&'r Task>,
}

pub fn rows(report: &Report) -> Vec<Row<'_>> {
    let row =
        |requirement| Row { requirement, code: Vec::new(), tests: Vec::new(), tasks: Vec::new() };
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
        if let Some(&at) = positions.get(&task.requirement_id) {
            rows[at].tasks.push(task);
        }
    }
    rows
}

pub fn place(annotation: &Annotation) -> String {
    format!("{}:{}", annotation.file, annotation.line)
}

/// Its place, then its symbol and result if it has them.
pub fn describe(annotation: &Annotation) -> String {
    let mut words = vec![place(annotation)];
    words.extend(annotation.symbol.clone());
    words.extend(annotation.result.map(|result| format!("({result})")));
    words.join(" ")
}
