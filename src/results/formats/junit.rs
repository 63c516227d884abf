//! Reads JUnit XML.
//!
//! The format has no single standard. So anything that is not clearly a pass counts as no pass. If
//! a suite counts more failures than it shows, we add a failed case for the suite.

use super::reader::{CaseReader, attribute};
use crate::model::Verification;
use crate::results::case::{Case, MAX_MESSAGE_BYTES};
use crate::text::counted;
use crate::text::xml::{Element, Event};

const PASS_WORDS: [&str; 9] =
    ["run", "pass", "passed", "success", "successful", "succeeded", "ok", "completed", "flaky"];
const FAILURE_STARTS: [&str; 7] =
    ["fail", "err", "broken", "crash", "abort", "timeout", "timedout"];
const SKIP_WORDS: [&str; 8] =
    ["skipped", "skip", "ignored", "disabled", "pending", "todo", "incomplete", "warning"];

/// CTest writes these as the reason for a skip, but fails the run for them.
const FAILING_SKIPS: [&str; 4] = [
    "Unable to find executable",
    "Required Files Missing",
    "Fixture dependency failed",
    "Failed to change working directory",
];

/// A `<testsuite>` or `<testsuites>` that is still open.
struct Suite {
    /// `None` for `<testsuites>`, whose name says nothing about a case.
    name: Option<String>,
    file: Option<String>,
    offset: u64,
    line: u32,
    /// How many failures and errors the suite's attributes count.
    declared: u64,
    /// How many failures the report had shown when the suite began.
    shown_before: u64,
}

#[derive(Default)]
pub struct JunitReader<'a> {
    report: &'a str,
    suites: Vec<Suite>,
    open_case: Option<Case>,
    /// The open case is a Node `todo`, which is expected to fail.
    is_todo: bool,
    /// The depth of the open `<failure>` or `<error>`, and its text so far.
    open_failure: Option<(usize, String)>,
    /// The depth at which the open case began.
    case_depth: usize,
    cases: Vec<Case>,
    failures_shown: u64,
    /// How many of the failures shown belong to a `todo`.
    failures_expected: u64,
    depth: usize,
}

// @req SCS-RES-001
impl CaseReader for JunitReader<'_> {
    fn take(&mut self, event: Event) {
        match event {
            Event::Open(element) => self.open(element),
            Event::Close(name) => self.close(name),
            Event::Text(text) => self.text(text),
            Event::Comment(text) => self.comment(text),
        }
    }

    fn finish(self: Box<Self>) -> Vec<Case> {
        self.cases
    }
}

fn file_of(element: &Element) -> Option<String> {
    element.get("file").or_else(|| element.get("filepath")).map(String::from)
}

/// The outcome that the attributes of a `<testcase>` give, such as `status="failed"`.
// @req SCS-RES-002
fn outcome_of(element: &Element) -> Verification {
    let words =
        ["status", "result"].into_iter().filter_map(|key| element.get(key)).map(str::to_lowercase);
    let words: Vec<_> = words.collect();
    let is_set = |key: &&str| {
        element.get(key).is_some_and(|value| !value.eq_ignore_ascii_case("false") && value != "0")
    };
    let is_skipped = SKIP_WORDS.iter().any(is_set)
        || element.get("executed").is_some_and(|value| value.eq_ignore_ascii_case("false"));
    if words.iter().any(|word| FAILURE_STARTS.iter().any(|start| word.starts_with(start))) {
        Verification::Failed
    } else if is_skipped || words.iter().any(|word| !PASS_WORDS.contains(&word.as_str())) {
        Verification::Skipped
    } else {
        Verification::Passed
    }
}

impl<'a> JunitReader<'a> {
    pub fn new(report: &'a str) -> Self {
        Self { report, ..Self::default() }
    }

    fn open(&mut self, element: &Element) {
        self.depth += 1;
        match element.name.as_str() {
            "testsuite" | "testsuites" => self.open_suite(element),
            "testcase" => {
                let case = Case {
                    class: attribute(element, "classname"),
                    name: attribute(element, "name"),
                    outcome: outcome_of(element),
                    is_flaky: element.get("status") == Some("flaky"),
                    ..self.suite_case(element.line)
                };
                self.begin_case(Case { file: file_of(element).or(case.file.clone()), ..case });
            }
            "failure" | "error" => self.open_failure(element),
            "skipped" if FAILING_SKIPS.contains(&element.get("message").unwrap_or_default()) => {
                self.open_failure(element)
            }
            name if SKIP_WORDS.contains(&name) => {
                self.is_todo |= element.get("type") == Some("todo");
                if let Some(case) = self.open_case.as_mut().filter(|case| !case.has_failed()) {
                    case.outcome = Verification::Skipped;
                }
            }
            "flakyFailure" | "flakyError" => {
                if let Some(case) = &mut self.open_case {
                    case.is_flaky = true;
                }
            }
            "property" => self.property(element),
            _ => {}
        }
    }

