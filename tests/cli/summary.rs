//! The report on one screen, and the baseline that merges.

use crate::support::*;

/// Features `f1`, `f2` and so on, each with the criteria 1.1 and 1.2, and a ticked task for them.
fn kiro(features: usize) -> Project {
    let project = Project::bare();
    for number in 1..=features {
        let folder = format!(".kiro/specs/f{number}");
        project.write(
            &format!("{folder}/requirements.md"),
            "### Requirement 1\n\n1. It SHALL lend\n2. It SHALL fine\n",
        );
        project
            .write(&format!("{folder}/tasks.md"), "- [x] 1. Lend\n  - _Requirements: 1.1, 1.2_\n");
    }
    project
}

/// The output with single spaces, so that a test does not depend on where a line is wrapped.
fn summary(project: &Project, options: &str) -> String {
    let run = project.run(&format!("scan --format summary {options}"));
    let all = run.out + &run.err;
    assert!(all.lines().count() <= 40, "{all}");
    all.split_whitespace().collect::<Vec<_>>().join(" ")
}

// @req SCS-REP-005
#[test]
fn the_summary_fits_one_screen_whatever_is_wrong() {
    let project = kiro(60);
    project.write("base", "baseline 1\n");
    project.write(
        "r.xml",
        "<testsuite><testcase classname='x' name='y'><failure/></testcase></testsuite>",
    );
    for number in 1..=60 {
        project.write(
            &format!("src/a{number}.py"),
            format!("# Feature: gone{number}\n# Requirements: 1.1\n\nx = 1\n# @req f1/9.9\n"),
        );
        project.write(
            &format!(".kiro/specs/f{number}/tasks.md"),
            "- [x] 1. Write tests/test_a.py and a/b.py\n",
        );
        project.write(&format!("docs/spec-{number}.docx"), "");
    }
    let gates =
        "--strict --min-coverage 5 --deny orphans,stale,undelivered,unverified --results r.xml";
    assert_holds(
        &summary(&project, ""),
        &["Read Kiro in .kiro/specs (60 documents)", "more", "Main cause", "Next: sdd-coverage"],
    );
    assert_holds(
        &summary(&project, gates),
        &["The gates fail.", "gate --strict failed", "Next: sdd-coverage scan"],
    );
    assert_holds(
        &summary(&project, &format!("{gates} --baseline base")),
        &["New since the baseline"],
    );
    project.write("requirements.yaml", "- {id: A}\n".repeat(100));
    assert_holds(&summary(&project, ""), &["more, which --format text lists"]);
}

// @req SCS-REP-005
#[test]
fn the_summary_is_the_default_on_a_terminal_and_ends_the_text() {
    let project = Project::fixture("shop");
    let brief = project.run("scan --format summary").exits(0).out;
    let text = project.run("scan").exits(0).out;
    assert!(text.ends_with(&brief) && text.len() > brief.len(), "{text}");
    let on_terminal = |options: &str| {
        let command = format!("'{}' scan {options}", env!("CARGO_BIN_EXE_sdd-coverage"));
        let mut script = project.program("script");
        Run::of(script.args(["-qec", &command, "/dev/null"]).env("NO_COLOR", "1"))
            .exits(0)
            .out
            .replace('\r', "")
    };
    if cfg!(target_os = "linux") {
        assert_eq!(on_terminal(""), brief);
        on_terminal("--output report.txt");
        assert_eq!(project.read("report.txt"), text);
    }
}

// @req SCS-REP-006
#[test]
fn a_project_with_no_annotations_is_not_called_unimplemented() {
    let project = kiro(3);
    let text = project
        .run("scan")
        .exits(0)
        .prints(&["Not linked to code (9)", "6 requirements, such as f1/1.1, are marked done"])
        .out;
    assert!(!text.contains("not implemented") && !text.contains("0.0%"), "{text}");
    assert_eq!(text.matches("Put `@req`").count(), 2, "{text}");
    assert_eq!(project.scan("")["stats"]["attention"]["overclaimed"], 6);
    project.run("scan --deny overclaimed").exits(1);
    assert_holds(
        &summary(&project, ""),
        &["may well be built", "No comment mentions one", "`@req f1/1.1`"],
    );
}

