//! One result, as a report gives it.

use serde::{Deserialize, Serialize};

use crate::model::{Failure, Verification};

/// A `<testcase>`, or a failure that a suite owns up to without one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Case {
    pub report: String,
    pub line: u32,
    /// The names of the suites around it, outermost first.
    pub suites: Vec<String>,
    /// The offset of the innermost suite, which tells two of one name apart.
    pub suite_offset: u64,
    pub class: String,
    pub name: String,
    pub file: Option<String>,
    pub outcome: Verification,
    /// Why it failed.
    pub message: String,
    /// From its `req` properties.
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

    /// Some runners give no class, and leave it to the suite.
    pub fn class_or_suite(&self) -> &str {
        if self.class.is_empty() { self.suite() } else { &self.class }
    }

    /// What to call it in a message: its name, after its class unless that adds nothing.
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
