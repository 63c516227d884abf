//! Turns the bytes of a document into requirements and tasks, with line numbers.
//!
//! `discovery` says which files are documents, by their paths. `read` gives a document to the
//! reader that `format` lists for it, and `leftovers` checks what the reader did not take. `merge`
//! joins the entries of all documents, `selection` takes some out of the count, and `graph` links
//! their parents and children. `ties` says when one document can take these steps alone. `names`,
//! `side_document` and `namesakes` say what a path means. `tool` is what another requirements tool
//! records. This module knows nothing of disks, SQL or HTTP.

mod archive;
mod attributes;
mod authority;
mod columns;
mod date;
pub mod discovery;
mod entry;
mod foreign;
mod format;
mod graph;
mod leftovers;
mod markdown;
mod merge;
mod names;
mod namesakes;
mod needs;
mod options;
mod parsed;
mod privacy;
#[cfg(test)]
mod properties;
mod read;
mod reqif;
mod rmtoo;
mod selection;
mod shared_entry;
mod sheet;
mod side_document;
mod sphinx_needs;
mod strictdoc;
mod task_paths;
#[cfg(test)]
mod tests;
mod ties;
mod tool;
mod waiver;
mod yaml;

pub use attributes::is_administrative;
pub use entry::{Body, Entry, Origin, RequirementBody, Selection, TaskBody, blind_spot};
pub use format::{Format, MAX_SPEC_BYTES, default_names, project_marks};
pub use graph::{GraphNode, link};
pub use markdown::tools::open_fast_trace::tag_items;
pub use markdown::{design_record, is_retired_record, unfenced_lines};
pub use merge::{Defaults, Spec, duplicates, merge};
pub use namesakes::{Namesakes, project_folder};
pub use options::unfitted;
pub use parsed::Parsed;
pub use read::{HOW_TO_NUMBER, Read, read, unreadable};
pub use selection::{check_fields, complete_fields, select, waive};
pub use shared_entry::SharedEntry;
pub use side_document::SideDocuments;
pub use strictdoc::config::{STRICTDOC_CONFIGS, source_masks, source_root};
pub use ties::{Ties, is_plain_edit};
pub use tool::{DoorstopDocument, Tool};
pub use waiver::is_reason;
pub use yaml::{defines_requirements, doorstop_document, tree as yaml_tree};
