//! Parses with tree-sitter and reduces the tree to an outline. Each grammar only says what role a
//! node plays; the walk is shared.

mod dart;
mod go;
mod parse;
mod python;
mod repair;
mod role;
mod rust;
mod script;

pub use dart::DART;
pub use go::GO;
pub use python::PYTHON;
pub use repair::repair;
pub use role::Grammar;
pub use rust::RUST;
pub use script::{JAVASCRIPT, TSX, TYPESCRIPT};
