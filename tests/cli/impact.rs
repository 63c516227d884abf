//! What differs from a git revision.

use crate::support::*;

fn affected(project: &Project, options: &str) -> Vec<String> {
    pluck(
        &project.run(&format!("impact --format json {options}")).exits(0).json()["requirements"],
        &["id", "changes"],
    )
}

// @req SCS-GATE-003
#[test]
fn only_requirements_whose_own_items_differ_are_listed() {
    let project = Project::fixture("shop");
    project.commit("2020-01-01");
    project.edit("src/cart/mod.rs", "pub struct Cart", "// Moved down.\n\npub struct Cart");
    project.rename("src/ship", "delivery");
    assert_eq!(affected(&project, "--since HEAD"), [""; 0]);

    project.edit("src/cart/mod.rs", "push(price)", "insert(0, price)");
    project.edit("src/pay/card.py", "# @req FR-PAY-2\n", "");
    project.edit("requirements.yaml", "two replicas.", "three replicas.");
    project.edit("requirements.yaml", "AR-OPS-2", "AR-OPS-3");
    let expected = [
        r#"AR-OPS-1 ["text"]"#,
        r#"AR-OPS-2 ["removed"]"#,
        r#"AR-OPS-3 ["added"]"#,
        r#"FR-CART-1 ["code"]"#,
        r#"FR-PAY-2 ["code"]"#,
    ];
    assert_eq!(affected(&project, "--since HEAD"), expected);
    project.run("impact --since HEAD").prints(&[
        "deleted src/pay/card.py:6 refund",
        "Tests to run (2)\n  deploy/test-replicas.sh:2\n  src/cart/mod.rs:19 tests::an_added_item_counts\n",
    ]);
    project
        .run("impact --since HEAD --format markdown")
        .prints(&["| FR-CART-1 | Add an item | code | changed src/cart/mod.rs:6 Cart::add |"]);
}

// @req SCS-GATE-003
#[test]
fn a_project_in_a_subfolder_may_be_newer_than_the_revision() {
    let project = Project::new(&[]);
    project.commit("2020-01-01");
    project.write("sub/requirements.yaml", "- {id: A-1, title: T}");
    project.write("sub/src/a.rs", "// @req A-1");
    project.write("sub/tasks.yaml", "broken: [");
    project.commit("2021-01-01");
    project.perform("rm sub/tasks.yaml");
    assert_eq!(affected(&project, "sub --source sub/src --since HEAD"), [""; 0]);
    assert_eq!(
        affected(&project, "sub --source sub/src --since HEAD~"),
        [r#"A-1 ["added","code"]"#]
    );
}

// @req SCS-GATE-003
#[test]
fn a_revision_must_exist() {
    let project = Project::new(&[]);
    project.run("impact --since main").exits(2).complains(&["not a git repository"]);
    project.commit("2020-01-01");
    project.run("impact --since=--all").exits(2).complains(&["no such commit"]);
}

const EDITED: [&str; 1] = [r#"FR-1 ["code"]"#];

fn annotated() -> Project {
    Project::new(&[
        ("src/a.py", "# @req FR-1\ndef a():\n    return 1\n"),
        ("tests/test_a.py", "# @req FR-2\ndef test_a(): pass\n"),
    ])
}

// @req SCS-GATE-005
#[test]
#[cfg(unix)]
fn links_lead_into_the_past_too() {
    let project = annotated();
    project.write(".sdd-coverage.yaml", "source: [., code]\nrequirements: reqs");
    project.shell("mkdir reqs real; mv requirements.yaml real; ln -s \"$PWD/real\" reqs/linked; ln -s \"$PWD/src\" code; ln -s project ../current");
    project.commit("2020-01-01");
    assert_eq!(affected(&project, "../current"), [""; 0]);
    project.edit("src/a.py", "return 1", "return 2");
    project.edit("real/requirements.yaml", "Two", "Second");
    assert_eq!(affected(&project, "../current"), [EDITED[0], r#"FR-2 ["text"]"#]);
}

// @req SCS-GATE-005
#[test]
#[cfg(unix)]
fn what_git_has_no_history_of_is_refused() {
    let project = annotated();
    project.write("../specs/requirements.yaml", REQUIREMENTS);
    project.write("gen/a.py", "# @req FR-1");
    project.write(".gitignore", "gen");
    project.shell("mkdir reqs; ln -s ../../specs reqs/linked");
    project.commit("2020-01-01");
    for (options, cause) in [
        ("--source ../specs", "specs is not in the repository"),
        ("--root . --requirements ../specs", "specs is not in the repository"),
        ("--requirements reqs", "reqs/linked/requirements.yaml leads out of the repository"),
        ("--source gen", "git ignores"),
    ] {
        project.run(&format!("impact {options}")).exits(2).complains(&[cause]);
    }
}

// @req SCS-GATE-005
#[test]
fn a_clean_tree_lists_nothing_whatever_git_makes_of_it() {
    let project = annotated();
    project.write(".gitattributes", "*.py filter=loud");
    project.perform("git init -q; git config filter.loud.clean 'sed s/return/RETURN/'; git config filter.loud.smudge 'sed s/RETURN/return/'");
    project.commit("2020-01-01");
    assert_eq!(affected(&project, ""), [""; 0]);
    project.edit("src/a.py", "return 1\n", "return 1\n\nother = 1\n");
    assert_eq!(affected(&project, ""), [""; 0]);
    project.edit("tests/test_a.py", "pass", "fail");
    project.commit("2021-01-01");
    project.perform("git sparse-checkout set src");
    assert_eq!(affected(&project, ""), [""; 0]);
    project
        .run("impact --since HEAD~")
        .exits(2)
        .complains(&["tests/test_a.py has changed, but is not checked out"]);
    project.perform("git update-index --assume-unchanged src/a.py");
    project.edit("src/a.py", "return 1", "return 2");
    assert_eq!(affected(&project, ""), EDITED);
}

// @req SCS-GATE-005
#[test]
fn submodules_count_even_once_removed() {
    let project = Project::new(&[("../lib/a.py", "# @req FR-1\ndef a():\n    return 1\n")]);
    project.perform("git init -q ../lib; git -C ../lib add -A; git -C ../lib commit -qm first");
    project.perform(
        "git init -q; git -c protocol.file.allow=always submodule -q add --name library ../lib lib",
    );
    project.commit("2020-01-01");
    assert_eq!(affected(&project, ""), [""; 0]);
    project.edit("lib/a.py", "return 1", "return 2");
    assert_eq!(affected(&project, ""), EDITED);
    project.perform("git submodule -q deinit -f lib");
    assert_eq!(affected(&project, ""), [""; 0]);
    project.perform("git rm -qf lib");
    assert_eq!(affected(&project, ""), EDITED);
    project.perform("rm .git/modules");
    project.run("impact").exits(2).complains(&["the submodule lib lacks commit"]);
}
