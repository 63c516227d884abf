//! The Language Server Protocol, for editors. The protocol's types come from `gen-lsp-types`.
//!
//! `transport` frames the messages, `server` handles them one at a time, and `requests` routes the
//! requests. A `session` keeps an index in memory, of the disk and of the editor's unsaved text.
//! `problems`, `actions`, `navigation`, `completion` and `rename` answer from that index. `ids`
//! finds where an id is in a line.

mod actions;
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
