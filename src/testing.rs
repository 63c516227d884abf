//! What the unit tests of several modules share.

use std::sync::LazyLock;

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::extract::{Language, MarkerSearch, Request};
use crate::model::AnnotationType;

/// Runs `test` on the same `cases` values every time.
pub fn seeded<S: Strategy>(cases: u32, values: S, test: impl Fn(S::Value)) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&values, |value| {
        test(value);
        Ok(())
    });
    outcome.unwrap();
}

pub static MARKERS: LazyLock<MarkerSearch> = LazyLock::new(|| MarkerSearch::new(&[], &[]));

/// A request that uses every marker, and lists no tests.
pub fn request(language: &Language, kind: AnnotationType) -> Request<'_> {
    Request {
        language,
        kind,
        markers: &MARKERS,
        attached: Default::default(),
        lists_tests: false,
        finds_bodies: false,
        takes_v1_prints: true,
    }
}
