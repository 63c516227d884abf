//! What the two JSON-RPC servers share: the errors of JSON-RPC 2.0, and how much a message may hold.

use serde_json::{Value, json};

pub const MAX_MESSAGE_BYTES: u64 = 128 << 20;

#[derive(Clone, Copy)]
pub enum Code {
    Parse = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    /// LSP's own.
    NotInitialized = -32002,
    /// LSP's own.
    RequestFailed = -32803,
}

pub struct Refusal(pub Code, pub String);

impl Refusal {
    /// The reply to the request with this `id`, which is null if that cannot be told.
    pub fn reply(self, id: &Value) -> Value {
        json!({ "jsonrpc": "2.0", "id": id, "error": { "code": self.0 as i32, "message": self.1 } })
    }
}

// @req SCS-EDIT-004
pub fn parse(bytes: &[u8]) -> Result<Value, Refusal> {
    serde_json::from_slice(bytes)
        .map_err(|error| Refusal(Code::Parse, format!("not JSON: {error}")))
}
