//! Line coverage.

use std::fs;

use crate::support::*;

const CART: &str = "# @req FR-1\ndef total():\n    a = 1\n    return a\n\n\n# @req FR-2\ndef refund():\n    return 2\n";

/// `ran` are the lines of `CART` that ran, besides those that declare its functions.
fn lcov(test: &str, ran: &[u32]) -> String {
    let line = |line| format!("DA:{line},{}\n", u8::from(ran.contains(&line)));
    format!(
        "TN:{test}\nSF:src/cart.py\nDA:2,1\nDA:8,1\n{}end_of_record\n",
        [3, 4, 9].map(line).concat()
    )
}

/// The code of `FR-1` ran in part, and that of `FR-2` never did.
pub fn project() -> Project {
    let project = Project::new(&[
        ("src/cart.py", CART),
        (
            "test_cart.py",
            "# @req FR-1\ndef test_total(): pass\n# @req FR-2\ndef test_refund(): pass\n",
        ),
        (".gitignore", "out"),
    ]);
    project.perform("touch 2020-01-01 src/* *.py");
    project.write("out/lcov.info", lcov("", &[3]));
    project
}

fn executions(project: &Project) -> Vec<String> {
    pluck(&project.scan("--line-coverage out/*")["requirements"], &["execution"])
}

/// Each folder's requirements are titled with the execution that they must have, by each report.
// @req SCS-LINE-001, SCS-LINE-002, SCS-LINE-003, SCS-LINE-004
#[test]
fn each_real_tools_report_gives_the_true_executions() {
    let names = |folder: &str| {
        let entries = fs::read_dir(repository().join("fixtures").join(folder)).unwrap();
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect::<Vec<_>>()
    };
    let mut count = 0;
    for tool in names("line-coverage") {
        let project = Project::fixture(&format!("line-coverage/{tool}"));
        project.perform("touch reports/*");
        for name in names(&format!("line-coverage/{tool}/reports")) {
            let report = project.scan(&format!("--line-coverage reports/{name}"));
            let [found, wanted] =
                ["execution", "title"].map(|key| pluck(&report["requirements"], &["id", key]));
            assert_eq!(found, wanted, "{tool}/{name}");
            assert_eq!(pluck(&report["warnings"], &["message"]), [""; 0]);
            count += 1;
        }
    }
    assert!(count > 10);
}

// @req SCS-LINE-004, SCS-GATE-001
#[test]
fn unrun_fails_only_its_own_gate() {
    let project = project();
    project.run("scan --line-coverage out/* --strict").exits(0);
    let run = project.run("scan --line-coverage out/* --deny unrun").exits(1);
    run.complains(&["1 requirement unrun (FR-2)"]);
    project.run("scan --line-coverage out/* --deny unrun --needs impl").exits(0);
    project
        .run("scan --deny unrun")
        .exits(0)
        .complains(&["nothing to go on without --line-coverage"]);
    assert!(project.scan("")["requirements"][0].get("execution").is_none());
}

// @req SCS-LINE-004
#[test]
fn with_data_for_each_test_only_its_own_test_counts() {
    let project = project();
    for (test, expected) in [
        ("test_total", ["run", "others"]),
        ("test_cart.test_refund", ["others", "run"]),
        ("test_cart.py::test_gone", ["others", "others"]),
        // This names no test, so it may be a suite that holds both.
        ("unit", ["run", "run"]),
    ] {
        project.write("out/lcov.info", lcov(test, &[3, 9]));
        assert_eq!(executions(&project), expected, "{test}");
    }
    project.write("out/lcov.info", lcov("test_total", &[3, 9]));
    project.write("out/same-run.info", lcov("", &[3, 9]));
    assert_eq!(executions(&project), ["run", "others"]);

    let property = "<properties><property name='req' value='FR-2'/></properties>";
    let case = format!("<testcase classname='test_cart' name='test_total'>{property}</testcase>");
    project.write("r.xml", format!("<testsuite>{case}</testsuite>"));
    project.run("scan --line-coverage out/* --results r.xml --deny unrun").exits(0);
}

// @req SCS-LINE-004, SCS-COV-003
#[test]
fn a_parent_has_its_childrens_tests_and_is_run_only_if_all_of_them_are() {
    let project = project();
    let requirements = "- {id: FR-0, title: T}\n- {id: FR-1, title: T, parent: FR-2}\n- {id: FR-2, title: T, parent: FR-0}";
    project.write("requirements.yaml", requirements);
    project.write("out/lcov.info", lcov("test_total", &[9]));
    assert_eq!(executions(&project), ["run", "unrun", "run"]);
    project.edit("requirements.yaml", "parent: FR-2", "parent: FR-0");
    assert_eq!(executions(&project), ["others", "unrun", "others"]);
    project.write("out/lcov.info", lcov("test_total", &[3]));
    assert_eq!(executions(&project), ["unknown", "run", "unrun"]);
}

