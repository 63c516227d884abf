//! One file for each format of a report. `matrix` has the tables that the CSV, HTML and Markdown
//! formats share, `overview` the totals in words, and `forge` what GitHub and SARIF need to know of
//! the checkout.

pub mod badge;
pub mod csv;
mod forge;
pub mod github;
pub mod html;
pub mod markdown;
mod matrix;
pub mod mermaid;
mod overview;
pub mod sarif;
pub mod text;

pub use forge::Checkout;
pub use markdown::escape;
pub use matrix::{Cell, Table};
pub use overview::{by_execution, linked_cases, summary, uncounted};
