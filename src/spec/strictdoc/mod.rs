//! StrictDoc. `sdoc` and `markdown` split its two notations into nodes, and `node` makes the
//! entries. `config` reads the one setting that we need.

pub mod config;
pub mod markdown;
mod node;
pub mod sdoc;

pub use node::NOT_REQUIREMENTS;
