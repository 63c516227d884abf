//! Finds items in the languages that have no grammar here, one file for each language.

pub mod shell;
pub mod sql;
pub mod zig;
