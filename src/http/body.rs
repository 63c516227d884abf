//! Reads and drops a request's body, within limits.

use std::time::Duration;

use axum::body::{HttpBody, to_bytes};
use axum::extract::Request;
use axum::http::StatusCode;

use super::error::ApiError;

const MAX_BODY_BYTES: usize = 64 << 10;
/// The time allowed for the headers, and again for the body.
pub const READ_TIMEOUT: Duration = Duration::from_secs(10);

/// No route uses a body. But if we left it unread, the client's connection would be closed.
// @req SCS-API-007
pub async fn without_body(mut request: Request) -> Result<Request, ApiError> {
    if request.body().is_end_stream() {
        return Ok(request);
    }
    let body = std::mem::take(request.body_mut());
    let too_large = || {
        let message = format!("A request body must be whole, and {MAX_BODY_BYTES} bytes at most");
        ApiError::new(StatusCode::PAYLOAD_TOO_LARGE, message)
    };
    if body.size_hint().lower() > MAX_BODY_BYTES as u64 {
        return Err(too_large());
    }
    match tokio::time::timeout(READ_TIMEOUT, to_bytes(body, MAX_BODY_BYTES)).await {
        Ok(read) => read.map(|_| request).map_err(|_| too_large()),
        Err(_) => {
            Err(ApiError::new(StatusCode::REQUEST_TIMEOUT, "The request body came too slowly"))
        }
    }
}
