//! The Language Server Protocol, for editors.
//!
//! `transport` frames the messages, and `server` takes them one at a time. A `session` keeps an index
//! in memory, of the disk and of the editor's text. `problems`, `navigation`, `completion` and
//! `rename` answer from it, and `ids` finds where in a line an id stands.

mod completion;
mod ids;
mod navigation;
mod position;
mod problems;
mod rename;
mod requests;
mod server;
mod session;
mod transport;
mod uri;

pub use server::serve;
