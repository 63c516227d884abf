//! Finds the requirements among a document's blocks, and gathers their text.
//!
//! `definitions` finds the blocks that start a requirement, with `leading_id` and `table`.
//! `sections` then gathers the `wording` and the `label`s below each start, and the
//! `surroundings` that it points to. `whole_file` reads a file that is one requirement. `asides`
//! takes risks, goals and the like out of the count. `antecedents` says what a label stands under.

mod antecedents;
pub mod asides;
pub mod definitions;
mod label;
pub mod leading_id;
pub mod sections;
mod surroundings;
mod table;
pub mod whole_file;
mod wording;

pub use label::label;
pub use sections::{Definition, Reach};
pub use wording::Wording;