// @req SCS-REP-005
#[test]
fn the_next_command_repeats_the_options_of_the_project_and_works() {
    let project = Project::bare();
    project.write("my shop/plan.md", "- FR-1: Sum\n- FR-2: Tax\n");
    project.write("my shop/a.py", "# Sums (FR-1)\n");
    let mut scan = project.command("scan --strict --format=summary --deny stale");
    let run = Run::of(scan.args(["my shop", "--requirements", "my shop/plan.md"])).exits(1);
    let next = run.out.lines().find_map(|line| line.strip_prefix("Next: sdd-coverage ")).unwrap();
    assert_eq!(next, "scan --mentions --root 'my shop' --requirements 'my shop/plan.md'");
    #[cfg(unix)]
    project
        .shell(&format!("'{}' {next} | grep -q '1 partial'", env!("CARGO_BIN_EXE_sdd-coverage")));
}

// @req SCS-REP-006
#[test]
fn a_project_that_marks_only_its_tests_is_pointed_to_needs() {
    let project = kiro(1);
    project.write("test_a.py", "# Validates: Requirements 1.1, 1.2\ndef test_a(): pass\n");
    assert_holds(
        &summary(&project, ""),
        &["3 tested only", "marks only its tests", "Next: sdd-coverage scan --needs test"],
    );
    assert_holds(&summary(&project, "--needs test"), &["Coverage 100.0%: 3 covered"]);
    project.run("scan").prints(&["Tested only (3)"]);
    assert_eq!(project.scan("")["requirements"][1]["status"], "missing");
}

// @req SCS-REP-006
#[test]
fn ambiguous_references_are_one_finding_and_orphans_have_one_count() {
    let project = kiro(2);
    project.write("a.py", "# Requirements: 1.1, 1.2\n");
    project.write("b.py", "# Requirements: 1.1, 1.2\n\n# @req f1/9.9\n");
    project.edit(".kiro/specs/f1/tasks.md", "1.1, 1.2", "7.1, 7.2");
    let run = project.run("scan --deny orphans").exits(1).complains(&["6 orphans"]);
    let text =
        run.prints(&["Orphans (6)", "4 ambiguous references in 2 files", ", 6 orphans\n"]).out;
    assert_eq!(text.split_once("Read ").unwrap().0.matches("--scope").count(), 1, "{text}");
    assert_holds(&summary(&project, ""), &["Main cause 4 references in 2 files cannot count"]);
}

