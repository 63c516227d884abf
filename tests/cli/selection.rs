//! Waivers, `--where` and `--by`, and what an auditor gets from the matrix.

use serde_json::json;

use crate::support::*;

const RANKED: &str = "\
- {id: FR-1, title: Sum, description: D, priority: High, tags: [cart, core]}
- {id: FR-2, title: Round, description: D, priority: low, '<b>': x}
- {id: FR-3, title: Ship, description: D}
";

fn project(requirements: &str) -> Project {
    Project::of(&[
        ("requirements.yaml", requirements),
        ("cart.py", "# @req FR-1\ndef total(): pass\n"),
        ("test_cart.py", "# @req FR-1\ndef test_total(): pass\n"),
    ])
}

// @req SCS-COV-016
#[test]
fn every_report_lists_a_waiver_with_its_reason() {
    let project = project(&RANKED.replace("title: Round", "title: Round, waived: Met by the till"));
    project.write(".sdd-coverage.yaml", "waive: {FR-3: 'Done by hand, for now'}\n");
    let report = project.scan("--strict");
    assert_eq!(report["stats"]["requirements"]["uncounted"], json!({"waived": 2}));
    assert_eq!(
        pluck(&report["waivers"], &["id", "line", "reason"]),
        ["FR-2 2 Met by the till", "FR-3 3 Done by hand, for now"]
    );
    for format in ["text", "summary", "markdown", "csv", "html", "sarif", "github", "mermaid"] {
        let run = project.run(&format!("scan --strict --format {format}")).exits(0);
        run.prints(&["FR-2", "Met by the till", "FR-3", "Done by hand, for now"]);
    }
    project.run("show FR-3").prints(&["FR, waived", "It is waived: Done by hand, for now"]);
    project.run("list --state waived").prints(&["2 requirements"]);
}

// @req SCS-COV-016
#[test]
fn a_waiver_needs_a_reason_and_a_requirement() {
    let sheet = "ID,Title,Waived\nFR-1,Sum,\nFR-2,Round,No\nFR-3,Ship,yes\nFR-4,Print,-\nFR-5,Pay,No printer\n\
        FR-6,Tax,No - denied\nFR-7,Tip,pending\nFR-8,Fee,No.\n";
    let project = Project::of(&[("requirements.csv", sheet)]);
    let run = project.run("scan --format json --waive FR-9=Gone").exits(0);
    assert_eq!(pluck(&run.json()["waivers"], &["id"]), ["FR-5"]);
    run.complains(&["requirements.csv:4: FR-3 is waived without a reason", "--waive names FR-9"]);
    project.write(".sdd-coverage.yaml", "waive: {FR-1: true}\n");
    project
        .run("scan")
        .exits(2)
        .complains(&[".sdd-coverage.yaml:1: `waive` cannot be `FR-1=true`"]);
}

// @req SCS-COV-017
#[test]
fn where_counts_only_what_matches() {
    let project = project(RANKED);
    for (filter, ids) in [
        ("PRIORITY=high", &["FR-1"][..]),
        ("priority=high,low", &["FR-1", "FR-2"]),
        ("priority=low --where priority=high", &["FR-1", "FR-2"]),
        ("priority=high,low,tags=core", &["FR-1"]),
        ("type=fr", &["FR-1", "FR-2", "FR-3"]),
    ] {
        assert_eq!(
            pluck(&project.scan(&format!("--where {filter}"))["requirements"], &["id"]),
            ids
        );
    }
    for (options, complaint) in [
        (
            "--where priorty=high",
            "no requirement has the field `priorty`; the fields are <b>, priority",
        ),
        ("--by priorty", "no requirement has the field `priorty`"),
        ("--where priority=hgih", "no requirement has priority=hgih; the values are High, low"),
        ("--where priority=low,tags=core", "matches no counted requirement"),
        ("--where high", "expected FIELD=VALUE"),
    ] {
        project.run(&format!("scan {options}")).exits(2).complains(&[complaint]);
    }
    project
        .run("scan --strict --where priority=high,urgnt")
        .exits(0)
        .complains(&["priority=urgnt"]);
}

