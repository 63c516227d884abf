//! What fails a scan.

use crate::support::*;

// @req SCS-GATE-001
#[test]
fn strict_passes_only_a_complete_project() {
    let project =
        Project::new(&[("a.rs", "// @req FR-1, FR-2"), ("tests/a.rs", "// @req FR-1, FR-2")]);
    project.run("scan --strict --min-coverage 100").exits(0);
    project.write("tasks.yaml", "- {id: T, requirementId: FR-9, title: T, status: open}");
    project.run("scan --strict").exits(1).complains(&["gate --strict failed: 1 orphan (FR-9)"]);
    Project::fixture("empty")
        .run("scan --strict")
        .exits(1)
        .complains(&["there are no requirements"]);
}

// @req SCS-GATE-001
#[test]
fn each_failed_gate_says_which_and_why() {
    let project = Project::fixture("shop");
    project
        .run("scan --min-coverage 62.5 --deny stale")
        .exits(0)
        .complains(&["--deny stale has nothing to go on"]);
    let run = project
        .run("scan --deny missing,partial --min-coverage 62.6")
        .exits(1)
        .prints(&["Coverage 62.5%"]);
    let expected = [
        "gate --deny missing failed: 2 requirements missing (AR-OPS-2, FR-CART-10)",
        "gate --deny partial failed: 1 requirement partial (FR-PAY-2)",
        "gate --min-coverage 62.6 failed: coverage is 62.5%",
    ];
    assert_eq!(run.err.lines().collect::<Vec<_>>(), expected);
    project.run("scan --min-coverage 101").exits(2);
}

// @req SCS-GATE-002
#[test]
fn a_baseline_fails_only_what_got_worse() {
    let project = Project::fixture("shop");
    project.run("scan --format json --output baseline.json").exits(0);
    project.perform("mv web/coupon.js web/moved.js; echo '// @req FR-CART-10' > web/keep.js");
    project.run("scan --strict --baseline baseline.json").exits(0);
    project.run("scan --deny missing --baseline baseline.json").exits(1);
    project.perform("rm src/ship/quote_test.go; echo '// @req FR-COUPON-1' > web/more.js; echo '  - {id: NEW-1, title: T, text: D}' >> requirements.yaml");
    let run = project.run("scan --baseline baseline.json").exits(1);
    let reasons: Vec<_> =
        run.err.lines().map(|line| line.trim_start_matches("gate --baseline failed: ")).collect();
    assert_eq!(
        reasons,
        [
            "FR-SHIP-1 fell from covered to partial",
            "NEW-1 is new and missing",
            "a new orphan, FR-COUPON-1, at web/moved.js:1"
        ]
    );
    project.run("scan --baseline tasks.yaml").exits(2).complains(&["tasks.yaml:1: not a baseline"]);
}

// @req SCS-PERF-005
#[test]
fn a_cached_verdict_follows_gates_and_baselines_that_bring_no_event() {
    let project = Project::new(&[("../elsewhere/config", "baseline: known.txt")]);
    project.run("scan --format baseline --output ../elsewhere/known.txt").exits(0);
    // A write through another name for a file brings no event to the project's folder.
    project
        .perform("ln ../elsewhere/config .sdd-coverage.yaml; ln ../elsewhere/known.txt known.txt");
    let daemon = project.serve("");
    let passes = || ["/verdict", "/verdict"].map(|route| daemon.get(route)["passes"].take());
    assert_eq!(passes(), [true; 2]);
    let known = project.read("known.txt");
    project.edit("../elsewhere/known.txt", "FR-2", "FR-3");
    assert_eq!(passes(), [false; 2]);
    project.write("../elsewhere/known.txt", known);
    assert_eq!(passes(), [true; 2]);
    project.write("../elsewhere/config", "");
    assert_eq!(passes(), [false; 2]);
}
