//! Runs the real binary on small projects in temporary folders.
#![cfg(unix)]

mod access;
mod api;
mod commands;
mod dates;
mod documents;
mod drift;
mod files;
mod formats;
mod gates;
mod ignore;
mod impact;
mod index;
mod layers;
mod links;
mod markers;
mod method;
mod operations;
mod options;
mod released;
mod reports;
mod results;
mod support;
mod unread;
mod watch;
