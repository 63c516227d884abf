//! The ways in which files and folders change.

use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::json;

use super::*;

// @req SCS-LIVE-002, SCS-PERF-002
#[test]
fn a_save_reindexes_that_file_alone() {
    let project = Project::new(&[("src/a.rs", ONE), ("src/b.rs", ONE)]);
    let daemon = project.serve("");
    let before = (daemon.get("/scan"), daemon.get("/stats"));
    project.write("src/.a.rs.tmp", TWO);
    project.rename("src/.a.rs.tmp", "src/a.rs");
    let scan = daemon.scan_until(|scan| scan["revision"] != before.0["revision"]);
    assert_eq!(
        pluck(&json!([scan]), &["trigger", "filesChecked", "filesParsed", "filesRemoved"]),
        ["watch 1 1 0"]
    );
    assert_ne!(daemon.get("/stats")["requirements"], before.1["requirements"]);
}

// @req SCS-IDX-001
#[test]
fn editing_the_requirements_reads_no_source() {
    let project = Project::new(&[("a.rs", "// @req login")]);
    let daemon = project.serve("");
    project.edit("requirements.yaml", "FR-2", "login");
    daemon.settles(&project, "");
    assert_eq!(daemon.get("/requirements/login")["status"], "partial");
    assert_eq!(daemon.get("/scan")["filesChecked"], 0);
}

// @req SCS-LIVE-001
#[test]
fn every_way_of_saving() {
    let save = |id: &str| format!("echo '// @req {id}' > a.tmp; mv a.tmp a.rs");
    // Emacs locks a file with a link that leads nowhere.
    let lock = if cfg!(unix) { "ln -s user@host .#a.rs" } else { ": > .#a.rs" };
    follows(
        &Project::new(&[("a.rs", ONE)]),
        "",
        &[
            &format!("{}; {}", save("A-1"), save("A-2")),
            &save("A-3"),
            ": > a.rs; echo '// @req A-4' >> a.rs",
            &format!(
                "cp a.rs .a.rs.swp; {lock}; : > 4913; rm 4913; mv a.rs a.rs~; echo '// @req A-5' > a.rs"
            ),
            "echo '// @req A-6' > a.rs; touch 2020-01-01 a.rs; cp a.rs ../was",
            // The next three saves keep the size and the time.
            "echo '// @req A-7' > ../next; touch 2020-01-01 ../next; mv ../next a.rs",
            "cp ../was a.rs",
            "echo '// @req A-9' 1<> a.rs; touch 2020-01-01 a.rs",
            "rm a.rs; mkdir a.rs; cp ../was a.rs/a.rs",
            "rm a.rs; echo '// @req A-8' > a.rs",
        ],
    );
}

// @req SCS-LIVE-001
#[test]
fn folders_come_move_and_go() {
    let files =
        ["a/x.rs", "a/deep/x.rs", "a-b/x.rs", "a.rs", "a0/x.rs", "ab/x.rs", "a%/x.rs", "a_/x.rs"]
            .map(|name| (name, ONE));
    follows(
        &Project::new(&files),
        "",
        &[
            "mkdir new/er/est; cp a.rs new/er/est",
            "mv a b",
            "echo '// @req FR-2' > b/deep/x.rs",
            "mv b ../away",
            "mv ../away b",
            "echo '// @req A-1' > b/deep/x.rs",
            "mv b ../away; mv ../away b; cp a.rs b/y.rs",
            "echo '// @req A-2' > b/deep/x.rs",
            "rm a% a_",
            "mv b tests",
            "rm tests; mkdir tests/deep; cp a.rs tests/deep",
            "echo '// @req A-3' > tests/deep/a.rs",
        ],
    );
}

