//! Tells a team which of its requirements are implemented and tested.
//!
//! The interface is the `sdd-coverage` command and its HTTP API. `docs/architecture.md` maps the
//! code behind them.

// @req SCS-SELF-001
#![forbid(unsafe_code)]
#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic))]

mod cli;
mod config;
mod extract;
mod git;
mod http;
mod index;
mod indexer;
mod lock;
mod model;
mod parallel;
mod report;
mod results;
mod spec;
mod text;
mod watch;
mod web;
mod workspace;

pub use cli::run;

/// Runs `test` on the same `cases` values every time.
#[cfg(test)]
fn seeded<S: proptest::strategy::Strategy>(cases: u32, values: S, test: impl Fn(S::Value)) {
    use proptest::test_runner::{Config, RngSeed, TestRunner};
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&values, |value| {
        test(value);
        Ok(())
    });
    outcome.unwrap();
}
