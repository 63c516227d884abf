//! Broken input, and coming back from it.

use super::*;

// @req SCS-LIVE-004
#[test]
fn the_last_good_entries_are_served_while_source_is_still_indexed() {
    let project =
        Project::new(&[("tasks.yaml", "- {id: T, requirementId: FR-1, title: T, status: open}")]);
    let daemon = project.serve("");
    for (number, (script, cause)) in [
        ("echo '- id: [' > next; mv next requirements.yaml", "requirements.yaml:"),
        ("rm requirements.yaml", "no such file"),
        ("echo '- id: T' > next; mv next tasks.yaml", "tasks.yaml:1"),
    ]
    .into_iter()
    .enumerate()
    {
        project.perform(&format!("cp *.yaml ..; {script}"));
        daemon.fails_with(cause);
        project.write(&format!("{number}.rs"), ONE);
        let stats =
            until(|| daemon.get("/stats"), |stats| stats["annotations"]["total"] == number + 1);
        assert!(stats["requirements"]["total"] == 2 && stats["tasks"]["total"] == 1);
        daemon.fails_with(cause);
        project.perform("mv ../*.yaml .");
        daemon.settles(&project, "");
        assert_eq!(daemon.get("/healthcheck")["status"], "healthy");
    }
}

// @req SCS-API-004, SCS-LIVE-004
#[test]
fn with_no_good_entries_yet_it_gives_the_cause() {
    let project = Project::fixture("malformed");
    let daemon = project.serve("");
    let response = daemon.request("GET", "/stats", &[]);
    assert!(response.status() == 503 && response.headers().contains_key("retry-after"));
    assert_holds(response.body(), &["requirements.yaml:4"]);
    assert!(!daemon.request("GET", "/metrics", &[]).body().contains("coverage"));
    project.write("requirements.yaml", REQUIREMENTS);
    daemon.settles(&project, "");
}

// @req SCS-LIVE-004
#[test]
#[cfg_attr(windows, ignore = "Windows does not move a folder that has an open file")]
fn a_root_that_is_gone_is_a_failed_scan() {
    let project = Project::new(&[("src/a.rs", ONE)]);
    let daemon = project.serve(project.root.to_str().unwrap());
    project.rename("../project", "../away");
    daemon.fails_with("cannot find the project's folder");
    assert_eq!(daemon.get("/stats")["annotations"]["total"], 1);
    project.write("../away/src/b.rs", TWO);
    project.rename("../away", "../project");
    daemon.settles(&project, "");
    project.write("src/c.rs", TWO);
    daemon.settles(&project, "");
}

// @req SCS-LIVE-004
#[test]
fn a_broken_config_file_is_outlived() {
    let project = Project::new(&[("a.rs", ONE)]);
    let daemon = project.serve("");
    project.write(".sdd-coverage.yaml", "exclud: a.rs");
    daemon.fails_with("unknown key");
    project.write(".sdd-coverage.yaml", "exclude: a.rs");
    daemon.settles(&project, "");
}

// @req SCS-LIVE-001, SCS-IDX-001
#[test]
fn a_restart_parses_only_what_changed_meanwhile() {
    let project =
        Project::new(&[("a.rs", ONE), ("b.rs", ONE), ("c.rs", ONE), ("plain.rs", "fn f() {}")]);
    let restart = |options| {
        let daemon = project.serve(options);
        let scan = daemon.get("/scan");
        daemon.settles(&project, options);
        pluck(&serde_json::json!([scan]), &["filesParsed", "filesRemoved"]).concat()
    };
    assert_eq!([restart(""), restart("")], ["3 0", "0 0"]);
    project.perform("touch a.rs; rm b.rs; echo '// @req FR-2' > c.rs");
    assert_eq!(
        [restart(""), restart("--test-glob a.rs"), restart("--test-glob a.rs --exclude c.rs")],
        ["1 1", "2 0", "0 1"]
    );
    assert_eq!(project.read(".sdd-coverage/.gitignore"), "*\n");
    assert_eq!(
        project.serve("--requirements other.yaml").request("GET", "/stats", &[]).status(),
        503
    );
}
