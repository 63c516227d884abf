//! The lock and the project, compared in both directions: what is stale, unreviewed and removed.

use serde_json::json;

use crate::support::*;

const LOCK: &str = "sdd-coverage.lock";
const SHEET: &str =
    "ID,Title,Acceptance criteria,Parent,Priority\nR-1,Fast,200 ms,,high\nR-2,Cache,1 MB,R-1,low\n";

fn with_flag(project: &Project, flag: &str) -> Vec<String> {
    let rows = pluck(&project.scan("")["requirements"], &["id", flag]);
    rows.into_iter().filter(|row| !row.ends_with("null")).collect()
}

fn accepted(files: &[(&str, &str)]) -> Project {
    let project = Project::bare();
    for (name, text) in files {
        project.write(name, text);
    }
    project.run("accept --all").exits(0);
    project
}

/// Makes the lock as the releases before `full=` wrote it.
fn downgrade(project: &Project) {
    let lock = project.read(LOCK);
    let lines = lock.lines().filter(|line| !line.is_empty());
    project.write(
        LOCK,
        lines.flat_map(|line| [line.split(" full=").next().unwrap(), "\n"]).collect::<String>(),
    );
}

// @req SCS-DRIFT-006, SCS-DRIFT-005
#[test]
fn an_edit_of_any_column_is_stale_unless_it_is_administrative() {
    let project = accepted(&[("reqs.csv", SHEET)]);
    project.commit("2020-01-01");
    project.edit("reqs.csv", "high", "low");
    assert_eq!(with_flag(&project, "drift"), [""; 0]);
    project.edit("reqs.csv", "200", "900");
    assert_eq!(with_flag(&project, "drift"), ["R-1 stale", "R-2 stale"]);
    project
        .run("show R-1")
        .prints(&["-Acceptance criteria: 200 ms", "+Acceptance criteria: 900 ms"]);
    project.run("impact").exits(0).prints(&["R-1", "R-2"]);
}

// @req SCS-DRIFT-006
#[test]
fn an_older_lock_shows_no_drift_and_the_upgrade_accepts_nothing() {
    let project = accepted(&[("reqs.csv", &format!("{SHEET}R-3,Slow,9 s,,\n"))]);
    let current = project.read(LOCK);
    downgrade(&project);
    project.run("scan --deny stale,changed").exits(0).complains(&["accept --upgrade"]);
    project.run("accept --upgrade").exits(0);
    assert_eq!(project.read(LOCK), current);

    downgrade(&project);
    project.edit("reqs.csv", "Fast", "Faster");
    project.run("accept --upgrade").exits(0);
    assert_eq!(with_flag(&project, "drift"), ["R-1 stale", "R-2 stale"]);
    project.edit("reqs.csv", "9 s", "8 s");
    assert_eq!(with_flag(&project, "drift"), ["R-1 stale", "R-2 stale", "R-3 stale"]);
}

// @req SCS-DRIFT-006, SCS-DRIFT-007
#[test]
fn doorstop_says_which_keys_count_and_what_it_has_reviewed() {
    let item = "text: It shall.\npriority: high\nowner: Ann\nreviewed: abc\n";
    let project = accepted(&[
        ("reqs/.doorstop.yml", "settings: { prefix: REQ }\nattributes:\n  reviewed: [priority]\n"),
        ("reqs/REQ001.yml", item),
        ("reqs/REQ002.yml", &item.replace("abc", "null")),
    ]);
    assert_eq!(with_flag(&project, "unreviewed"), ["REQ002 true"]);
    project.run("scan --deny unreviewed").exits(1).prints(&["doorstop review REQ002"]);
    project.edit("reqs/REQ001.yml", "high", "low");
    project.edit("reqs/REQ002.yml", "Ann", "Bo");
    assert_eq!(with_flag(&project, "drift"), ["REQ001 stale"]);
}

