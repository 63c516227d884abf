//! A daemon to measure, and a client that is cheap enough not to be what is measured.

use std::ffi::OsStr;
use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::{BINARY, Result};

const PATIENCE: Duration = Duration::from_secs(120);

pub struct Daemon {
    child: Child,
    address: String,
    _scratch: tempfile::TempDir,
}

impl Daemon {
    /// Starts on an empty index, and returns once that is built.
    pub fn start(root: &Path, options: &[&OsStr]) -> Result<Self> {
        let scratch = tempfile::tempdir()?;
        let mut command = Command::new(BINARY);
        command
            .args(["serve", "--port", "0", "--index"])
            .args([&scratch.path().join("index.db"), root])
            .args(options)
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut daemon =
            Self { child: command.spawn()?, address: String::new(), _scratch: scratch };
        let greeting = BufReader::new(daemon.child.stdout.take().ok_or("no output")?)
            .lines()
            .next()
            .ok_or("no address")??;
        daemon.address = greeting.split('/').nth(2).ok_or("no address")?.into();
        daemon
            .client()?
            .until("/scan", Duration::from_millis(50), |scan| scan["status"] == "completed")?;
        Ok(daemon)
    }

    pub fn client(&self) -> Result<Client> {
        let stream = TcpStream::connect(&self.address)?;
        stream.set_nodelay(true)?;
        stream.set_read_timeout(Some(PATIENCE))?;
        Ok(Client(BufReader::new(stream)))
    }

    pub fn megabytes(&self, figure: &str) -> Result<f64> {
        megabytes(self.child.id(), figure)
    }

    /// Processor time so far, which Linux counts in hundredths of a second.
    pub fn processor_seconds(&self) -> Result<f64> {
        let stat = fs::read_to_string(format!("/proc/{}/stat", self.child.id()))?;
        let user_and_system = stat.split(' ').skip(13).take(2).map(str::parse::<f64>);
        Ok(user_and_system.sum::<std::result::Result<f64, _>>()? / 100.0)
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

/// A memory figure of Linux's, such as `VmHWM`, in megabytes.
pub fn megabytes(process: u32, figure: &str) -> Result<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status"))?;
    let line = status.lines().find(|line| line.starts_with(figure)).ok_or("no such figure")?;
    Ok(line.split_whitespace().nth(1).ok_or("no number")?.parse::<f64>()? * 1024.0 / 1e6)
}

pub struct Client(BufReader<TcpStream>);

impl Client {
    /// The body of a successful reply.
    pub fn ask(&mut self, method: &str, path: &str) -> Result<Vec<u8>> {
        self.0
            .get_mut()
            .write_all(format!("{method} {path} HTTP/1.1\r\nHost: localhost\r\n\r\n").as_bytes())?;
        let (mut line, mut length) = (String::new(), 0);
        self.0.read_line(&mut line)?;
        if !line.starts_with("HTTP/1.1 2") {
            return Err(format!("{method} {path}: {line}").into());
        }
        while line.len() > 2 {
            line.clear();
            self.0.read_line(&mut line)?;
            length = line
                .strip_prefix("content-length: ")
                .map_or(Ok(length), |value| value.trim().parse())?;
        }
        let mut body = vec![0; length];
        self.0.read_exact(&mut body)?;
        Ok(body)
    }

    pub fn get(&mut self, path: &str) -> Result<Value> {
        Ok(serde_json::from_slice(&self.ask("GET", path)?)?)
    }

    pub fn until(
        &mut self,
        path: &str,
        pause: Duration,
        test: impl Fn(&Value) -> bool,
    ) -> Result<()> {
        let start = Instant::now();
        while !test(&self.get(path)?) {
            if start.elapsed() > PATIENCE {
                return Err(format!("{path} never gave the right answer").into());
            }
            std::thread::sleep(pause);
        }
        Ok(())
    }
}
