//! What some cases add up to, for a marker or a requirement.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::model::Verification;

/// The most failures that one annotation or requirement lists. A failed set-up can give thousands
/// of tests the same failures.
const MAX_FAILURES: usize = 100;

/// A report is given by its rank, which is higher for a newer one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TestOutcome {
    pub verification: Verification,
    /// The indexes of the first failed cases.
    pub failures: BTreeSet<usize>,
    /// Some case passed only after a failed try.
    pub is_flaky: bool,
    /// The oldest report that the outcome rests on.
    pub oldest_report: Option<usize>,
    pub newest_pass: Option<usize>,
    pub newest_skip: Option<usize>,
}

impl TestOutcome {
    pub fn merge(&mut self, other: &Self) {
        self.verification = self.verification.max(other.verification);
        self.failures.extend(&other.failures);
        while self.failures.len() > MAX_FAILURES {
            self.failures.pop_last();
        }
        self.is_flaky |= other.is_flaky;
        self.oldest_report = self.oldest_report.into_iter().chain(other.oldest_report).min();
        self.newest_pass = self.newest_pass.max(other.newest_pass);
        self.newest_skip = self.newest_skip.max(other.newest_skip);
    }
}
