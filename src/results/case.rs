//! One result, as a report gives it.

use serde::{Deserialize, Serialize};

use crate::model::Verification;

/// One `<testcase>`.
#[derive(Debug, Serialize, Deserialize)]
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
    /// From its `req` properties.
    pub requirements: Vec<String>,
}
