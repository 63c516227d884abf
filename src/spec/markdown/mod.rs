//! Markdown, and the tools that keep their specs in it.
//!
//! `blocks` turns a document into a flat list of plain lines. Each reader says at which of them a
//! requirement starts, by the ids that `starts` finds or by its tool's rules.
//! `sections` then gathers the text of each. `tasks` reads lists of boxes.

mod blocks;
mod front_matter;
mod inline;
pub mod kiro;
mod label;
mod lead;
mod losses;
pub mod open_fast_trace;
pub mod open_spec;
mod outline;
pub mod package;
mod plain;
mod rows;
mod sections;
pub mod spec_kit;
mod starts;
mod tasks;
#[cfg(test)]
mod tests;
mod whole_file;
mod wording;

pub use plain::read;
