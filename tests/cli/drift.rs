//! The lock file.

use crate::support::*;

fn drifted(project: &Project) -> Vec<String> {
    pluck(&project.scan("")["requirements"], &["id", "drift"])
        .into_iter()
        .filter(|row| !row.ends_with("null"))
        .collect()
}

// @req SCS-DRIFT-001, SCS-DRIFT-002, SCS-GATE-001
#[test]
fn drift_shows_until_it_is_accepted() {
    let project = Project::new(&[
        ("a.rs", "// @req FR-1, FR-2\nfn f() {}"),
        ("tests/a.rs", "// @req FR-1, FR-2\nfn t() {}"),
    ]);
    project.run("accept FR-1").exits(0);
    project.edit("a.rs", "{}", "{ 1; }");
    assert_eq!(drifted(&project), ["FR-1 changed"]);
    project.run("scan --strict").exits(0).prints(&["sdd-coverage accept FR-1"]);
    project.run("accept FR-2").exits(0);
    project.edit("requirements.yaml", "MUST", "SHOULD");
    assert_eq!(drifted(&project), ["FR-1 stale", "FR-2 stale"]);
    project
        .run("scan --strict --deny changed")
        .exits(1)
        .complains(&["2 requirements stale", "1 requirement changed (FR-1)"]);
    project.run("accept --all").exits(0);
    assert_eq!(drifted(&project), [""; 0]);
}

// @req SCS-DRIFT-002
#[test]
fn moving_and_rewrapping_is_no_drift() {
    let project = Project::fixture("shop");
    project.run("accept --all").exits(0);
    project.edit(
        "requirements.yaml",
        "description: The cart MUST",
        "description: |\n      The cart\n      MUST",
    );
    project.edit("src/pay/card.py", "\n", "\r\n");
    project.edit("src/cart/mod.rs", "pub struct Cart(Vec<u32>);", "pub struct Cart(Vec<u64>);\n\n");
    project.rename("src/ship", "delivery");
    project.edit("sdd-coverage.lock", "\n", "\r\n");
    assert_eq!(drifted(&project), [""; 0]);
    project.perform("rm web/Total.tsx");
    assert_eq!(drifted(&project), ["FR-CART-2 changed"]);
}

// @req SCS-DRIFT-002
#[test]
fn the_daemon_follows_the_lock() {
    let project = Project::new(&[]);
    project.run("accept --all").exits(0);
    let daemon = project.serve("");
    project.write("a.rs", "// @req FR-1");
    until(|| daemon.get("/requirements/FR-1"), |requirement| requirement["drift"] == "changed");
    project.run("accept FR-1").exits(0);
    daemon.settles(&project, "");
}

// @req SCS-DRIFT-001
#[test]
fn a_lock_that_cannot_be_read_is_never_overwritten() {
    let project = Project::new(&[]);
    project.run("accept FR-1 FR-01").exits(2).complains(&["did you mean FR-1?"]);
    assert!(!project.path("sdd-coverage.lock").exists());
    for (lock, cause) in [
        ("version 3\n", ":1: written by a newer release"),
        ("version 1\n<<<<<<< HEAD\n", ":2: an unresolved merge conflict"),
    ] {
        project.write("sdd-coverage.lock", lock);
        project.run("accept --all").exits(2).complains(&[cause]);
        assert_eq!(project.read("sdd-coverage.lock"), lock);
    }
}

/// A project whose lock was written by the release that had version 1. Each of its items has
/// another extent now.
fn with_old_lock() -> Project {
    let project = Project::fixture("lock-v1");
    assert_eq!(drifted(&project), [""; 0]);
    project
}

// @req SCS-DRIFT-003
#[test]
fn a_version_1_lock_still_shows_edits_and_no_others() {
    let project = with_old_lock();
    project.run("scan").complains(&["sdd-coverage accept --upgrade"]);
    project.perform("sed s/SEEN/OTHER/ src/*");
    assert_eq!(drifted(&project).len(), project.scan("")["requirements"].as_array().unwrap().len());
}

// @req SCS-DRIFT-003
#[test]
fn accepting_one_requirement_upgrades_the_lock_and_accepts_no_other() {
    let project = with_old_lock();
    project.edit("src/a.c", "SEEN", "OTHER");
    project.edit("src/a.js", "SEEN", "OTHER");
    project.edit("requirements.yaml", "title: Java", "title: Coffee");
    project.run("accept JS-1").exits(0);
    assert_holds(&project.read("sdd-coverage.lock"), &["\nversion 2\n", " code-v1="]);
    assert_eq!(drifted(&project), ["C-1 changed", "JAVA-1 stale"]);
    project.edit("src/a.c", "OTHER", "SEEN");
    project.run("accept --upgrade").exits(0);
    assert_eq!(drifted(&project), ["JAVA-1 stale"]);
    project.edit("src/a.c", "MISSED", "OTHER");
    assert_eq!(drifted(&project), ["C-1 changed", "JAVA-1 stale"]);
}

// @req SCS-DRIFT-003
#[test]
fn a_version_1_lock_that_comes_later_holds_for_files_that_were_read_before() {
    let project = with_old_lock();
    project.rename("sdd-coverage.lock", "../lock");
    let daemon = project.serve("");
    project.rename("../lock", "sdd-coverage.lock");
    until(|| daemon.get("/scan")["warnings"].to_string(), |said| said.contains("accept --upgrade"));
    assert_eq!(daemon.get("/stats")["attention"]["changed"], 0);
}

// @req SCS-DRIFT-001
#[test]
fn fields_of_a_later_release_are_kept() {
    let project = Project::new(&[]);
    project.run("accept --all").exits(0);
    project.edit("sdd-coverage.lock", "\n\nFR-2", " review=1\n\nFR-2");
    project.run("accept FR-2").exits(0);
    assert_holds(&project.read("sdd-coverage.lock"), &[" review=1\n"]);
}
