//! The HTTP API: parses a query, asks the index, and serialises the answer.
//!
//! `server` accepts connections, `access` decides which requests are allowed, and `routes` leads to
//! a handler in `data`, `summary`, `sources`, `history`, `suggestions`, `status` or `metrics`.
//! Data routes go through `app`, which waits for the first scan and caches replies until the next
//! batch. This module reads no project file and has no SQL.

mod access;
mod app;
mod body;
mod cache;
mod data;
mod error;
mod history;
mod metrics;
mod query;
mod reply;
mod routes;
mod server;
mod sources;
mod status;
mod suggestions;
mod summary;

pub use access::Access;
pub use routes::Site;
pub use server::serve;
