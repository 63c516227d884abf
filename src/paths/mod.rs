//! The two kinds of path that are safe to compare.
//!
//! One file has many spellings: `./a`, `link/a`, `b/../a`, `\\?\C:\a`. A path from a user or
//! another program stays a plain `Path` until it is turned into one of these types, which normalise
//! it.

mod absolute;
mod glob;
mod relative;
mod spelling;

pub use absolute::AbsPath;
pub use glob::{glob_base, is_glob};
pub use relative::{RelPath, endings, ends_with, file_name, folders_of, is_within, shared_end};
pub use spelling::{normalised_glob, normalised_name};
