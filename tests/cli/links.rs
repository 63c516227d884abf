//! Parents and children, states and needs, and the findings that they bring.

use crate::support::*;

const TREE: &str = "
- {id: SYS-1, title: Shop, text: It MUST sell., children: [{id: SW-1, text: It MUST sum.}]}
- {id: SW-2, title: Ship, text: It MUST ship., parent: SYS-1, priority: high}
- {id: SW-3, title: Old, text: It MUST fax., parent: SYS-1, status: Deprecated}
";

fn tree(code: &str, tests: &str) -> Project {
    Project::new(&[
        ("requirements.yaml", TREE),
        ("a.py", &format!("# @req {code}\ndef f(): pass\n")),
        ("test_a.py", &format!("# @req {tests}\ndef test_f(): pass\n")),
    ])
}

fn statuses(project: &Project, options: &str) -> String {
    pluck(&project.scan(options)["requirements"], &["id", "status"]).join(", ")
}

// @req SCS-COV-003
#[test]
fn children_cover_their_parent_and_not_the_other_way() {
    for (code, tests, expected) in [
        ("SW-1, SW-2", "SW-1, SW-2", "SW-1 covered, SW-2 covered, SYS-1 covered"),
        ("SW-1", "SW-1, SW-2", "SW-1 covered, SW-2 missing, SYS-1 partial"),
        ("SW-1, SW-2", "SYS-1", "SW-1 partial, SW-2 partial, SYS-1 covered"),
        ("SYS-1", "SYS-1", "SW-1 missing, SW-2 missing, SYS-1 covered"),
        ("", "SW-1, SW-2", "SW-1 missing, SW-2 missing, SYS-1 missing"),
    ] {
        assert_eq!(statuses(&tree(code, tests), ""), expected);
    }
}

// @req SCS-COV-003
#[test]
fn a_parent_passes_and_fails_with_the_tests_below_it() {
    let project = tree("SW-1, SW-2", "SW-1, SW-2");
    for (content, expected) in [("", "passed"), ("<failure message='no'/>", "failed")] {
        project.write("r.xml", format!("<testsuite><testcase classname='test_a' name='test_f'>{content}</testcase></testsuite>"));
        assert_eq!(project.scan("--results r.xml")["requirements"][2]["verification"], expected);
    }
    project.edit("test_a.py", ", SW-2", "");
    project.edit("r.xml", "<failure message='no'/>", "");
    assert_eq!(project.scan("--results r.xml")["requirements"][2]["verification"], "unknown");
}

// @req SCS-COV-003, SCS-REP-004
#[test]
fn a_long_chain_overflows_no_stack() {
    let link =
        |number| format!("- {{id: A-{number}, title: T, text: D, parent: A-{}}}\n", number - 1);
    let chain =
        "- {id: A-0, title: T, text: D}\n".to_owned() + &(1..10_000).map(link).collect::<String>();
    let project = Project::new(&[
        ("requirements.yaml", &chain),
        ("a.py", "# @req A-9999"),
        ("test_a.py", "# @req A-9999"),
    ]);
    project.run("scan --strict --format markdown").exits(0);
    let graph =
        project.run("scan --format mermaid").exits(0).prints(&["more requirements not drawn"]).out;
    assert!(graph.len() < 50_000 && graph.matches("-->").count() < 500);
}

// @req SCS-COV-004
#[test]
fn what_is_not_counted_is_listed_only_on_request() {
    let project = tree("SW-1, SW-3", "SW-1");
    project
        .run("scan --ids SW-*")
        .prints(&["of 2 requirements", "(1 informative and 1 retired not counted)"])
        .complains(&["a.py:1: SW-3 is retired"]);
    project.run("show SW-3").exits(0).prints(&["FR, retired", "Parents: SYS-1"]);
    project.run("accept SW-3").exits(2).complains(&["SW-3 is retired"]);
    let daemon = project.serve("");
    assert_eq!(
        pluck(&daemon.get("/requirements?state=retired"), &["id", "state"]),
        ["SW-3 retired"]
    );
    assert_eq!(daemon.get("/requirements/SW-2")["fields"]["priority"], "high");
    assert_eq!(daemon.get("/stats")["annotations"]["orphans"], 0);
}

// @req SCS-COV-007
#[test]
fn a_review_holds_until_the_text_changes() {
    let project = tree("SW-1", "SW-1");
    project.edit("requirements.yaml", "priority: high", "needs: review");
    project.run("scan --strict").exits(1).prints(&["SW-2 (Ship) needs a review"]);
    let daemon = project.serve("");
    project.run("accept SW-2").exits(0);
    project.run("scan --strict").exits(0);
    project.commit("2020-01-01");
    project.run("impact").prints(&["0 requirements affected"]);
    daemon.settles(&project, "");
    project.edit("requirements.yaml", "MUST ship", "MUST fly");
    assert_eq!(statuses(&project, ""), "SW-1 covered, SW-2 missing, SYS-1 partial");
    daemon.settles(&project, "");
    assert_eq!(
        statuses(&tree("SW-1, SW-2", ""), "--needs impl"),
        "SW-1 covered, SW-2 covered, SYS-1 covered"
    );
}

