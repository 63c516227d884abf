//! Turns the problems of one file into diagnostics, with one for each cause.

use std::collections::HashMap;

use gen_lsp_types::{self as lsp, DiagnosticRelatedInformation, Location, Uri};

use super::client::Client;
use super::problems::Problem;
use crate::text::counted;

/// A diagnostic links to at most this many other places of its cause.
const MAX_RELATED: usize = 20;

/// Each diagnostic stands at the first place of its cause. For example, forty ambiguous references
/// give one, because one `Feature:` comment mends them all.
// @req SCS-EDIT-009
pub fn by_cause(client: Client, uri: &Uri, mut problems: Vec<Problem>) -> Vec<lsp::Diagnostic> {
    problems.sort_by_key(|problem| problem.range.start);
    let mut causes: Vec<Vec<&Problem>> = Vec::new();
    let mut positions = HashMap::new();
    for problem in &problems {
        let position = *positions.entry((problem.code, &problem.cause)).or_insert(causes.len());
        match causes.get_mut(position) {
            Some(same) => same.push(problem),
            None => causes.push(vec![problem]),
        }
    }
    causes.iter().map(|same| joined(client, uri, same[0], &same[1..])).collect()
}

fn joined(client: Client, uri: &Uri, first: &Problem, others: &[&Problem]) -> lsp::Diagnostic {
    if others.is_empty() {
        return single(first);
    }
    let related = |other: &&Problem| DiagnosticRelatedInformation {
        location: Location { uri: uri.clone(), range: other.range },
        message: if other.id.is_empty() { &other.message } else { &other.id }.clone(),
    };
    let more = counted(others.len(), "more place");
    let stop = if first.message.ends_with(['.', '?']) { "" } else { "." };
    lsp::Diagnostic {
        message: format!("{}{stop} The same goes for {more} in this file.", first.message).into(),
        related_information: client
            .related_information
            .then(|| others.iter().take(MAX_RELATED).map(related).collect()),
        ..single(first)
    }
}

pub fn single(problem: &Problem) -> lsp::Diagnostic {
    lsp::Diagnostic {
        range: problem.range,
        severity: Some(problem.severity),
        code: problem.code.map(|code| code.to_owned().into()),
        source: Some(env!("CARGO_PKG_NAME").into()),
        message: problem.message.clone().into(),
        ..lsp::Diagnostic::default()
    }
}
