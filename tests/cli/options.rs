//! Flags, variables and the config file.

use crate::support::*;

fn project(config: &str) -> Project {
    Project::new(&[
        (".sdd-coverage.yaml", config),
        ("a/x.rs", "// @req FR-1"),
        ("b/x.rs", "// @req FR-1"),
        ("c/x.ext", "// @req FR-1"),
    ])
}

// @req SCS-CLI-002
#[test]
fn a_flag_beats_a_variable_which_beats_the_file() {
    let project =
        project("source: [c]\nlanguage: {ext: Rust}\nTest_Glob: '*.{ext,other}'\nformat: json\n");
    let found = |arguments, variable| {
        pluck(
            &Run::of(project.command(arguments).env("SDD_SOURCE", variable)).exits(0).json()["annotations"],
            &["file", "type"],
        )
    };
    assert_eq!(found("scan", ""), ["c/x.ext test"]);
    assert_eq!(found("scan", "b,c"), ["b/x.rs impl", "c/x.ext test"]);
    assert_eq!(found("scan --source a", "b"), ["a/x.rs impl"]);
}

// @req SCS-CLI-002
#[test]
fn the_root_can_be_named_or_follow_the_requirements() {
    let project = project("source: a");
    project.perform("mkdir ../elsewhere");
    for (arguments, root) in [
        ("../project", ""),
        ("--requirements ../project/requirements.yaml", ""),
        ("", "../project"),
    ] {
        let mut command = project.command(&format!("scan --format json {arguments}"));
        let report =
            Run::of(command.current_dir(project.path("../elsewhere")).env("SDD_ROOT", root))
                .exits(0)
                .json();
        assert_eq!(pluck(&report["annotations"], &["file"]), ["a/x.rs"], "{arguments}");
    }
    project.perform("mkdir docs; mv requirements.yaml docs");
    assert_eq!(project.found("--requirements docs/requirements.yaml"), ["a/x.rs FR-1 impl"]);
}

// @req SCS-CLI-002
#[test]
fn a_bad_setting_says_where_it_stands() {
    project("\nsorce: a")
        .run("scan")
        .exits(2)
        .complains(&[".sdd-coverage.yaml:2: unknown key `sorce`", "source"]);
    project("min-coverage: most")
        .run("scan")
        .exits(2)
        .complains(&[".sdd-coverage.yaml:1: `min-coverage` cannot be `most`"]);
    project("").run("scan --exclude a[").exits(2).complains(&["--exclude"]);
    Run::of(project("").command("serve").env("SDD_PORT", "http"))
        .exits(2)
        .complains(&["SDD_PORT cannot be `http`"]);
}

// @req SCS-CLI-009
#[test]
fn the_current_folder_as_requirements_is_the_root() {
    let project = Project::bare();
    project.write("a.md", "- **FR-1**: It MUST save.\n");
    project.write("a.py", "# @req FR-1\ndef save(): pass\n");
    project.write("node_modules/x/b.md", "- **FR-2**: It MUST be another's.\n");
    project.write("../neighbour/b.py", "# @req FR-9\n");
    project.write("../tasks.yaml", "- { id: T-1, title: Theirs, status: open }\n");
    let absolute = project.path("").display().to_string();
    for path in [".", "./", &absolute] {
        let report = project.scan(&format!("--requirements {path}"));
        assert_eq!(pluck(&report["requirements"], &["id", "file"]), ["FR-1 a.md"]);
        assert_eq!(pluck(&report["annotations"], &["file"]), ["a.py"]);
        assert_eq!(report["stats"]["tasks"]["total"], 0);
    }
}
