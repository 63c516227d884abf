//! Test results.

use std::fs;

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
    // The commit is older than the reports, so they are not outdated.
    let project = Project::fixture("runners");
    project.commit("2020-01-01");
    let report = project.scan("--results results/*.xml");
    assert_eq!(
        pluck(&report["requirements"], &["id", "verification"]),
        pluck(&report["requirements"], &["id", "title"])
    );
    assert_eq!(pluck(&report["warnings"], &["message"]), [""; 0]);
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
        project.edit("tests/test_a.py", "def test_ok", "def test_new(): pass\ndef test_ok");
        becomes("unknown");
        project.edit("tests/test_a.py", "def test_new(): pass\n", "");
        becomes("failed");
        project.perform("rm out");
        becomes("unknown");
    }
}

/// Each folder's requirements are titled with the outcome that they must have.
// @req SCS-RES-002, SCS-RES-003, SCS-RES-006, SCS-RES-007, SCS-RES-008
#[test]
fn each_real_runners_report_gives_the_true_outcomes() {
    let runners: Vec<_> = fs::read_dir(repository().join("fixtures/results"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name())
        .collect();
    assert!(runners.len() > 20);
    for runner in runners.iter().map(|name| name.to_str().unwrap()) {
        let report = Project::fixture(&format!("results/{runner}")).scan("--results results/*");
        let requirements = &report["requirements"];
        assert_eq!(
            pluck(requirements, &["id", "verification"]),
            pluck(requirements, &["id", "title"]),
            "{runner}"
        );
        for requirement in requirements.as_array().unwrap() {
            let is_flaky = requirement["description"].as_str().unwrap().starts_with("Flaky");
            assert_eq!(requirement["flaky"] == true, is_flaky, "{runner}: {requirement}");
        }
        // gotestsum does not say which package failed to build.
        assert_eq!(
            report["stats"]["results"]["unplaced"],
            u8::from(runner == "gotestsum"),
            "{runner}"
        );
    }
}

// @req SCS-RES-003
#[test]
fn a_failure_is_somebodys_or_nobodys_or_fails_the_gate() {
    let project = project();
    project.write("tests/test_b.py", "def test_other(): pass");
    let with_failure = |class: &str, name: &str| {
        let failure = format!(
            "<testcase classname='{class}' name='{name}'><failure message='no'/></testcase></testsuite>"
        );
        project.write("r.xml", junit("").replace("</testsuite>", &failure));
    };
    with_failure("tests.test_b", "test_other");
    project
        .run("scan --results r.xml --strict --deny unverified")
        .exits(0)
        .prints(&["1 of 2 test cases linked; 1 failed"]);
    with_failure("Odd", "breaks");
    for gate in ["--strict", "--deny failed"] {
        let run = project.run(&format!("scan --results r.xml {gate}")).exits(1);
        run.complains(&["r.xml:1: `Odd > breaks` failed (no)", "1 failed case not placed"])
            .prints(&["Tests failed (1)"]);
    }
    project.run("scan --results r.xml --deny orphans").exits(0);
}

// @req SCS-RES-004, SCS-REP-003
#[test]
fn a_failure_shows_its_case_and_its_message() {
    let project = project();
    project.write("r.xml", junit("<failure>1 &lt;b&gt; <![CDATA[& 2]]>&#27;[31m</failure>"));
    let report = project.scan("--results r.xml");
    for holder in [&report["requirements"][0], &report["annotations"][2]] {
        assert_eq!(
            pluck(&holder["failures"], &["name", "message", "file", "line"]),
            ["tests.test_a > test_ok 1 <b> & 2 r.xml 1"]
        );
    }
    project.run("show FR-1 --results r.xml").prints(&["test_ok\n      1 <b> & 2"]);
    for (format, message) in [
        ("text", "1 <b> & 2"),
        ("github", "1 <b> & 2"),
        ("sarif", "1 <b> & 2"),
        ("csv", "1 <b> & 2"),
        ("markdown", "1 &lt;b&gt; &amp; 2"),
        ("html", "1 &lt;b&gt; &amp; 2"),
    ] {
        project
            .run(&format!("scan --results r.xml --format {format}"))
            .prints(&[&format!("test_ok: {message}")]);
    }
}

// @req SCS-PERF-004
#[test]
fn results_stay_with_their_tests_through_every_kind_of_save() {
    let project = project();
    project.write("r.xml", junit("<failure/>"));
    let daemon = project.serve("--results r.xml");
    for (file, from, to, outcomes) in [
        ("tests/test_a.py", "pass", "return 1", ["failed", "failed"]),
        ("tests/test_a.py", "# @req", "import os\n# @req", ["failed", "failed"]),
        ("a.py", ", FR-2", "", ["failed", "failed"]),
        ("tests/test_a.py", ", FR-2", "", ["failed", "unknown"]),
        ("tests/test_a.py", "FR-1", "FR-2", ["unknown", "failed"]),
        (
            "tests/test_a.py",
            "def test_ok",
            "def test_no(): pass\ndef test_ok",
            ["unknown", "unknown"],
        ),
    ] {
        project.edit(file, from, to);
        daemon.settles(&project, "--results r.xml");
        assert_eq!(pluck(&daemon.get("/requirements"), &["verification"]), outcomes, "{to}");
    }
}

// @req SCS-RES-005
#[test]
fn a_marker_on_no_test_is_named_with_or_without_results() {
    let project = project();
    let test = "# @req FR-1\ndef test_ok(): pass\n\n# @req FR-2\n# def test_b():\n#     pass\n";
    project.write("tests/test_a.py", test);
    project.write("r.xml", junit(""));
    let warning = "tests/test_a.py:4: the marker for FR-2 is in commented-out code";
    project.run("scan --strict").exits(0).complains(&[warning]);
    let run = project.run("scan --results r.xml --deny unverified").exits(1);
    run.complains(&[warning, "1 requirement unverified (FR-2)"]);

    let suite =
        "*** Tasks ***\nA\n    Log    a\n# @req FR-1\n*** Comments ***\nB\n    [Tags]    FR-2\n";
    project.write("a.robot", suite);
    project.run("scan").complains(&[
        "a.robot:4: the marker for FR-1 is at the end",
        "a.robot:7: the marker for FR-2 is in commented-out code",
    ]);
}

// @req SCS-RES-007
#[test]
fn a_pass_after_a_retry_is_shown_as_flaky_and_passes_the_gate() {
    let project = project();
    project.write("r.xml", junit("<flakyFailure message='once'/>"));
    let run = project.run("scan --results r.xml --strict --deny unverified").exits(0);
    run.prints(&["0 failed; 1 flaky"]).complains(&["r.xml:1: `tests.test_a > test_ok` is flaky"]);
    project.run("show FR-1 --results r.xml").prints(&["test_ok (passed, flaky)"]);
}

// @req SCS-RES-009
#[test]
fn a_req_property_is_a_test_annotation() {
    let project = project();
    project.write("tests/test_a.py", "def test_ok(): pass\ndef test_no(): pass");
    let write = |cases: &[(&str, &str, &str)]| {
        let case = |(name, ids, content): &(&str, &str, &str)| {
            let properties =
                format!("<properties><property name='req' value='{ids}'/></properties>");
            format!(
                "<testcase classname='tests.test_a' name='{name}'>{properties}{content}</testcase>"
            )
        };
        project.write(
            "r.xml",
            format!("<testsuite>{}</testsuite>", String::from_iter(cases.iter().map(case))),
        );
    };
    write(&[("test_ok[1]", "FR-1, FR-2", ""), ("test_ok[2]", "FR-1", "")]);
    project.run("accept --all").exits(0);
    project.run("scan --results r.xml --strict --deny unverified,changed").exits(0);
    let daemon = project.serve("--results r.xml");
    let tests = || pluck(&daemon.get("/annotations?type=test"), &["file", "reqId", "result"]);
    assert_eq!(tests(), ["r.xml FR-1 passed", "r.xml FR-2 passed"]);

    // Both cases are on one line, and the second must not be taken for a repeat of the first.
    write(&[("test_ok", "FR-1", ""), ("test_no", "FR-1", "<failure/>")]);
    daemon.settles(&project, "--results r.xml");
    assert_eq!(tests(), ["r.xml FR-1 passed", "r.xml FR-1 failed"]);

    write(&[
        ("test_ok", "[&apos;FR-1&apos;, &apos;FR-2&apos;]", ""),
        ("test_no", "FR-9", "<failure/>"),
    ]);
    for gate in ["--strict", "--deny failed"] {
        let run = project.run(&format!("scan --results r.xml {gate}")).exits(1);
        run.complains(&["names FR-9, which is not a requirement", "1 failed case not placed"]);
    }
    project.write("r.xml", junit(""));
    daemon.settles(&project, "--results r.xml");
    assert_eq!(tests(), [""; 0]);
}
