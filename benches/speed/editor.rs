//! The language server's figures.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::{BINARY, RUNS, Result, median};

struct Editor {
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

/// The server starts on its diagnostics 100 ms after a key, so they are under way after this.
const INTO_DIAGNOSTICS: Duration = Duration::from_millis(110);

/// The median time from a key, which changes the text, until the answer to each request. The last
/// is for a hover that is asked for a moment later.
pub fn times(root: &Path) -> Result<[(&'static str, Duration); 3]> {
    let expected: Value = serde_json::from_slice(&std::fs::read(root.join("expected.json"))?)?;
    let [file, id] = [0, 2].map(|at| expected[0][at].as_str().unwrap_or_default());
    let comment = if file.ends_with(".py") { "##" } else { "//" };
    let document =
        json!({ "uri": format!("file://{}", root.canonicalize()?.join(file).display()) });
    let mut child = Command::new(BINARY)
        .arg("lsp")
        .arg(root)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let mut editor = Editor {
        input: child.stdin.take().ok_or("no input")?,
        output: BufReader::new(child.stdout.take().ok_or("no output")?),
    };
    editor.ask("initialize", &json!({}))?;
    editor.ask("workspace/symbol", &json!({ "query": "" }))?;
    let mut time = |request: &str, character: u32, delay: Duration| -> Result<_> {
        let once = |round| {
            std::thread::sleep(Duration::from_millis(600));
            let text = format!("{comment} @req {id}\n{}", "\n".repeat(round));
            let change = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
            editor.send(&json!({ "method": "textDocument/didChange", "params": change }))?;
            std::thread::sleep(delay);
            let start = Instant::now();
            let params = json!({ "textDocument": document, "position": { "line": 0, "character": character } });
            let answer = editor.ask(&format!("textDocument/{request}"), &params)?;
            if answer.is_null() { Err(format!("no {request}").into()) } else { Ok(start.elapsed()) }
        };
        median((0..RUNS).map(once))
    };
    let times = [
        ("hover", time("hover", 10, Duration::ZERO)?),
        ("completion", time("completion", 8, Duration::ZERO)?),
        ("hover during diagnostics", time("hover", 10, INTO_DIAGNOSTICS)?),
    ];
    drop(editor);
    child.wait()?;
    Ok(times)
}

impl Editor {
    fn send(&mut self, message: &Value) -> Result<()> {
        let body = message.to_string();
        Ok(write!(self.input, "Content-Length: {}\r\n\r\n{body}", body.len())?)
    }

    fn ask(&mut self, method: &str, params: &Value) -> Result<Value> {
        self.send(&json!({ "id": 1, "method": method, "params": params }))?;
        loop {
            let mut headers = String::new();
            self.output.read_line(&mut headers)?;
            self.output.read_line(&mut headers)?;
            let mut body = vec![0; headers.trim_start_matches("Content-Length:").trim().parse()?];
            self.output.read_exact(&mut body)?;
            let mut message: Value = serde_json::from_slice(&body)?;
            if message["id"] == 1 {
                return Ok(message["result"].take());
            }
        }
    }
}
