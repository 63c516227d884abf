//! Spreadsheets. `csv`, `xlsx` and `ods` each turn a file into a list of `row`s for each sheet.
//! `rows` finds the headers among them, `record` makes a requirement from one row, and `workbook`
//! decides which sheets count.

pub mod csv;
pub mod ods;
mod record;
mod row;
mod rows;
mod workbook;
pub mod xlsx;
mod xlsx_marks;
