//! Runs the real binary on small projects in temporary folders.
#![cfg(unix)]
#![allow(clippy::unwrap_used, reason = "a helper that cannot go on should fail its test")]

mod access;
mod api;
mod commands;
mod dates;
mod drift;
mod files;
mod gates;
mod impact;
mod index;
mod method;
mod operations;
mod options;
mod reports;
mod results;
mod support;
mod watch;
