//! Messages with a `Content-Length` header, on standard input and output.

use std::io::{self, BufRead, Read, Write};
use std::sync::atomic::{AtomicU64, Ordering};

use gen_lsp_types::{
    MessageType, Notification, Request, ShowMessageNotification, ShowMessageParams,
};
use serde_json::{Value, json};

use crate::rpc::{self, Code, MAX_MESSAGE_BYTES, Refusal};

const LENGTH_HEADER: &str = "content-length:";

/// The next message, or `None` at the end of the input.
// @req SCS-EDIT-004
pub fn read(input: &mut impl BufRead) -> Option<Result<Value, Refusal>> {
    let mut length = None;
    let mut has_headers = false;
    loop {
        let mut line = Vec::new();
        input.take(MAX_MESSAGE_BYTES).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(line.trim_ascii()).to_lowercase();
        if line.is_empty() && has_headers {
            break;
        }
        has_headers |= !line.is_empty();
        // After a bad message, the rest of that message may be in front of the header on its line.
        if let Some((_, number)) = line.rsplit_once(LENGTH_HEADER) {
            length = number.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length.filter(|&length| length <= MAX_MESSAGE_BYTES) else {
        let message = format!("a message needs a Content-Length of at most {MAX_MESSAGE_BYTES}");
        return Some(Err(Refusal(Code::Parse, message)));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&read| read as u64 == length)?;
    Some(rpc::parse(&body))
}

pub fn send(message: &Value) {
    let body = message.to_string();
    let mut output = io::stdout().lock();
    // Ignore an error. If the editor has gone, the input ends too.
    let _ = write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())
        .and_then(|()| output.flush());
}

pub fn notify<N: Notification>(params: N::Params) {
    let method = N::METHOD.as_str();
    send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }));
}

/// Sends a request whose answer does not matter to us.
pub fn ask<R: Request>(params: R::Params) {
    static LAST_ID: AtomicU64 = AtomicU64::new(0);
    let id = format!("sdd {}", LAST_ID.fetch_add(1, Ordering::Relaxed));
    let mut request = json!({ "jsonrpc": "2.0", "id": id, "method": R::METHOD.as_str() });
    // JSON-RPC allows no `null` for parameters.
    if let params @ Value::Object(_) = json!(params) {
        request["params"] = params;
    }
    send(&request);
}

/// Some editors stop until the user has read a message, so only errors are shown.
pub fn show_error(message: &str) {
    let message = format!("sdd-coverage: {message}");
    notify::<ShowMessageNotification>(ShowMessageParams { kind: MessageType::Error, message });
}
