//! Reads the XML of NUnit 2 and of NUnit 3 and later.
//!
//! Suites nest, from the assembly down to a fixture or a test with parameters. A suite can fail by
//! itself, in its set-up or tear-down. Its properties apply to every case in it.

use super::reader::{CaseReader, attribute};
use crate::model::Verification;
use crate::results::case::{Case, MAX_MESSAGE_BYTES};
use crate::text::xml::{Element, Event};

/// A `<test-case>` or a suite that is still open.
struct OpenResult {
    case: Case,
    /// How many cases had been read when it began.
    cases_before: usize,
    /// A suite says that it failed in its own code, and not only in a child.
    is_at_fault: bool,
    is_in_failure: bool,
}

#[derive(Default)]
pub struct NunitReader<'a> {
    report: &'a str,
    open: Vec<OpenResult>,
    /// The text so far of the open `<message>` of a failure.
    message: Option<String>,
    cases: Vec<Case>,
}

// @req SCS-RES-008
impl CaseReader for NunitReader<'_> {
    fn take(&mut self, event: Event) {
        match event {
            Event::Open(element) => self.open(element),
            Event::Close(name) => self.close(name),
            Event::Text(text) => match &mut self.message {
                Some(message) if message.len() <= MAX_MESSAGE_BYTES => message.push_str(text),
                _ => {}
            },
            Event::Comment(_) => {}
        }
    }

    fn finish(self: Box<Self>) -> Vec<Case> {
        self.cases
    }
}

impl<'a> NunitReader<'a> {
    pub fn new(report: &'a str) -> Self {
        Self { report, ..Self::default() }
    }

    fn open(&mut self, element: &Element) {
        match (element.name.as_str(), self.open.last_mut()) {
            ("test-run" | "test-suite" | "test-case", _) => self.begin(element),
            ("failure", Some(result)) => {
                result.is_in_failure = true;
                // Some writers give a case no attribute for its outcome. A suite has no name.
                if !result.case.name.is_empty() {
                    result.case.outcome = Verification::Failed;
                }
            }
            ("message", Some(result)) if result.is_in_failure => self.message = Some(String::new()),
            ("property", Some(result)) => {
                result.case.add_property(&attribute(element, "name"), &attribute(element, "value"));
            }
            _ => {}
        }
    }

    fn begin(&mut self, element: &Element) {
        let mut case = Case::new(self.report, element.line, outcome_of(element));
        let outer = self.open.last().map(|outer| &outer.case);
        case.requirements = outer.map(|outer| outer.requirements.clone()).unwrap_or_default();
        case.class = attribute(element, "classname");
        if element.name == "test-case" {
            case.name = test_name(element);
            // NUnit 2 has the class only in the name.
            if case.class.is_empty() && element.get("fullname").is_some() {
                case.name = attribute(element, "fullname");
            }
        } else if case.class.is_empty() && element.get("type") != Some("Assembly") {
            case.class = attribute(element, "fullname");
        }
        self.open.push(OpenResult {
            case,
            cases_before: self.cases.len(),
            is_at_fault: matches!(element.get("site"), Some("SetUp" | "TearDown")),
            is_in_failure: false,
        });
    }

    fn close(&mut self, element: &str) {
        match (element, self.open.last_mut()) {
            ("test-case", _) => self.end(false),
            ("test-run" | "test-suite", _) => self.end(true),
            ("failure", Some(result)) => result.is_in_failure = false,
            ("message", Some(result)) => {
                result.case.explain(&self.message.take().unwrap_or_default());
            }
            _ => {}
        }
    }

    /// A suite becomes a case only if it has failed, and no case in it accounts for that.
    fn end(&mut self, is_suite: bool) {
        let Some(OpenResult { mut case, cases_before, is_at_fault, .. }) = self.open.pop() else {
            return;
        };
        let is_explained =
            || !is_at_fault && self.cases[cases_before..].iter().any(Case::has_failed);
        if is_suite && (!case.has_failed() || is_explained()) {
            return;
        }
        if case.has_failed() {
            case.explain("failed");
        }
        self.cases.push(case);
    }
}

/// `Adds(1)`. A case may have been given any name, and then its method says which test it is.
fn test_name(element: &Element) -> String {
    let name = attribute(element, "name");
    match element.get("methodname") {
        Some(method) if name.split(['(', '<']).next() != Some(method) => {
            format!("{method} ({name})")
        }
        _ => name,
    }
}

fn outcome_of(element: &Element) -> Verification {
    // A failed run may say `Failed(Child)`. Before version 2.5 there is no `result`.
    let result = element.get("result").map(|result| result.split('(').next().unwrap_or(result));
    match (result, element.get("success")) {
        (Some("Passed" | "Success"), _) | (None, Some("True")) => Verification::Passed,
        (Some("Failed" | "Failure" | "Error" | "NotRunnable" | "Cancelled"), _)
        | (None, Some("False")) => Verification::Failed,
        _ => Verification::Skipped,
    }
}
