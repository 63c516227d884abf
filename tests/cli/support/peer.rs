use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

use super::until;

/// A JSON-RPC server on standard input and output.
pub struct Peer {
    child: Child,
    input: Option<ChildStdin>,
    messages: Receiver<Value>,
    /// As LSP has it; MCP has a message a line.
    has_headers: bool,
    /// All that came and was no awaited reply.
    pub others: Vec<Value>,
}

impl Peer {
    pub fn start(command: &mut Command, has_headers: bool) -> Self {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output, has_headers))
                .try_for_each(|message| sender.send(message))
        });
        Self { input: child.stdin.take(), child, messages, has_headers, others: Vec::new() }
    }

    pub fn send(&mut self, body: &str) {
        let input = self.input.as_mut().unwrap();
        if self.has_headers {
            write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
        } else {
            writeln!(input, "{body}").unwrap();
        }
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// The whole reply.
    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(
            &json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }).to_string(),
        );
        self.receive(|message| message["id"] == 1)
    }

    /// The next message that passes `test`. The deadline only turns a hang into a failure.
    #[track_caller]
    pub fn receive(&mut self, test: impl Fn(&Value) -> bool) -> Value {
        loop {
            match self.messages.recv_timeout(Duration::from_secs(60)) {
                Ok(message) if test(&message) => return message,
                Ok(message) => self.others.push(message),
                Err(error) => panic!("{error}; so far: {:#?}", self.others),
            }
        }
    }

    /// Closes its input, and returns its exit status.
    pub fn hang_up(mut self) -> Option<i32> {
        self.input = None;
        self.exit_status()
    }

    pub fn exit_status(&mut self) -> Option<i32> {
        until(|| self.child.try_wait().unwrap(), Option::is_some).unwrap().code()
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn read(output: &mut impl BufRead, has_headers: bool) -> Option<Value> {
    let line = output.lines().next()?.ok()?;
    if !has_headers {
        return serde_json::from_str(&line).ok();
    }
    output.lines().next()?.ok()?;
    let mut body = vec![0; line.strip_prefix("Content-Length: ")?.parse().ok()?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}
