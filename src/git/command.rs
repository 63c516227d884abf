//! Runs `git`.

use std::io;
use std::path::Path;
use std::process::{Command, Stdio};

/// The commit that `revision` names in the repository around `folder`.
pub fn commit(folder: &Path, revision: &str) -> io::Result<String> {
    let output = run(git(folder).args([
        "rev-parse",
        "--verify",
        "--end-of-options",
        &format!("{revision}^{{commit}}"),
    ]))?;
    Ok(String::from_utf8_lossy(&output).trim().into())
}

pub fn git(folder: &Path) -> Command {
    let mut command = Command::new("git");
    // A hook runs with these set for its own folder, which need not be ours.
    command.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env_remove("GIT_INDEX_FILE");
    command.arg("-C").arg(folder).args(["-c", "core.fsmonitor=false", "--literal-pathspecs"]);
    command.env("GIT_TERMINAL_PROMPT", "0").stdin(Stdio::null());
    command
}

pub fn run(command: &mut Command) -> io::Result<Vec<u8>> {
    let output =
        command.output().map_err(|error| io::Error::other(format!("cannot run git: {error}")))?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(io::Error::other(
            complaint.lines().next().unwrap_or("git failed").trim_start_matches("fatal: "),
        ));
    }
    Ok(output.stdout)
}
