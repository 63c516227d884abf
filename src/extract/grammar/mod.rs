//! Parses a file with tree-sitter, and reduces the tree to an outline.
//!
//! `definition` says what we know of a grammar. Each language's file only says which `Role` a node
//! plays, such as a comment, an attribute or a named item. `parse` walks the tree for all
//! languages, and `repair` recovers the comments of half-typed code.

mod c;
mod csharp;
mod dart;
mod definition;
mod functions;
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
pub use definition::{BlockStyle, Grammar};
pub use functions::{Function, Functions};
pub use go::GO;
pub use java::JAVA;
pub use javascript::{JAVASCRIPT, TSX, TYPESCRIPT};
pub use kotlin::KOTLIN;
pub use php::PHP;
pub use python::PYTHON;
pub use repair::repair;
pub use role::SKIP_OPTIONS;
pub use ruby::RUBY;
pub use rust::RUST;
pub use swift::SWIFT;
