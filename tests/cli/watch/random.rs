//! Random file operations, against the real watcher.

use std::fs;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::*;

#[derive(Clone, Debug)]
enum Operation {
    Write(String, String),
    Remove(String),
    Move(String, String),
}

fn operation() -> impl Strategy<Value = Operation> {
    let folder = prop::collection::vec(select(vec!["a", "a_", "tests"]), 1..3)
        .prop_map(|parts| parts.join("/"));
    let within = |names: Vec<&'static str>| {
        (folder.clone(), select(names)).prop_map(|(folder, name)| format!("{folder}/{name}"))
    };
    let place = prop_oneof![4 => folder.clone(), 1 => Just("../outside".to_owned())];
    let file = within(vec!["x.rs", "y.ts", "x_test.go"]);
    let rules = within(vec![".gitignore", "requirements.yaml", "CACHEDIR.TAG"]);
    let text = |texts: Vec<&'static str>| select(texts).prop_map(str::to_owned);
    let source = text(vec![ONE, TWO, "", "// @req FR-1, FR-3 extra\n// @req FR-02"]);
    let spec =
        select(vec!["FR-2", "FR-3", "extra"]).prop_map(|id| REQUIREMENTS.replace("FR-2", id));
    prop_oneof![
        8 => (file.clone(), source).prop_map(|(path, text)| Operation::Write(path, text)),
        1 => (rules.clone(), text(vec!["*", "*.ts", "a/", "!*.ts", "requirements: []"])).prop_map(|(path, text)| Operation::Write(path, text)),
        1 => spec.prop_map(|text| Operation::Write("requirements.yaml".into(), text)),
        4 => prop_oneof![file.clone(), rules, place.clone()].prop_map(Operation::Remove),
        2 => (file.clone(), file).prop_map(|(from, to)| Operation::Move(from, to)),
        4 => (place.clone(), place).prop_map(|(from, to)| Operation::Move(from, to)),
    ]
}

// @req SCS-LIVE-001
#[test]
fn incremental_equals_fresh() {
    let project = Project::new(&[]);
    let daemon = project.serve("");
    let (bursts, mut seeded) =
        (prop::collection::vec(operation(), 1..12), TestRunner::deterministic());
    for _ in 0..120 {
        for operation in bursts.new_tree(&mut seeded).unwrap().current() {
            eprintln!("{operation:?}");
            // Many cannot be done in the tree as it stands, and are passed over.
            match operation {
                Operation::Write(path, text) => project.write(&path, text),
                Operation::Remove(path) => drop(
                    fs::remove_file(project.path(&path))
                        .or_else(|_| fs::remove_dir_all(project.path(&path))),
                ),
                Operation::Move(from, to) => {
                    drop(fs::rename(project.path(&from), project.path(&to)))
                }
            }
        }
        daemon.settles(&project, "");
    }
}