// @req SCS-COV-017
#[test]
fn where_changes_no_status_and_removes_nothing() {
    let project = project(RANKED);
    project.run("accept --all").exits(0);
    let lock = project.read("sdd-coverage.lock");
    project.run("scan --format baseline --output base").exits(0);
    project.run("scan --where priority=high --deny removed --baseline base").exits(0);
    project.run("accept --all --where priority=high").exits(0);
    assert_eq!(project.read("sdd-coverage.lock"), lock);

    let parent = "- {id: FR-0, title: Sell, priority: high, children: [FR-1, FR-2]}\n";
    project.write("requirements.yaml", [parent, RANKED].concat());
    assert_eq!(
        project.standings("--where priority=high"),
        ["FR-0 partial impl test", "FR-1 covered"]
    );
}

// @req SCS-COV-017, SCS-LIVE-001
#[test]
fn by_groups_the_summary_and_the_matrix() {
    let project = project(RANKED);
    project.run("scan --format summary --by priority").prints(&[
        "\npriority         Covered",
        "\nHigh ",
        "\n(none) ",
    ]);
    let matrix = project.run("scan --format markdown --by priority").out;
    let headings: Vec<_> = matrix.lines().filter(|line| line.starts_with("## priority")).collect();
    assert_eq!(headings, ["## priority: High", "## priority: low", "## priority: (none)"]);

    let daemon = project.serve("");
    project.write(".sdd-coverage.yaml", "by: priority\nwhere: {priority: low}\n");
    daemon.settles(&project, "");
    let served = daemon.request("GET", "/report?format=markdown", &[]).into_body();
    assert!(served.contains("## priority: low") && !served.contains("High"), "{served}");
}

// @req SCS-REP-007, SCS-REP-003
#[test]
fn the_matrix_has_designs_other_evidence_and_chosen_fields() {
    let project =
        project(&RANKED.replace("title: Sum", "title: Sum, needs: [design, uman, impl, review]"));
    project.write("adr.md", "Implements: FR-1\n");
    project.write("manual.html", "<!-- [uman->FR-1] -->\n");
    project.run("accept FR-1").exits(0);
    project.run("scan --format markdown --field priority,<b>").prints(&[
        "| Tasks | Design | Evidence | priority | &lt;b&gt; |",
        "| cart.py:1 total | test_cart.py:1 test_total |  |  | adr.md:1 | uman: manual.html:1<br>review: sdd-coverage.lock | High |  |",
    ]);
    project.run("scan --format csv --field priority").prints(&[
        "Fields,Execution,Design,Evidence,Lacks,priority\n",
        ",adr.md:1,\"uman: manual.html:1\nreview: sdd-coverage.lock\",,High\n",
    ]);
    assert!(!project.run("scan --format html --by <b>").exits(0).out.contains("<b>"));
}

// @req SCS-GATE-008
#[test]
fn impact_shows_the_text_and_the_fields_before_and_after() {
    let project = project(RANKED);
    project.commit("2026-01-01T00:00:00Z");
    project.edit("requirements.yaml", "High", "low");
    project.edit("requirements.yaml", "Round, description: D", "Round, description: To cents");
    project.edit("requirements.yaml", "title: Ship", "title: Ship, waived: By the carrier");
    let impact = project.run("impact --format json").exits(0).json();
    let [sum, round, ship] = [0, 1, 2].map(|at| &impact["requirements"][at]);
    assert_eq!(
        (&sum["changes"], &sum["before"], &impact["tests"]),
        (&json!(["fields"]), &json!(null), &json!([]))
    );
    assert_eq!(sum["fields"], json!([{"name": "priority", "before": "High", "after": "low"}]));
    assert_eq!(
        (&round["before"]["description"], &round["after"]["description"]),
        (&json!("D"), &json!("To cents"))
    );
    assert_eq!(ship["changes"], json!(["text", "fields"]));
    assert_eq!(ship["fields"], json!([{"name": "waived", "after": "By the carrier"}]));
    project
        .run("impact")
        .prints(&["  priority: High -> low\n", "  - D\n  + Round\n  + To cents\n"]);
    project
        .run("impact --format markdown")
        .prints(&["| FR-2 | text | Round<br>D | Round<br>To cents |"]);
}

