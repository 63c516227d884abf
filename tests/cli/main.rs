//! Runs the real binary on small projects in temporary folders.
#![cfg(unix)]

mod access;
mod agent;
mod api;
mod attention;
mod commands;
mod dates;
mod documents;
mod drift;
mod editor;
mod files;
mod formats;
mod fresh;
mod gates;
mod guards;
mod ignore;
mod impact;
mod index;
mod layers;
mod links;
mod lock;
mod markers;
mod method;
mod operations;
mod options;
mod released;
mod reports;
mod results;
mod snapshots;
mod sources;
mod support;
mod unread;
mod watch;
mod workbooks;
