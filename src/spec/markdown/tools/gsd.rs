//! GSD: `.planning/REQUIREMENTS.md`, which is plain Markdown. The plans, the research and the
//! finished milestones around it only repeat its ids.

use crate::spec::entry::FeaturePlace;

// @req SCS-SPEC-028
pub fn feature(parts: &[&str]) -> Option<FeaturePlace> {
    match parts {
        [.., ".planning", name] if is_requirements(name) => Some(FeaturePlace::NONE),
        [.., ".planning", "workstreams", _, name] if is_requirements(name) => {
            FeaturePlace::of_folder(parts)
        }
        _ => None,
    }
}

fn is_requirements(name: &str) -> bool {
    name.eq_ignore_ascii_case("REQUIREMENTS.md")
}

pub fn owned_folder(parts: &[&str]) -> Option<usize> {
    let is_owned = |pair: &[&str]| {
        matches!(pair, [".planning", "phases" | "milestones" | "research" | "quick"])
    };
    parts.windows(2).position(is_owned).map(|at| at + 2)
}
