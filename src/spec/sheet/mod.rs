//! Spreadsheets. `csv`, `xlsx` and `ods` each turn a file into rows of text, and `rows` makes
//! requirements from those rows.

pub mod csv;
pub mod ods;
mod rows;
pub mod xlsx;
