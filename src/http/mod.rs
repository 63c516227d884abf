//! The HTTP API: parse a query, ask the index, serialise.
//!
//! `server` accepts connections, `access` decides who gets in, and `routes` leads to a handler in
//! `data`, `summary`, `sources`, `history`, `status` or `metrics`.
//! Data routes go through `app`, which waits for the first scan and
//! keeps replies until the next batch. This module reads no project file and holds no SQL.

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
mod summary;

pub use access::Access;
pub use routes::Site;
pub use server::serve;
