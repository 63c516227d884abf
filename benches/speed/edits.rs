//! How long the daemon takes to show an edit of the requirements, or a save beside test results.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::daemon::Daemon;
use crate::{RUNS, Result, live, median};

const DOCUMENTS: usize = 1000;

/// Saves `text(round)` as `file`, and times each save until `shows(round, reply)`. Puts the file back.
fn to_visible(
    daemon: &Daemon,
    file: &Path,
    text: impl Fn(&str, usize) -> String,
    route: &str,
    shows: impl Fn(&Value, usize) -> bool,
) -> Result<Duration> {
    let original = fs::read_to_string(file)?;
    let mut client = daemon.client()?;
    let edit = |round| {
        let text = text(&original, round);
        thread::sleep(Duration::from_millis(50));
        let start = Instant::now();
        live::save(file, &text)?;
        client.until(route, Duration::from_micros(200), |reply| shows(reply, round))?;
        Ok(start.elapsed())
    };
    let time = median((1..=RUNS).map(edit));
    live::save(file, &original)?;
    client.get("/stats?fresh=true")?;
    time
}

/// Edits the first title in `file`, which follows `before`. `id` is that requirement's.
fn title(daemon: &Daemon, file: &Path, id: &str, before: &str) -> Result<Duration> {
    let edited = |text: &str, round| text.replacen(before, &format!("{before}Edit {round} of "), 1);
    let shows = |found: &Value, round| {
        found["title"].as_str().is_some_and(|title| title.starts_with(&format!("Edit {round} ")))
    };
    to_visible(daemon, file, edited, &format!("/requirements/{id}"), shows)
}

/// Puts one more requirement each time before the `first` in `file`. `entry` gives the text of one.
fn addition(
    daemon: &Daemon,
    file: &Path,
    id: &str,
    first: &str,
    entry: fn(&str) -> String,
) -> Result<Duration> {
    let total = |stats: &Value| stats["requirements"]["total"].as_u64().unwrap_or_default();
    let base = total(&daemon.client()?.get("/stats")?);
    let edited = |text: &str, round| {
        let added: String = (1..=round).map(|n| entry(&format!("{id}9999{n}"))).collect();
        text.replacen(first, &format!("{added}{first}"), 1)
    };
    to_visible(daemon, file, edited, "/stats", |stats, round| total(stats) == base + round as u64)
}

fn first_id(daemon: &Daemon) -> Result<String> {
    let first = daemon.client()?.get("/requirements?sort=place&limit=1")?;
    Ok(first[0]["id"].as_str().ok_or("no requirement")?.into())
}

/// The times for a new title, and for a new requirement.
pub fn of_yaml(daemon: &Daemon, root: &Path) -> Result<[Duration; 2]> {
    let file = root.join("requirements.yaml");
    let id = first_id(daemon)?;
    let entry = |id: &str| format!("  - {{ id: {id}, title: New, description: It MUST be. }}\n");
    Ok([title(daemon, &file, &id, "title: ")?, addition(daemon, &file, &id, "  - id:", entry)?])
}

/// As `of_yaml`, with `ids` spread over Markdown documents.
pub fn of_markdown(root: &Path, ids: &[String]) -> Result<[Duration; 2]> {
    let folder = tempfile::tempdir()?;
    let entry =
        |id: &str| format!("## {id}: Serve orders\n\nOrders MUST be served oldest first.\n\n");
    for (number, own) in ids.chunks(ids.len().div_ceil(DOCUMENTS)).enumerate() {
        let text: String = own.iter().map(|id| entry(id)).collect();
        fs::write(folder.path().join(format!("part{number}.md")), text)?;
    }
    let daemon = Daemon::start(root, &["--requirements".as_ref(), folder.path().as_ref()])?;
    let file = folder.path().join("part0.md");
    Ok([title(&daemon, &file, &ids[0], ": ")?, addition(&daemon, &file, &ids[0], "## ", entry)?])
}

/// With a case for each Python function under `tests`: the times for a save of code, of a test's
/// body, and of a new test.
pub fn with_results(root: &Path) -> Result<[Duration; 3]> {
    let report = tempfile::NamedTempFile::new()?;
    fs::write(&report, junit(root)?)?;
    let daemon = Daemon::start(root, &["--results".as_ref(), report.path().as_ref()])?;
    let tests = daemon.client()?.get("/annotations?type=test")?;
    let passed = tests.as_array().into_iter().flatten().find(|test| test["result"] == "passed");
    let name = passed.and_then(|test| test["file"].as_str()).ok_or("no case was linked")?;
    let route = format!("/annotations?file={name}");
    let line = |found: &Value| found[0]["line"].as_u64().unwrap_or_default();
    let base = line(&daemon.client()?.get(&route)?);
    let save_test = |added: fn(usize) -> String| {
        let edited = |text: &str, round| (0..round).map(added).collect::<String>() + text;
        let shows = |found: &Value, round| {
            line(found) == base + round as u64 && found[0]["result"] == "passed"
        };
        to_visible(&daemon, &root.join(name), edited, &route, shows)
    };
    Ok([
        live::save_to_visible(&daemon, root)?,
        save_test(|n| format!("limit = {n}\n"))?,
        save_test(|n| format!("def test_{n}(): pass\n"))?,
    ])
}

fn junit(root: &Path) -> Result<String> {
    let mut xml = String::from("<testsuite>");
    for entry in ignore::Walk::new(root.join("tests")) {
        let path = entry?.into_path();
        let name = path.strip_prefix(root)?.to_string_lossy().replace('/', ".");
        let Some(class) = name.strip_suffix(".py") else { continue };
        let text = fs::read_to_string(&path)?;
        for function in text.split("\ndef ").skip(1).filter_map(|rest| rest.split('(').next()) {
            writeln!(xml, r#"<testcase classname="{class}" name="{function}"/>"#)?;
        }
    }
    Ok(xml + "</testsuite>")
}
