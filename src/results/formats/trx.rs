//! Reads TRX, which `dotnet test --logger trx` writes.
//!
//! A result has only a display name and an id. The class and the method are in the definition with
//! that id, which may come before or after the result.

use std::collections::HashMap;

use super::reader::{CaseReader, attribute};
use crate::model::Verification;
use crate::results::case::{Case, MAX_MESSAGE_BYTES};
use crate::text::xml::{Element, Event};

const FAILURES: [&str; 7] =
    ["Failed", "Error", "Timeout", "Aborted", "NotRunnable", "Disconnected", "PassedButRunAborted"];

#[derive(Default)]
pub struct TrxReader<'a> {
    report: &'a str,
    /// Each result, with the id of its definition.
    results: Vec<(String, Case)>,
    /// The indexes of the open results. The result of a test with data holds one for each row.
    open_results: Vec<usize>,
    /// By their ids. Only the class, the name and the requirements are set.
    definitions: HashMap<String, Case>,
    open_definition: Option<(String, Case)>,
    /// The `<Key>` of the open property.
    key: String,
    /// The text since the last tag.
    text: String,
    /// The outcome of the whole run, with the first error that the run reported.
    run: Case,
    is_in_run_error: bool,
}

// @req SCS-RES-008
impl CaseReader for TrxReader<'_> {
    fn take(&mut self, event: Event) {
        match event {
            Event::Open(element) => self.open(element),
            Event::Close(name) => self.close(name),
            Event::Text(text) if self.text.len() <= MAX_MESSAGE_BYTES => self.text.push_str(text),
            _ => {}
        }
    }

    fn finish(self: Box<Self>) -> Vec<Case> {
        let Self { results, definitions, mut run, .. } = *self;
        let define = |(id, result)| defined(result, definitions.get(&id));
        let mut cases: Vec<_> = results.into_iter().map(define).collect();
        // If the test host crashes, the results have only the tests that had ended by then.
        if run.has_failed() && !cases.iter().any(Case::has_failed) {
            run.explain("the run failed, and no case shows why");
            cases.push(run);
        }
        cases
    }
}

impl<'a> TrxReader<'a> {
    pub fn new(report: &'a str) -> Self {
        Self { report, ..Self::default() }
    }

    fn open(&mut self, element: &Element) {
        self.text.clear();
        let result = || Case::new(self.report, element.line, outcome_of(element));
        match (element.name.as_str(), &mut self.open_definition) {
            ("UnitTestResult", _) => {
                let case = Case { name: attribute(element, "testName"), ..result() };
                self.open_results.push(self.results.len());
                self.results.push((attribute(element, "testId"), case));
            }
            ("UnitTest", open) => *open = Some((attribute(element, "id"), Case::default())),
            ("TestMethod", Some((_, definition))) => {
                definition.class = class_of(element);
                definition.name = attribute(element, "name");
            }
            ("ResultSummary", _) => self.run = result(),
            ("RunInfo", _) => self.is_in_run_error = element.get("outcome") == Some("Error"),
            _ => {}
        }
    }

    fn close(&mut self, element: &str) {
        let text = std::mem::take(&mut self.text);
        match (element, self.open_results.last(), &mut self.open_definition) {
            ("UnitTestResult", ..) => drop(self.open_results.pop()),
            ("UnitTest", _, open) => self.definitions.extend(open.take()),
            ("Message", Some(&index), _) if self.results[index].1.has_failed() => {
                self.results[index].1.explain(&text);
            }
            ("Key", ..) => self.key = text,
            ("Value", _, Some((_, definition))) => {
                definition.add_property(self.key.trim(), text.trim());
            }
            ("Text", ..) if self.is_in_run_error => self.run.explain(&text),
            _ => {}
        }
    }
}

/// The `result` with its class. It is called by its method, unless its display name starts with
/// that: `Adds(n: 1)`.
fn defined(mut result: Case, definition: Option<&Case>) -> Case {
    if result.has_failed() {
        result.explain("failed");
    }
    let Some(Case { class, name: method, requirements, .. }) = definition else { return result };
    let local = |name: &str| {
        name.strip_prefix(class).and_then(|rest| rest.strip_prefix('.')).unwrap_or(name).to_owned()
    };
    let (shown, method) = (local(&result.name), local(method));
    let is_by_method = shown == method || shown.starts_with(&format!("{method}("));
    let name = if is_by_method || method.is_empty() { shown } else { method };
    Case { class: class.clone(), name, requirements: requirements.clone(), ..result }
}

/// Old versions add the assembly: `Shop.CartTests, Shop, Version=1.0.0.0`.
fn class_of(method: &Element) -> String {
    let class = attribute(method, "className");
    class.split(", ").next().unwrap_or_default().into()
}

fn outcome_of(element: &Element) -> Verification {
    // In the format's schema, a result with no outcome is an error.
    match element.get("outcome").unwrap_or("Error") {
        "Passed" => Verification::Passed,
        outcome if FAILURES.contains(&outcome) => Verification::Failed,
        _ => Verification::Skipped,
    }
}
