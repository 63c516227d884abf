//! Reads that are never behind.

use crate::support::{Project, pluck};

// @req SCS-LIVE-005
#[test]
fn a_fresh_read_sees_every_write_before_it() {
    let rounds = std::env::var("SDD_FRESH_ROUNDS").map_or(300, |rounds| rounds.parse().unwrap());
    let project = Project::new(&[("d0/a.py", "")]);
    let daemon = project.serve("");
    let mut folder = "d0".to_owned();
    for round in 1..=rounds {
        let next = format!("d{round}");
        match round % 5 {
            0 => project.rename(&std::mem::replace(&mut folder, next.clone()), &next),
            1 => std::fs::remove_dir_all(project.path(&std::mem::replace(&mut folder, next)))
                .unwrap(),
            _ => {}
        }
        // Of the same length each time, so that only the content tells.
        project.write(&format!("{folder}/a.py"), format!("# @req FR-{round:06}\ndef a(): pass\n"));
        let seen = pluck(&daemon.get("/annotations?fresh=true"), &["file", "reqId"]);
        assert_eq!(seen, [format!("{folder}/a.py FR-{round:06}")]);
    }
}

// @req SCS-LIVE-005
#[test]
fn a_fresh_read_needs_no_event() {
    let project = Project::new(&[("../elsewhere/a.py", "def a(): pass\n")]);
    // A write through another name for the file brings no event to the project's folder.
    project.perform("ln ../elsewhere/a.py a.py");
    let daemon = project.serve("");
    project.write("../elsewhere/a.py", "# @req FR-1\ndef a(): pass\n");
    assert_eq!(daemon.get("/stats")["annotations"]["total"], 0);
    assert_eq!(daemon.get("/api/stats?fresh=true")["annotations"]["total"], 1);
    assert_eq!(daemon.request("GET", "/stats?fresh=soon", &[]).status(), 400);
}
