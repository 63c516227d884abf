//! The YAML and JSON formats. `tree` parses the text, `layout` finds the entries in it, and
//! `fields` and `body` read each entry. `recognise` says whether a file holds requirements at all.
//! `doorstop`, `rtems` and `sphinx_needs` read the items of those tools, and `doorstop_stamp`
//! computes Doorstop's own fingerprints.

mod body;
pub mod doorstop;
mod doorstop_stamp;
mod fields;
pub mod front_matter;
mod layout;
mod read;
mod recognise;
pub mod rtems;
pub mod sphinx_needs;
pub mod tree;

pub use doorstop::doorstop_document;
pub use read::read;
pub use recognise::{defines_requirements, recognises};
