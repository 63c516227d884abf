//! inotify: what is watched, and what happens at its limits.

use std::fs;
use std::io::Write;
use std::os::unix::fs::MetadataExt;

use super::*;

fn is_watched(daemon: &Daemon, project: &Project, folder: &str) -> bool {
    let inode = format!(" ino:{:x} ", project.path(folder).metadata().unwrap().ino());
    let descriptors = fs::read_dir(format!("/proc/{}/fdinfo", daemon.pid())).unwrap();
    descriptors
        .flatten()
        .any(|entry| fs::read_to_string(entry.path()).is_ok_and(|info| info.contains(&inode)))
}

// @req SCS-LIVE-002
#[test]
fn ignored_folders_get_no_watches() {
    let project = Project::new(&[
        ("src/in/a.rs", ONE),
        ("gen/a.rs", ONE),
        ("node_modules/a.js", ONE),
        (".gitignore", "gen"),
    ]);
    let daemon = project.serve("");
    let watched = || {
        ["src/in", "gen", "node_modules", ".sdd-coverage"]
            .map(|folder| is_watched(&daemon, &project, folder))
    };
    assert_eq!(watched(), [true, false, false, false]);
    project.write(".gitignore", "src");
    until(watched, |watched| *watched == [false, true, false, false]);
}

// @req SCS-LIVE-002
#[test]
fn its_own_work_and_foreign_files_start_no_batch() {
    let project = Project::new(&[("a.rs", ONE)]);
    let daemon = project.serve("--index index");
    project.perform("cp a.rs notes.txt; : > .a.rs.swp; : > ../beside.rs; cp a.rs ../draft");
    for (from, to, total) in [("../draft", "b.rs", 2), ("b.rs", "../draft", 1)] {
        project.rename(from, to);
        until(|| daemon.get("/stats"), |stats| stats["annotations"]["total"] == total);
    }
    until(
        || daemon.request("GET", "/metrics", &[]).into_body(),
        |metrics| metrics.contains("\nsdd_scans_total 3\n"),
    );
}

// @req SCS-LIVE-001
#[test]
fn an_overflowing_event_queue_loses_nothing() {
    let project = Project::new(&[("quiet/a.rs", ONE)]);
    let daemon = project.serve("");
    let capacity: usize = fs::read_to_string("/proc/sys/fs/inotify/max_queued_events")
        .unwrap()
        .trim()
        .parse()
        .unwrap();
    daemon.signal("STOP");
    until(
        || fs::read_to_string(format!("/proc/{}/status", daemon.pid())).unwrap(),
        |status| status.contains("T (stopped)"),
    );
    // The kernel merges an event with the one before it, so two files take turns.
    let logs = ["a.log", "b.log"].map(|name| fs::File::create(project.path(name)).unwrap());
    logs.iter().cycle().take(capacity + 1000).for_each(|mut log| log.write_all(b".").unwrap());
    project.write("quiet/a.rs", TWO);
    project.write("new/a.rs", ONE);
    daemon.signal("CONT");
    daemon.settles(&project, "");
    project.write("new/a.rs", TWO);
    daemon.settles(&project, "");
}

// @req SCS-LIVE-003
#[test]
#[ignore = "needs user namespaces, which some systems deny; CI runs it"]
fn at_the_inotify_limit_it_says_so_and_polls() {
    for (limit, advice) in [("watches", "max_user_watches"), ("instances", "max_user_instances")] {
        let project = Project::new(&[("a/b/a.rs", ONE)]);
        let script = format!("echo 0 > /proc/sys/user/max_inotify_{limit} && exec \"$@\"");
        let daemon = Daemon::start(
            &mut project
                .wrapped(&["unshare", "-Ur", "sh", "-c", &script], "serve --port 0 --poll 0"),
        )
        .ready();
        daemon.logs(&format!("sysctl fs.inotify.{advice}"));
        project.write("a/b/a.rs", TWO);
        daemon.settles(&project, "");
    }
}