// @req SCS-LIVE-001
#[test]
fn the_rules_change_while_it_runs() {
    follows(
        &Project::new(&[("gen/deep/a.rs", ONE), ("sub/in/a.rs", TWO), (".gitignore", "gen/")]),
        "",
        &[
            ": > .gitignore",
            "echo '// @req A-1' > gen/deep/a.rs",
            "echo '*' > gen/.gitignore",
            "rm gen/.gitignore",
            "cp requirements.yaml sub",
            "echo 'dependencies: []' > sub/requirements.yaml",
            ": > sub/CACHEDIR.TAG",
            "rm sub/CACHEDIR.TAG",
            "echo 'test-glob: sub' > .sdd-coverage.yaml",
            "echo 'source: sub/in' > .sdd-coverage.yaml",
            "echo a.rs > sub/.gitignore",
            "rm .sdd-coverage.yaml",
            "echo '- {id: T, requirementId: FR-1, title: T, status: open}' > tasks.yml",
            "rm tasks.yml",
            "cp requirements.yaml requirements.yml; sed s/FR-1/FR-3/ requirements.yml; rm requirements.yaml",
        ],
    );
}

// @req SCS-LIVE-001
#[test]
fn inputs_outside_the_root_are_followed() {
    let project = Project::new(&[("../lib/a.rs", ONE), ("../spec/FR-1.yaml", "title: One")]);
    let scripts = [
        "echo '// @req FR-2' > ../lib/b.rs",
        "mkdir ../spec/more; echo 'title: Two' > ../spec/more/FR-2.yaml",
        "rm ../spec/more/*",
    ];
    follows(&project, ". --requirements ../spec --source ../lib", &scripts);
}

// @req SCS-LIVE-001
#[test]
fn a_branch_switch_of_thousands_of_files() {
    let project = Project::new(&[]);
    for (text, date) in [(ONE, "2020-01-01"), (TWO, "2021-01-01")] {
        (0..2000).for_each(|n| {
            project.write(&format!("{}/{}/f{n}.rs", &date[..4 - n % 2 * 2], n % 40), text)
        });
        project.commit(date);
    }
    follows(&project, "", &["git checkout -q HEAD~", "git checkout -q -"]);
}

// @req SCS-LIVE-001
#[test]
fn steady_writes_do_not_put_off_indexing() {
    let project = Project::new(&[]);
    let daemon = project.serve("");
    let done = AtomicBool::new(false);
    std::thread::scope(|scope| {
        scope.spawn(|| {
            (0..5_000_000)
                .take_while(|_| !done.load(Ordering::Relaxed))
                .for_each(|n| project.write("busy.rs", format!("// {n}")))
        });
        project.write("a.rs", ONE);
        daemon.settles(&project, "");
        done.store(true, Ordering::Relaxed);
    });
}

// @req SCS-LIVE-001
#[test]
#[cfg(unix)]
fn swapped_symlinks_are_followed() {
    let swap = |project: &Project, target: &str, link: &str| {
        std::os::unix::fs::symlink(target, project.path("../new")).unwrap();
        project.rename("../new", link);
    };
    // As git-sync does.
    let project = Project::new(&[
        ("a.rs", ONE),
        ("../next/a.rs", TWO),
        ("../next/requirements.yaml", REQUIREMENTS),
    ]);
    swap(&project, "project", "../current");
    let daemon = project.serve("../current");
    swap(&project, "next", "../current");
    daemon.settles(&project, "../next");
    project.write("../next/b.rs", ONE);
    daemon.settles(&project, "../next");

    // As a ConfigMap does.
    let project = Project::new(&[("../map/..1/r.yaml", REQUIREMENTS)]);
    swap(&project, "..1", "../map/..data");
    swap(&project, "..data/r.yaml", "../map/r.yaml");
    swap(&project, "../map/r.yaml", "requirements.yaml");
    let daemon = project.serve("");
    for version in ["..2", "..3"] {
        project.write(&format!("../map/{version}/r.yaml"), REQUIREMENTS.replace("One", version));
        swap(&project, version, "../map/..data");
        daemon.settles(&project, "");
    }
}

