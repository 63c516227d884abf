//! Prints the figures of `docs/performance.md` beside ripgrep's, and checks the answers on the way.
//! Needs Linux and `rg`. To measure other projects that have an `expected.json`, name three:
//! the usual one, one with every file annotated, and one ten times as large. `SDD_REAL_TREES` lists
//! folders of real code, of which only a cold scan is timed.

mod corpus;
mod daemon;
mod editor;
mod edits;
mod live;
mod suggestions;

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant, SystemTime};

use serde_json::{Value, json};

use daemon::Daemon;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

const BINARY: &str = env!("CARGO_BIN_EXE_sdd-coverage");
const RUNS: usize = 15;

fn main() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let given: Vec<_> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with("--"))
        .map(PathBuf::from)
        .collect();
    let [usual, annotated, large] = match given.try_into() {
        Ok(projects) => projects,
        Err(_) => make_projects(scratch.path())?,
    };
    println!("| Figure | Measured | Ratio | Target |\n|---|---|---|---|");
    let ripgrep = scans(&usual, &annotated, &large, &scratch.path().join("scan.db"))?;
    real_trees()?;
    suggestions::figures(&usual, ripgrep)?;
    daemons(&usual, &large, ripgrep)?;
    growth(&usual, &large, ripgrep)
}

fn make_projects(scratch: &Path) -> Result<[PathBuf; 3]> {
    let make = |name, files, percent| {
        corpus::write(&scratch.join(name), files, percent).map(|()| scratch.join(name))
    };
    let projects =
        [make("usual", 10_000, 20)?, make("annotated", 10_000, 100)?, make("large", 100_000, 20)?];
    // Otherwise the kernel would be writing these out during the first measurements.
    Command::new("sync").status()?;
    Ok(projects)
}

/// Returns ripgrep's time.
fn scans(usual: &Path, annotated: &Path, large: &Path, index: &Path) -> Result<Duration> {
    let indexed = ["--index", index.to_str().ok_or("an odd temporary folder")?];
    for (root, options) in
        [(usual, &indexed[..]), (usual, &indexed), (annotated, &[]), (large, &[])]
    {
        let output = scan(root).args(options).args(["--format", "json"]).output()?;
        expect(root, &serde_json::from_slice::<Value>(&output.stdout)?["annotations"])?;
    }
    // They take turns, so that a machine that speeds up or slows down does so for all.
    let mut times = [const { Vec::new() }; 7];
    for _ in 0..RUNS {
        times[0]
            .push(time(Command::new("rg").args(["-n", "@req", "src", "tests"]).current_dir(usual)));
        times[1].push(time(scan(usual).args(indexed)));
        times[2].push(time(&mut scan(usual)));
        times[3].push(time(&mut scan(annotated)));
        times[4].push(time(&mut scan(large)));
        times[6].push(time(scan(usual).args(indexed).args(["--format", "json"])));
        touch_all(usual)?;
        times[5].push(time(scan(usual).args(indexed)));
    }
    let [ripgrep, unchanged, cold, cold_annotated, cold_large, touched, as_json] =
        times.map(median);
    let (ripgrep, cold) = (ripgrep?, cold?);
    row("`rg -n @req src tests`", &milliseconds(ripgrep), "1", "");
    compare("`scan --index`, nothing changed", unchanged?, ripgrep, "ripgrep", 0.6);
    compare("The same, as JSON", as_json?, ripgrep, "ripgrep", 1.0);
    compare("`scan --index`, after every mtime changed", touched?, ripgrep, "ripgrep", 2.5);
    compare("Cold `scan`", cold, ripgrep, "ripgrep", 3.0);
    compare("Cold `scan`, every file annotated", cold_annotated?, ripgrep, "ripgrep", 25.0);
    compare("Cold `scan`, 100,000 files", cold_large?, cold, "10,000 files", 11.0);
    Ok(ripgrep)
}

fn real_trees() -> Result<()> {
    let requirements = tempfile::Builder::new().suffix(".yaml").tempfile()?;
    fs::write(&requirements, "- { id: REQ-1, title: One, description: It MUST work. }")?;
    for root in std::env::var_os("SDD_REAL_TREES").iter().flat_map(std::env::split_paths) {
        let mut times = [const { Vec::new() }; 2];
        for _ in 0..RUNS {
            times[0].push(time(Command::new("rg").args(["-n", "@req", "."]).current_dir(&root)));
            times[1].push(time(scan(&root).args([".", "--requirements"]).arg(requirements.path())));
        }
        let [ripgrep, cold] = times.map(median);
        let name = root.file_name().unwrap_or_default().display();
        // Most files of that project are annotated C, which a skim shortens least.
        let most = if root.ends_with("classic-platform") { 15.0 } else { 8.0 };
        compare(&format!("Cold `scan` of {name}"), cold?, ripgrep?, "ripgrep there", most);
    }
    Ok(())
}

/// What should cost about the same in both projects.
fn growth(usual: &Path, large: &Path, ripgrep: Duration) -> Result<()> {
    let report = |figures: &[&str], small: &[Duration], large: &[Duration]| {
        for ((figure, &small), &large) in figures.iter().zip(small).zip(large) {
            let yardstick = format!("the {} at 10,000", milliseconds(small));
            compare(&format!("{figure}, 100,000 files"), large, small, &yardstick, 2.0);
        }
    };
    let ids = live::ids(&Daemon::start(large, &[])?)?;
    let figures = ["A new title in one of 1,000 Markdown documents", "A new requirement in one"];
    let times = edits::of_markdown(usual, &ids)?;
    for (figure, time) in figures.into_iter().zip(times) {
        compare(figure, time, ripgrep, "ripgrep", 0.2);
    }
    report(&figures, &times, &edits::of_markdown(large, &ids)?);
    report(
        &["With `--results`, a save of code", "A save of a test file", "A save of a new test"],
        &edits::with_results(usual)?,
        &edits::with_results(large)?,
    );
    Ok(())
}

