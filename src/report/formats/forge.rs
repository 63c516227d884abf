//! What the GitHub and SARIF formats share: paths from the top of the repository, and the order of
//! findings.

use crate::model::Report;
use crate::paths::{AbsPath, RelPath};
use crate::report::findings::{Finding, findings};
use crate::report::gates::Verdict;

/// Where the project is within its repository. A forge such as GitHub expects paths from the top.
#[derive(Clone)]
pub struct Checkout {
    pub root: AbsPath,
    pub top: AbsPath,
}

pub struct ForgeFinding<'r> {
    pub finding: Finding<'r>,
    /// The path from the top of the repository.
    pub path: RelPath,
    /// `error` or `warning`, which SARIF and GitHub spell alike.
    pub level: &'static str,
}

/// All findings. A forge shows only the first few, so those that fail a gate come first, as errors.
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
