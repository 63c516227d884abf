//! StrictDoc. `sdoc` and `markdown` split its two notations into nodes, and `node` makes the
//! entries. `config` reads the settings that we need.

pub mod config;
pub mod markdown;
mod node;
pub mod sdoc;

pub use node::NOT_REQUIREMENTS;
