//! Flags, variables and the config file, merged into one checked value for each purpose.
//!
//! `flags` is the command line as typed, and `file` the config file. `layers` takes each option
//! from the first of the three that sets it. Paths come out absolute with their links unresolved,
//! since a daemon has to resolve them anew whenever a link is swapped.

mod commands;
mod file;
pub mod flags;
mod layers;
mod project;
mod token;
mod values;

pub use commands::{Gates, Scan, Serve};
pub use file::CONFIG_FILE;
pub use project::{Project, new_root, root};
