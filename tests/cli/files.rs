//! Which files are scanned.

use crate::support::*;

const MARKED: &str = "// @req FR-1\n";

fn scanned(project: &Project, options: &str) -> Vec<String> {
    pluck(&project.scan(options)["annotations"], &["file"])
}

fn marked(names: &str) -> Project {
    Project::new(&names.split(' ').map(|name| (name, MARKED)).collect::<Vec<_>>())
}

// @req SCS-FILE-001
#[test]
fn what_is_not_the_projects_own_is_left_out() {
    let project = marked(
        ".github/a.js src/target/a.rs gen/a.rs src/a.min.js src/keep.min.js node_modules/a.js .git/a.js cache/a.rs venv/a.js \
         nested/a.rs chart/a.js notes.md {a,b}/a.rs b/a.rs",
    );
    project.write(".gitignore", "\u{feff}gen/\r\n*.min.js\r\n{a,b}\r\n");
    project.write("src/.gitignore", "!keep.min.js");
    project.write("cache/CACHEDIR.TAG", "");
    project.write("venv/pyvenv.cfg", "");
    project.write("nested/requirements.yml", REQUIREMENTS);
    project.write("chart/requirements.yaml", "dependencies:\n  - name: redis\n");
    project.write("../.gitignore", "*");
    project.write("video.ts", b"\x47\0\xff// @req FR-1\n");
    project.write("requirements.yaml", format!("# @req FR-1\n{REQUIREMENTS}"));
    #[cfg(unix)]
    project.shell("ln -s b linked; ln -s b/a.rs linked.rs");
    assert_eq!(
        scanned(&project, ""),
        [".github/a.js", "b/a.rs", "chart/a.js", "src/keep.min.js", "src/target/a.rs"]
    );
    assert_eq!(scanned(&project, "--exclude src --exclude *.js"), ["b/a.rs"]);
}

// @req SCS-FILE-001, SCS-EXT-003
#[test]
fn a_named_path_is_always_used_and_counts_once() {
    let project =
        marked("gen/a.rs gen/a.min.js nested/a.rs src/a.rs src/checks/a.rs ../outside/a.rs");
    project.write(".gitignore", "gen/\n*.min.js\n");
    project.write("nested/requirements.yaml", REQUIREMENTS);
    #[cfg(unix)]
    project.shell("ln -s src/checks link");
    assert_eq!(
        scanned(&project, "--source gen --source nested --source ../outside"),
        ["../outside/a.rs", "gen/a.rs", "nested/a.rs"]
    );
    assert_eq!(scanned(&project, "--source gen/a.min.js"), ["gen/a.min.js"]);
    for options in [
        "--source ./src --source src/a.rs --tests src/checks/",
        if cfg!(unix) { "--tests link" } else { r"--tests src\checks" },
        "--test-glob checks",
        "--test-glob src/*/*.rs",
    ] {
        assert_eq!(
            project.found(options),
            ["src/a.rs FR-1 impl", "src/checks/a.rs FR-1 test"],
            "{options}"
        );
    }
}

// @req SCS-EXT-005
#[test]
fn scripts_and_overrides_choose_a_language() {
    let project = Project::new(&[
        ("deploy", "#!/bin/sh\n# @req FR-1\n"),
        ("NOTES", "# @req FR-1\n"),
        ("a.jsonnet", MARKED),
    ]);
    assert_eq!(scanned(&project, ""), ["deploy"]);
    assert_eq!(scanned(&project, "--language jsonnet=c"), ["a.jsonnet", "deploy"]);
    project
        .run("scan --source a.jsonnet")
        .exits(0)
        .complains(&["a.jsonnet: skipped: not in a known language"]);
}

