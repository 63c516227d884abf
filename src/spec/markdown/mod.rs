//! Reads Markdown, and the tools that keep their specs in it.
//!
//! `syntax` turns the text into a `document`: a flat list of lines without markup. A reader then
//! says at which lines a requirement starts: `plain` by the ids, and each of `tools` by its tool's
//! rules. `requirements` has the steps that the readers share. `tasks` reads lists of tick boxes,
//! and `design_record` a document that is outside the requirements.

mod design_record;
mod document;
mod plain;
pub mod plain_text;
mod requirements;
mod retirement;
mod syntax;
mod tasks;
#[cfg(test)]
mod tests;
pub mod tools;

pub use design_record::{design_record, is_retired_record};
pub use plain::{has_doc_id, has_tracey_rule, read};
pub use syntax::{fence, unfenced_lines};
