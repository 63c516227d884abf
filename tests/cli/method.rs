//! Checks on this repository itself.

use std::fs;

use crate::support::*;

/// The lines at which a test starts without a marker in the comment above it.
fn unannotated_tests(text: &str) -> Vec<usize> {
    let lines: Vec<_> = text.lines().map(str::trim).collect();
    let is_test = |line: &str| {
        ["#[test]", "#[tokio::test", "test(\""].iter().any(|start| line.starts_with(start))
    };
    let is_annotated = |at: usize| {
        let mut above = lines[..at]
            .iter()
            .rev()
            .take_while(|line| line.starts_with("//") || line.starts_with("#["));
        above.any(|line| line.starts_with("// @req SCS-"))
    };
    (0..lines.len())
        .filter(|&at| is_test(lines[at]) && !is_annotated(at))
        .map(|at| at + 1)
        .collect()
}

// @req SCS-SELF-001
#[test]
fn every_test_names_its_requirement() {
    assert_eq!(unannotated_tests("// @req SCS-A-001\n#[test]\nfn a() {}\n#[test]\nfn b() {}"), [4]);
    let files = ["src", "tests"].into_iter().flat_map(|folder| {
        ignore::WalkBuilder::new(repository().join(folder)).require_git(false).build()
    });
    for file in files
        .map(Result::unwrap)
        .filter(|entry| entry.path().extension().is_some_and(|kind| kind == "rs" || kind == "js"))
    {
        let text = fs::read_to_string(file.path()).unwrap();
        assert_eq!(unannotated_tests(&text), [0; 0], "{}", file.path().display());
    }
}

// @req SCS-SELF-001
#[test]
fn every_requirement_is_checkable_and_its_task_is_true() {
    let report =
        Run::of(Project::bare().command("scan --format json").arg(repository())).exits(0).json();
    let tasks = pluck(&report["tasks"], &["requirementId", "status"]);
    for requirement in report["requirements"].as_array().unwrap() {
        let [id, description, status] =
            ["id", "description", "status"].map(|field| requirement[field].as_str().unwrap());
        assert!(
            matches!(id.split('-').collect::<Vec<_>>()[..], ["SCS", _, number] if number.len() == 3),
            "{id}"
        );
        assert!(description.contains("MUST") || description.contains("SHOULD"), "{id}");
        assert!(tasks.iter().any(|task| task.starts_with(id)), "{id} has no task");
        assert!(
            status == "covered" || !tasks.contains(&format!("{id} done")),
            "{id} is done but {status}"
        );
    }
}
