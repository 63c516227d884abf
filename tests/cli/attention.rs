//! What needs attention: its counts, the verdict, the badge and the difference since acceptance.

use serde_json::json;

use crate::support::{Project, assert_holds, pluck};

const CODE: &str = "# @req FR-1\ndef total():\n    return 1\n\n# @req FR-2\ndef pay(): pass\n";
const GREEN: &str = "#1a7f37";
const TESTS: &str = "# @req FR-1, FR-2\ndef test_a(): pass\n";

fn accepted() -> Project {
    let project = Project::new(&[("cart.py", CODE), ("tests/test_a.py", TESTS)]);
    project.run("accept --all").exits(0);
    project
}

// @req SCS-API-008, SCS-API-012, SCS-CLI-008
#[test]
fn each_count_is_a_filter_and_agrees_with_its_gate() {
    let project = accepted();
    project.edit("cart.py", "return 1", "return 2");
    project.edit(
        "requirements.yaml",
        "work too. }",
        "pay. }\n  - { id: FR-3, title: Three, parent: FR-99, owner: Billing }",
    );
    project.write(
        "tasks.yaml",
        "- { id: T-77, requirementId: FR-3, title: Wire it up, status: done }",
    );
    project.write("binary.py", "# @req FR-1\n\0");
    project.write("r.xml", r#"<testsuite><testcase classname="tests.test_a" name="test_a"><failure/></testcase></testsuite>"#);
    let daemon = project.serve("--results r.xml");
    let counts = json!({ "failed": 2, "stale": 1, "changed": 1, "overclaimed": 1, "links": 1, "unread": 1, "unreviewed": 1, "removed": 0, "undelivered": 0, "outdated": 0, "unrun": 0 });
    assert_eq!(daemon.get("/stats")["attention"], counts);
    for (kind, ids) in [
        ("failed", "FR-1, FR-2"),
        ("stale", "FR-2"),
        ("changed", "FR-1"),
        ("overclaimed", "FR-3"),
        ("links", "FR-3"),
        ("unreviewed", "FR-3"),
    ] {
        assert_eq!(
            pluck(&daemon.get(&format!("/requirements?attention={kind}")), &["id"]).join(", "),
            ids
        );
        let listed =
            project.run(&format!("list --results r.xml --attention {kind} --format json")).json();
        assert_eq!(pluck(&listed, &["id"]).join(", "), ids);
        project
            .run(&format!("scan --results r.xml --deny {kind}"))
            .exits(1)
            .complains(&[&format!("({ids})")]);
    }
    for (words, ids) in [
        ("TOTAL+cart.py", "FR-1"),
        ("must+two", "FR-2"),
        ("t-77", "FR-3"),
        ("billing", "FR-3"),
        ("one+two", ""),
    ] {
        assert_eq!(
            pluck(&daemon.get(&format!("/requirements?q={words}")), &["id"]).join(", "),
            ids
        );
    }
    assert_eq!(
        ["up+wire", "down"]
            .map(|words| pluck(&daemon.get(&format!("/tasks?q={words}")), &["id"]).len()),
        [1, 0]
    );
}

// @req SCS-API-011
#[test]
fn the_verdict_and_the_badge_are_green_only_if_strict_passes() {
    let project = accepted();
    let daemon = project.serve("");
    let badge = || daemon.request("GET", "/badge.svg?fresh=true", &[]).into_body();
    assert_eq!(
        daemon.get("/verdict"),
        json!({ "project": "project", "passes": true, "reasons": [] })
    );
    assert_holds(&badge(), &["100%", GREEN]);
    assert_eq!(project.run("scan --format badge").out, badge());

    for (from, to, shown, reason) in [
        ("work too", "pay", "100%, 1 stale", "stale (FR-2)"),
        ("pay. }", "[", "broken input", "requirements.yaml:"),
    ] {
        project.edit("requirements.yaml", from, to);
        assert!(badge().contains(shown) && !badge().contains(GREEN));
        let verdict = daemon.get("/verdict");
        assert_eq!(verdict["passes"], false);
        assert_holds(&verdict["reasons"].to_string(), &[reason]);
    }
}

// @req SCS-API-011
#[test]
fn the_verdict_has_the_gates_of_the_project_and_needs_its_results() {
    let project = accepted();
    project.edit("cart.py", "return 1", "return 2");
    let daemon = project.serve("");
    for (config, reason) in [
        ("deny: [changed]", "changed (FR-1)"),
        ("results: r.xml", "unread"),
        ("baseline: gone.json", "baseline"),
    ] {
        project.write(".sdd-coverage.yaml", config);
        assert_ne!(project.run("scan --strict").code, Some(0));
        assert_holds(&daemon.get("/verdict?fresh=true")["reasons"].to_string(), &[reason]);
        assert!(!daemon.request("GET", "/badge.svg", &[]).body().contains(GREEN));
    }
}

// @req SCS-DRIFT-005
#[test]
fn the_difference_is_from_the_commit_that_the_lock_describes() {
    let project = accepted();
    project.commit("2020-01-01");
    project.edit("cart.py", "return 1", "return 2");
    project.commit("2020-01-02");
    project.edit("cart.py", "return 2", "return 3");
    project.edit("requirements.yaml", "MUST work. ", "MUST round. ");
    let lines =
        ["-It MUST work.", "+It MUST round.", "cart.py total", "-    return 1", "+    return 3"];
    project.run("show FR-1").exits(0).prints(&lines);
    assert!(!project.run("show FR-2").out.contains("Since it was accepted"));
    let difference = project.serve("").get("/differences/FR-1");
    assert_eq!(
        pluck(&difference["changes"], &["kind", "name"]),
        ["text FR-1", "item cart.py total"]
    );

    // What was accepted now is in no commit.
    project.run("accept FR-1").exits(0);
    project.edit("cart.py", "return 3", "return 4");
    let shown =
        project.run("show FR-1").prints(&["Git cannot give the earlier code: no commit has it"]);
    assert!(!shown.out.contains("return 2"));
    project.perform("rm .git");
    project.run("show FR-1").exits(0).prints(&["not in a git repository"]);
}

// @req SCS-CLI-008
#[test]
fn the_terminal_lists_and_offers_matches() {
    let project = Project::new(&[("a.py", "# @req FR-1, FR-77\ndef a(): pass\n"), ("b.py", "")]);
    project
        .run("list --status partial,covered")
        .prints(&["FR-1  FR, partial  One\n1 requirement\n"]);
    project.run("list --limit 1 --order desc").prints(&["FR-2", "1 of 2 requirements"]);
    project.run("files").prints(&["2     0      1  a.py", "2 files, 1 with no annotation"]);
    assert_eq!(pluck(&project.run("files --untraced --format json").json(), &["path"]), ["b.py"]);
    project.run("show two").exits(2).complains(&["FR-2 (Two) matches"]);
    project.run("show FR-77").exits(2).complains(&["a.py:1: an annotation cites FR-77"]);
}

// @req SCS-CLI-001
#[test]
fn a_long_report_ends_with_its_summary_and_verdict() {
    let requirements: String =
        (0..20).map(|n| format!("- {{ id: FR-{n}, title: T, descripton: D }}\n")).collect();
    let run = Project::new(&[("requirements.yaml", &requirements)]).run("scan --strict").exits(1);
    assert_holds(
        run.out.split_once("FR-19 (T)").unwrap().1,
        &["20 requirements", "The gates fail."],
    );
    run.complains(&["did you mean `description`?"]);
}
