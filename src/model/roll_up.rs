//! The one rule for a requirement's status, from its own evidence and its children's.

use super::demands::{Demands, EvidenceKind};
use super::vocabulary::{CoverageStatus, Execution, Need, Verification};

#[derive(Debug, PartialEq)]
pub struct Standing {
    pub status: CoverageStatus,
    /// The kinds of evidence that are needed and not met.
    pub lacks: Vec<EvidenceKind>,
}

/// What a requirement has by itself, without its children.
pub struct OwnEvidence {
    /// What its review meets, and its annotations that state no kind.
    pub plain: Vec<Need>,
    /// The kinds that its other annotations state.
    pub stated: Vec<EvidenceKind>,
    /// The kinds of the requirement's records, such as ADRs. Exact demands do not take them.
    pub recorded: Vec<EvidenceKind>,
}

/// A child that counts for its parent.
pub struct Child {
    pub needs: Vec<Need>,
    pub demands: Demands,
    pub standing: Standing,
    pub verification: Verification,
    pub execution: Execution,
}

impl Child {
    fn is_covered(&self) -> bool {
        self.standing.lacks.is_empty()
    }

    /// Whether this child is itself evidence of the kind `needed`, for a `parent`. Code is spread
    /// over all children, so one child is code only where the demands are exact.
    fn is_evidence(&self, parent: &Demands, needed: &EvidenceKind) -> bool {
        let is_given = |given: &EvidenceKind| parent.accepts(needed, given);
        self.demands.gives.as_ref().is_some_and(is_given)
            && (parent.is_exact || *needed != EvidenceKind::IMPL)
    }

    /// Whether this child has its share of what its parent needs. A child with `needs: [impl]`
    /// counts as tested, for its parent, once it is implemented.
    fn has_share(&self, needed: &EvidenceKind) -> bool {
        let lacks = &self.standing.lacks;
        match needed.need() {
            Some(Need::Review) => false,
            Some(need) if needed.is_basic() => {
                let is_own = self.needs.contains(&need) && !self.demands.is_exact;
                lacks.iter().all(|kind| is_own && kind.need() != Some(need))
            }
            _ => self.demands.kinds.contains(needed) && !lacks.contains(needed),
        }
    }
}

/// The status of a requirement, and what it lacks.
// @req SCS-COV-001, SCS-COV-003, SCS-COV-007, SCS-COV-012
pub fn standing(demands: &Demands, own: &OwnEvidence, children: &[Child]) -> Standing {
    let is_lacking = |needed: &&EvidenceKind| !is_met(needed, demands, own, children);
    let lacks: Vec<_> = demands.kinds.iter().filter(is_lacking).cloned().collect();
    let has_code = own.plain.contains(&Need::Impl) || own.stated.contains(&EvidenceKind::IMPL);
    // A requirement that needs code and has only a test is `Missing`, and not `Partial`.
    let is_started = has_code
        || parts(children).any(|child| child.standing.status != CoverageStatus::Missing)
        || (!demands.kinds.contains(&EvidenceKind::IMPL) && lacks.len() < demands.kinds.len());
    let status = match (lacks.is_empty(), is_started) {
        (true, _) => CoverageStatus::Covered,
        (false, true) => CoverageStatus::Partial,
        (false, false) => CoverageStatus::Missing,
    };
    Standing { status, lacks }
}

/// A need is met by the requirement's own evidence, or by the children that are such evidence, or
/// else by all its parts. Exact demands get nothing from parts, and an annotation does not make up
/// for a child that is not covered.
// @req SCS-COV-012, SCS-COV-013, SCS-SPEC-033
fn is_met(needed: &EvidenceKind, demands: &Demands, own: &OwnEvidence, children: &[Child]) -> bool {
    let has_own = demands.plain_need(needed).is_some_and(|need| own.plain.contains(&need))
        || own.stated.iter().any(|offered| demands.accepts(needed, offered))
        || (own.recorded.contains(needed) && !demands.is_exact);
    let evidence = children.iter().filter(|child| child.is_evidence(demands, needed));
    match all_of(evidence, Child::is_covered) {
        Some(are_covered) => are_covered || (has_own && !demands.is_exact),
        None if has_own || demands.is_exact => has_own,
        // Designs and manuals alone add up to no code and no test.
        None if needed.is_basic() && parts(children).all(|child| child.needs.is_empty()) => false,
        None => all_of(parts(children), |child| child.has_share(needed)) == Some(true),
    }
}

/// The children that are parts of their parent. A test item is no part, so it never gives code.
fn parts(children: &[Child]) -> impl Iterator<Item = &Child> {
    children.iter().filter(|child| !child.demands.is_test_item())
}

/// Whether all `children` pass `test`. `None` if there are none.
fn all_of<'c>(
    children: impl Iterator<Item = &'c Child>,
    test: impl Fn(&'c Child) -> bool,
) -> Option<bool> {
    children.map(test).reduce(|all, own| all && own)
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

/// Lowers a pass if the tests of some needed kind, such as `itest`, have none. `tests` are the stated
/// kind and the result of each own test annotation.
// @req SCS-COV-012
pub fn verification_by_kind(
    overall: Verification,
    demands: &Demands,
    tests: &[(Option<&EvidenceKind>, Verification)],
    children: &[Child],
) -> Verification {
    let best_of_kind = |needed: &EvidenceKind| {
        let fitting = tests.iter().filter(|(stated, _)| match stated {
            Some(stated) => demands.accepts(needed, stated),
            None => demands.plain_need(needed).is_some(),
        });
        let givers = children.iter().filter(|child| {
            child.is_evidence(demands, needed) || child.demands.kinds.contains(needed)
        });
        fitting.map(|&(_, result)| result).max().max(givers.map(|child| child.verification).min())
    };
    let kinds = demands.kinds.iter().filter(|kind| kind.is_test() && !kind.is_basic());
    match overall {
        Verification::Passed => kinds.filter_map(best_of_kind).fold(overall, Verification::min),
        _ => overall,
    }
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
