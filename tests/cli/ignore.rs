//! Ignore rules, against git itself.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::support::*;

const MARKED: &str = "// @req FR-1\n";

fn scanned(project: &Project, options: &str) -> Vec<String> {
    pluck(&project.scan(options)["annotations"], &["file"])
}

// @req SCS-FILE-005
#[test]
fn we_scan_just_the_files_that_git_does_not_ignore() {
    let project = Project::new(&[]);
    for folder in
        ["", "a/", "a/b/", "b/a/", "A/", "a /", "Icon/", "1/", "{a,b}/", "[a/", "é/", "!a/", "#a/"]
    {
        // Windows has no name that ends in a space.
        let folder = if cfg!(windows) { &folder.replace(" /", "/") } else { folder };
        for name in ["a.rs", "b1.rs", "-.rs"] {
            project.write(&format!("{folder}{name}"), MARKED);
        }
    }
    project.perform("git init -q ..");
    let pieces = "a|a|b|A|Icon|/|/|/|*|*|**|**/|/**|?|.rs|!|#| |\t|\r|\\|\\ |[|]|[ab]|[!a]|[^b]|[a-c]|[]a]|[a-]|[[:digit:]]|[[:x:]]|{a,b}|é|??|project/";
    let line = prop::collection::vec(select(pieces.split('|').collect::<Vec<_>>()), 1..5)
        .prop_map(|pieces| pieces.concat());
    let rules = prop::collection::vec((prop::bool::weighted(0.2), line), 0..4);
    let mut seeded = TestRunner::deterministic();
    for _ in 0..150 {
        let mut written = Vec::new();
        for file in ["../.git/info/exclude", "../.gitignore", ".gitignore", "a/.gitignore"] {
            let lines = rules.new_tree(&mut seeded).unwrap().current();
            let mut text: String = lines
                .iter()
                .map(|(is_negated, line)| format!("{}{line}\n", if *is_negated { "!" } else { "" }))
                .collect();
            // A project that is itself ignored is scanned all the same.
            text.extend((file == "../.gitignore").then_some("!/project/\n"));
            project.write(file, &text);
            written.push(text);
        }
        let listing =
            Run::of(project.git().args(["ls-files", "-z", "--others", "--exclude-standard"]))
                .exits(0)
                .out;
        let by_git: BTreeSet<_> =
            listing.split('\0').filter(|name| name.ends_with(".rs")).map(String::from).collect();
        assert_eq!(BTreeSet::from_iter(scanned(&project, "")), by_git, "{written:?}");
    }
}

// @req SCS-FILE-005, SCS-LIVE-001
#[test]
fn the_daemon_follows_rules_outside_the_root() {
    let project = Project::new(&[("dist/a.rs", MARKED), ("b.rs", MARKED)]);
    project.perform("git init -q ..");
    let daemon = project.serve("");
    for (file, rule, left) in
        [("../.gitignore", "dist/", &["b.rs"][..]), ("../.git/info/exclude", "b.rs", &[])]
    {
        project.write(file, rule);
        assert_eq!(scanned(&project, ""), left);
        daemon.settles(&project, "");
    }
    project.write("../.gitignore", "*");
    assert_eq!(scanned(&project, ""), ["b.rs", "dist/a.rs"]);
    daemon.settles(&project, "");
}

// @req SCS-FILE-005
#[test]
fn another_worktree_is_left_out_and_a_nested_repository_has_its_own_rules() {
    let project = Project::bare();
    project.write("docs/requirements.yaml", REQUIREMENTS);
    project.write("a.rs", MARKED);
    project.write(".gitignore", "*.go");
    project.commit("2020-01-01");
    project.write("lib/a.go", MARKED);
    project.perform("git worktree add -q other; git init -q lib");
    assert_eq!(scanned(&project, "--requirements docs"), ["a.rs", "lib/a.go"]);
}
