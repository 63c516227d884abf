//! What the formats for a forge share: its paths, and its limits on how much it shows.

use crate::model::Report;
use crate::paths::{AbsPath, RelPath};
use crate::report::findings::{Finding, findings};
use crate::report::gates::Verdict;

/// Where the project lies in the repository that a forge resolves paths against.
#[derive(Clone)]
pub struct Checkout {
    pub root: AbsPath,
    pub top: AbsPath,
}

pub struct ForgeFinding<'r> {
    pub finding: Finding<'r>,
    /// From the top of the repository.
    pub path: RelPath,
    /// As SARIF and GitHub both spell it.
    pub level: &'static str,
}

/// A forge shows only so many, so those that fail a gate come first, and as errors.
// @req SCS-REP-002
pub fn forge_findings<'r>(
    report: &'r Report,
    checkout: &Checkout,
    verdict: &Verdict,
) -> Vec<ForgeFinding<'r>> {
    let mut all = findings(report);
    all.sort_by_cached_key(|finding| !verdict.is_due_to(finding));
    let for_forge = |finding: Finding<'r>| ForgeFinding {
        path: RelPath::from_stored(finding.file.into()).seen_from(&checkout.root, &checkout.top),
        level: if verdict.is_due_to(&finding) || finding.is_severe() { "error" } else { "warning" },
        finding,
    };
    all.into_iter().map(for_forge).collect()
}
