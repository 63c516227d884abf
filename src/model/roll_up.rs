//! The one rule for a requirement's status, from its own evidence and its children's.

use super::vocabulary::{CoverageStatus, Execution, Need, Verification};

#[derive(Debug, PartialEq)]
pub struct Standing {
    pub status: CoverageStatus,
    /// The needs that are not met.
    pub lacks: Vec<Need>,
}

/// A child that counts for its parent.
pub struct Child {
    pub needs: Vec<Need>,
    pub standing: Standing,
    pub verification: Verification,
    pub execution: Execution,
}

impl Child {
    /// Whether this child meets `need` for its parent. A child with `needs: [impl]` counts as
    /// tested, for its parent, once it is implemented.
    fn meets(&self, need: Need) -> bool {
        if self.needs.contains(&need) {
            !self.standing.lacks.contains(&need)
        } else {
            self.standing.lacks.is_empty()
        }
    }
}

/// The status of a requirement, and what it lacks. `own` has the needs that its own annotations and
/// its review meet. A need other than `review` is also met if the requirement has children, and all
/// of them meet it.
// @req SCS-COV-001, SCS-COV-003, SCS-COV-007
pub fn standing(needs: &[Need], own: &[Need], children: &[Child]) -> Standing {
    let is_met_below = |need| {
        need != Need::Review
            && !children.is_empty()
            && children.iter().all(|child| child.meets(need))
    };
    let lacks: Vec<_> =
        needs.iter().copied().filter(|&need| !own.contains(&need) && !is_met_below(need)).collect();
    // A requirement that needs code and has only a test is `Missing`, and not `Partial`.
    let is_started = own.contains(&Need::Impl)
        || children.iter().any(|child| child.standing.status != CoverageStatus::Missing)
        || (!needs.contains(&Need::Impl) && lacks.len() < needs.len());
    let status = match (lacks.is_empty(), is_started) {
        (true, _) => CoverageStatus::Covered,
        (false, true) => CoverageStatus::Partial,
        (false, false) => CoverageStatus::Missing,
    };
    Standing { status, lacks }
}

/// The test result of a parent, from the result of its `own` tests and those of its children. The
/// children pass it only if all that need a test have passed.
// @req SCS-COV-003
pub fn verification(own: Verification, children: &[Child]) -> Verification {
    let is_verified = |child: &Child| {
        child.verification == Verification::Passed || !child.needs.contains(&Need::Test)
    };
    let below = match children.iter().map(|child| child.verification).max() {
        Some(Verification::Passed) if !children.iter().all(is_verified) => Verification::Unknown,
        best => best.unwrap_or_default(),
    };
    own.max(below)
}

/// The execution of a parent with no measured code of its own. The children make it `run` only if
/// all that need code have run.
// @req SCS-LINE-004
pub fn execution(children: &[Child]) -> Execution {
    let has_run =
        |child: &Child| child.execution == Execution::Run || !child.needs.contains(&Need::Impl);
    match children.iter().map(|child| child.execution).max() {
        Some(Execution::Run) if !children.iter().all(has_run) => Execution::Unknown,
        best => best.unwrap_or(Execution::Unknown),
    }
}
