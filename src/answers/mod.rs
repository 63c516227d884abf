//! Answers that need more than one query of the index: a scan, a file's text, or git.
//!
//! The command line, HTTP, the editor and agents all use these functions, so they cannot disagree.

mod colours;
mod diagnosis;
mod difference;
mod impact;
mod link;
mod parameters;
mod past;
mod scanned;
mod source_file;
mod suggestions;
mod unknown;
mod verdict;

pub use colours::{colour_snippets, colours_of_file};
pub use diagnosis::diagnose;
pub use difference::difference;
pub use impact::Comparison;
pub use link::{Annotator, LinkPlan, SourcePlace, feature_comment, name_feature, plan_link};
pub use parameters::{BadParameter, Parameters};
pub use scanned::Scanned;
pub use source_file::file_detail;
pub use suggestions::{feature_suggestions, linkable, suggestions, to_trace, work_queue};
pub use unknown::unknown;
pub use verdict::{Gating, StrictGates, overview, project_verdict};
