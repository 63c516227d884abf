//! Runs `git`, in a way that the user's settings and a hook's variables cannot change.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// A git hook runs with these variables set for its own repository, which may not be ours.
const HOOK_VARIABLES: [&str; 4] = ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR"];

pub fn git(folder: &Path) -> Command {
    let mut command = Command::new("git");
    for variable in HOOK_VARIABLES {
        command.env_remove(variable);
    }
    command.arg("-C").arg(folder);
    command.args(["-c", "core.fsmonitor=false", "--literal-pathspecs", "--no-optional-locks"]);
    command.env("GIT_TERMINAL_PROMPT", "0").env("LC_ALL", "C");
    command
}

/// Runs the command, and returns its standard output.
pub fn run(command: &mut Command) -> io::Result<Vec<u8>> {
    run_with_input(command, &[])
}

pub fn run_with_input(command: &mut Command, input: &[u8]) -> io::Result<Vec<u8>> {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child =
        command.spawn().map_err(|error| io::Error::other(format!("cannot run git: {error}")))?;
    let stdin = child.stdin.take().filter(|_| !input.is_empty());
    // Git may fill its output before it has read all input, so the input needs its own thread.
    let output = std::thread::scope(|scope| {
        if let Some(mut stdin) = stdin {
            // If git stops reading, its own message says why.
            scope.spawn(move || stdin.write_all(input));
        }
        child.wait_with_output()
    })?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    let message = String::from_utf8_lossy(&output.stderr);
    let cause = message
        .lines()
        .find_map(|line| line.strip_prefix("fatal: ").or(line.strip_prefix("error: ")));
    // With `--quiet`, git prints nothing if the object simply does not exist.
    Err(match cause.or(message.lines().next()) {
        Some(cause) => io::Error::other(format!("git could not read the repository ({cause})")),
        None => io::Error::new(
            io::ErrorKind::NotFound,
            "there is no such commit, branch or tag here; a shallow clone needs `git fetch --unshallow`",
        ),
    })
}

/// The commit that `revision` names. The error is `NotFound` if it names none.
pub fn commit(mut git: Command, revision: &str) -> io::Result<String> {
    git.args(["rev-parse", "--verify", "--quiet", "--end-of-options"]);
    let output = run(git.arg(format!("{revision}^{{commit}}")))?;
    Ok(String::from_utf8_lossy(&output).trim().into())
}

/// Splits the output of a command that was run with `-z`.
pub fn records(output: &[u8]) -> impl Iterator<Item = &[u8]> {
    output.split(|&byte| byte == 0).filter(|record| !record.is_empty())
}

/// One record of `git ls-tree -z`: `mode type id`, a tab and the path.
pub struct TreeEntry<'a> {
    pub mode: &'a str,
    pub id: &'a str,
    pub path: &'a [u8],
}

pub fn tree_entries(listing: &[u8]) -> impl Iterator<Item = TreeEntry<'_>> {
    records(listing).filter_map(|record| {
        let tab = memchr::memchr(b'\t', record)?;
        let mut words = str::from_utf8(&record[..tab]).ok()?.split(' ');
        Some(TreeEntry { mode: words.next()?, id: words.nth(1)?, path: &record[tab + 1..] })
    })
}

pub fn path_of(bytes: &[u8]) -> PathBuf {
    cfg_select! {
        unix => { <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into() }
        _ => { String::from_utf8_lossy(bytes).into_owned().into() }
    }
}
