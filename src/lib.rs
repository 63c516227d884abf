//! Tells a team which of its requirements are implemented and tested.
//!
//! The interface is the `sdd-coverage` command and its HTTP API. `docs/architecture.md` maps the
//! code behind them.

// @req SCS-SELF-001
#![forbid(unsafe_code)]
#![cfg_attr(
    not(any(test, fuzzing)),
    deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::needless_for_each)
)]

// @req SCS-SELF-002 - docs/architecture.md gives their order
mod answers;
mod cli;
mod config;
mod extract;
mod file;
#[cfg(fuzzing)]
pub mod fuzzing;
#[cfg(all(test, not(fuzzing)))]
mod fuzzing;
mod git;
mod http;
mod index;
mod indexer;
mod line_coverage;
mod lock;
mod lsp;
mod mcp;
mod model;
mod parallel;
mod paths;
mod reference;
mod report;
mod results;
mod rpc;
mod spec;
mod suggest;
#[cfg(test)]
mod testing;
mod text;
mod watch;
mod web;
mod workspace;

pub use cli::run;
