//! The index as a file: crashes, damage, strangers and locks.

use std::fs;
use std::process::Stdio;
use std::sync::atomic::{AtomicBool, Ordering};

use rusqlite::Connection;

use crate::support::*;

fn many_files(project: &Project, id: &str) {
    (0..300).for_each(|n| {
        project.write(&format!("src/{n}.c"), format!("// @req {id}\nint f{n};\n").repeat(10))
    });
}

// @req SCS-IDX-002
#[test]
fn a_kill_at_any_moment_leaves_an_index_that_the_next_start_completes() {
    let project = Project::new(&[]);
    // The moments are those at which the files show that a stage has begun.
    let moments = [("-holder", 0), ("", 0), ("", 1), ("-wal", 0), ("-wal", 1), ("-wal", 150_000)];
    for (round, (suffix, size)) in moments.into_iter().enumerate() {
        many_files(&project, &format!("A-{round}"));
        let index = format!("../index{}", round.min(4));
        let mut child = project
            .command(&format!("serve --port 0 --index {index}"))
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let file = project.path(&format!("{index}{suffix}"));
        until(
            || (0..1000).any(|_| file.metadata().is_ok_and(|metadata| metadata.len() >= size)),
            |&reached| reached,
        );
        child.kill().and_then(|()| child.wait()).unwrap();
        let resumed = project.scan(&format!("--index {index}"));
        assert_eq!(
            (&resumed["annotations"], &resumed["warnings"]),
            (&project.scan("")["annotations"], &project.scan("")["warnings"])
        );
    }
}

// @req SCS-IDX-002
#[test]
fn readers_never_see_half_a_batch() {
    let project = Project::new(&[]);
    many_files(&project, "FR-1");
    let (daemon, done) = (project.serve(""), AtomicBool::new(false));
    std::thread::scope(|scope| {
        let reader = scope.spawn(|| {
            for unique in (0..1_000_000).take_while(|_| !done.load(Ordering::Relaxed)) {
                let annotations =
                    daemon.get(&format!("/stats?uncached={unique}"))["annotations"].take();
                assert!(
                    annotations["impl"] == 3000 || annotations["test"] == 3000,
                    "{annotations}"
                );
            }
        });
        for (glob, tests) in [("src", 3000), ("none", 0), ("src", 3000)] {
            project.write("../config", format!("test-glob: {glob}"));
            project.rename("../config", ".sdd-coverage.yaml");
            until(|| daemon.get("/stats"), |stats| stats["annotations"]["test"] == tests);
        }
        done.store(true, Ordering::Relaxed);
        reader.join().unwrap();
    });
}

// @req SCS-IDX-002
#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_a_failed_scan_that_recovers() {
    let project = Project::new(&[]);
    // A cap on file size fails writes as a full disk does, and needs no privileges.
    let daemon = Daemon::start(
        &mut project.wrapped(&["sh", "-c", "trap '' XFSZ; exec \"$@\""], "serve --port 0 --poll 0"),
    )
    .ready();
    project.shell(&format!("prlimit --pid {} --fsize=1000:", daemon.pid()));
    project.write("a.rs", "// @req FR-1");
    daemon.fails_with("the index failed");
    assert_eq!(daemon.get("/stats")["annotations"]["total"], 0);
    project.shell(&format!("prlimit --pid {} --fsize=unlimited:", daemon.pid()));
    daemon.settles(&project, "");
}

// @req SCS-IDX-003
#[test]
fn a_damaged_index_is_set_aside_and_rebuilt() {
    let project = Project::fixture("shop");
    let damages: [fn(&mut Vec<u8>); 3] =
        [|bytes| bytes.fill(7), |bytes| bytes[4096..].fill(7), |bytes| bytes.truncate(9000)];
    for damage in damages {
        let sound = project.found("--index ../index");
        let mut bytes = fs::read(project.path("../index")).unwrap();
        damage(&mut bytes);
        project.write("../index", &bytes);
        let run = project
            .run("scan --format json --index ../index")
            .exits(0)
            .complains(&["damaged", "rebuilt"]);
        assert_eq!(pluck(&run.json()["annotations"], &["file", "reqId", "type"]), sound);
        assert!(fs::read(project.path("../index.damaged")).unwrap() == bytes);
    }
}

