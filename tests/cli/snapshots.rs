//! Snapshots of what a user sees: each report format, and the help of each command.
//!
//! After a change that is meant, run `INSTA_UPDATE=always cargo test snapshots`, and read the
//! difference in `tests/cli/snapshots/` before you commit it.

use insta::assert_snapshot;

use crate::support::*;

/// The values that `--format` takes for `command`, as its help lists them. Asking the help means
/// that a new format fails here until it has a snapshot.
fn formats(project: &Project, command: &str) -> Vec<String> {
    let help = project.run(&format!("{command} -h")).exits(0).out;
    let (_, option) = help.split_once("--format").unwrap();
    let (_, values) = option.split_once("[possible values: ").unwrap();
    let (values, _) = values.split_once(']').unwrap();
    values.split(',').map(|value| value.trim().to_owned()).collect()
}

/// The names under "Commands:" in the main help.
fn commands(help: &str) -> Vec<&str> {
    let lines = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = lines.map_while(|line| line.split_whitespace().next());
    names.filter(|name| *name != "help").collect()
}

/// What a command prints, with a placeholder for each part that differs from run to run.
fn output(project: &Project, arguments: &str) -> String {
    let printed = project.run(arguments).exits(0).out;
    let printed = printed.replace(project.root.to_str().unwrap(), "[root]");
    without_scan_time(&printed.replace(env!("CARGO_PKG_VERSION"), "[version]"))
}

/// `"lastScanAt": "2026-03-01T10:00:00Z"` becomes `"lastScanAt": "[time]"`.
fn without_scan_time(printed: &str) -> String {
    match printed.split_once("\"lastScanAt\"") {
        Some((_, after)) => printed.replace(after.split('"').nth(1).unwrap(), "[time]"),
        None => printed.to_owned(),
    }
}

// @req SCS-SELF-004
#[test]
fn the_help_of_each_command() {
    let project = Project::bare();
    let help = output(&project, "--help");
    assert_snapshot!("help", help);
    assert!(commands(&help).contains(&"scan"));
    for command in commands(&help) {
        assert_snapshot!(format!("help-{command}"), output(&project, &format!("{command} --help")));
    }
}

// @req SCS-SELF-004
#[test]
fn each_format_of_a_scan_and_of_a_list() {
    let project = Project::fixture("shop");
    for command in ["scan", "list", "files"] {
        for format in formats(&project, command) {
            let printed = output(&project, &format!("{command} --format {format}"));
            assert_snapshot!(format!("{command}-{format}"), printed);
        }
    }
}

// @req SCS-SELF-004
#[test]
fn each_format_of_an_impact() {
    let project = Project::fixture("shop");
    project.commit("2026-03-02");
    project.edit("requirements.yaml", "the sum of the prices", "the sum of the lines");
    project.edit("src/pay/card.py", "def refund(", "def pay_back(");
    for format in formats(&project, "impact") {
        let printed = output(&project, &format!("impact --format {format}"));
        assert_snapshot!(format!("impact-{format}"), printed);
    }
}

// @req SCS-SELF-004
#[test]
fn the_commands_that_have_one_format() {
    let project = Project::fixture("shop");
    assert_snapshot!("show", output(&project, "show FR-CART-2"));
    assert_snapshot!("doctor", output(&project, "doctor"));
    assert_snapshot!("languages", output(&project, "languages"));
}
