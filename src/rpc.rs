//! What the two JSON-RPC servers share: the errors of JSON-RPC 2.0, and the size limit of a
//! message.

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
        .map_err(|error| Refusal(Code::Parse, format!("not JSON: {error}")))
}