// @req SCS-DRIFT-004, SCS-GATE-003
#[test]
fn children_are_stale_until_each_is_accepted() {
    for is_from_an_older_release in [false, true] {
        let project = tree("SW-1, SW-2", "SW-1, SW-2");
        project.run("accept --all").exits(0);
        if is_from_an_older_release {
            let lock = project.read("sdd-coverage.lock");
            let lines = lock.lines().map(|line| line.split(" parents=").next().unwrap());
            project.write("sdd-coverage.lock", lines.collect::<Vec<_>>().join("\n") + "\n");
        }
        project.commit("2020-01-01");
        project.run("scan --strict").exits(0);
        project.edit("requirements.yaml", "MUST sell", "MUST give");
        let impact = project.run("impact --format json").exits(0).json();
        assert_eq!(
            pluck(&impact["requirements"], &["id", "changes"]),
            [r#"SW-1 ["parent"]"#, r#"SW-2 ["parent"]"#, r#"SYS-1 ["text"]"#]
        );
        project.run("accept SYS-1 SW-1").exits(0);
        project
            .run("scan --strict")
            .exits(1)
            .complains(&["1 requirement stale (SW-2)"])
            .prints(&["the text of a parent has changed"]);
    }
}

// @req SCS-COV-006
#[test]
fn broken_links_are_findings_and_cover_nothing() {
    let yaml = "- {id: A-1, title: T, text: D, parent: A-2}\n- {id: A-2, title: T, text: D, links: [A-1, A-9]}\n";
    let project = Project::new(&[
        ("requirements.yaml", yaml),
        ("a.py", "# @req A-1"),
        ("test_a.py", "# @req A-1"),
    ]);
    assert_eq!(statuses(&project, ""), "A-1 covered, A-2 missing");
    project.run("scan --deny links").exits(1).complains(&[
        "A-2 has the parent A-9",
        "A-1 is its own ancestor",
        "2 requirements with a broken link",
    ]);
}

// @req SCS-COV-008
#[test]
fn a_done_task_overclaims_a_missing_requirement() {
    let project = tree("SW-1", "");
    project.write("tasks.yaml", "- {id: T-1, title: T, status: done, requirementIds: [SW-1, SW-2]}\n- {id: T-2, title: T, status: done}");
    project
        .run("scan --deny overclaimed")
        .exits(1)
        .complains(&["1 requirement overclaimed (SW-2)"])
        .prints(&["task T-1 is done"]);
    assert_eq!(
        pluck(&project.scan("--deny orphans")["tasks"], &["requirementId", "orphan"]),
        ["SW-1 false", " false"]
    );
}

// @req SCS-REP-004, SCS-REP-003
#[test]
fn the_reports_show_the_hierarchy() {
    let project = tree("SW-1", "SW-1");
    project.edit("requirements.yaml", "title: Ship", "title: '\"]; click <b>`x`'");
    project
        .run("scan --format markdown")
        .prints(&["| SYS-1 | Shop | partial |  |  |  |  |  |  |\n| ↳ SW-1 |"]);
    project.run("scan --format html").prints(&[">↳ SW-2<"]);
    project.run("scan --format csv").prints(&[",SYS-1,,,priority: high"]);
    project.run("scan --format mermaid").prints(&[
        "n0[\"SYS-1<br>Shop<br>◐ partial\"]:::partial",
        "n0 --> n2",
        "#34;#93;#59; click #60;b#62;#96;x#96;",
    ]);
}

// @req SCS-COV-015, SCS-SPEC-040
#[test]
fn every_key_under_related_is_a_link() {
    let document = |id: &str, related: &str| {
        format!("---\ndoc_id: {id}\ntitle: Of {id}\n{related}---\nText.\n")
    };
    let project = Project::of(&[
        ("docs/prds/a.md", &document("PRD-1", "")),
        ("docs/prds/b.md", &document("PRD-2", "")),
        (
            "docs/specs/a.md",
            &document("SPEC-1", "related: {prd: [PRD-1], adr: [ADR-7], modules: [src/pay]}\n"),
        ),
        (
            "docs/plans/rollout-plan.md",
            &document("PLAN-1", "related: {spec: SPEC-1, adr: ADR-7}\n"),
        ),
        ("docs/handoff/day.md", &document("HANDOFF-1", "related: {plan: [PLAN-1]}\n")),
        ("docs/guides/how.md", &document("GUIDE-1", "")),
    ]);
    let found = &project.scan("--deny links")["requirements"];
    assert_eq!(pluck(found, &["id"]), ["HANDOFF-1", "PLAN-1", "PRD-1", "PRD-2", "SPEC-1"]);
    assert_eq!(pluck(&found[4]["related"], &["key", "id"]), ["adr ADR-7", "modules src/pay"]);
    project
        .run("show SPEC-1")
        .prints(&["Parents: PRD-1\n", "Related: ADR-7 (adr), src/pay (modules)\n"]);
    project.run("show PLAN-1").prints(&["Linked from (1)\n  docs/handoff/day.md:1 HANDOFF-1"]);
    project.run("show ADR-7").exits(0).prints(&["Linked from (2)", "SPEC-1  Of SPEC-1 (adr)"]);
    let graph = project.run("scan --format mermaid").prints(&["([\"src/pay\"])", "-.->|\"adr\"|"]);
    assert_eq!(graph.out.matches("ADR-7").count(), 1);
    project.run("doctor").prints(&["Documents with no link\n  docs/prds/b.md: PRD-2\n"]);
}
