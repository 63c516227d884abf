//! The promise: once files stop changing, the daemon's answer is that of a fresh scan.

mod changes;
#[cfg(target_os = "linux")]
mod limits;
mod random;
mod recovery;

use crate::support::*;

const ONE: &str = "// @req FR-1\nfn f() {}\n";
const TWO: &str = "// @req FR-2\nfn f() {}\n";

/// Runs each script in the root. Each must change the answer, and the daemon must follow.
#[track_caller]
fn follows(project: &Project, options: &str, scripts: &[&str]) {
    let daemon = project.serve(options);
    let answer = || ["/annotations", "/requirements", "/tasks"].map(|route| daemon.get(route));
    for script in scripts {
        let before = answer();
        project.perform(script);
        eprintln!("after: {script}");
        daemon.settles(project, options);
        assert_ne!(answer(), before, "{script}");
    }
}
