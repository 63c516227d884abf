//! What the two JSON-RPC servers share: the errors of JSON-RPC 2.0, and the size limit of a
//! message.

use regex::bytes::{Captures, Regex};
use serde_json::{Value, json};

pub const MAX_MESSAGE_BYTES: u64 = 128 << 20;

#[derive(Clone, Copy)]
pub enum Code {
    Parse = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    /// Defined by LSP.
    NotInitialized = -32002,
    /// Defined by LSP.
    RequestFailed = -32803,
}

pub struct Refusal(pub Code, pub String);

impl Refusal {
    /// The error reply to the request with this `id`. The id is null if it could not be read.
    pub fn reply(self, id: &Value) -> Value {
        json!({ "jsonrpc": "2.0", "id": id, "error": { "code": self.0 as i32, "message": self.1 } })
    }
}

// @req SCS-EDIT-004
pub fn parse(bytes: &[u8]) -> Result<Value, Refusal> {
    serde_json::from_slice(bytes)
        .or_else(|_| serde_json::from_str(&as_valid_unicode(bytes)))
        .map_err(|error| Refusal(Code::Parse, format!("not JSON: {error}")))
}

/// An editor's text may hold half of a surrogate pair, such as `\ud83d`, and a Rust string cannot.
/// Each becomes U+FFFD, which is also one UTF-16 unit, so that positions stay right.
// @req SCS-EDIT-008
fn as_valid_unicode(json: &[u8]) -> String {
    // The first two branches step over an escaped backslash and a whole pair.
    const SURROGATES: &str = r"(?x-u) \\\\
        | \\u[dD][89abAB][[:xdigit:]]{2} \\u[dD][c-fC-F][[:xdigit:]]{2}
        | (?<lone> \\u[dD][89a-fA-F][[:xdigit:]]{2} | \xED[\xA0-\xBF][\x80-\xBF] )";
    let replacement = |found: &Captures| match found.name("lone") {
        Some(_) => char::REPLACEMENT_CHARACTER.to_string().into_bytes(),
        None => found[0].to_vec(),
    };
    let mended =
        Regex::new(SURROGATES).map_or(json.into(), |own| own.replace_all(json, replacement));
    String::from_utf8_lossy(&mended).into()
}
