//! What each command prints, and how it exits.

use std::process::Stdio;

use serde_json::json;

use crate::support::*;

// @req SCS-COV-001, SCS-CLI-001
#[test]
fn the_shop_has_the_figures_of_the_api_contract() {
    let project = Project::fixture("shop");
    let mut stats = project.scan("")["stats"].take();
    stats.as_object_mut().unwrap().remove("lastScanAt").unwrap();
    let expected = json!({
        "requirements": { "total": 8, "byType": { "FR": 6, "AR": 2 }, "byStatus": { "covered": 5, "partial": 1, "missing": 2 } },
        "annotations": { "total": 16, "impl": 10, "test": 6, "orphans": 2 },
        "tasks": { "total": 6, "byStatus": { "open": 3, "in_progress": 1, "done": 2 }, "orphans": 1 },
        "attention": { "failed": 0, "stale": 0, "changed": 0, "overclaimed": 0, "links": 0, "unread": 0, "unreviewed": 0, "removed": 0, "undelivered": 0, "outdated": 0, "unrun": 0 },
        "coverage": 62.5,
    });
    assert_eq!(stats, expected);
    assert!(!project.path(".sdd-coverage").exists());
}

// @req SCS-CLI-001, SCS-COV-002
#[test]
fn the_text_report_says_where_and_what_to_do() {
    let run = Project::fixture("shop").run("scan").exits(0).prints(&[
        "requirements.yaml:22: FR-PAY-2 (Refund an order) is implemented at src/pay/card.py:6 but has no test.",
        "tests/test_card.py:9: An annotation names FR-PAY-01, which is not a requirement.\n    Did you mean FR-PAY-1?",
        "Task TASK-6 names FR-GIFT-1",
    ]);
    assert!(
        run.out.starts_with("Coverage 62.5% of 8 requirements")
            && !run.out.contains('\x1b')
            && run.err.is_empty()
    );
    Project::new(&[("tests/a.rs", "// @req FR-1")])
        .run("scan")
        .prints(&["FR-1 (One) is tested, but not linked to code"]);
}

// @req SCS-CLI-001
#[test]
fn colour_can_be_forced_and_no_color_wins() {
    let project = Project::fixture("shop");
    let is_coloured = |no_color| {
        Run::of(project.command("scan").env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color))
            .out
            .contains('\x1b')
    };
    assert_eq!(["", "1"].map(is_coloured), [true, false]);
}

// @req SCS-CLI-001
#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run =
        Run::of(Project::fixture("shop").command("scan").stdout(Stdio::from(writer))).exits(0);
    assert_eq!(run.err, "");
}

// @req SCS-SPEC-003, SCS-CLI-001
#[test]
fn bad_input_exits_2_and_says_where() {
    let bare = Project::bare();
    bare.run("scan")
        .exits(2)
        .complains(&[bare.path("requirements.yaml").to_str().unwrap(), "sdd-coverage init"]);
    assert_eq!(
        Project::fixture("malformed")
            .run("scan")
            .exits(2)
            .complains(&["requirements.yaml:4: invalid YAML"])
            .out,
        ""
    );
    let project = Project::new(&[]);
    project.run("scan --tasks todo.yaml").exits(2).complains(&["todo.yaml: no such file"]);
    project
        .run("scan --source nowhere")
        .exits(2)
        .complains(&["nowhere: cannot find this --source path"]);
    project.run("scan --format xml").exits(2);
}

// @req SCS-SPEC-003, SCS-FILE-003
#[test]
fn having_nothing_is_only_a_warning() {
    let warnings = pluck(&Project::fixture("empty").scan("")["warnings"], &["file", "message"]);
    assert_eq!(
        warnings,
        [
            ". the project's folder has no source file to scan; `sdd-coverage doctor` says what was passed over",
            "requirements.yaml holds no requirements"
        ]
    );
    assert_eq!(
        pluck(&Project::fixture("unannotated").scan("")["requirements"], &["id", "status"]),
        ["FR-1 missing"]
    );
}

// @req SCS-SPEC-001
#[test]
fn requirements_can_be_a_folder() {
    let project = Project::new(&[
        ("spec/REQ-1.yml", "text: |\n  First line\n  Second\n"),
        ("spec/more/list.yaml", "- {id: REQ-2, title: Two}"),
        ("spec/check.spec.ts", "// @req REQ-1"),
        ("spec/.settings.yml", "settings: {digits: 3}"),
        ("tasks.yml", "- {id: T, requirementId: REQ-1, title: T, status: open}"),
    ]);
    let report = project.scan("--requirements spec");
    assert_eq!(
        pluck(&report["requirements"], &["id", "title", "file"]),
        ["REQ-1 First line spec/REQ-1.yml", "REQ-2 Two spec/more/list.yaml"]
    );
    assert!(report["stats"]["tasks"]["total"] == 1 && report["stats"]["annotations"]["test"] == 1);
    project.write("spec/again.yaml", "\nid: REQ-2\ntitle: Again");
    project.run("scan --requirements spec").exits(2).complains(&[
        "spec/more/list.yaml:1: REQ-2: duplicate id; it is also at spec/again.yaml:2",
    ]);
}

// @req SCS-CLI-003
#[test]
fn init_starts_a_project_and_overwrites_nothing() {
    let project = Project::bare();
    project.run("init").exits(0);
    assert_eq!(
        pluck(&project.scan("")["tasks"], &["requirementId", "orphan"]),
        ["FR-APP-001 false"]
    );

    let project = Project::bare();
    project.write("requirements.yml", REQUIREMENTS);
    project.run("init").exits(0).prints(&["Kept requirements.yml", "Wrote tasks.yaml"]);
    assert_eq!(
        (project.read("requirements.yml").as_str(), project.path("requirements.yaml").exists()),
        (REQUIREMENTS, false)
    );
    assert_eq!(project.scan("")["tasks"], json!([]));
}

// @req SCS-CLI-004
#[test]
fn show_prints_one_requirement() {
    let project = Project::fixture("shop");
    project.run("show FR-PAY-1").exits(0).prints(&[
        "FR-PAY-1  Take a card",
        "src/pay/card.py:2 charge",
        "def test_charges_once():",
        "TASK-2",
    ]);
    project.run("show fr-pay-1").exits(2).complains(&["did you mean FR-PAY-1?"]);
}

// @req SCS-EXT-005
#[test]
fn languages_lists_the_table() {
    Project::bare().run("languages").exits(0).prints(&[
        "Rust        tree-sitter  *.rs",
        "Dockerfile.*",
        "#!bash",
    ]);
}

// @req SCS-CLI-005
#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        Project::bare().run(&format!("completions {shell}")).exits(0).prints(&["min-coverage"]);
    }
}
