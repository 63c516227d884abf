//! The report formats.

use crate::support::*;

const FILE_FORMATS: [&str; 6] = ["text", "markdown", "csv", "html", "sarif", "github"];

fn hostile() -> Project {
    let requirements = r#"
- {id: FR-1, title: "=1+1 | <b>x</b> [a](b) \n::error::x \e[2J <!-- @req FR-1 -->", description: "\e]0;x\a"}
- {id: "-$(id)", title: "@SUM(A1)", description: D}"#;
    Project::new(&[
        ("requirements.yaml", requirements),
        (if cfg!(windows) { "+a,b.rs" } else { "+a,b:\n::c.rs" }, "// @req FR-1, FR-9 \x1b[2J"),
    ])
}

// @req SCS-REP-001
#[test]
fn the_matrix_comes_first_then_gaps_and_orphans() {
    let project = Project::fixture("shop");
    project.run("scan --format markdown").prints(&[
        "| FR-PAY-2 | Refund an order | partial |  | src/pay/card.py:6 refund |  |  | TASK-3 (in_progress) |\n",
        "## Gaps\n\n| Requirement | Finding | Where | What to do |\n|---|---|---|---|\n| AR-OPS-2 | Not linked to code |",
        "| FR-GIFT-1 | Orphan | tasks.yaml:34 |",
    ]);
    let csv = project.run("scan --format csv").out;
    let sections: Vec<_> = csv::Reader::from_reader(csv.as_bytes())
        .records()
        .map(|row| row.unwrap()[8].to_owned())
        .collect();
    assert_eq!(sections, [&["requirement"; 8][..], &["gap"; 3], &["orphan"; 3]].concat());
    let html = project
        .run("scan --format html")
        .prints(&["<td class=\"partial\">partial</td>", "<h2>Orphans</h2>", "@media print"])
        .out;
    assert!(!html.contains("src=") && !html.contains("href="));
}

// @req SCS-REP-001
#[test]
fn the_same_project_gives_the_same_bytes_from_file_and_daemon() {
    let project = Project::new(&[("a.rs", "// @req FR-1, FR-9")]);
    let daemon = project.serve("");
    for format in FILE_FORMATS {
        assert_eq!(
            project.run(&format!("scan --format {format} --output ../out/report")).exits(0).out,
            ""
        );
        assert_eq!(
            *daemon.request("GET", &format!("/report?format={format}"), &[]).body(),
            project.read("../out/report")
        );
    }
}

// @req SCS-REP-002
#[test]
fn findings_for_ci_have_a_file_and_a_line() {
    let project = Project::fixture("shop");
    let sarif = project.run("scan --format sarif").json();
    let results = &sarif["runs"][0]["results"];
    assert_eq!(
        pluck(results, &["ruleId"]).join(" "),
        "missing missing partial orphans orphans orphans"
    );
    let place = &results[3]["locations"][0]["physicalLocation"];
    assert!(
        sarif["version"] == "2.1.0"
            && place["artifactLocation"]["uri"] == "tests/test_card.py"
            && place["region"]["startLine"] == 9
    );
    let in_a_checkout = Run::of(
        project
            .command("scan --format github")
            .env("GITHUB_WORKSPACE", project.root.parent().unwrap()),
    );
    in_a_checkout.prints(&["\n::error file=project/tests/test_card.py,line=9,title=Orphan::An annotation names FR-PAY-01"]);
}

// @req SCS-REP-003
#[test]
#[cfg(unix)]
fn project_text_stays_text() {
    let project = hostile();
    let report = |format| project.run(&format!("scan --format {format}"));
    report("markdown").prints(&[r"=1+1 \| &lt;b&gt;x&lt;/b&gt; \[a\](b)"]);
    report("html").prints(&["&lt;b&gt;x&lt;/b&gt;"]);
    report("sarif").prints(&["%2Ba%2Cb%3A%0A%3A%3Ac.rs", r"\\[a\\](b)"]);
    let csv = report("csv").out;
    for row in csv::Reader::from_reader(csv.as_bytes()).records() {
        assert!(row.unwrap().iter().all(|cell| !cell.starts_with(['=', '+', '-', '@'])));
    }
    let github = report("github").prints(&["file=+a%2Cb%3A%0A%3A%3Ac.rs,"]).out;
    assert_eq!(github.lines().count(), 4);
    for arguments in ["scan --strict", "show FR-1"] {
        let Run { out, err, .. } = Run::of(project.command(arguments).env("CLICOLOR_FORCE", "1"));
        assert!(out.contains(r"\u{1b}[2J") && !(out + &err).contains("\x1b[2J"));
    }
    project.run("accept --all").exits(0);
    project.edit("requirements.yaml", "description: D", "description: E");
    report("text").prints(&["sdd-coverage accept -- '-$(id)'"]);
}

// @req SCS-REP-003
#[test]
fn a_saved_report_adds_no_annotations() {
    let project = hostile();
    let before = project.found("");
    for format in FILE_FORMATS {
        project.run(&format!("scan --format {format} --output report.{format}")).exits(0);
    }
    assert_eq!(project.found(""), before);
}

// @req SCS-REP-002
#[test]
fn a_forge_gets_plain_paths_and_what_fails_the_gate_first() {
    let project = Project::fixture("shop");
    project.perform("git init -q ..; mkdir docs; mv requirements.yaml tasks.yaml docs");
    let options = "scan docs --source ../project --deny partial --format";
    let github = project
        .run(&format!("{options} github"))
        .exits(1)
        .prints(&["::error file=project/tests/test_card.py,"])
        .out;
    assert!(
        github.starts_with("::error file=project/docs/requirements.yaml,")
            && github.lines().next().unwrap().contains("Needs tests"),
        "{github}"
    );
    let run = &project.run(&format!("{options} sarif")).json()["runs"][0];
    assert_eq!(
        pluck(&run["results"], &["ruleId", "level"])[..2],
        ["partial error", "missing error"]
    );
    let prints: std::collections::HashSet<_> =
        pluck(&run["results"], &["partialFingerprints"]).into_iter().collect();
    assert_eq!(prints.len(), 6);
    assert!(
        pluck(&run["tool"]["driver"]["rules"], &["fullDescription", "help"])
            .iter()
            .all(|rule| !rule.contains("null"))
    );
}

// @req SCS-REP-002
#[test]
fn sarif_keeps_to_what_code_scanning_takes() {
    let project = Project::new(&[("a.sh", &"# @req FR-9\n".repeat(25_000))]);
    let run = &project.run("scan --format sarif").json()["runs"][0];
    assert_eq!(run["results"].as_array().unwrap().len(), 25_000);
    assert_holds(&run["invocations"].to_string(), &["first 25000 of 25002"]);
}
