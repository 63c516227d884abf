//! A file's bytes to requirements and tasks, with line numbers.
//!
//! `SpecReader` decodes each file, hands it to the reader that `format` lists for it, and checks
//! that no id is defined twice. The other layers ask `Format` which files to bring, so a new format
//! touches this module alone. It knows nothing of disks, SQL or HTTP.

mod date;
mod entry;
mod format;
mod reader;
#[cfg(test)]
mod tests;
mod yaml;

pub use entry::{Body, Entry, text_fingerprint};
pub use format::{Format, default_names};
pub use reader::{MAX_SPEC_BYTES, SpecReader};
pub use yaml::{defines_requirements, tree as yaml_tree};
