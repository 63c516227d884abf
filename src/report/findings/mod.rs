//! Says what is wrong with a project. The formats and the gates that list problems share these
//! findings, so they cannot disagree.
//!
//! `finding` defines one finding, and `collect` makes the list from a report. It uses
//! `by_requirement` for what refers to each requirement, `orphans` for what refers to none, and
//! `tasks` for the files that tasks name. `shortfall` says why a requirement is not covered, and
//! `advice` words the commands to run.

mod advice;
mod by_requirement;
mod collect;
mod finding;
mod orphans;
mod shortfall;
mod tasks;

pub use advice::argument;
pub use by_requirement::{RequirementRow, as_tree, describe, field_lines, grouped, place, rows};
pub use collect::{blind_spot, findings, gaps, gaps_of, has_finding, removed, sentence};
pub use finding::{Finding, OTHER_EVIDENCE, explanation, heading, total};
pub use orphans::{AMBIGUITY_ADVICE, orphan_count, orphans, orphans_among, orphans_to_list};
pub use tasks::undelivered;
