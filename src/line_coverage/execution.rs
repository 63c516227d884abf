//! The rule for whether annotated code ran, and in whose tests.

use std::collections::BTreeSet;

use super::measured::MeasuredFile;
use crate::model::{Execution, LineSet};

/// What the reports say of one annotation's lines.
pub struct AnnotatedLines {
    pub run: u32,
    pub total: u32,
    /// The contexts that ran any of the lines. `None` unless a report with contexts shows a run.
    pub contexts: Option<BTreeSet<usize>>,
}

impl AnnotatedLines {
    /// `files` are the measurements of the annotation's file, from every report.
    // @req SCS-LINE-003
    pub fn new(body: &LineSet, files: &[MeasuredFile]) -> Self {
        let [mut measured, mut ran] = [LineSet::default(), LineSet::default()];
        let mut contexts = None::<BTreeSet<_>>;
        for file in files {
            let own = body.intersection(&file.ran);
            if let Some(by_context) = file.by_context.as_ref().filter(|_| !own.is_empty()) {
                let ran_it =
                    by_context.iter().filter(|(_, ran)| !body.intersection(ran).is_empty());
                contexts.get_or_insert_default().extend(ran_it.map(|(context, _)| context));
            }
            measured.extend(&body.intersection(&file.measured));
            ran.extend(&own);
        }
        Self { run: ran.count(), total: measured.count(), contexts }
    }
}

/// The execution of a requirement with this `code`. `may_be_own` says whether a context is one of
/// the requirement's tests, or a suite that may hold one.
// @req SCS-LINE-004
pub fn execution(code: &[&AnnotatedLines], may_be_own: impl Fn(usize) -> bool) -> Execution {
    let of_one = |lines: &&AnnotatedLines| match (lines.total, lines.run, &lines.contexts) {
        (0, ..) => Execution::Unknown,
        (_, 0, _) => Execution::Unrun,
        (.., Some(contexts)) if !contexts.iter().copied().any(&may_be_own) => Execution::Others,
        _ => Execution::Run,
    };
    code.iter().map(of_one).max().unwrap_or(Execution::Unknown)
}
