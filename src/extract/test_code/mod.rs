//! Says what is test code.
//!
//! `paths` judges a file by its path. `attributes` and `macros` recognise single tests. `list`
//! names all tests of a file, so that test results can be linked to them.

pub mod attributes;
mod list;
pub mod macros;
pub mod paths;

pub use attributes::unescape;
pub use list::ListedTests;
pub use macros::is_titled_macro;
pub use paths::is_test_path;