fn daemons(usual: &Path, large: &Path, ripgrep: Duration) -> Result<()> {
    let daemon = Daemon::start(usual, &[])?;
    let save = live::save_to_visible(&daemon, usual)?;
    compare("Save to visible in `/stats`", save, ripgrep, "ripgrep", 0.1);
    let [title, addition] = edits::of_yaml(&daemon, usual)?;
    compare("A new title in `requirements.yaml` to visible", title, ripgrep, "ripgrep", 0.3);
    compare("A new requirement at its top to visible", addition, ripgrep, "ripgrep", 0.3);
    compare(
        "`/stats?fresh=true`, nothing changed",
        live::fresh_read(&daemon)?,
        ripgrep,
        "ripgrep",
        1.0,
    );
    row(
        "Idle daemon, polls included",
        &format!("{:.2}% of a core", live::idle(&daemon)?),
        "",
        "under 0.5%",
    );
    let (requests, memory) = live::under_load(&daemon, usual)?;
    row(
        "64 connections, saves and `POST /scan` for 60 s",
        &format!("{requests} requests, all right; MB every 10 s: {memory:?}"),
        "",
        "no growth",
    );
    check(&daemon, usual)?;
    row("Daemon's peak memory", &format!("{:.0} MB", daemon.megabytes("VmHWM")?), "", "64 MB");
    drop(daemon);

    let daemon = Daemon::start(large, &[])?;
    compare(
        "Save to visible, 100,000 files",
        live::save_to_visible(&daemon, large)?,
        save,
        "10,000 files",
        1.5,
    );
    let [health, rates @ ..] = live::rates(&daemon)?;
    row("`/healthcheck`, 100,000 files", &format!("{health:.0} a second"), "1", "");
    let routes = [
        ("`/stats`", "0.33 or more"),
        ("`/requirements/{id}`, each id in turn", "0.33 or more"),
        ("The same, never from the cache", ""),
    ];
    for ((route, target), rate) in routes.into_iter().zip(rates) {
        row(
            route,
            &format!("{rate:.0} a second"),
            &format!("{:.2} × `/healthcheck`", rate / health),
            target,
        );
    }
    check(&daemon, large)?;
    row(
        "Daemon's peak memory, 100,000 files",
        &format!("{:.0} MB", daemon.megabytes("VmHWM")?),
        "",
        "200 MB",
    );
    drop(daemon);

    for (request, time) in editor::times(large)? {
        row(&format!("`lsp` {request}, 10,000 requirements"), &milliseconds(time), "", "50 ms");
    }
    Ok(())
}

fn scan(root: &Path) -> Command {
    let mut command = Command::new(BINARY);
    command.arg("scan").current_dir(root);
    command
}

fn time(command: &mut Command) -> Result<Duration> {
    let start = Instant::now();
    let status =
        command.stdout(Stdio::null()).status().map_err(|error| format!("{command:?}: {error}"))?;
    if status.success() { Ok(start.elapsed()) } else { Err(format!("{command:?} failed").into()) }
}

/// As a new checkout would leave them, by the time that the next step of a CI job starts.
fn touch_all(root: &Path) -> Result<()> {
    for entry in ignore::Walk::new(root) {
        File::open(entry?.path())?.set_modified(SystemTime::now())?;
    }
    std::thread::sleep(Duration::from_millis(100));
    Ok(())
}

fn median(times: impl IntoIterator<Item = Result<Duration>>) -> Result<Duration> {
    let mut times = times.into_iter().collect::<Result<Vec<_>>>()?;
    times.sort();
    Ok(times[times.len() / 2])
}

/// Has the daemon catch up, and checks its annotations.
fn check(daemon: &Daemon, root: &Path) -> Result<()> {
    let mut client = daemon.client()?;
    client.ask("POST", "/scan")?;
    client.until("/scan", Duration::from_millis(50), |scan| scan["status"] == "completed")?;
    expect(root, &client.get("/annotations")?)
}

fn expect(root: &Path, annotations: &Value) -> Result<()> {
    let found: Value = annotations
        .as_array()
        .into_iter()
        .flatten()
        .map(|it| json!([it["file"], it["line"], it["reqId"], it["type"]]))
        .collect();
    let expected: Value = serde_json::from_slice(&fs::read(root.join("expected.json"))?)?;
    if found == expected {
        Ok(())
    } else {
        Err(format!("a wrong answer for {}", root.display()).into())
    }
}

fn compare(figure: &str, time: Duration, yardstick: Duration, name: &str, most: f64) {
    let ratio = time.as_secs_f64() / yardstick.as_secs_f64();
    row(
        figure,
        &milliseconds(time),
        &format!("{ratio:.2} × {name}"),
        &format!("{most} or less{}", if ratio > most { ": MISSED" } else { "" }),
    );
}

fn milliseconds(time: Duration) -> String {
    format!("{:.1} ms", time.as_secs_f64() * 1000.0)
}

fn row(figure: &str, measured: &str, ratio: &str, target: &str) {
    println!("| {figure} | {measured} | {ratio} | {target} |");
}
