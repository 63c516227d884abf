//! The domain and wire types, each defined once. Nothing here does I/O.

mod diagnostic;
mod digest;
mod fingerprint;
pub mod id;
mod inventory;
mod line_range;
mod marker;
mod query;
pub mod roll_up;
mod source;
mod suggester;
mod test_list;
mod vocabulary;
mod wire;

pub use diagnostic::{Diagnostic, Error, Result};
pub use digest::Digest;
pub use fingerprint::*;
pub use inventory::*;
pub use line_range::LineRange;
pub use marker::*;
pub use query::*;
pub use source::*;
pub use suggester::Suggester;
pub use test_list::*;
pub use vocabulary::*;
pub use wire::*;
