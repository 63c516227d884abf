//! Markdown, and the tools that keep their specs in it.
//!
//! `blocks` turns a document into a flat list of plain lines. Each reader says at which of them a
//! requirement starts, by the ids that `starts` finds or by its tool's rules.
//! `sections` then gathers the text of each. `tasks` reads lists of boxes.

mod document;
mod plain;
mod requirements;
mod syntax;
mod tasks;
#[cfg(test)]
mod tests;
pub mod tools;
mod unread;

pub use plain::read;
