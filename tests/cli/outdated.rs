//! Reports that are older than the code. The tests set the files' times, and never wait for one.

use crate::support::*;

const GATE: &str = "scan --results out/*.xml --deny outdated";

fn junit(timestamp: &str, content: &str) -> String {
    let case = format!("<testcase classname='test_a' name='test_a'>{content}</testcase>");
    format!("<testsuite timestamp='{timestamp}'>{case}</testsuite>")
}

/// The code is from 2020, and the results from 2021.
fn project() -> Project {
    let project = Project::new(&[
        ("a.py", "# @req FR-1\ndef a():\n    return 1\n"),
        ("b.py", "# @req FR-2\ndef b():\n    return 2\n"),
        ("test_a.py", "# @req FR-1\ndef test_a(): pass\n"),
        (".gitignore", "out"),
        ("out/r.xml", &junit("", "")),
    ]);
    project.perform("touch 2020-01-01 *.py; touch 2021-01-01 out/r.xml");
    project
}

// @req SCS-RES-010
#[test]
fn results_are_outdated_by_their_own_code_or_test_only() {
    for (file, exit) in [("b.py", 0), ("a.py", 1), ("test_a.py", 1)] {
        let project = project();
        project.run(GATE).exits(0);
        project.edit(file, "def ", "def  ");
        let run = project.run(GATE).exits(exit);
        if exit == 1 {
            let warning = format!(
                "out/r.xml: this report is outdated for 1 requirement, such as FR-1, because {file} has changed"
            );
            run.complains(&[&warning]).prints(&["Changed since the tests ran (1)"]);
            project.run("scan --results out/*.xml --deny unverified,failed").complains(&["(FR-2)"]);
        }
    }
}

// @req SCS-RES-010
#[test]
fn a_fresh_checkout_is_outdated_only_by_later_commits_and_edits() {
    let project = project();
    // Git is asked in another way for this many files.
    for number in 0..600 {
        project.write(&format!("m{number}.py"), "# @req FR-1\ndef m(): pass\n");
    }
    project.commit("2020-01-01");
    project.perform("touch *.py");
    project.run(GATE).exits(0);
    project.edit("a.py", "\n", "\r\n");
    project.run(GATE).exits(0);
    project.edit("a.py", "return 1", "return 3");
    project.run(GATE).exits(1);
    project.commit("2022-01-01");
    project.perform("git clone -q . ../clone; cp out ../clone");
    let in_clone = format!("{GATE} --root ../clone");
    project.run(&in_clone).exits(1);

    // A download gives the report a new time too, but its text still tells.
    project.write("../clone/out/r.xml", junit("2021-01-01T10:00:00", ""));
    project.run(&in_clone).exits(1);
    project.write("../clone/out/r.xml", junit("2022-01-01T00:10:00Z", ""));
    project.run(&in_clone).exits(0);
}

// @req SCS-RES-010
#[test]
fn a_switch_to_older_code_outdates_the_results() {
    let project = project();
    project.commit("2019-01-01");
    project.edit("a.py", "return 1", "return 3");
    project.commit("2020-01-01");
    // The report arrives after these commits, and by the reflog before each switch.
    project.perform("touch 2021-01-01 out/r.xml");
    project.perform("GIT_COMMITTER_DATE=2099-01-01T00:00:00Z git checkout -q HEAD~");
    project.run(GATE).exits(1);
    project.perform("GIT_COMMITTER_DATE=2099-01-02T00:00:00Z git checkout -q -");
    project.run(GATE).exits(0);
}

// @req SCS-RES-010
#[test]
fn going_back_from_tested_changes_outdates_the_results() {
    for go_back in [
        "git commit -qam fix; git checkout -q HEAD~",
        "git commit -qm docs --allow-empty; git commit -qam fix; git checkout -q HEAD~2",
        "git stash -q -- a.py",
        "git stash -q; git stash drop -q",
        "git reset -q --hard",
    ] {
        let project = project();
        project.commit("2020-01-01");
        project.edit("a.py", "return 1", "return 3");
        project.perform("touch 2020-06-01 a.py; touch 2021-01-01 out/r.xml");
        project.run(GATE).exits(0);
        project.perform(&go_back.replace("git ", "GIT_COMMITTER_DATE=2099-01-01T00:00:00Z git "));
        project.run(GATE).exits(1);
    }
}

// @req SCS-RES-010, SCS-LIVE-001
#[test]
fn the_daemon_shows_it_on_a_save_and_clears_it_on_a_run() {
    let project = project();
    project.commit("2020-01-01");
    let daemon = project.serve("--results out/*.xml");
    let becomes = |count: u8| {
        until(|| daemon.get("/stats"), |stats| stats["attention"]["outdated"] == count);
        daemon.settles(&project, "--results out/*.xml");
    };
    becomes(0);
    for (from, to, count) in
        [("return 1", "return 3", 1), ("return 3", "return 1", 0), ("1\n", "1\n\n", 1)]
    {
        project.edit("a.py", from, to);
        becomes(count);
    }
    assert_eq!(
        pluck(&daemon.get("/requirements?attention=outdated"), &["id", "outdated"]),
        ["FR-1 true"]
    );
    project.write("out/r.xml", junit("", ""));
    becomes(0);
}

// @req SCS-RES-010
#[test]
fn the_daemon_asks_git_again_after_a_reset() {
    let project = project();
    project.commit("2020-01-01");
    project.perform("touch a.py");
    let daemon = project.serve("--results out/*.xml");
    let outdated = || daemon.get("/stats?fresh=true")["attention"]["outdated"].clone();
    assert_eq!(outdated(), 0);
    project.perform("GIT_COMMITTER_DATE=2099-01-01T00:00:00Z git reset -q");
    assert_eq!(outdated(), 1);
    daemon.settles(&project, "--results out/*.xml");
}

// @req SCS-RES-010
#[test]
fn an_old_pass_does_not_outvote_a_newer_skip() {
    let project = project();
    let standing = || {
        let report = project.scan("--results out/*.xml");
        let [own, outdated] =
            [&report["requirements"][0], &report["stats"]["attention"]["outdated"]];
        format!("{} {outdated}", own["verification"].as_str().unwrap())
    };
    project.write("out/skip.xml", junit("", "<skipped/>"));
    assert_eq!(standing(), "skipped 0");

    // Within an hour, they may be two systems of one run.
    project.perform("touch 2021-01-01T00:10 out/skip.xml");
    assert_eq!(standing(), "passed 0");
    project.perform("touch 2021-01-01T00:05 test_a.py");
    assert_eq!(standing(), "skipped 0");

    // An old failure still counts.
    project.write("out/r.xml", junit("2020-06-01T00:00:00", "<failure/>"));
    project.write("out/skip.xml", junit("", ""));
    assert_eq!(standing(), "failed 1");
}
