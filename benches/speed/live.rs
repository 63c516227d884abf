//! The daemon's figures.

use std::fs;
use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

use crate::daemon::{Client, Daemon};
use crate::{RUNS, Result, check, median};

const SAVES: usize = 60;
const RATE_CONNECTIONS: usize = 32;
const RATE_TIME: Duration = Duration::from_secs(3);
const LOAD_CONNECTIONS: usize = 64;
const LOAD_ROUND: Duration = Duration::from_secs(10);
const LOAD_ROUNDS: usize = 6;
/// Long enough for two of the default polls.
const IDLE_TIME: Duration = Duration::from_secs(61);

/// Atomically, as editors do.
pub fn save(file: &Path, text: &str) -> Result<()> {
    let draft = file.with_extension("tmp");
    fs::write(&draft, text)?;
    Ok(fs::rename(draft, file)?)
}

/// A file of annotations. It is removed on drop.
struct Probe<'a> {
    root: &'a Path,
    name: String,
}

impl Probe<'_> {
    fn save(&self, id: &str, markers: usize) -> Result<()> {
        let function = |n| format!("// @req {id}\nfn probe{n}() -> u32 {{\n    {n}\n}}\n\n");
        save(&self.root.join(&self.name), &(0..markers).map(function).collect::<String>())
    }
}

impl Drop for Probe<'_> {
    fn drop(&mut self) {
        let _ = fs::remove_file(self.root.join(&self.name));
    }
}

pub fn ids(daemon: &Daemon) -> Result<Vec<String>> {
    let requirements = daemon.client()?.get("/requirements")?;
    Ok(requirements
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(|found| found["id"].as_str().map(str::to_owned))
        .collect())
}

fn annotation_total(client: &mut Client) -> Result<u64> {
    Ok(client.get("/stats")?["annotations"]["total"].as_u64().ok_or("no total")?)
}

/// The median time from the start of a save until `/stats` shows it.
pub fn save_to_visible(daemon: &Daemon, root: &Path) -> Result<Duration> {
    let (probe, id, mut client) = (
        Probe { root, name: "src/probe.rs".into() },
        ids(daemon)?.swap_remove(0),
        daemon.client()?,
    );
    let base = annotation_total(&mut client)?;
    let once = |round| {
        thread::sleep(Duration::from_millis(20));
        let (start, markers) = (Instant::now(), 4 + round % 2);
        probe.save(&id, markers)?;
        client.until("/stats", Duration::from_micros(100), |stats| {
            stats["annotations"]["total"] == base + markers as u64
        })?;
        Ok(start.elapsed())
    };
    median((0..SAVES).map(once))
}

pub fn fresh_read(daemon: &Daemon) -> Result<Duration> {
    let mut client = daemon.client()?;
    median((0..RUNS).map(|_| {
        let start = Instant::now();
        client.get("/stats?fresh=true").map(|_| start.elapsed())
    }))
}

/// Has `connections` clients each call `ask` over and over for a while. Returns how often they did.
fn hammer(
    daemon: &Daemon,
    connections: usize,
    time: Duration,
    ask: impl Fn(&mut Client, usize) -> Result<()> + Sync,
) -> Result<usize> {
    let end = Instant::now() + time;
    let run = |first: usize| {
        let mut client = daemon.client()?;
        (first..)
            .step_by(connections)
            .take_while(|_| Instant::now() < end)
            .map(|n| ask(&mut client, n).map(|()| 1))
            .sum::<Result<usize>>()
    };
    thread::scope(|scope| {
        let clients: Vec<_> =
            (0..connections).map(|first| scope.spawn(move || run(first))).collect();
        clients.into_iter().map(|client| client.join().map_err(|_| "a client panicked")?).sum()
    })
}

/// Requests a second for `/healthcheck`, `/stats`, each requirement in turn, and that again with
/// the reply cache defeated.
pub fn rates(daemon: &Daemon) -> Result<[f64; 4]> {
    let ids = ids(daemon)?;
    let rate = |path: &(dyn Fn(usize) -> String + Sync)| -> Result<f64> {
        let count = hammer(daemon, RATE_CONNECTIONS, RATE_TIME, |client, n| {
            client.ask("GET", &path(n)).map(drop)
        })?;
        Ok(count as f64 / RATE_TIME.as_secs_f64())
    };
    let detail = |n: usize| format!("/requirements/{}", ids[n % ids.len()]);
    Ok([
        rate(&|_| "/healthcheck".into())?,
        rate(&|_| "/stats".into())?,
        rate(&detail)?,
        rate(&|n| format!("{}?unique={n}", detail(n)))?,
    ])
}

/// The share of one core, in percent.
pub fn idle(daemon: &Daemon) -> Result<f64> {
    let before = daemon.processor_seconds()?;
    thread::sleep(IDLE_TIME);
    Ok((daemon.processor_seconds()? - before) / IDLE_TIME.as_secs_f64() * 100.0)
}

/// Reads while files change and scans are requested. Any error reply fails it, and so does a total
/// that holds part of a file. Returns the number of requests, and the memory after each round.
pub fn under_load(daemon: &Daemon, root: &Path) -> Result<(usize, Vec<f64>)> {
    const MARKERS: usize = 10;
    let ids = ids(daemon)?;
    let probes: Vec<_> =
        (0..20).map(|n| Probe { root, name: format!("src/probe{n}.rs") }).collect();
    check(daemon, root)?;
    let base = annotation_total(&mut daemon.client()?)?;
    let ask = |client: &mut Client, n: usize| {
        let (round, id) = (n / LOAD_CONNECTIONS, &ids[n % ids.len()]);
        match (n % LOAD_CONNECTIONS, round % 4) {
            (0, _) => {
                probes[round % probes.len()].save(id, round % 3 * MARKERS)?;
                client.ask(if round % 50 == 0 { "POST" } else { "GET" }, "/scan").map(drop)
            }
            (_, 0) => client.ask("GET", &format!("/requirements/{id}")).map(drop),
            (_, 1) => client.ask("GET", "/requirements?status=partial").map(drop),
            (_, 2) => client.ask("GET", "/annotations?orphans=true").map(drop),
            _ if (annotation_total(client)? - base).is_multiple_of(MARKERS as u64) => Ok(()),
            _ => Err("saw half a batch".into()),
        }
    };
    let (mut requests, mut memory) = (0, Vec::new());
    for _ in 0..LOAD_ROUNDS {
        requests += hammer(daemon, LOAD_CONNECTIONS, LOAD_ROUND, ask)?;
        memory.push(daemon.megabytes("VmRSS")?.round());
    }
    Ok((requests, memory))
}