// @req SCS-DRIFT-007, SCS-GATE-006
#[test]
fn what_is_on_one_side_of_the_lock_fails_only_its_own_gate() {
    let list = "- FR-1: It MUST lend.\n- FR-2: It MUST renew.\n- FR-3: It MUST fine.\n";
    let project = accepted(&[("prd.md", list), ("a.py", "# @req FR-1 FR-4\n")]);
    project.write(
        "prd.md",
        "- FR-1: It MUST lend.\n- FR-3 (retired): It MUST fine.\n- FR-4: It MUST mail.\n",
    );
    let daemon = project.serve("--needs impl");
    let counts =
        || ["unreviewed", "removed"].map(|kind| daemon.get("/stats")["attention"][kind].clone());
    assert_eq!(counts(), [1, 2]);
    assert_eq!(pluck(&daemon.get("/requirements?attention=unreviewed"), &["id"]), ["FR-4"]);
    project.run("scan --needs impl --strict").exits(0).prints(&[
        "Never reviewed (1)",
        "No longer a requirement (2)",
        "sdd-coverage.lock:6: FR-2 is no longer defined",
        "FR-3 is now retired",
    ]);
    project.run("scan --deny unreviewed").exits(1).complains(&["1 requirement unreviewed (FR-4)"]);
    project.run("scan --deny removed").exits(1).complains(&["2 requirements removed (FR-2, FR-3)"]);

    project.run("accept FR-2 FR-3 FR-4").exits(0).prints(&["Accepted 1", "Took out 2"]);
    project.run("scan --deny unreviewed,removed").exits(0);
    daemon.settles(&project, "--needs impl");
    assert_eq!(counts(), [0, 0]);
}

// @req SCS-GATE-006
#[test]
fn a_baseline_knows_what_is_gone_too() {
    let project = Project::new(&[]);
    project.run("scan --deny removed").exits(0).complains(&["nothing to go on"]);
    project.run("scan --format json --output base.json").exits(0);
    project.edit("requirements.yaml", "FR-2", "FR-7");
    let run = project.run("scan --format json --baseline base.json --deny removed").exits(1);
    assert_eq!(
        run.json()["removed"],
        json!([{ "id": "FR-2", "file": "base.json", "renumberedTo": "FR-7" }])
    );
    assert_eq!(run.json()["stats"]["attention"]["removed"], 1);
}

// @req SCS-GATE-006
#[test]
fn a_renumbered_requirement_is_known_by_its_text_feature_or_code() {
    let kiro = ".kiro/specs/pay/requirements.md";
    let project = accepted(&[
        ("specs/001-loans/spec.md", "- **FR-001**: It MUST lend.\n"),
        (kiro, "### Requirement 1\n\n1. It SHALL charge\n2. It SHALL refund\n"),
        ("prd.md", "- R-1: It MUST sum.\n"),
        ("a.py", "# @req R-1\ndef total(): pass\n"),
    ]);
    project.rename("specs/001-loans", "specs/004-loans");
    project.edit("specs/004-loans/spec.md", "MUST", "MUST NOT");
    project.edit(kiro, "1. It SHALL charge\n2.", "1. It SHALL ask\n2. It SHALL charge\n3.");
    project.write("prd.md", "- R-5: It MUST add.\n");
    project.edit("a.py", "R-1", "R-5");
    project.run("scan").prints(&[
        "001-loans/FR-001 seems to have been renumbered to 004-loans/FR-001",
        "renumbered from 001-loans/FR-001, and its text has changed",
        "pay/1.2 (It SHALL charge) is stale: it seems to have been renumbered from pay/1.1.",
        "pay/1.3 (It SHALL refund) seems to have been renumbered from pay/1.2.",
        "R-1 seems to have been renumbered to R-5",
    ]);
    project.run("accept R-5").exits(0).prints(&["Took out 1 requirement"]);
}

// @req SCS-DRIFT-008
#[test]
fn branches_that_accept_neighbours_merge() {
    // The lines of an older lock have nothing between them, so only those further apart merge.
    for (is_older, theirs) in [(false, "FR-2"), (true, "FR-4")] {
        let list: String = (1..=4).map(|number| format!("- FR-{number}: It MUST.\n\n")).collect();
        let project = accepted(&[("prd.md", &list)]);
        if is_older {
            downgrade(&project);
        }
        project.commit("2020-01-01");
        project.perform("git branch base");
        for (id, branch) in [("FR-1", "ours"), (theirs, "theirs")] {
            project.perform(&format!("git checkout -qb {branch} base"));
            project.edit("prd.md", &format!("{id}: It"), &format!("{id}: We"));
            project.run(&format!("accept {id}")).exits(0);
            project.commit("2020-01-02");
        }
        project.perform("git merge -qm both ours");
        project.run("scan --deny stale,unreviewed,removed").exits(0);
    }
}
