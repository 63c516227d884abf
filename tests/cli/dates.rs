//! Where the dates of undated entries come from.

use serde_json::Value;

use crate::support::*;

const ENTRIES: &str = "- id: A\n  title: A\n\n- id: B\n  title: B\n";

fn days(requirements: &Value) -> Vec<String> {
    pluck(requirements, &["createdAt", "updatedAt"])
        .iter()
        .map(|dates| dates.replace("T00:00:00Z", ""))
        .collect()
}

fn with_history() -> Project {
    let project = Project::new(&[("requirements.yaml", ENTRIES)]);
    project.commit("2020-01-01");
    project.edit(
        "requirements.yaml",
        "\n\n- id: B\n  title: B",
        "\n\n# A note.\n- id: B\n  title: Better",
    );
    project.commit("2021-01-01");
    project
}

// @req SCS-SPEC-005
#[test]
fn git_dates_each_entry_by_its_own_lines() {
    let project = with_history();
    assert_eq!(
        days(&project.scan("")["requirements"]),
        ["2020-01-01 2020-01-01", "2020-01-01 2021-01-01"]
    );
    project.shell("git clone -q --depth 1 \"file://$PWD\" ../shallow");
    assert_eq!(days(&project.scan("../shallow")["requirements"]), ["2021-01-01 2021-01-01"; 2]);
    let without_git =
        Run::of(project.command("scan --format json").env("PATH", "")).exits(0).json();
    assert!(days(&without_git["requirements"])[0].as_str() > "2025");
}

// @req SCS-SPEC-005
#[test]
fn a_file_is_blamed_once_until_it_changes() {
    let project = with_history();
    let blames = || {
        Run::of(
            project
                .command("scan --index ../index --format json")
                .env("GIT_TRACE", project.path("../trace")),
        )
        .exits(0);
        project.read("../trace").matches("git blame").count()
    };
    assert_eq!([blames(), blames()], [1, 1]);
    project.edit("requirements.yaml", "Better", "Best");
    assert_eq!(blames(), 2);
}

// @req SCS-SPEC-005
#[test]
fn an_uncommitted_entry_is_dated_by_the_index_until_it_is_committed() {
    let project = with_history();
    let scan = || days(&project.scan("--index ../index")["requirements"]);
    project.edit("requirements.yaml", "Better\n", "Best\n- {id: C, title: C}\n");
    let first = scan();
    assert!(first[1].starts_with("2020-01-01 20") && first[2].as_str() > "2025", "{first:?}");
    project.edit("requirements.yaml", "title: C", "title: See");
    let second = scan();
    let (created, updated) = second[2].split_once(' ').unwrap();
    assert!(
        second[1] == first[1] && first[2].starts_with(created) && updated != created,
        "{second:?}"
    );
    project.commit("2022-01-01");
    assert_eq!(scan()[1..], ["2020-01-01 2022-01-01", "2022-01-01 2022-01-01"]);
}

// @req SCS-SPEC-004
#[test]
fn given_dates_win_and_doubtful_ones_are_errors() {
    let project = Project::new(&[(
        "requirements.yaml",
        "- id: A\n  title: A\n  updated_at: 2019-05-05 02:00 +02:00\n",
    )]);
    assert_eq!(days(&project.scan("")["requirements"]), ["2019-05-05 2019-05-05"]);
    project.edit("requirements.yaml", "2019-05-05", "03/04/2026");
    project.run("scan").exits(2).complains(&["requirements.yaml:3", "ambiguous"]);
}

// @req SCS-SPEC-005
#[test]
fn the_users_git_settings_lose_no_dates_and_a_failure_is_a_warning() {
    let project = with_history();
    project
        .shell("git config blame.ignoreRevsFile .none; git config i18n.logOutputEncoding UTF-16");
    assert_eq!(days(&project.scan("")["requirements"])[0], "2020-01-01 2020-01-01");
    project.shell("rm -f .git/objects/$(git rev-parse HEAD~:requirements.yaml | sed 's|..|&/|')");
    project
        .run("scan --format json")
        .exits(0)
        .complains(&["requirements.yaml: git blame failed ("]);
}

// @req SCS-SPEC-005, SCS-LIVE-001
#[test]
fn the_daemons_dates_follow_history() {
    let project = with_history();
    project.shell("git clone -q --depth 1 \"file://$PWD\" ../shallow");
    let daemon = project.serve("../shallow");
    let git = "git -C ../shallow -c user.name=test -c user.email=test@example.com";
    for (change, expected) in [
        ("fetch -q --unshallow", "2020-01-01 2021-01-01"),
        ("commit -q --amend -m again --date 2022-01-01T00:00:00Z", "2020-01-01 2022-01-01"),
    ] {
        project.shell(&format!("{git} {change}"));
        until(|| days(&daemon.get("/requirements")), |days| days[1] == expected);
    }
}

// @req SCS-SPEC-005
#[test]
fn a_document_that_git_does_not_know_yet_is_no_failure() {
    let project = Project::new(&[("a.py", "# @req FR-1\n")]);
    project.shell(
        "git init -q; git add a.py; git -c user.name=t -c user.email=t@example.com commit -qm c",
    );
    assert_eq!(project.run("scan --format json").exits(0).err, "");
}