// @req SCS-LIVE-003
#[test]
fn polling_finds_what_brings_no_event() {
    let project = Project::new(&[("a.rs", ONE)]);
    project.perform("mkdir ../unwatched; ln a.rs ../unwatched/a.rs");
    let daemon = Daemon::start(&mut project.command("serve --port 0 --poll 1")).ready();
    let revision = daemon.get("/scan")["revision"].take();
    assert_eq!(daemon.scan_until(|scan| scan["trigger"] == "poll")["revision"], revision);
    project.write("../unwatched/a.rs", TWO);
    daemon.settles(&project, "");
}

// @req SCS-PERF-006
#[test]
fn a_kept_document_follows_what_an_edit_of_another_means_for_it() {
    let project = Project::bare();
    project.write("specs/a.md", "- FR-1: Sum\n  - Needs: login\n- FR-2.1: Tax\n- FR-5: Old\n");
    project.write("specs/b.md", "- FR-9: Pay\n  - Safety: A\n");
    project.write("a.rs", "// @req FR-1, FR-2.1, FR-5\nfn a() {}\n// @req FR-77\nfn b() {}\n");
    follows(
        &project,
        "--requirements specs --by safety --waive FR-5=later",
        &[
            // The new ids give `FR-2.1` a parent and its field, and give the orphan a suggestion.
            "echo '- FR-2: Cart\n  - Safety: B\n- FR-777: Ship' >> specs/b.md",
            "sed 's/Safety: B/Safety: C/' specs/b.md",
            // `Needs: login` now names a dependency, and no kind of evidence.
            "echo '- {id: login, title: Log in}' > specs/c.yaml",
            "echo '## FR-1: New' >> specs/b.md",
            "rm specs/c.yaml; echo '- FR-9: Pay\n  - Safety: A' > specs/b.md",
        ],
    );
}

// @req SCS-PERF-007
#[test]
fn an_edit_of_one_document_reaches_the_others_that_it_concerns() {
    let project = Project::bare();
    project.write("specs/a.md", "- FR-1: Sum\n");
    project.write("specs/b.md", "- FR-8: Pay\n- FR-3.1: Tax\n");
    project.write("a.rs", "// @req FR-1, FR-2\nfn a() {}\n");
    follows(
        &project,
        "--requirements specs --waive FR-4=later",
        &[
            // These edits concern only `a.md`.
            "sed s/Sum/Add/ specs/a.md",
            "echo '- FR-2: Ship\n- FR-1: Add' > specs/a.md",
            "sed s/FR-1/FR-5/ specs/a.md",
            // `b.md` takes an id that `a.md` has just gained, and then gives it up.
            "echo '## FR-5: Pack' >> specs/b.md",
            "sed s/FR-5/FR-6/ specs/b.md",
            // `FR-3` is the parent of `FR-3.1` in `b.md`.
            "sed s/FR-5/FR-3/ specs/a.md",
            "sed s/FR-3/FR-4/ specs/a.md",
            // `b.md` links to `FR-2`, which must keep its child through an edit.
            "echo '- FR-9: Mail\n  - Parent: FR-2' >> specs/b.md",
            "sed s/Ship/Send/ specs/a.md",
        ],
    );
}

// @req SCS-PERF-003
#[test]
fn an_id_that_comes_or_goes_reaches_lists_ranges_tasks_and_suggestions() {
    let project = Project::new(&[
        ("list.rs", "// @req FR-1, 3\n"),
        ("range.rs", "// @req FR-1..FR-4\n"),
        ("typo.rs", "// @req FR-33\n"),
        ("tasks.yaml", "- { id: T-1, title: Do, status: open, requirementId: FR-3 }"),
    ]);
    follows(
        &project,
        "",
        &[
            "echo '  - { id: FR-3, title: Three }' >> requirements.yaml",
            "sed 's/requirements:/# Moves every line.\nrequirements:/' requirements.yaml",
            "sed s/FR-3/FR-4/ requirements.yaml",
            "sed 's/- { id: FR-1/# { id: FR-1/' requirements.yaml",
        ],
    );
}
