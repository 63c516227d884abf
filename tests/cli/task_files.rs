//! The files that tasks name, and the finding `undelivered`.

use serde_json::json;

use crate::support::*;

const TASKS: &str = "specs/cart/tasks.md";

fn cart(tasks: &str) -> Project {
    let project = Project::bare();
    project.write(
        "specs/cart/spec.md",
        "### User Story 1 - Buy\n\n## Rules\n\n- **FR-1**: It MUST sum.\n",
    );
    project.write(TASKS, tasks);
    project.write("shop/src/cart.py", "x = 1\n");
    project
}

// @req SCS-COV-010
#[test]
fn a_task_lists_its_files_and_whether_each_exists() {
    let project = cart(
        "- [x] T1 Add src/cart.py and docs/cart.md with Node.js (FR-1)\n\
         - [ ] T2 Test it in tests/test_cart.py\n\
         - [x] T3 Create lib/cart.py, dist/cart.js and vendor/patch.py\n\
         - [x] T4 Create src/old.py\n\
         - [x] T5 Delete src/old.py\n",
    );
    project.write(".gitignore", "dist/\n");
    project.write("docs/cart.md", "");
    project.write("vendor/patch.py", "");
    let report = project.scan("--exclude vendor");
    let file = |path, exists| json!({ "path": path, "exists": exists });
    let files: Vec<_> =
        report["tasks"].as_array().unwrap().iter().map(|task| task["files"].clone()).collect();
    assert_eq!(
        json!(files),
        json!([
            [file("shop/src/cart.py", true), file("docs/cart.md", true)],
            [file("tests/test_cart.py", false)],
            [file("lib/cart.py", false), file("vendor/patch.py", true)],
            null,
            null
        ])
    );
    assert_eq!(report["stats"]["attention"]["undelivered"], 1);
    assert_eq!(report["requirements"][0]["status"], "missing");
    project
        .run("scan --deny undelivered")
        .exits(1)
        .complains(&["1 task undelivered (cart/T3)"])
        .prints(&[
            "tasks.md:3: Task cart/T3 is ticked, but lib/cart.py is not there.",
            "It may have become shop/src/cart.py",
        ]);
}

// @req SCS-COV-010
#[test]
fn undelivered_does_not_join_strict_and_is_read_from_yaml_too() {
    let project = Project::bare();
    project.write("requirements.yaml", "- {id: FR-1, title: Sum, text: It MUST., needs: [impl]}");
    project.write("a.py", "# @req FR-1\n");
    project.write("tasks.yaml", "- {id: T-1, title: Sum in a.py, status: done, files: [lib/b.py]}");
    assert_eq!(
        pluck(&project.scan("--strict")["tasks"][0]["files"], &["path", "exists"]),
        ["a.py true", "lib/b.py false"]
    );
    project.run("scan --deny undelivered").exits(1);
}

// @req SCS-COV-010, SCS-GUARD-002
#[test]
#[cfg(unix)]
fn a_task_learns_nothing_of_files_outside_the_repository() {
    let project = cart("- [x] T1 Edit up/secret.py, up/none.py and ../secret.py\n");
    project.write("../outside/secret.py", "");
    project.shell("git init -q && ln -s ../outside up");
    assert_eq!(project.scan("")["tasks"][0]["files"], json!(null));
}

// @req SCS-COV-010
#[test]
fn the_daemon_follows_the_files_and_the_ticks() {
    let project = cart("- [x] T1 Write guide/cart.md\n");
    let daemon = project.serve("--source shop");
    let shows = |expected: &str, count: u64| {
        until(
            || pluck(&daemon.get("/tasks")[0]["files"], &["path", "exists"]),
            |found| found == &[expected],
        );
        until(|| daemon.get("/stats")["attention"]["undelivered"].clone(), |found| *found == count);
    };
    shows("guide/cart.md false", 1);
    project.write("docs/guide/cart.md", "");
    shows("docs/guide/cart.md true", 0);
    project.rename("docs/guide", "docs/old");
    shows("guide/cart.md false", 1);
    project.edit(TASKS, "[x]", "[ ]");
    shows("guide/cart.md false", 0);
    project.edit(TASKS, "guide/cart.md", "cart.py");
    shows("shop/src/cart.py true", 0);
}

// @req SCS-CLI-010
#[test]
fn tasks_are_shown_by_feature_and_story() {
    let project = cart(
        "- [x] T1 [US1] Add src/cart.py\n- [x] T2 [US1] Test it in tests/test_cart.py\n\
         - [ ] T3 [US1] Add src/tax.py\n- [x] T4 Tidy up\n",
    );
    assert_eq!(
        project.run("tasks").exits(0).out,
        "cart: 3 of 4 tasks ticked; 1 file; 1 test, 1 absent
  US1: 2 of 3 tasks ticked; 1 file; 1 test, 1 absent
    there   file  shop/src/cart.py  specs/cart/tasks.md:1
    absent  test  tests/test_cart.py  specs/cart/tasks.md:2
  No story: 1 of 1 task ticked
"
    );
    assert!(!project.run("tasks --absent").exits(0).out.contains("src/cart.py"));
    assert_eq!(pluck(&project.run("tasks --absent --format json").json(), &["id"]), ["cart/T2"]);
    project.run("tasks --feature pay").exits(2).complains(&["there are tasks in cart"]);
    project.run("show cart/US1").exits(0).prints(&["absent  test  tests/test_cart.py"]);
    project.run("scan").exits(0).prints(&["US1: 2 of 3 tasks ticked"]);
}

// @req SCS-COV-010
#[test]
fn the_file_of_one_sub_project_does_not_stand_in_for_that_of_another() {
    let project = Project::bare();
    for app in ["kiosk", "web"] {
        let feature = format!("apps/{app}/specs/001-{app}");
        project.write(&format!("{feature}/spec.md"), "- **FR-1**: It MUST ask.\n");
        project.write(&format!("{feature}/tasks.md"), "- [x] T1 Create src/login.ts\n");
    }
    project.write("apps/web/src/login.ts", "");
    let tasks = &project.scan("")["tasks"];
    assert_eq!([0, 1].map(|at| tasks[at]["files"][0]["exists"].clone()), [false, true]);
}
