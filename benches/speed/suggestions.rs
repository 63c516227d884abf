//! The figures of `suggest`.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::daemon::{Daemon, megabytes};
use crate::{BINARY, RUNS, Result, compare, live, median, milliseconds, row};

/// With a marker that no file has, every requirement is unlinked.
const UNLINKED: [&str; 2] = ["--marker", "@unused"];
const MODULES: usize = 500;

pub fn figures(root: &Path, ripgrep: Duration) -> Result<()> {
    let (time, memory) = for_all(root, &[])?;
    compare("`suggest`, all requirements", time, ripgrep, "ripgrep", 30.0);
    row("Its peak memory", &format!("{memory:.0} MB"), "", "300 MB");

    // The project's own requirements all fit the same few files. Here each names another folder.
    let spread = tempfile::Builder::new().suffix(".yaml").tempfile()?;
    let requirement =
        |n| format!("- {{ id: R-{n}, title: Serve orders of module {} }}\n", n % MODULES);
    fs::write(&spread, (0..2 * MODULES).map(requirement).collect::<String>())?;
    let path = spread.path().to_str().ok_or("an odd temporary folder")?;
    let (time, memory) = for_all(root, &["--root", ".", "--requirements", path])?;
    compare("`suggest`, so that every file is parsed", time, ripgrep, "ripgrep", 30.0);
    row("Its peak memory", &format!("{memory:.0} MB"), "", "300 MB");

    let daemon = Daemon::start(root, &UNLINKED.map(AsRef::as_ref))?;
    let (ids, mut client) = (live::ids(&daemon)?, daemon.client()?);
    let time = repeated(&ids, |id| client.get(&format!("/suggestions?id={id}")))?;
    row("`/suggestions` for one more requirement", &milliseconds(time), "", "100 ms");
    drop(daemon);
    row("The same by MCP", &milliseconds(by_mcp(root, &ids)?), "", "100 ms");
    Ok(())
}

/// The median time, and the peak memory.
fn for_all(root: &Path, options: &[&str]) -> Result<(Duration, f64)> {
    let mut peak = 0.0;
    let once = |_| {
        let mut command = Command::new(BINARY);
        command
            .args(["suggest", "--format", "json"])
            .args(UNLINKED)
            .args(options)
            .current_dir(root);
        let start = Instant::now();
        let mut child = command.stdout(Stdio::piped()).spawn()?;
        let mut output = BufReader::new(child.stdout.take().ok_or("no output")?);
        // The output does not fit the pipe, so the process is still there once it has begun to
        // write.
        output.fill_buf()?;
        peak = megabytes(child.id(), "VmHWM")?.max(peak);
        let mut json = Vec::new();
        std::io::copy(&mut output, &mut json)?;
        child.wait()?;
        let time = start.elapsed();
        has_candidates(&serde_json::from_slice(&json)?).map(|()| time)
    };
    Ok((median((0..RUNS / 3).map(once))?, peak))
}

fn by_mcp(root: &Path, ids: &[String]) -> Result<Duration> {
    let mut command = Command::new(BINARY);
    command.arg("mcp").args(UNLINKED).current_dir(root);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut input = child.stdin.take().ok_or("no input")?;
    let mut replies = BufReader::new(child.stdout.take().ok_or("no output")?).lines();
    let mut ask = |method: &str, params: Value| -> Result<Value> {
        writeln!(
            input,
            "{}",
            json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params })
        )?;
        Ok(serde_json::from_str::<Value>(&replies.next().ok_or("no reply")??)?["result"].take())
    };
    let client = json!({ "name": "bench", "version": "1" });
    ask(
        "initialize",
        json!({ "protocolVersion": "2025-06-18", "capabilities": {}, "clientInfo": client }),
    )?;
    let time = repeated(ids, |id| {
        let call = json!({ "name": "suggest", "arguments": { "id": [id] } });
        Ok(ask("tools/call", call)?["structuredContent"].take())
    });
    drop(input);
    child.wait()?;
    time
}

/// The median time of a request after the first. Each is for another id.
fn repeated(ids: &[String], mut ask: impl FnMut(&str) -> Result<Value>) -> Result<Duration> {
    let mut times = ids.iter().take(RUNS + 1).map(|id| {
        let start = Instant::now();
        has_candidates(&ask(id)?).map(|()| start.elapsed())
    });
    times.next().transpose()?;
    median(times)
}

fn has_candidates(suggestions: &Value) -> Result<()> {
    let has_any = suggestions["links"][0]["candidates"][0].is_object();
    if has_any { Ok(()) } else { Err("no candidate was suggested".into()) }
}
