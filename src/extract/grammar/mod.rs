//! Parses with tree-sitter and reduces the tree to an outline.
//!
//! Each language's file only says what `Role` a node plays: a comment, an attribute, a named item.
//! `parse` walks the tree for all of them, and `repair` recovers the comments of half-typed code.

mod c;
mod csharp;
mod dart;
mod go;
mod java;
mod javascript;
mod kotlin;
mod parse;
mod php;
mod python;
mod repair;
mod role;
mod ruby;
mod rust;
mod swift;
mod title;

pub use c::{C, CPP};
pub use csharp::CSHARP;
pub use dart::DART;
pub use go::GO;
pub use java::JAVA;
pub use javascript::{JAVASCRIPT, TSX, TYPESCRIPT};
pub use kotlin::KOTLIN;
pub use php::PHP;
pub use python::PYTHON;
pub use repair::repair;
pub use role::{Blocks, Grammar, Trust};
pub use ruby::RUBY;
pub use rust::RUST;
pub use swift::SWIFT;
