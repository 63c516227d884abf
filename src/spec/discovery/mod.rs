//! Decides which files are documents of requirements, mostly by their paths alone.
//!
//! `docs/specs/cart.md` is one, because of the word `specs`. `tests/fixtures/spec.md` and
//! `specs/archive/cart.md` are not. `candidates` judges one path at a time, and `choice` judges
//! each beside the others. `tool_folders` knows the folders that a config file marks, and `pattern`
//! turns a document into a glob.

mod candidates;
mod choice;
mod pattern;
mod tool_folders;

pub use candidates::{
    announces, can_announce, is_candidate, is_foreign, is_in_fixtures, is_named_as_spec,
    is_relevant, is_searched, may_announce, may_be_design_record,
};
pub use choice::{documents, found, passed_over, why_empty};
pub use pattern::pattern;
pub use tool_folders::{ToolFolders, is_tool_config};
