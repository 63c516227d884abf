//! Says why a requirement is not covered.

use super::advice::accept_advice;
use super::by_requirement::{RequirementRow, place};
use crate::model::{CoverageStatus, EvidenceKind, Need, Requirement};

/// Why a requirement is not covered, and what to do about it.
// @req SCS-COV-003, SCS-COV-007, SCS-COV-012
pub fn shortfall(row: &RequirementRow) -> (String, String) {
    let Requirement { id, lacks, status, .. } = row.requirement;
    let put = |place: &str| match &row.requirement.lacking_kinds[..] {
        [kind, ..] if row.requirement.demands.is_exact => how_to_meet(kind, row.requirement),
        _ => format!("Put `@req {id}` in a comment on {place}."),
    };
    let waiting =
        row.children.iter().filter(|child| child.status != CoverageStatus::Covered).count();
    let others = row.requirement.other_lacking_kinds();
    match (&lacks[..], row.code.first()) {
        ([Need::Review], _) if others.is_empty() => ("needs a review".into(), accept_advice(id)),
        _ if waiting > 0 => (
            format!("has {waiting} of {} children still to be covered", row.children.len()),
            "Cover them.".into(),
        ),
        _ if let Some(kind) = others.first() => (
            format!("lacks {}", EvidenceKind::joined(&row.requirement.lacking_kinds)),
            how_to_meet(kind, row.requirement),
        ),
        ([Need::Impl, ..], _) if !row.tests.is_empty() => {
            ("is tested, but not linked to code".into(), put("the code that they test"))
        }
        ([Need::Impl, Need::Test, ..], _) => {
            ("is not linked to code".into(), put("its code and on a test"))
        }
        ([Need::Impl, ..], _) => ("is not linked to code".into(), put("its code")),
        (_, Some(code)) if *status == CoverageStatus::Partial => {
            (format!("is implemented at {} but has no test", place(code)), put("a test"))
        }
        _ => ("has no test".into(), put("a test")),
    }
}

fn how_to_meet(kind: &EvidenceKind, Requirement { id, demands, .. }: &Requirement) -> String {
    let tag = format!("Put `[{kind}->{id}]` in a comment");
    match kind.need() {
        Some(Need::Impl) => format!("{tag} on its code."),
        Some(Need::Test) => format!("{tag} on a test."),
        _ if *kind == EvidenceKind::DESIGN && !demands.is_exact => {
            format!("Put the line `Implements: {id}` in a design record, such as an ADR.")
        }
        _ if demands.is_exact => format!("{tag}, or cover it with an item of the type {kind}."),
        _ => format!("{tag} on the evidence, or give it a child of the type {kind}."),
    }
}
