//! The YAML and JSON formats. `tree` parses the text, `layout` finds the entries in it, and
//! `fields` and `body` read each entry. `doorstop`, `rtems` and `sphinx_needs` read the items of
//! those tools.

mod body;
pub mod doorstop;
mod fields;
pub mod front_matter;
mod layout;
mod read;
pub mod rtems;
pub mod sphinx_needs;
pub mod tree;

pub use doorstop::reviewed_keys;
pub use read::{defines_requirements, read, recognises};