// @req SCS-FILE-002
#[test]
fn files_saved_on_windows_give_the_same_result() {
    let project = Project::new(&[]);
    let utf16 = |text: &str| {
        format!("\u{feff}{}", text.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>()
    };
    project.write("a.py", utf16("x = 1\n# café @req FR-1\n"));
    project.write("requirements.yaml", b"- id: FR-1\r\n  title: Caf\xe9\r\n");
    let run = project.run("scan --format json").complains(&["read as windows-1252"]).json();
    assert_eq!(pluck(&run["annotations"], &["line", "snippet"]), ["2 # café @req FR-1"]);
    assert_eq!(run["requirements"][0]["title"], "Café");
}

// @req SCS-FILE-003
#[test]
#[cfg(unix)]
fn odd_files_neither_hang_nor_stop_a_scan() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let project = marked("a.rs");
    project.shell("mkdir sub; mkfifo pipe.rs sub/requirements.yaml sub/.gitignore; ln -s nowhere dangling.rs; ln -s loop.rs loop.rs; ln -s . again");
    let _socket = std::os::unix::net::UnixListener::bind(project.path("socket.rs")).unwrap();
    assert_eq!(scanned(&project, ""), ["a.rs"]);
    project.run("scan --requirements pipe.rs").exits(2).complains(&["pipe.rs: not a regular file"]);
    if cfg!(target_os = "linux") {
        [b"\xfe.rs", b"\xff.rs"].iter().for_each(|name| {
            std::fs::write(project.root.join(OsStr::from_bytes(*name)), MARKED).unwrap()
        });
        assert_eq!(scanned(&project, ""), [r"\xfe.rs", r"\xff.rs", "a.rs"]);
    }
}

// @req SCS-FILE-003
#[test]
#[cfg(unix)]
fn what_cannot_be_read_is_a_warning() {
    let project = marked("a.rs secret.rs closed/a.rs");
    project.shell("chmod 0 secret.rs closed");
    let run = Run::of(&mut project.unprivileged("scan --format json"));
    project.shell("chmod 755 closed");
    let run = run.exits(0).complains(&[
        "secret.rs: skipped: Permission denied",
        "closed: skipped: Permission denied",
    ]);
    assert_eq!(pluck(&run.json()["annotations"], &["file"]), ["a.rs"]);
}

// @req SCS-EXT-006, SCS-SPEC-006
#[test]
fn size_limits_are_named() {
    let project = marked("a.rs");
    let grow = |name: &str, mebibytes: u64| {
        project.write(name, "#\n".repeat(50_000));
        std::fs::File::options()
            .append(true)
            .open(project.path(name))
            .unwrap()
            .set_len((mebibytes << 20) + 1)
            .unwrap();
    };
    grow("big.py", 16);
    project
        .run("scan")
        .exits(0)
        .complains(&["big.py: skipped: larger than the limit of 16 MiB"])
        .prints(&["1 annotation"]);
    grow("tasks.yaml", 64);
    project.run("scan").exits(2).complains(&["tasks.yaml: larger than the limit of 64 MiB"]);
}

// @req SCS-FILE-001, SCS-LIVE-001
#[test]
fn a_source_may_contain_the_root() {
    let project = marked("a.rs docs/in/b.rs docs/c.rs");
    project.rename("requirements.yaml", "docs/in/requirements.yaml");
    let options = "docs/in --source ../project";
    assert_eq!(scanned(&project, options), ["../../a.rs", "../c.rs", "b.rs"]);
    let daemon = project.serve(options);
    for change in
        ["sed s/FR-1/FR-2/ a.rs docs/c.rs docs/in/b.rs", "echo c.rs > .gitignore", "rm a.rs"]
    {
        project.perform(change);
        daemon.settles(&project, options);
    }
}

// @req SCS-CLI-006
#[test]
fn from_a_subfolder_the_project_above_is_found() {
    let project = marked("src/deep/a.rs chart/a.rs");
    project.write("chart/requirements.yaml", "dependencies:\n  - name: redis\n");
    let from = |folder: &str, arguments: &str| {
        Run::of(project.command(arguments).current_dir(project.path(folder)))
    };
    for folder in ["src/deep", "chart"] {
        from(folder, "show FR-1").exits(0).prints(&["src/deep/a.rs:1"]);
    }
    project.perform("mkdir docs; mv requirements.yaml docs; echo 'requirements: docs/requirements.yaml' > .sdd-coverage.yaml");
    from("docs", "show FR-1").exits(0).prints(&["src/deep/a.rs:1"]);
    project.perform("git init -q src");
    from("src/deep", "scan").exits(2).complains(&["src/deep/requirements.yaml: no such file"]);
    from("chart", "init").exits(0);
    assert!(project.path("chart/tasks.yaml").exists());
}
