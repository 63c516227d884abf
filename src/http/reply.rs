//! A successful reply, in a form that can be kept and sent again.

use axum::body::Bytes;
use axum::http::header::{self, HeaderName, HeaderValue};
use axum::response::{IntoResponse, Response};
use serde::Serialize;

use super::error::ApiError;
use crate::index;

pub const TOTAL_COUNT: HeaderName = HeaderName::from_static("x-total-count");
pub const JSON: &str = "application/json";

pub type Answer<T = Reply> = Result<T, ApiError>;

#[derive(Clone)]
pub struct Reply {
    content_type: &'static str,
    total: Option<u64>,
    pub body: Bytes,
}

impl Reply {
    pub fn new(content_type: &'static str, mut body: Vec<u8>) -> Self {
        body.shrink_to_fit();
        Self { content_type, total: None, body: body.into() }
    }

    pub fn json(value: &impl Serialize) -> Self {
        Self::new(JSON, serde_json::to_vec(value).unwrap_or_default())
    }

    /// Serialises each row as `query` gives it, so that the rows are never in memory twice.
    pub fn list<T: Serialize>(
        query: impl FnOnce(&mut dyn FnMut(T)) -> index::Result<u64>,
    ) -> index::Result<Self> {
        let mut body = vec![b'['];
        let total = query(&mut |row| {
            // Our types have text keys and finite numbers, so this cannot fail.
            let _ = serde_json::to_writer(&mut body, &row);
            body.push(b',');
        })?;
        body.pop_if(|last| *last == b',');
        body.push(b']');
        Ok(Self { total: Some(total), ..Self::new(JSON, body) })
    }
}

impl IntoResponse for Reply {
    fn into_response(self) -> Response {
        let content_type = [(header::CONTENT_TYPE, HeaderValue::from_static(self.content_type))];
        (content_type, self.total.map(|total| [(TOTAL_COUNT, total)]), self.body).into_response()
    }
}
