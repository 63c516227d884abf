//! Merges flags, variables and the config file into checked options for each command.
//!
//! `flags` is the command line as typed, and `file` is the config file. `layers` takes each option
//! from the first of the three that sets it. Paths become absolute, but their symlinks are not
//! resolved, because a daemon must resolve them again whenever a link changes.
//! `scopes` edits the config file's text for `suggest --write`.
//!
//! The config file belongs to the project, which the user may not trust. `bounds` limits what
//! that file can reach. Flags and variables come from the user, and have no such limit.

mod bounds;
mod commands;
mod file;
pub mod flags;
mod layers;
mod project;
mod scopes;
mod token;
mod values;

pub use bounds::RepositoryBounds;
pub use commands::{Gates, Scan, Serve};
pub use file::CONFIG_FILE;
pub use project::{Project, has_requirements, new_root, root};
pub use scopes::{is_scope_from_user, with_scopes};
pub use token::AccessToken;
pub use values::{FeatureScope, FileLine};
