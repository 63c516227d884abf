//! Says which files belong to the project, and where they are.
//!
//! A `Workspace` is the project's options with every symlink resolved, as of one batch. `walk`
//! lists its source files. `entries`, `lock` and `reports` each find the files of one other input.
//! All of them `Visit` a folder before they read it, so that a daemon can watch it first and miss
//! nothing. This module parses no source and knows no SQL.

mod discovery;
mod entries;
mod found;
mod glob;
mod index_files;
mod located;
mod lock;
mod matchers;
mod named;
mod named_files;
mod past;
mod privacy;
mod project;
mod regions;
mod reports;
mod selector;
mod spec_paths;
mod symlinks;
mod walk;

pub use discovery::Discovered;
pub use found::Found;
pub use index_files::{JOURNAL_SUFFIXES, STATE_FOLDER, WRITER_LOCK_SUFFIX, beside, index_files};
pub use located::{Located, Visit, unreadable};
pub use named_files::NamedFiles;
pub use privacy::withheld;
pub use project::{Workspace, check_root};
pub use selector::Selector;
pub use spec_paths::{default_spec_path, spec_paths};
pub use symlinks::{LinkTargets, visit_link_folders};
pub use walk::Listing;