// @req SCS-IDX-003, SCS-LIVE-001
#[test]
#[cfg(unix)]
fn an_index_deleted_or_damaged_under_the_daemon_is_rebuilt() {
    const INDEX: &str = ".sdd-coverage/index.db";
    let project = Project::fixture("shop");
    let daemon = project.serve("");
    let revision = daemon.get("/scan")["revision"].as_u64();
    project.perform("rm .sdd-coverage web");
    daemon.settles(&project, "");
    assert!(project.path(INDEX).exists() && daemon.get("/scan")["revision"].as_u64() > revision);
    project.shell(&format!("yes | head -c 100000 1<> {INDEX}-wal; rm -r app"));
    daemon.request("POST", "/scan", &[]);
    daemon.logs("set aside");
    daemon.settles(&project, "");
}

// @req SCS-IDX-003
#[test]
fn what_is_not_ours_to_write_is_left_untouched() {
    let project = Project::new(&[("notes.txt", "precious")]);
    Connection::open(project.path("theirs.db"))
        .unwrap()
        .execute_batch("CREATE TABLE theirs (x)")
        .unwrap();
    project.scan("--index newer.db");
    Connection::open(project.path("newer.db"))
        .unwrap()
        .execute_batch("PRAGMA user_version = 999")
        .unwrap();
    for (name, cause) in [
        ("notes.txt", "some other file"),
        ("theirs.db", "some other file"),
        ("newer.db", "newer release"),
    ] {
        let before = fs::read(project.path(name)).unwrap();
        project.run(&format!("serve --port 0 --index {name}")).exits(2).complains(&[name, cause]);
        assert!(fs::read(project.path(name)).unwrap() == before, "{name}");
    }
    assert!(!project.path("notes.txt-holder").exists());
}

// @req SCS-IDX-004
#[test]
fn a_second_daemon_is_told_where_the_first_is_and_commands_work_beside_it() {
    let project = Project::new(&[(".sdd-coverage.yaml", "index: own.db")]);
    let daemon = project.serve("");
    let holder = format!("held by sdd-coverage, process {}", daemon.pid());
    project
        .run("serve --port 0")
        .exits(2)
        .complains(&[&holder, &format!("running at http://127.0.0.1:{}/", daemon.port)]);
    assert_eq!(project.scan("")["requirements"], daemon.get("/requirements"));
    project.write("a.rs", "// @req FR-1");
    project.run("show FR-1").exits(0).prints(&["a.rs:1"]);
    project.run("accept --all").exits(0);
    daemon.settles(&project, "");
}

// @req SCS-IDX-004
#[test]
#[cfg(unix)]
fn under_a_read_only_root_the_index_moves() {
    let project = Project::fixture("shop");
    project.shell("mkdir -m 777 ../tmp; chmod 555 .");
    let daemon =
        Daemon::start(project.unprivileged("serve --port 0").env("TMPDIR", project.path("../tmp")))
            .ready();
    project.shell("chmod 755 .");
    daemon.logs(&format!("the index is at {}/sdd-coverage-", project.path("../tmp").display()));
    assert_eq!(daemon.get("/stats")["coverage"], 62.5);
}

// @req SCS-IDX-003
#[test]
fn a_stored_document_that_cannot_be_read_back_is_parsed_again() {
    let project = Project::of(&[("reqs/a.md", "- FR-1: Sum\n"), ("reqs/b.md", "- FR-2: Tax\n")]);
    project.scan("--index ../index");
    let index = Connection::open(project.path("../index")).unwrap();
    index.execute_batch("UPDATE documents SET parsed = '[' WHERE file = 'reqs/a.md'").unwrap();
    drop(index);
    project.edit("reqs/b.md", "Tax", "Duty");
    assert_eq!(
        project.standings("--index ../index"),
        ["FR-1 missing impl test", "FR-2 missing impl test"]
    );
}
