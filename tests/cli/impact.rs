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
    project.shell("rm sub/tasks.yaml");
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
