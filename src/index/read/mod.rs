//! Queries of the index. Each file adds methods to `Reader`, except `rows`, which defines the
//! columns of the main lists.

mod attention;
mod doctor;
mod evidence_warnings;
mod lists;
mod reader;
mod removed;
mod rows;
mod source_files;
mod stats;
mod warnings;

pub use reader::Reader;
