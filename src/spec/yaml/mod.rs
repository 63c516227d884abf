//! The YAML format. `tree` parses the text, `layout` finds where the entries stand in it, and
//! `fields` and `body` read each one.

mod body;
mod fields;
mod layout;
mod read;
pub mod tree;

pub use read::{defines_requirements, read, recognises};
