//! Test results.

use crate::support::*;

fn junit(content: &str) -> String {
    format!(
        "<testsuite><testcase classname=\"tests.test_a\" name=\"test_ok\">{content}</testcase></testsuite>"
    )
}

fn project() -> Project {
    Project::new(&[
        ("a.py", "# @req FR-1, FR-2"),
        ("tests/test_a.py", "# @req FR-1, FR-2\ndef test_ok(): pass"),
        (".gitignore", "out"),
    ])
}

// @req SCS-RES-001, SCS-RES-002
#[test]
fn the_real_runners_reports_link_to_their_tests() {
    let report = Project::fixture("runners").scan("--results results/*.xml");
    assert_eq!(
        pluck(&report["requirements"], &["id", "verification"]),
        pluck(&report["requirements"], &["id", "title"])
    );
    assert_eq!(pluck(&report["warnings"], &["file"]), ["tasks.yaml"]);
}

// @req SCS-RES-001, SCS-GATE-001
#[test]
fn results_gate_a_scan_and_leave_the_status_alone() {
    let project = project();
    project.run("scan --results **/*.xml").exits(2).complains(&["**/*.xml: no test results match"]);
    for (content, strict, unverified) in [("", 0, 0), ("<skipped/>", 0, 1), ("<failure/>", 1, 1)] {
        project.write("out/deep/r.xml", junit(content));
        project.run("scan --results **/*.xml --strict").exits(strict).prints(&["Coverage 100.0%"]);
        project.run("scan --results **/*.xml --deny unverified").exits(unverified);
    }
    project.write("out/deep/r.xml", "<testsuite>\n<testcase></testsuite>");
    project
        .run("scan --results **/*.xml")
        .exits(2)
        .complains(&["out/deep/r.xml:2: not valid JUnit XML"]);
}

// @req SCS-RES-001
#[test]
fn the_daemon_watches_results_in_an_ignored_folder() {
    let project = project();
    let daemon = project.serve("--results out/*/*.xml");
    let becomes = |verdict: &str| {
        until(
            || daemon.get("/requirements/FR-1"),
            |requirement| requirement["verification"] == verdict,
        )
    };
    becomes("unknown");
    for _ in 0..2 {
        project.write("out/unit/r.xml", junit(""));
        becomes("passed");
        project.write("out/unit/r.xml", junit("<error/>"));
        becomes("failed");
        project.edit("tests/test_a.py", "test_ok", "test_other");
        becomes("unknown");
        project.edit("tests/test_a.py", "test_other", "test_ok");
        becomes("failed");
        project.shell("rm -r out");
        becomes("unknown");
    }
}