    /// Playwright reports a `test.fail()` that fails as a pass with the property `fail`.
    // @req SCS-RES-007
    fn property(&mut self, element: &Element) {
        let Some(case) = &mut self.open_case else { return };
        let name = element.get("name").unwrap_or_default();
        case.add_property(name, element.get("value").unwrap_or_default());
        if name == "fail" && !case.has_failed() {
            case.outcome = Verification::Skipped;
        }
    }

    fn open_suite(&mut self, element: &Element) {
        let count =
            |key| element.get(key).and_then(|count| count.parse::<u32>().ok()).map_or(0, u64::from);
        self.suites.push(Suite {
            name: (element.name == "testsuite").then(|| attribute(element, "name")),
            file: file_of(element),
            offset: element.offset,
            line: element.line,
            declared: count("failures") + count("errors"),
            shown_before: self.failures_shown,
        });
    }

    /// A failed case that stands for the innermost suite.
    fn suite_case(&self, line: u32) -> Case {
        let suites: Vec<_> = self.suites.iter().filter_map(|suite| suite.name.clone()).collect();
        Case {
            suite_offset: self.suites.last().map_or(0, |suite| suite.offset),
            class: suites.last().cloned().unwrap_or_default(),
            suites,
            file: self.suites.iter().rev().find_map(|suite| suite.file.clone()),
            ..Case::new(self.report, line, Verification::Failed)
        }
    }

    fn begin_case(&mut self, case: Case) {
        self.end_case();
        self.open_case = Some(case);
        self.case_depth = self.depth;
        self.is_todo = false;
    }

    fn end_case(&mut self) {
        let Some(mut case) = self.open_case.take() else { return };
        if case.has_failed() && case.message.is_empty() {
            // The failure is only in an attribute, so no `<failure>` element has counted it.
            self.failures_shown += 1;
            case.message = "failed".into();
        }
        if self.is_todo {
            self.failures_expected += u64::from(case.has_failed());
            case.outcome = Verification::Skipped;
        }
        let was_tried = self.cases.pop_if(|earlier| is_failed_try(earlier, &case)).is_some();
        case.is_flaky = (case.is_flaky || was_tried) && case.outcome == Verification::Passed;
        self.cases.push(case);
    }

    // @req SCS-RES-003
    fn open_failure(&mut self, element: &Element) {
        if self.open_case.is_none() {
            self.begin_case(self.suite_case(element.line));
        }
        self.failures_shown += 1;
        self.open_failure = Some((self.depth, String::new()));
        if let Some(case) = &mut self.open_case {
            case.outcome = Verification::Failed;
            // gotestsum's message is always "Failed". The element's text says more, so use that.
            let message =
                element.get("message").filter(|message| !message.eq_ignore_ascii_case("failed"));
            case.explain(message.unwrap_or_default());
        }
    }

    fn text(&mut self, more: &str) {
        if let Some((_, text)) =
            self.open_failure.as_mut().filter(|(_, text)| text.len() <= MAX_MESSAGE_BYTES)
        {
            text.push_str(more);
        }
    }

    /// Node's runner gives its totals only as comments, such as `<!-- fail 1 -->`.
    fn comment(&mut self, text: &str) {
        if let ([root], Some(count)) = (&mut self.suites[..], text.trim().strip_prefix("fail ")) {
            // Node also counts the tests around a failed test, so all we learn is whether the count
            // is zero.
            let unexpected = count.parse::<u64>().unwrap_or(0).min(1);
            root.declared = root.declared.max(self.failures_expected + unexpected);
        }
    }

    fn close(&mut self, element: &str) {
        let failure = self.open_failure.take_if(|(depth, _)| *depth == self.depth);
        if let (Some((_, text)), Some(case)) = (failure, &mut self.open_case) {
            case.explain(if text.trim().is_empty() { element } else { &text });
        }
        if self.depth == self.case_depth {
            self.end_case();
        }
        if matches!(element, "testsuite" | "testsuites") {
            self.close_suite();
        }
        self.depth = self.depth.saturating_sub(1);
    }

    /// Adds a failed case if the suite counts failures that it does not show. That is how gotestsum
    /// reports a package that does not build.
    // @req SCS-RES-003
    fn close_suite(&mut self) {
        let Some(suite) = self.suites.last() else { return };
        let hidden = suite.declared.saturating_sub(self.failures_shown - suite.shown_before);
        if hidden > 0 {
            let message =
                format!("the report counts {} that no case shows", counted(hidden, "failure"));
            self.cases.push(Case { message, ..self.suite_case(suite.line) });
            self.failures_shown += hidden;
        }
        self.suites.pop();
    }
}

/// pytest-rerunfailures writes a failed try as a case with no failure, just before the next try.
// @req SCS-RES-007
fn is_failed_try(earlier: &Case, case: &Case) -> bool {
    case.suite() == "pytest"
        && earlier.outcome == Verification::Passed
        && (earlier.suite_offset, &earlier.class, &earlier.name)
            == (case.suite_offset, &case.class, &case.name)
}
