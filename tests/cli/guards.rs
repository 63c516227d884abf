//! A project from a stranger: what its files can write, show and tell a CI runner.

use serde_json::json;

use crate::support::*;

const SECRET: &str = "made-up-secret";
const REQUIREMENT: &str = "- { id: FR-1, title: Sum, description: It MUST sum. }\n";

/// A repository in the folder `p`, with a folder `home` beside it.
fn cloned(config: &str) -> Project {
    let project = Project::bare();
    project.write("p/requirements.yaml", REQUIREMENT);
    project.write("p/.sdd-coverage.yaml", config);
    project.write("home/notes.txt", "mine");
    project.write("home/a.py", format!("# @req FR-1\ndef a(): return '{SECRET}'\n"));
    project.perform("git init -q p");
    project
}

// @req SCS-GUARD-001
#[test]
#[cfg(unix)]
fn the_config_file_writes_only_inside_the_repository() {
    let project = cloned("");
    project.shell("cd p; ln -s ../home out; ln -s ../home/new.txt dangling; ln -s .git meta");
    let git_config = project.read("p/.git/config");
    let absolute = project.path("home/notes.txt").display().to_string();
    let paths = [
        "../home/notes.txt",
        &absolute,
        ".git/config",
        ".GIT/config",
        "meta/config",
        "out/notes.txt",
        "gone/../out/notes.txt",
        "dangling",
    ];
    for (key, code) in [("output", 2), ("index", 0)] {
        for path in paths {
            project.write("p/.sdd-coverage.yaml", format!("\n{key}: {path}\n"));
            let advice = format!("name it with --{key}");
            project.run("scan p").exits(code).complains(&[".sdd-coverage.yaml:2: ", &advice]);
        }
    }
    assert_eq!(project.read("home/notes.txt"), "mine");
    assert_eq!(project.read("p/.git/config"), git_config);
    assert!(!project.path("home/new.txt").exists());

    project.write("p/.sdd-coverage.yaml", "output: build/report.txt\n");
    project.run("scan p").exits(0);
    assert_holds(&project.read("p/build/report.txt"), &["FR-1"]);
    project.run("scan p --output home/notes.txt").exits(0);
    assert_holds(&project.read("home/notes.txt"), &["FR-1"]);
}

// @req SCS-GUARD-001
#[test]
#[cfg(unix)]
fn links_in_place_of_our_own_files_are_not_followed() {
    let links = [
        "ln -s ../home .sdd-coverage",
        "mkdir .sdd-coverage; ln -s ../../home/notes.txt .sdd-coverage/.gitignore",
        "mkdir .sdd-coverage; ln -s ../../home/notes.txt .sdd-coverage/index.db-holder",
    ];
    for link in links {
        let project = cloned("");
        project.shell(&format!("cd p; {link}"));
        let mut serve = project.command("serve p --port 0");
        let daemon = Daemon::start(serve.env("XDG_CACHE_HOME", project.path("cache"))).ready();
        daemon.logs("symlink");
        assert_eq!(project.path("home").read_dir().unwrap().count(), 2, "{link}");
        assert_eq!(project.read("home/notes.txt"), "mine", "{link}");
    }

    let project = cloned("index: own.db");
    project.shell("cd p; ln -s ../home/notes.txt own.db-holder");
    project.run("scan p").exits(2).complains(&["own.db-holder is a symlink"]);
    project.write("p/.sdd-coverage.yaml", "");
    project.shell("cd p; ln -s ../home/new.lock sdd-coverage.lock");
    project.run("accept --all --root p").exits(2).complains(&["leads out of the repository"]);
    assert_eq!(project.path("home").read_dir().unwrap().count(), 2);
}

// @req SCS-GUARD-002
#[test]
fn source_from_outside_is_shown_only_if_the_user_named_it() {
    let project = cloned("source: [., ../home]");
    let file = "/files/..%2Fhome%2Fa.py";
    let daemon = project.serve("p");
    assert_eq!(daemon.get("/requirements/FR-1")["status"], "partial");
    for route in [file, "/annotations", "/requirements/FR-1"] {
        assert!(!daemon.get(route).to_string().contains(SECRET), "{route}");
    }
    drop(daemon);
    project.run("scan p").complains(&["../home: its text is not shown", "--source"]);

    let daemon = project.serve("p --source p --source home");
    for route in [file, "/annotations"] {
        assert_holds(&daemon.get(route).to_string(), &[SECRET]);
    }
}

