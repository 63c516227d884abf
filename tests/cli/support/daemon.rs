use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};

use serde_json::Value;
use ureq::http::{Request, Response};

use super::{Project, until};

pub struct Daemon {
    pub(super) child: Child,
    pub port: u16,
    log: Arc<Mutex<String>>,
    agent: ureq::Agent,
}

impl Daemon {
    /// Returns once it listens.
    pub fn start(command: &mut Command) -> Self {
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let (log, lines) = (
            Arc::new(Mutex::new(String::new())),
            BufReader::new(child.stderr.take().unwrap()).lines(),
        );
        let sink = log.clone();
        std::thread::spawn(move || {
            lines
                .map_while(Result::ok)
                .for_each(|line| sink.lock().unwrap().push_str(&(line + "\n")))
        });
        let agent =
            ureq::Agent::config_builder().http_status_as_error(false).proxy(None).build().into();
        let mut daemon = Self { child, port: 0, log, agent };
        let log = daemon.logs("listening on http://");
        let address =
            log.split("listening on http://").nth(1).unwrap().split(['\n', '"']).next().unwrap();
        daemon.port = address.rsplit(':').next().unwrap().parse().unwrap();
        daemon
    }

    pub fn ready(self) -> Self {
        self.scan_until(|_| true);
        self
    }

    pub fn pid(&self) -> u32 {
        self.child.id()
    }

    /// Waits for `text` in the log, and returns the whole of it.
    #[track_caller]
    pub fn logs(&self, text: &str) -> String {
        until(|| self.log.lock().unwrap().clone(), |log| log.contains(text))
    }

    pub fn request(&self, method: &str, path: &str, headers: &[(&str, &str)]) -> Response<String> {
        let request =
            Request::builder().method(method).uri(format!("http://127.0.0.1:{}{path}", self.port));
        let request =
            headers.iter().fold(request, |request, &(name, value)| request.header(name, value));
        self.agent
            .run(request.body(()).unwrap())
            .unwrap()
            .map(|mut body| body.read_to_string().unwrap())
    }

    /// A connection on which `start` has been sent.
    pub fn connect(&self, start: &str) -> BufReader<TcpStream> {
        let mut stream = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        stream.set_read_timeout(Some(std::time::Duration::from_secs(60))).unwrap();
        stream.write_all(start.as_bytes()).unwrap();
        BufReader::new(stream)
    }

    pub fn get(&self, path: &str) -> Value {
        serde_json::from_str(self.request("GET", path, &[]).body()).unwrap()
    }

    /// Waits for a finished scan that passes `test`.
    #[track_caller]
    pub fn scan_until(&self, test: impl Fn(&Value) -> bool) -> Value {
        until(|| self.get("/scan"), |scan| scan["status"] != "scanning" && test(scan))
    }

    #[track_caller]
    pub fn fails_with(&self, cause: &str) {
        self.scan_until(|scan| {
            scan["status"] == "failed" && scan["error"].as_str().unwrap().contains(cause)
        });
        assert_eq!(self.get("/healthcheck")["status"], "degraded");
    }

    /// Waits until every answer is that of a new scan with these options.
    #[track_caller]
    pub fn settles(&self, project: &Project, options: &str) {
        let parts = ["stats", "requirements", "annotations", "tasks"];
        let fresh = timeless(project.scan(options));
        let fresh = parts.map(|part| fresh[part].clone());
        until(
            || parts.map(|part| timeless(self.get(&format!("/{part}")))),
            |served| *served == fresh,
        );
        self.scan_until(|scan| scan["status"] == "completed");
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
        if std::thread::panicking() {
            eprintln!("the daemon's log:\n{}", self.log.lock().unwrap());
        }
    }
}

fn timeless(value: Value) -> Value {
    match value {
        Value::Array(items) => items.into_iter().map(timeless).collect(),
        Value::Object(fields) => fields
            .into_iter()
            .filter(|(key, _)| !key.ends_with("At"))
            .map(|(key, value)| (key, timeless(value)))
            .collect(),
        other => other,
    }
}
