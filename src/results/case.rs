//! One test result, as a report gives it.

use serde::{Deserialize, Serialize};

use crate::model::{Failure, Verification};
use crate::text::shortened;

/// Messages are cut to this length. The rest is usually a stack trace, which the report still has.
pub const MAX_MESSAGE_BYTES: usize = 1000;

/// A `<testcase>`, or a failure that a suite counts but shows no `<testcase>` for.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Case {
    pub report: String,
    pub line: u32,
    /// The names of the suites around the case, outermost first.
    pub suites: Vec<String>,
    /// The offset of the innermost suite in the report. It tells apart two suites with the same
    /// name.
    pub suite_offset: u64,
    pub class: String,
    pub name: String,
    pub file: Option<String>,
    pub outcome: Verification,
    /// Why the case failed.
    pub message: String,
    /// The ids in the case's `req` properties.
    pub requirements: Vec<String>,
    /// The markers that those properties have become.
    pub markers: Vec<i64>,
    /// The case passed after a failed try.
    pub is_flaky: bool,
    /// This is no result, but a name under which line coverage lists the lines that a test ran.
    pub is_context: bool,
}

impl Case {
    pub fn new(report: &str, line: u32, outcome: Verification) -> Self {
        Self { report: report.into(), line, outcome, ..Self::default() }
    }

    /// A test's name from line coverage, such as `tests/test_cart.py::test_adds`.
    pub fn context(report: &str, name: String) -> Self {
        Self { name, is_context: true, ..Self::new(report, 1, Verification::Passed) }
    }

    /// Takes the ids of a property, if it is called `req`. pytest writes a list as `['A', 'B']`.
    // @req SCS-RES-009
    pub fn add_property(&mut self, name: &str, value: &str) {
        if name.eq_ignore_ascii_case("req") {
            let ids = value.split([',', ';', ' ', '[', ']', '\'', '"']).filter(|id| !id.is_empty());
            self.requirements.extend(ids.map(String::from));
        }
    }

    /// Sets the message, unless the case has one.
    pub fn explain(&mut self, message: &str) {
        if self.message.is_empty() {
            let plain = anstream::adapter::strip_str(message).to_string();
            self.message = shortened(plain.trim(), MAX_MESSAGE_BYTES);
        }
    }

    pub fn has_failed(&self) -> bool {
        self.outcome == Verification::Failed
    }

    /// The innermost suite's name.
    pub fn suite(&self) -> &str {
        self.suites.last().map_or("", String::as_str)
    }

    /// The class, or the suite's name if the runner gives no class.
    pub fn class_or_suite(&self) -> &str {
        if self.class.is_empty() { self.suite() } else { &self.class }
    }

    /// The case's name for a message: `CartTest > adds`, or only the name if it contains the class.
    pub fn label(&self) -> String {
        match (self.class_or_suite(), self.name.as_str()) {
            ("", "") => "the test run".into(),
            (only, "") => only.into(),
            (class, name) if name.contains(class) => name.into(),
            (class, name) => format!("{class} > {name}"),
        }
    }

    // @req SCS-RES-004
    pub fn as_failure(&self) -> Failure {
        Failure {
            name: self.label(),
            message: self.message.clone(),
            file: self.report.clone(),
            line: self.line,
        }
    }
}
