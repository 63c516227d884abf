//! sphinx-needs. `rst` and `myst` find the directives of its two notations, and `directive` makes
//! the entries. `links` has what they share with the reader of `needs.json` in `yaml`.

mod directive;
pub mod links;
pub mod myst;
pub mod rst;

pub use directive::CODE_DIRECTIVES;
