//! Guesses where requirements are implemented and tested, and which feature a file belongs to.
//!
//! A guess counts for nothing, and no scan uses this module. `adviser` is the way in. It keeps a
//! `corpus` of the source's `words`, and a `background` of requirements, tasks and links.
//!
//! - For links, `query` gathers the words and clues of one requirement, `rank` finds the units that
//!   fit them, and `reasons` says why.
//! - For features, `features` weighs the evidence of `feature_documents`, `commits` and
//!   `feature_fit`.

mod adviser;
mod background;
mod commits;
mod corpus;
mod feature_documents;
mod feature_fit;
mod features;
mod query;
mod rank;
mod reasons;
mod sources;
mod words;

pub use adviser::Adviser;
pub use sources::{ProjectView, Sources};
