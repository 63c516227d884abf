//! The Language Server Protocol, for editors. The protocol's types come from `gen-lsp-types`.
//!
//! - `transport` frames the messages, `server` handles them one at a time, and `requests` routes
//!   the requests. `client` says which forms the editor understands, and `parent` ends the server
//!   when the editor has gone.
//! - `folders` has a `session` for each project. A session keeps an index in memory, of the disk
//!   and of the editor's unsaved text. `files` gives the text and the URI of a file in that index.
//! - `actions`, `completion`, `hover`, `navigation`, `rename` and `tree` answer from the index.
//!   `ids` finds where an id is in a line.
//! - `publisher` runs on its own thread, with a copy of the index. It gets the `problems`, joins
//!   those that have one cause in `diagnostics`, and sends them.

mod actions;
mod client;
mod completion;
mod diagnostics;
mod files;
mod folders;
mod hover;
mod ids;
mod navigation;
mod parent;
mod position;
mod problems;
mod publisher;
mod rename;
mod requests;
mod server;
mod session;
mod transport;
mod tree;
mod uri;

pub use server::serve;