// @req SCS-GATE-008
#[test]
fn impact_follows_a_requirement_out_of_the_count() {
    let project = project(&RANKED.replace("title: Ship", "title: Ship, waived: By the carrier"));
    project.commit("2026-01-01T00:00:00Z");
    project.edit("requirements.yaml", "carrier", "post");
    project.edit("requirements.yaml", "priority: low", "priority: high");
    project.edit("requirements.yaml", "title: Sum", "title: Sum, status: deprecated");
    project.run("impact --where priority=high").prints(&[
        "FR-1  Sum [removed, code]\n  status: (none) -> deprecated\n",
        "FR-2  Round [fields]\n  priority: low -> high\n",
        "FR-3  Ship [text, fields]\n  waived: By the carrier -> By the post\n",
    ]);
}

// @req SCS-COV-017
#[test]
fn where_takes_any_label_of_markdown_and_the_parts_of_a_requirement() {
    let markdown = "## FR-1: Sum\n\nIt MUST sum.\n\n**Safety:** B (see the report)\n\n- FR-1.1: It MUST round.\n\n\
        ## FR-2: Ship\n\nIt MUST ship.\n\n| Safety | B |\n|---|---|\n\n## FR-3: Print\n\nIt MUST print.\n";
    let project = Project::of(&[("requirements.md", markdown)]);
    let run = project.run("scan --format json --where safety=b").exits(0);
    assert_eq!(pluck(&run.json()["requirements"], &["id"]), ["FR-1", "FR-1.1", "FR-2"]);
    run.complains(&["--where leaves out 1 requirement with no field `safety`"]);
    let matrix = project.run("scan --format markdown --where safety=b");
    matrix.prints(&["Only requirements with safety=b are counted."]);
    project.run("accept --all").exits(0);
    project.run("accept FR-3 --where safety=b").exits(2).complains(&["FR-3 is unselected"]);
}

// @req SCS-COV-016
#[test]
fn a_request_or_a_refusal_is_no_waiver() {
    for (value, waives) in [
        ("Pending approval", false),
        ("Requested 2024-01-01", false),
        ("Waiver denied by QA", false),
        ("Not yet approved", false),
        ("under review", false),
        ("N/A", false),
        ("Report 12 (waiting for QA sign-off)", false),
        ("Request denied by QA", false),
        ("'[reason, if any]'", false),
        ("'[CR-12] Checked by the supplier [12]'", true),
        ("'#REF!'", false),
        ("{reason: Checked, status: denied}", false),
        ("{reason: Checked, approved: false}", false),
        ("{reason: Checked, status: approved, expires: none}", true),
        ("Pending new hardware", true),
        ("Not in 1.0", true),
        ("By review", true),
        ("Approved by QA", true),
    ] {
        let project = project(&format!("{RANKED}- id: FR-9\n  title: T\n  waived: {value}\n"));
        assert_eq!(project.scan("")["waivers"].is_array(), waives, "{value}");
    }
    let markdown = "## FR-1: Sum\n\n**Waived:**\nIt MUST sum.\n";
    Project::of(&[("requirements.md", markdown)]).run("scan --strict").exits(1).prints(&["FR-1"]);
}

// @req SCS-COV-017
#[test]
fn where_is_not_misled_by_what_stands_around_a_value() {
    for lines in [
        "**Safety:** B\nIt MUST sum.",
        "**Priority:** **High** | **Safety:** B",
        "Safety: 🔴 B",
        "Safety: :red_circle: B",
        "Safety: B.",
        "Safety: B: it can scald",
    ] {
        let markdown = format!("## FR-1: Sum\n\n{lines}\n\n## FR-2: Ship\n\nSafety: B.2\n");
        let report = Project::of(&[("requirements.md", &markdown)]).scan("--where safety=b");
        assert_eq!(pluck(&report["requirements"], &["id"]), ["FR-1"], "{lines}");
    }
}
