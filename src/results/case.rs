//! One test result, as a report gives it.

use serde::{Deserialize, Serialize};

use crate::model::{Failure, Verification};

/// A `<testcase>`, or a failure that a suite counts but shows no `<testcase>` for.
#[derive(Clone, Debug, Serialize, Deserialize)]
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
}

impl Case {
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
