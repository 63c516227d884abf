//! Random file operations, against the real watcher.

use std::fs;
use std::io::{self, Write};
use std::time::{Duration, UNIX_EPOCH};

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::*;

#[derive(Clone, Debug)]
enum Operation {
    Write(String, String),
    /// Writes a file and sets its time to about the start of this year.
    WriteDated(String, String, u64),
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

/// Documents of several formats, whose ids and links change, with code that cites them.
fn operation_on_documents() -> impl Strategy<Value = Operation> {
    let texts = |paths: &[&'static str], texts: &[&'static str]| {
        (select(paths.to_vec()), select(texts.to_vec()))
            .prop_map(|(path, text)| Operation::Write(path.into(), text.into()))
    };
    let place = || {
        select(vec![
            "specs/001-a",
            "specs/002-b",
            "specs",
            ".kiro/specs/c",
            ".kiro",
            "docs/reqs",
            "docs/reqs/x.md",
            "docs/archive",
            "../outside",
        ])
        .prop_map(str::to_owned)
    };
    prop_oneof![
        3 => texts(&["specs/001-a/spec.md", "specs/002-b/spec.md"], &["", "- FR-1: A\n- FR-1.1: B", "- [x] FR-1: C\n  - Parent: SYS-1", "- ~~FR-1~~: A\n- FR-2: D"]),
        2 => texts(&[".kiro/specs/c/requirements.md"], &["### Requirement 1\n1. A\n2. B", "### Requirement 1\n1. A"]),
        2 => texts(&["specs/001-a/tasks.md", ".kiro/specs/c/tasks.md"], &["- [x] T1 Do FR-1", "- [ ] 1. Do\n  - _Requirements: 1.1-1.2_"]),
        4 => texts(&["docs/reqs/x.md", "docs/reqs/y.md"], &["- SYS-1: A", "- SYS-1: A\n  - Parent: SYS-2", "- SYS-2: B\n  - Parent: SYS-1", "- SYS-2: B\n  - Needs: test\n  - Parent: TOP-1", "- SYS-2: B\n  - Status: informative\n  - Parent: TOP-1"]),
        5 => texts(&["a.rs", "b.rs", "tests/a.rs"], &["// @req FR-1, SYS-1", "// Feature: a\n// @req FR-1, FR-1.1", "// @req 1.1, 1.2, SYS-2", ""]),
        1 => texts(&["requirements.yaml", "docs/reqs/requirements.yaml"], &[REQUIREMENTS]),
        1 => texts(&[".gitignore"], &["", "specs/", "y.md"]),
        2 => Just(Operation::Remove("requirements.yaml".into())),
        2 => place().prop_map(Operation::Remove),
        3 => (place(), place()).prop_map(|(from, to)| Operation::Move(from, to)),
    ]
}

/// Results and line coverage, with the code and the tests that they name. The files' times are
/// chosen too, so that any report may be outdated.
fn operation_on_evidence() -> impl Strategy<Value = Operation> {
    let texts = |paths: &[&'static str], texts: &[&str]| {
        let texts: Vec<_> = texts.iter().map(|text| text.to_string()).collect();
        (select(paths.to_vec()), select(texts), 2020..2024u64)
            .prop_map(|(path, text, year)| Operation::WriteDated(path.into(), text, year))
    };
    let case = |name: &str, content: &str| {
        format!(
            "<testsuite><testcase classname='test_a' name='{name}'>{content}</testcase></testsuite>"
        )
    };
    let lines = |test: &str, path: &str, hits: u8| {
        format!("TN:{test}\nSF:{path}\nDA:3,{hits}\nend_of_record\n")
    };
    let spec = select(vec!["FR-2", "FR-3", "FR-2, parent: FR-1"]);
    prop_oneof![
        4 => texts(&["a.py", "x/a.py", "y/a.py"], &["# @req FR-1\ndef a():\n  a", "# @req FR-2 FR-3\ndef a():\n  a", ""]),
        5 => texts(&["test_a.py", "x/test_a.py", "test_b.py"], &["# @req FR-1\ndef test_a(): a", "# @req FR-2\n\ndef test_a(): a\n# @req FR-3\ndef test_b(): a", "def test_b(): a", ""]),
        3 => texts(&["out/1.xml", "out/2.xml"], &[&case("test_a", ""), &case("test_a", "<skipped/>"), &case("test_b", "<failure/>"), &case("test_b", "<property name='req' value='FR-3'/>")]),
        3 => texts(&["out/1.info", "out/2.info"], &[&lines("", "a.py", 1), &lines("", "/ci/x/a.py", 0), &lines("test_a", "a.py", 1), &lines("test_b", "y/a.py", 1)]),
        1 => spec.prop_map(|id| Operation::Write("requirements.yaml".into(), REQUIREMENTS.replace("FR-2", id))),
        3 => select(vec!["x", "y", "a.py", "test_a.py", "out/2.xml", "out/2.info"]).prop_map(|path| Operation::Remove(path.into())),
        1 => Just(Operation::Move("x".into(), "y".into())),
    ]
}

fn write(project: &Project, path: &str, text: &str) -> io::Result<fs::File> {
    let path = project.path(path);
    fs::create_dir_all(path.parent().unwrap())?;
    let mut file = fs::File::create(path)?;
    file.write_all(text.as_bytes()).map(|()| file)
}

fn check(project: &Project, options: &str, operation: impl Strategy<Value = Operation>) {
    const YEAR: u64 = 365 * 24 * 60 * 60;
    let daemon = project.serve(options);
    let bursts = prop::collection::vec(operation, 1..12);
    let mut seeded = TestRunner::deterministic();
    for _ in 0..120 {
        for operation in bursts.new_tree(&mut seeded).unwrap().current() {
            eprintln!("{operation:?}");
            // Many cannot be done in the tree as it stands, and are passed over.
            let _ = match operation {
                Operation::Write(path, text) => write(project, &path, &text).map(drop),
                Operation::WriteDated(path, text, year) => {
                    let time = UNIX_EPOCH + Duration::from_secs((year - 1970) * YEAR);
                    write(project, &path, &text).and_then(|file| file.set_modified(time))
                }
                Operation::Remove(path) => fs::remove_file(project.path(&path))
                    .or_else(|_| fs::remove_dir_all(project.path(&path))),
                Operation::Move(from, to) => fs::rename(project.path(&from), project.path(&to)),
            };
        }
        daemon.settles(project, options);
    }
}

// @req SCS-LIVE-001
#[test]
fn incremental_equals_fresh() {
    check(&Project::new(&[]), "", operation());
}

// @req SCS-LIVE-001, SCS-SPEC-010, SCS-COV-003
#[test]
fn incremental_equals_fresh_as_documents_and_links_change() {
    let project = Project::bare();
    project.write("SRS.md", "- TOP-1: Top");
    check(&project, "", operation_on_documents());
}

// @req SCS-LIVE-001, SCS-PERF-004, SCS-RES-010, SCS-LINE-001
#[test]
fn incremental_equals_fresh_as_evidence_changes() {
    let project = Project::new(&[("out/1.xml", "<testsuite/>"), ("out/1.info", "TN:")]);
    check(&project, "--results out/*.xml --line-coverage out/*.info", operation_on_evidence());
}