// @req SCS-LINE-005
#[test]
fn every_report_shows_the_execution() {
    let project = project();
    let finding = "has code at src/cart.py:7 that never ran";
    let counts = "Requirements by execution: 1 run (by any test), 1 unrun, 0 unknown";
    for (format, parts) in [
        ("summary", &[counts, finding][..]),
        ("markdown", &[counts, "| Execution |", "1 of 2 lines ran", "| unrun |"]),
        ("html", &[counts, "Execution</th>", "0 of 1 line ran"]),
        ("csv", &["Fields,Execution", "1 of 2 lines ran", ",unrun,,,\n"]),
        ("sarif", &[r#""ruleId": "unrun""#, finding]),
        ("json", &[r#""linesRun": 1"#, r#""linesTotal": 2"#, r#""unrun": 1"#]),
    ] {
        project.run(&format!("scan --line-coverage out/* --format {format}")).prints(parts);
    }
    project
        .run("show FR-2 --line-coverage out/*")
        .prints(&["code unrun", "refund (0 of 1 line ran)"]);
}

// @req SCS-LINE-005
#[test]
fn the_advice_says_whether_its_tests_are_absent_or_did_not_run() {
    let project = project();
    project.write(
        "r.xml",
        "<testsuite><testcase classname='test_cart' name='test_total'/></testsuite>",
    );
    project.run("scan --line-coverage out/*").prints(&["Have one of its tests call the code"]);
    project.run("scan --line-coverage out/* --results r.xml").prints(&["Run its tests too"]);
    project.edit("test_cart.py", "# @req FR-2", "");
    project.run("scan --line-coverage out/*").prints(&["on a test that calls the code"]);
    project.write("out/lcov.info", lcov("", &[3]).replace("DA:9,0\n", ""));
    project.run("scan --line-coverage out/*").prints(&["1 of the unknown has code"]);
}

// @req SCS-LINE-001, SCS-LINE-002, SCS-GATE-004
#[test]
fn a_report_that_cannot_be_used_fails_the_gate() {
    let project = project();
    project
        .run("scan --line-coverage none")
        .exits(2)
        .complains(&["none: no report of line coverage"]);
    project.write("out/lcov.info", lcov("", &[]).replace("src/cart", "lib/other"));
    for gate in ["--strict", "--deny unrun"] {
        let run = project.run(&format!("scan --line-coverage out/* {gate}")).exits(1);
        run.complains(&[
            "none of its paths, such as `lib/other.py`, is a scanned file",
            "1 path unread",
        ]);
    }
    project.write("out/lcov.info", "SF:src/cart.py\nDA:3,");
    project
        .run("scan --line-coverage out/*")
        .exits(2)
        .complains(&["out/lcov.info:2: not valid LCOV"]);
    fs::File::create(project.path("out/lcov.info")).unwrap().set_len((1 << 30) + 1).unwrap();
    project.run("scan --line-coverage out/*").exits(2).complains(&["limit of 1024 MiB"]);
}

// @req SCS-RES-010, SCS-LINE-004
#[test]
fn the_lines_of_an_outdated_report_are_not_used() {
    let project = project();
    project.perform("touch 2021-01-01 out/*");
    project.edit("src/cart.py", "    a = 1\n", "");
    assert_eq!(executions(&project), ["unknown", "unknown"]);
    let run = project.run("scan --line-coverage out/* --deny unrun").exits(1);
    run.complains(&[
        "out/lcov.info: this report is outdated",
        "2 requirements with outdated line coverage",
    ]);
}

// @req SCS-LINE-001, SCS-LINE-005, SCS-LIVE-001
#[test]
fn the_daemon_follows_the_reports_and_the_files() {
    let project = project();
    let daemon = project.serve("--line-coverage out/*.info");
    let becomes = |expected: [&str; 2]| {
        until(|| daemon.get("/requirements"), |found| pluck(found, &["execution"]) == expected);
        daemon.settles(&project, "--line-coverage out/*.info");
    };
    becomes(["run", "unrun"]);
    let unrun = &daemon.get("/files/src/cart.py")["unrunLines"];
    assert_eq!(pluck(unrun, &["firstLine", "lastLine"]), ["4 4", "9 9"]);
    project.write("out/lcov.info", "SF:src/cart.py\n");
    until(|| daemon.get("/scan"), |scan| scan["status"] == "failed");
    assert_eq!(daemon.get("/requirements/FR-1")["execution"], "run");

    project.write("out/lcov.info", lcov("test_new", &[3, 9]).replace("src/", ""));
    becomes(["run", "run"]);
    project.write("test_b.py", "def test_new(): pass");
    becomes(["others", "others"]);
    project.write("test_b.py", "# @req FR-2\ndef test_new(): pass");
    becomes(["others", "run"]);
    project.write("lib/cart.py", "");
    becomes(["unknown", "unknown"]);
    project.perform("rm lib");
    becomes(["others", "run"]);
    project.perform("rm out");
    until(|| daemon.get("/stats"), |stats| stats["execution"]["unknown"] == 2);
}

// @req SCS-LINE-002
#[test]
fn the_lines_of_a_file_that_is_not_scanned_credit_no_namesake() {
    for (report, path) in [
        ("web/out/c.info", "src/cart.py"),
        ("out/web/c.info", "src/cart.py"),
        ("c.info", "/ci/web/src/cart.py"),
    ] {
        let project = project();
        project.write("web/src/cart.py", CART);
        project.write(report, lcov("", &[3]).replace("src/cart.py", path));
        let run = project.run(&format!("scan --source src --line-coverage {report} --deny unrun"));
        run.exits(1).complains(&["none of its paths"]).prints(&["0 run"]);
    }
}

// @req SCS-LINE-002
#[test]
fn an_installed_copy_in_the_project_stands_for_its_source() {
    let project = project();
    let copy = ".venv/lib/site-packages/cart.py";
    project.write(copy, CART);
    project.write("c.info", lcov("", &[3]).replace("src/cart.py", copy));
    project.run("scan --source src --line-coverage c.info").exits(0).prints(&["1 run"]);
}
