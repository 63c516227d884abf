//! The options on markers, files of unknown languages, and `doctor`.

use crate::support::*;

// @req SCS-EXT-009
#[test]
fn the_marker_option_replaces_the_set() {
    let project = Project::new(&[(
        "a.c",
        "// @req FR-1\n// Implements: FR-2\n// cfusa:req FR-1, FR-2 @req FR-2\n",
    )]);
    let lines =
        |options| pluck(&project.scan(options)["annotations"], &["line", "reqId"]).join(", ");
    assert_eq!(lines("--marker @req"), "1 FR-1, 3 FR-2");
    assert_eq!(lines("--marker implements"), "2 FR-2");
    assert_eq!(lines("--marker default --marker cfusa:req"), "1 FR-1, 2 FR-2, 3 FR-1, 3 FR-2");
}

// @req SCS-EXT-011
#[test]
fn mentions_count_on_request_and_follow_the_ids() {
    let project = Project::new(&[
        (
            "a.go",
            "package a\n// Sums (FR-1, FR-3, AR-1), see RFC-9.\n// !@req FR-2\nvar s = \"FR-2\"\n",
        ),
        ("a.test.js", "it('adds, for FR-2', () => f('FR-1'));"),
    ]);
    assert_eq!(project.found(""), [""; 0]);
    assert_eq!(project.found("--mentions"), ["a.go FR-1 impl", "a.test.js FR-2 test"]);
    let daemon = project.serve("--mentions");
    for (id, files_parsed) in [("FR-3", 0), ("AR-1", 2)] {
        let revision = daemon.get("/scan")["revision"].clone();
        project.write(
            "../new.yaml",
            format!("{}  - {{ id: {id}, title: T, text: D }}\n", project.read("requirements.yaml")),
        );
        project.rename("../new.yaml", "requirements.yaml");
        let scan = daemon.scan_until(|scan| scan["revision"] != revision);
        assert_eq!(scan["filesParsed"], files_parsed);
        daemon.settles(&project, "--mentions");
    }
}

// @req SCS-FILE-006
#[test]
fn an_unknown_language_is_named_once() {
    let marked = "% @req FR-1\n";
    let project = Project::new(&[
        ("a.erl", marked),
        ("b.erl", marked),
        ("c.nim", "# @req OTHER-1"),
        ("a.md", marked),
        ("a.log.1", marked),
        ("a.json", marked),
        ("a.rs", "// @req FR-2"),
    ]);
    let run = project.run("scan").exits(0);
    assert_eq!(
        run.err,
        "a.erl:1: skipped 2 .erl files with markers, in no known language; read them with --language erl=Percent, or leave them out with --exclude\n"
    );
    project.run("scan --deny unread").exits(1);
    assert_eq!(
        project.found("--language erl=Percent --deny unread"),
        ["a.erl FR-1 impl", "a.rs FR-2 impl", "b.erl FR-1 impl"]
    );
}

fn undiagnosed() -> Project {
    let project = Project::bare();
    for (name, text) in [
        ("specs/001-a/spec.md", "- FR-1: A\n- NFR-1: B\n"),
        ("specs/002-b/spec.md", "- FR-1: A\n"),
        ("docs/prd/notes.md", "Nothing.\n"),
        ("a.py", "# @spec NFR-1\n# see also NFR-1\n"),
        ("gen/b.py", "# @req NFR-1\n"),
    ] {
        project.write(name, text);
    }
    project
}

// @req SCS-CLI-007
#[test]
fn doctor_names_what_was_not_counted_with_its_setting() {
    let project = undiagnosed();
    project.write("test_c.py", "# Validates: FR-1\ndef test_a(): pass\n");
    project.write("r.xml", "<testsuite><testcase classname='other' name='test_b'/></testsuite>");
    project.commit("2020-01-01");
    project.write(".gitignore", "gen");
    project.run("doctor --results r.xml").exits(0).prints(&[
        "specs/ (2 documents), Spec Kit: FR 2, NFR 1",
        "By marker: Validates: 1\n  By language: Python 1",
        "1 defined id after `@spec`: a.py:1 001-a/NFR-1\n    If that is a marker: --marker default --marker '@spec'",
        "1 bare mention of a defined id: a.py:2",
        "1 ambiguous reference: test_c.py:1 FR-1",
        "hidden by an ignore rule: gen/b.py",
        "which defines nothing\n    docs/prd/notes.md",
        "1 test case linked to nothing",
    ]);
}

// @req SCS-CLI-007, SCS-CLI-003
#[test]
fn scan_and_init_point_to_doctor_which_pins_what_it_found() {
    let project = undiagnosed();
    project.run("scan --exclude gen").complains(&["sdd-coverage doctor"]);
    project.run("init").exits(0).prints(&["Wrote nothing", "sdd-coverage doctor"]);
    project.run("doctor --write").exits(0).prints(&["Wrote .sdd-coverage.yaml"]);
    let config = project.read(".sdd-coverage.yaml");
    assert_holds(&config, &["requirements:\n  - \"specs/*/spec.md\"\n"]);
    assert_eq!(project.run("scan").prints(&["of 3 requirements"]).err, "");
    project.run("doctor --write --mentions").exits(0).prints(&["Kept .sdd-coverage.yaml"]);
    assert_eq!(project.read(".sdd-coverage.yaml"), config);
}
