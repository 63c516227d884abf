//! One message on each line of standard input and output. rmcp's own transport ignores a line that
//! is not JSON, which leaves the client waiting.

use std::io::{self, BufRead, Read, Write};
use std::sync::Arc;

use rmcp::RoleServer;
use rmcp::model::{ClientJsonRpcMessage, ServerJsonRpcMessage};
use rmcp::transport::Transport;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tokio::sync::{Mutex, mpsc};

use crate::rpc::{self, Code, MAX_MESSAGE_BYTES, Refusal};

#[derive(Clone)]
pub struct LineTransport(Arc<Mutex<mpsc::Receiver<ClientJsonRpcMessage>>>);

impl LineTransport {
    pub fn of_standard_input() -> Self {
        let (sender, receiver) = mpsc::channel(1);
        std::thread::spawn(move || read(&sender));
        Self(Arc::new(Mutex::new(receiver)))
    }
}

// @req SCS-EDIT-004
fn read(sender: &mpsc::Sender<ClientJsonRpcMessage>) -> io::Result<()> {
    let mut input = io::stdin().lock();
    loop {
        let mut line = Vec::new();
        let length = input.by_ref().take(MAX_MESSAGE_BYTES).read_until(b'\n', &mut line)?;
        if length == 0 {
            return Ok(());
        }
        if length as u64 == MAX_MESSAGE_BYTES {
            input.skip_until(b'\n')?;
        }
        if line.trim_ascii().is_empty() {
            continue;
        }
        match message(&line) {
            Ok(message) => sender.blocking_send(message).map_err(io::Error::other)?,
            Err(reply) => write(&reply)?,
        }
    }
}

/// Parses one message. If that fails, the error is the reply to send.
fn message(line: &[u8]) -> Result<ClientJsonRpcMessage, Value> {
    let value = rpc::parse(line).map_err(|refusal| refusal.reply(&Value::Null))?;
    ClientJsonRpcMessage::deserialize(&value).map_err(|_| {
        Refusal(Code::InvalidRequest, "not a message of MCP".into()).reply(&value["id"])
    })
}

fn write(message: &impl Serialize) -> io::Result<()> {
    let mut line = serde_json::to_vec(message)?;
    line.push(b'\n');
    let mut output = io::stdout().lock();
    output.write_all(&line)?;
    output.flush()
}

impl Transport<RoleServer> for LineTransport {
    type Error = io::Error;

    fn send(
        &mut self,
        message: ServerJsonRpcMessage,
    ) -> impl Future<Output = io::Result<()>> + Send + 'static {
        std::future::ready(write(&message))
    }

    async fn receive(&mut self) -> Option<ClientJsonRpcMessage> {
        self.0.lock().await.recv().await
    }

    async fn close(&mut self) -> io::Result<()> {
        Ok(())
    }
}
