//! Finding the documents of requirements, and following them.

use crate::support::*;

fn without_yaml(files: &[(&str, &str)]) -> Project {
    let project = Project::bare();
    for (name, text) in files {
        project.write(name, text);
    }
    project
}

fn ids(project: &Project, options: &str) -> String {
    pluck(&project.scan(options)["requirements"], &["id"]).join(" ")
}

fn two_features() -> Project {
    without_yaml(&[
        ("specs/001-cart/spec.md", "- **FR-001**: It MUST sum.\n"),
        ("specs/001-cart/tasks.md", "- [x] T001 Sum (FR-001)\n"),
        ("specs/001-cart/checklists/requirements.md", "- [x] CHK-001: Is it clear?\n"),
        ("specs/001-cart/contracts/api.yaml", "openapi: 3.0.0\n"),
        ("specs/002-ship/spec.md", "- **FR-001**: It MUST ship.\n"),
        ("tests/fixtures/spec.md", "- FR-9: A fixture\n"),
        ("src/a.py", "# @req FR-001\ndef f(): pass\n# @req FR-001\ndef g(): pass\n"),
    ])
}

// @req SCS-SPEC-010, SCS-SPEC-009
#[test]
fn a_bare_scan_finds_the_documents_and_says_so() {
    let project = two_features();
    project.write("docs/requirements.yaml", format!("# @req FR-1\n{REQUIREMENTS}"));
    project.write("docs/b.py", "# @req FR-2");
    let run = project.run("scan --format json").exits(0);
    assert_eq!(
        run.err,
        "found requirements: Spec Kit in specs (2 documents); YAML in docs/requirements.yaml (1 document); --requirements names others\n"
    );
    assert_eq!(
        pluck(&run.json()["requirements"], &["id", "status"]),
        ["001-cart/FR-001 missing", "002-ship/FR-001 missing", "FR-1 missing", "FR-2 partial"]
    );
    assert_eq!(
        pluck(&run.json()["tasks"], &["id", "requirementId"]),
        ["001-cart/T001 001-cart/FR-001"]
    );
}

// @req SCS-SPEC-010
#[test]
fn options_name_files_folders_and_globs() {
    let project = two_features();
    project.write("notes/a.md", "# Nothing here\n");
    assert_eq!(ids(&project, "--requirements specs"), "001-cart/FR-001 002-ship/FR-001");
    assert_eq!(
        ids(&project, "--requirements specs/002* --requirements tests/*/*.md --requirements tests"),
        "002-ship/FR-001 FR-9"
    );
    for (path, cause) in [
        ("notes/a.md", "notes/a.md: holds no requirements"),
        ("notes", "notes: holds no requirements"),
        ("none/*.md", "no file of requirements matches"),
    ] {
        project
            .run(&format!("scan --requirements specs --requirements {path}"))
            .exits(2)
            .complains(&[cause]);
    }
}

// @req SCS-COV-005
#[test]
fn an_ambiguous_id_credits_none_until_its_feature_is_named() {
    let project = two_features();
    let run = project
        .run("scan --deny orphans")
        .exits(1)
        .prints(&["FR-001 (001-cart/FR-001 or 002-ship/FR-001)", "2 such references"]);
    assert_eq!(run.out.split_once("Read ").unwrap().0.matches("--scope").count(), 1);
    assert_eq!(project.scan("")["annotations"][0]["candidates"][1], "002-ship/FR-001");
    assert_eq!(project.found("--scope src/=ship"), ["src/a.py 002-ship/FR-001 impl"; 2]);
    project.write("src/a.py", "\"\"\"See specs/001-cart.\"\"\"\n# @req FR-001\ndef f(): pass\n");
    project.write(
        "src/b.py",
        "# Feature: cart\nx = 1\n\n# Feature: ship\n# @req FR-001\ndef f(): pass\n# @req FR-001\n",
    );
    assert_eq!(
        project.found(""),
        ["src/a.py 001-cart/FR-001 impl", "src/b.py 002-ship/FR-001 impl", "src/b.py FR-001 impl"]
    );
}

