//! A file's bytes to requirements and tasks, with line numbers.
//!
//! `choose` says which files are documents, by their paths. `read` hands one to the reader that
//! `format` lists for it. `merge` makes one set of what all gave, and `graph` links its parents and
//! children. A new format touches this module alone. It knows nothing of disks, SQL or HTTP.

mod archive;
mod attributes;
mod columns;
mod date;
pub mod discovery;
mod entry;
mod format;
mod graph;
mod markdown;
mod merge;
mod read;
mod reqif;
mod sheet;
mod strictdoc;
#[cfg(test)]
mod tests;
mod yaml;

pub use entry::{Body, Choice, Entry, Origin, Parsed, RequirementBody, TaskBody, blind_spot};
pub use format::{Format, MAX_SPEC_BYTES, default_names, project_marks};
pub use graph::{Node, link};
pub use merge::{Defaults, duplicates, merge};
pub use read::{Read, read, unreadable};
pub use yaml::{defines_requirements, tree as yaml_tree};
