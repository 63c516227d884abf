//! Says what is test code.
//!
//! `paths` judges a file by its path. `attributes` and `macros` recognise single tests. `list`
//! names all tests of a file, so that test results can be linked to them. `scenarios`,
//! `pytest_bdd` and `robot` add what it needs for Gherkin and Robot Framework.

pub mod attributes;
mod list;
pub mod macros;
pub mod paths;
mod pytest_bdd;
pub mod robot;
pub mod scenarios;

pub use list::{ListedTests, is_switched_off, seems_a_test};
