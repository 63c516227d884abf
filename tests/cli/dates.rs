//! Where the dates of undated entries come from.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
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
    project.perform("git clone -q --depth 1 --no-local . ../shallow");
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
        .perform("git config blame.ignoreRevsFile .none; git config i18n.logOutputEncoding UTF-16");
    assert_eq!(days(&project.scan("")["requirements"])[0], "2020-01-01 2020-01-01");
    let blob = Run::of(project.git().args(["rev-parse", "HEAD~:requirements.yaml"])).out;
    project.perform(&format!("mv .git/objects/{}/{} ../lost", &blob[..2], blob[2..].trim()));
    project
        .run("scan --format json")
        .exits(0)
        .complains(&["requirements.yaml: git blame failed ("]);
}

// @req SCS-SPEC-005, SCS-LIVE-001
#[test]
fn the_daemons_dates_follow_history() {
    let project = with_history();
    project.perform("git clone -q --depth 1 --no-local . ../shallow");
    let daemon = project.serve("../shallow");
    for (change, expected) in [
        ("fetch -q --unshallow", "2020-01-01 2021-01-01"),
        ("commit -q --amend -m again --date 2022-01-01T00:00:00Z", "2020-01-01 2022-01-01"),
    ] {
        project.perform(&format!("git -C ../shallow {change}"));
        until(|| days(&daemon.get("/requirements")), |days| days[1] == expected);
    }
}

// @req SCS-SPEC-005
#[test]
fn a_document_that_git_does_not_know_yet_is_no_failure() {
    let project = Project::new(&[("a.py", "# @req FR-1\n")]);
    project.perform("git init -q; git add a.py; git commit -qm c");
    assert_eq!(project.run("scan --format json").exits(0).err, "");
}

/// Edits, moves and merges at random, and compares each entry's dates with those from a scan
/// of its document alone, which runs `git blame`.
// @req SCS-SPEC-005, SCS-SPEC-011
#[test]
fn many_documents_get_the_dates_that_git_blame_gives() {
    const DOCUMENTS: usize = 16;
    let project = Project::bare();
    let mut names: Vec<_> = (0..DOCUMENTS).map(|n| format!("reqs/{n}.md")).collect();
    for (n, name) in names.iter().enumerate() {
        project.write(
            name,
            (0..4).map(|own| format!("## FR-{n}0{own}: First\n\nText.\n\n")).collect::<String>(),
        );
    }
    project.commit("2000-01-01");
    project.perform("git branch -M main");
    let edits = prop::collection::vec((0..DOCUMENTS, 0..7u8, 0..4usize), 36);
    let edits = edits.new_tree(&mut TestRunner::deterministic()).unwrap().current();
    for (step, (n, kind, place)) in edits.into_iter().enumerate() {
        let (name, text) = (names[n].clone(), project.read(&names[n]));
        let mut entries: Vec<_> = text.split_inclusive("Text.\n\n").map(String::from).collect();
        let place = place % entries.len();
        let commit = |month| project.commit(&format!("{}-0{month}-01", 2001 + step));
        match kind {
            0 => entries.insert(place, format!("## FR-{n}9{step}: New\n\nText.\n\n")),
            1 if entries.len() > 1 => drop(entries.remove(place)),
            2 => {
                names[n] = format!("reqs/moved{step}.md");
                project.rename(&name, &names[n]);
            }
            // The branch's edit is kept, or is discarded by the merge.
            3 | 4 => {
                project.perform(&format!("git checkout -qb side{step}"));
                project.write(&name, format!("{text}## FR-{n}8{step}: Side\n\nText.\n\n"));
                commit(1);
                let strategy = if kind == 3 { "ort" } else { "ours" };
                project.perform("git checkout -q main");
                project.write(&name, text.replacen(": ", ": Main ", place % 2));
                project.write("other.txt", step.to_string());
                commit(2);
                project.perform(&format!("git merge -qm merge -s {strategy} -X ours side{step}"));
                continue;
            }
            _ => entries[place] = entries[place].replacen(": ", &format!(": Step {step} "), 1),
        }
        project.write(&names[n], entries.concat());
        commit(1);
    }
    let dates =
        |run: Run| pluck(&run.exits(0).json()["requirements"], &["id", "createdAt", "updatedAt"]);
    let mut scan = project.command("scan --format json --requirements reqs --root .");
    let together = dates(Run::of(scan.env("GIT_TRACE", project.path("../trace"))));
    let alone =
        |name| dates(project.run(&format!("scan --format json --requirements {name} --root .")));
    assert_eq!(BTreeSet::from_iter(together), names.iter().flat_map(alone).collect());
    let blames = project.read("../trace").matches("git blame").count();
    assert!((1..DOCUMENTS / 2).contains(&blames), "{blames}");
}

// @req SCS-SPEC-005, SCS-SPEC-011
#[test]
fn a_document_that_a_merged_branch_deleted_and_restored_keeps_its_dates() {
    let project = Project::bare();
    for n in 1..=8 {
        project.write(&format!("reqs/{n}.md"), format!("- FR-{n}: It MUST work.\n"));
    }
    project.commit("2020-01-01");
    project.perform("git checkout -qb side; mv reqs/1.md ..");
    project.commit("2021-01-01");
    project.perform("mv ../1.md reqs");
    project.commit("2022-01-01");
    project.perform("git checkout -q -; git merge -q --no-ff -m merge side");
    assert_eq!(days(&project.scan("")["requirements"]), ["2020-01-01 2020-01-01"; 8]);
}