// @req SCS-SPEC-011, SCS-SPEC-005
#[test]
fn many_documents_take_few_git_commands() {
    let project = Project::bare();
    let write = |number, text| {
        project.write(&format!("reqs/{number}.md"), format!("- FR-{number}: {text}\n"))
    };
    for number in 1..=40 {
        write(number, "First");
    }
    project.commit("2020-01-01");
    project.perform("git mv reqs/3.md reqs/moved.md");
    write(1, "Second");
    project.commit("2021-01-01");
    let run = |arguments: &str| {
        project.write("../trace", "");
        let run =
            Run::of(project.command(arguments).env("GIT_TRACE", project.path("../trace"))).exits(0);
        (run, project.read("../trace"))
    };
    assert_eq!(run("scan --index ../index").1, "");
    let (scan, trace) = run("scan --index ../index --format json");
    let dates = pluck(&scan.json()["requirements"], &["updatedAt"]);
    assert_eq!(
        dates[..3],
        ["2021-01-01T00:00:00Z", "2020-01-01T00:00:00Z", "2020-01-01T00:00:00Z"]
    );
    assert_eq!(trace.matches("git blame").count(), 0);
    write(2, "Second");
    assert_eq!(run("scan --index ../index --format json").1.matches("git blame").count(), 1);
    project.commit("2022-01-01");
    let (scan, trace) = run("scan --index ../index --format json");
    assert_eq!(
        (trace.matches("git blame").count(), scan.json()["requirements"][1]["updatedAt"].as_str()),
        (1, Some("2022-01-01T00:00:00Z"))
    );
}

// @req SCS-SPEC-011, SCS-LIVE-004
#[test]
fn a_broken_document_costs_only_itself() {
    let project = without_yaml(&[("reqs/a.yaml", REQUIREMENTS), ("reqs/b.md", "- FR-3: Three\n")]);
    let daemon = project.serve("--requirements reqs");
    project.edit("reqs/a.yaml", "One,", "One, [");
    daemon.scan_until(|scan| {
        scan["error"].as_str().is_some_and(|error| error.contains("reqs/a.yaml"))
    });
    project.write("reqs/b.md", "- FR-4: Four\n");
    until(|| pluck(&daemon.get("/requirements"), &["id"]), |ids| ids == &["FR-1", "FR-2", "FR-4"]);
    assert_eq!(daemon.get("/healthcheck")["status"], "degraded");
    project.run("scan --requirements reqs").exits(2);
    // A document that nobody named fails the gates, and not the scan.
    project
        .run("scan --deny missing")
        .exits(1)
        .complains(&["reqs/a.yaml:2: skipped: invalid YAML", "1 path unread"]);
}

// @req SCS-SPEC-011, SCS-SPEC-010
#[test]
fn a_found_list_keeps_failing_the_gate_after_a_syntax_error() {
    for id in ["SW-1", "cart-sum"] {
        let list = format!("- id: {id}\n  title: Sum\n  description: It MUST add up.\n");
        let covered = [("a.py", "# @req B-1\n"), ("test_a.py", "# @req B-1\n")];
        let project = without_yaml(&covered);
        project.write("reqs/b.md", "- B-1: Pay\n- B-2: Ship\n  - Status: retired\n");
        project.run("scan --strict").exits(0);
        project.write("reqs/a.yaml", &list);
        project.run("scan --strict").exits(1).prints(&[id]);
        project.edit("reqs/a.yaml", "Sum", "Sum: the cart");
        project.run("scan --strict").exits(1).complains(&["reqs/a.yaml:2: skipped: invalid YAML"]);
    }
}

// @req SCS-GATE-003, SCS-SPEC-010
#[test]
fn impact_finds_the_documents_of_the_past_too() {
    let project = without_yaml(&[("a.py", "")]);
    project.commit("2020-01-01");
    project.write("docs/SRS.md", "- FR-1: One\n- FR-2: Two\n");
    project.commit("2021-01-01");
    project.edit("docs/SRS.md", "Two", "Too");
    for options in ["", "--requirements docs/*.md"] {
        project
            .run(&format!("impact {options}"))
            .exits(0)
            .prints(&["1 requirement affected", "FR-2  Too [text]"]);
        project
            .run(&format!("impact --since HEAD~ {options}"))
            .exits(0)
            .prints(&["FR-1  One [added]"]);
    }
}