// @req SCS-GUARD-002
#[test]
#[cfg(unix)]
fn documents_and_results_from_outside_are_shown_only_if_the_user_named_them() {
    let project = cloned("results: ../home/r.xml");
    project.write("home/r.yaml", REQUIREMENT.replace("Sum", SECRET));
    project.write(
        "home/r.xml",
        format!(
            "<testsuite><testcase name='a'><failure message='{SECRET}'/></testcase></testsuite>"
        ),
    );
    project.shell("cd p; ln -sf ../home/r.yaml requirements.yaml");
    let report = project.scan("p");
    assert_eq!(pluck(&report["requirements"], &["id"]), ["FR-1"]);
    assert!(!report.to_string().contains(SECRET), "{report}");
    for options in ["p --requirements home/r.yaml", "p --results home/r.xml"] {
        assert_holds(&project.scan(options).to_string(), &[SECRET]);
    }
}

// @req SCS-GUARD-002
#[test]
#[cfg(unix)]
fn a_reference_to_a_private_file_keeps_its_link_and_shows_no_text() {
    let project = cloned("");
    project.write("p/.gitignore", ".env\n");
    for file in ["p/.env", "p/.git/token", "home/x.txt"] {
        project.write(file, SECRET);
    }
    project.write("p/public.txt", "shown");
    project.shell("cd p; rm requirements.yaml; ln -s .env alias.txt");
    let paths = ["../home/x.txt", ".env", ".git/token", "alias.txt", "public.txt"];
    let relations = paths.map(|path| format!("- TYPE: File\n  VALUE: {path}\n")).concat();
    project
        .write("p/a.sdoc", format!("[REQUIREMENT]\nUID: R-1\nTITLE: T\nRELATIONS:\n{relations}"));
    let daemon = project.serve("p");
    let annotations = daemon.get("/annotations");
    assert_eq!(pluck(&annotations, &["file"]), paths);
    assert_eq!(pluck(&annotations, &["snippet"]), ["", "", "", "", "shown"]);

    project.write("p/.gitignore", ".env\npublic.txt\n");
    daemon.settles(&project, "p");
    assert_eq!(daemon.get("/annotations")[4]["snippet"], "");
}

// @req SCS-GUARD-003
#[test]
fn a_config_file_that_admits_others_serves_whole_files_only_with_the_users_token() {
    let project = Project::new(&[("a.py", "pass\n"), ("token", "known")]);
    let text = |config: &str, options: &str| {
        project.write(".sdd-coverage.yaml", config);
        let daemon = project.serve(options);
        let answer = daemon.request("GET", "/files/a.py", &[("authorization", "Bearer known")]);
        serde_json::from_str::<serde_json::Value>(answer.body()).unwrap()["text"].clone()
    };
    for config in
        ["cors-origin: '*'", "allow-host: a.example", "cors-origin: '*'\ntoken-file: token"]
    {
        assert_eq!(text(config, ""), json!(null), "{config}");
        assert_eq!(text(config, "--token-file token"), "pass\n", "{config}");
    }
    assert_eq!(text("cors-origin: http://localhost:3000", ""), "pass\n");
    assert_eq!(text("", "--cors-origin *"), "pass\n");
}

// @req SCS-GUARD-004
#[test]
fn no_name_or_text_is_a_workflow_command() {
    let text = "::warning::a\n  ::stop-commands::b\n##[error]c ##vso[task.complete]d";
    let requirement = json!([{ "id": "FR-1", "title": text, "description": text }]);
    let project = Project::new(&[
        ("requirements.yaml", &requirement.to_string()),
        ("::warning::a.zzz", "# @req FR-1\n"),
        ("::error::b.py", "# @req FR-1 FR-9\n"),
    ]);
    let formats = ["text", "json", "csv", "markdown", "html", "mermaid", "sarif"];
    let scans = formats.map(|format| format!("scan --format {format}"));
    for command in scans.iter().map(String::as_str).chain(["show FR-1", "list", "files", "doctor"])
    {
        let run = project.run(command).exits(0);
        for line in run.out.lines().chain(run.err.lines()) {
            let is_command = line.trim_start().starts_with("::")
                || line.contains("##[")
                || line.contains("##vso[");
            assert!(!is_command, "{command}: {line}");
        }
    }
    assert_eq!(project.scan("")["requirements"][0]["description"], text);
    let run = project.run("scan --format github").prints(&["::notice title=Requirements::"]);
    assert!(!run.err.lines().any(|line| line.starts_with("::")), "{}", run.err);
}

// @req SCS-GUARD-002
#[test]
fn an_ignored_source_is_shown_only_if_the_user_names_it() {
    let project = Project::new(&[
        (".gitignore", "local.py\n"),
        ("local.py", "# @req FR-1\nKEY = 'hush'\n"),
        (".sdd-coverage.yaml", "source: [local.py]\n"),
    ]);
    project.commit("2020-01-01");
    let run =
        project.run("scan --format json").exits(0).prints(&["local.py"]).complains(&["is ignored"]);
    assert!(!run.out.contains("hush"), "{}", run.out);
    project.run("scan --format json --source local.py").prints(&["hush"]);
}
