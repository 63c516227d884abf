//! What we ask of the `git` command. Nothing here writes to a repository.

mod blame;
mod command;
mod export;

pub use blame::{Blame, blame};
pub use command::commit;
pub use export::export;
