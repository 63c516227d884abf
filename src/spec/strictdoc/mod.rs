//! StrictDoc. `sdoc` and `markdown` split its two notations into nodes, and `node` makes the
//! entries. `inline` finds the links within texts, and `config` reads the settings that we need.

pub mod config;
mod inline;
pub mod markdown;
mod node;
pub mod sdoc;

pub use node::NOT_REQUIREMENTS;
