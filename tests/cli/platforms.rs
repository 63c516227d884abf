//! What differs on Windows and macOS, and the scripts that check those systems and the container.

use std::fs;

use crate::support::*;

const MARKED: &str = "// @req FR-1\n";

// @req SCS-FILE-007
#[test]
fn a_glob_may_have_the_systems_own_separator() {
    let project = Project::new(&[("src/pay/a.rs", MARKED), ("src/ship/a.rs", MARKED)]);
    let found = |options: &str| project.found(&options.replace('/', std::path::MAIN_SEPARATOR_STR));
    for glob in ["src/pay", "./src/pay/", "src/pay/*.rs"] {
        assert_eq!(found(&format!("--exclude {glob}")), ["src/ship/a.rs FR-1 impl"], "{glob}");
    }
    assert_eq!(found("--test-glob src/pay/*")[0], "src/pay/a.rs FR-1 test");
}

// @req SCS-FILE-007
#[test]
fn a_path_past_260_characters_is_followed() {
    let name = format!("{}/a.rs", vec!["a".repeat(50); 6].join("/"));
    let project = Project::new(&[(&name, "")]);
    let daemon = project.serve("");
    project.write(&name, MARKED);
    until(|| pluck(&daemon.get("/annotations"), &["file"]), |files| *files == [name.as_str()]);
}

// @req SCS-FILE-007
#[test]
fn a_stored_index_notices_another_file_of_equal_size_and_time() {
    let project = Project::new(&[("a.rs", MARKED), ("../b.rs", "// @req FR-2\n")]);
    project.perform("touch 2020-01-01 a.rs ../b.rs");
    assert_eq!(project.found("--index ../index"), ["a.rs FR-1 impl"]);
    project.rename("../b.rs", "a.rs");
    assert_eq!(project.found("--index ../index"), ["a.rs FR-2 impl"]);
}

// @req SCS-FILE-007
#[test]
#[cfg(target_os = "macos")]
fn a_decomposed_name_is_reported_composed() {
    let project = Project::new(&[("cafe\u{301}/a.rs", MARKED)]);
    assert_eq!(project.found(""), ["caf\u{e9}/a.rs FR-1 impl"]);
    assert_eq!(project.found("--exclude cafe\u{301}"), [""; 0]);
}

/// Each save comes while the batch of an earlier one is running.
// @req SCS-LIVE-006
#[test]
fn no_save_is_lost_between_batches() {
    let names: Vec<_> = (0..100).map(|n| format!("src/f{n}.rs")).collect();
    let project = Project::new(&Vec::from_iter(names.iter().map(|name| (name.as_str(), ""))));
    let daemon = project.serve("");
    for id in ["FR-1", "FR-2"].repeat(3) {
        for name in &names {
            project.write(name, format!("// @req {id}\n"));
            daemon.get("/healthcheck");
        }
        until(|| pluck(&daemon.get("/annotations"), &["reqId"]), |ids| *ids == [id; 100]);
    }
}

// @req SCS-LIVE-006
#[test]
#[cfg(any(windows, target_os = "macos"))]
fn a_root_in_another_letter_case_is_watched_to_its_depths() {
    let project = Project::new(&[("src/deep/a.rs", "")]);
    let daemon = project.serve("../PROJECT");
    project.write("src/deep/a.rs", MARKED);
    daemon.settles(&project, "");
}

fn text_of(name: &str) -> String {
    fs::read_to_string(repository().join(name)).unwrap()
}

// @req SCS-SELF-007
#[test]
fn the_release_workflow_runs_the_tests_on_all_three_systems() {
    let workflow: serde_json::Value =
        serde_yaml::from_str(&text_of(".github/workflows/release.yml")).unwrap();
    let job = &workflow["jobs"]["build"];
    assert_holds(&job["strategy"]["matrix"]["os"].to_string(), &["ubuntu", "macos", "windows"]);
    let runs_tests = |step: &&serde_json::Value| {
        step["run"].as_str().is_some_and(|command| command.starts_with("cargo test"))
    };
    let step = job["steps"].as_array().unwrap().iter().find(runs_tests).unwrap();
    assert!(step["if"].is_null(), "{step}");
}

// @req SCS-OPS-006
#[test]
fn the_dockerfile_builds_the_dependencies_before_it_copies_our_code() {
    let dockerfile = text_of("Dockerfile");
    let (before, after) = dockerfile.split_once("cargo build").unwrap();
    let copied = before.lines().filter_map(|line| line.strip_prefix("COPY "));
    assert_eq!(Vec::from_iter(copied), ["Cargo.toml Cargo.lock ./", ".cargo .cargo"]);
    assert_holds(after, &["COPY src src"]);
}