// @req SCS-REP-005, SCS-COV-011
#[test]
fn the_table_groups_by_area_or_document_with_the_worst_first() {
    let project = Project::bare();
    project.write("specs/a.md", "- FR-CART-1: Sum\n- FR-付款-1: Pay\n");
    project.write("specs/b.md", "#### T\n`dsn~it-adds-tax~1`\n\nNeeds: impl\n");
    project.write("a.py", "# @req FR-CART-1, dsn~it-adds-tax~1\n");
    project.run("scan --format summary").exits(0).prints(&["
Area               Covered  Linked
付款        ·········· 0/1       0
CART        ▒▒▒▒▒▒▒▒▒▒ 0/1       1
specs/b.md  ██████████ 1/1       1
"]);
}

fn listed(count: usize) -> Project {
    let project = Project::bare();
    project.write(
        "specs/a.md",
        (1..=count).map(|number| format!("- FR-{number}: Sum\n")).collect::<String>(),
    );
    project
}

// @req SCS-GATE-007, SCS-REP-005
#[test]
fn both_kinds_of_baseline_judge_alike_and_the_summary_shows_only_changes() {
    for format in ["baseline", "json"] {
        let project = listed(50);
        project.write("a b.py", "# @req FR-1, FR-77\n\n# @req FR-77\n");
        project.write("tasks.yaml", "- {id: T 1, title: Write lib/old.py, status: done}");
        project.run(&format!("scan --format {format} --output base")).exits(0);
        let quiet = summary(&project, "--strict --baseline base");
        assert_holds(&quiet, &["The gates pass.", "Nothing is new"]);
        assert!(!quiet.contains("FR-") && !quiet.contains("old.py"), "{quiet}");
        project.write("a b.py", "# @req FR-2, FR-77, FR-88\n");
        project.edit("specs/a.md", "- FR-50: Sum\n", "");
        project.edit("tasks.yaml", "old.py", "new.py");
        project
            .run("scan --baseline base")
            .exits(1)
            .complains(&["FR-1 fell from partial to missing", "a new orphan, FR-88"]);
        let changed = summary(&project, "--baseline base");
        assert_holds(
            &changed,
            &[
                "1 undelivered task, 1 orphan, 1 removed, 1 missing",
                "Mended 1 requirement now partial: FR-2 1 orphan gone 1 file no longer undelivered",
            ],
        );
    }
}

// @req SCS-GATE-007
#[test]
fn two_branches_that_cover_neighbours_merge_their_baselines() {
    let project = listed(3);
    let write = || project.run("scan --format baseline --output base").exits(0);
    write();
    assert!(
        project
            .read("base")
            .ends_with("baseline 1\n\nFR-1 missing\n\nFR-2 missing\n\nFR-3 missing\n")
    );
    project.commit("2026-01-01");
    for (branch, id) in [("one", "FR-1"), ("two", "FR-2")] {
        let first = Run::of(project.git().args(["rev-list", "--max-parents=0", "HEAD"])).out;
        project.perform(&format!("git checkout -q -b {branch} {first}"));
        project.write(&format!("{branch}.py"), format!("# @req {id}\n"));
        write();
        project.commit("2026-01-02");
    }
    project.perform("git merge -q one -m merged");
    assert_eq!(project.read("base"), project.run("scan --format baseline").out);
}

// @req SCS-GATE-007
#[test]
fn a_damaged_baseline_is_an_error_and_a_repeated_line_is_the_stricter() {
    let project = listed(1);
    for (content, problem) in [
        ("", "base:1: not a baseline"),
        ("baseline 2\n", "base:1: written by a newer release"),
        ("baseline 1\n<<<<<<< HEAD\n", "base:2: an unresolved merge conflict"),
        ("baseline 1\n\nFR-1 cov", "base:3: expected `ID STATUS`"),
        ("baseline 1\n\"FR-1 missing", "base:2: expected"),
        ("baseline 1\nFR-9 orphan a.py 99999999999", "base:2: expected"),
    ] {
        project.write("base", content);
        project.run("scan --baseline base").exits(2).complains(&[problem]);
    }
    project.write("base", "baseline 1\r\nFR-1 partial\r\nFR-1 missing\r\n");
    project.run("scan --baseline base").exits(1).complains(&["FR-1 fell from partial"]);
}

// @req SCS-REP-005
#[test]
fn the_readme_shows_the_real_screen_of_a_project_with_no_annotations() {
    let project = Project::bare();
    // The steps of each feature, how many of them are ticked, and how many have their test.
    let features: [(&str, &[&str], usize, usize); 3] = [
        ("001-cart", &["add", "remove", "total", "coupon"], 4, 4),
        ("002-checkout", &["address", "card", "receipt", "refund", "retry"], 5, 3),
        ("003-shipping", &["rates", "label", "tracking"], 1, 1),
    ];
    for (feature, steps, ticked, tested) in features {
        let (mut spec, mut tasks) = (String::new(), String::new());
        for (at, step) in steps.iter().enumerate() {
            let [code, test] = [format!("src/{step}.py"), format!("tests/test_{step}.py")];
            let (number, tick) = (at + 1, if at < ticked { 'x' } else { ' ' });
            spec += &format!("- **FR-00{number}**: The shop MUST handle {step}.\n");
            tasks += &format!("- [{tick}] T00{number} Write {code} and {test}\n");
            for (file, count) in [(code, ticked), (test, tested)] {
                if at < count {
                    project.write(&file, "");
                }
            }
        }
        project.write(&format!("specs/{feature}/spec.md"), spec);
        project.write(&format!("specs/{feature}/tasks.md"), tasks);
    }
    let screen = project.run("scan --format summary").exits(0).out;
    assert!(include_str!("../../README.md").contains(&screen), "{screen}");
}
