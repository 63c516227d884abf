//! How a data route is answered: once there is something true to say, from the cache if it can
//! be, and otherwise off the async threads.

use std::time::Duration;

use axum::body::Bytes;
use axum::http::header::{self, HeaderName, HeaderValue};
use axum::http::{StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use jiff::Timestamp;
use serde::Serialize;
use tokio::sync::OwnedSemaphorePermit;

use super::{ApiError, App};
use crate::index::{self, Reader};
use crate::indexer::Data;

pub const TOTAL_COUNT: HeaderName = HeaderName::from_static("x-total-count");
pub const JSON: &str = "application/json";
const FIRST_SCAN_WAIT: Duration = Duration::from_secs(3);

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

    /// Serialises rows as `query` hands them over, so that they are never all in memory twice.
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

impl App {
    pub async fn answer(
        &self,
        uri: &Uri,
        query: impl FnOnce(Reader, Timestamp) -> index::Result<Reply> + Send + 'static,
    ) -> Answer {
        self.find(uri, |reader, scanned_at| query(reader, scanned_at).map(Ok)).await
    }

    /// As `answer`, for a query that may find nothing.
    pub async fn find(
        &self,
        uri: &Uri,
        query: impl FnOnce(Reader, Timestamp) -> index::Result<Answer> + Send + 'static,
    ) -> Answer {
        let key = uri.path_and_query().map_or("", |target| target.as_str());
        if let Some(reply) = self.cache.get(self.data().await?.0, key) {
            return Ok(reply);
        }
        let turn = self.turn().await?;
        // While we queued, another request may have computed the same.
        let (batch, data) = self.data().await?;
        if let Some(reply) = self.cache.get(batch, key) {
            return Ok(reply);
        }
        let (reply, _turn) = self.read(data, turn, query).await?;
        reply.inspect(|reply| self.cache.put(batch, key.into(), reply))
    }

    pub async fn turn(&self) -> Answer<OwnedSemaphorePermit> {
        self.turns.clone().acquire_owned().await.map_err(internal)
    }

    /// The turn lasts as long as the query, even if the client leaves first.
    pub async fn read<T: Send + 'static>(
        &self,
        data: Data,
        turn: OwnedSemaphorePermit,
        query: impl FnOnce(Reader, Timestamp) -> index::Result<T> + Send + 'static,
    ) -> Answer<(T, OwnedSemaphorePermit)> {
        let read = move || {
            data.readers.read(|reader| query(reader, data.scanned_at)).map(|found| (found, turn))
        };
        tokio::task::spawn_blocking(read).await.map_err(internal)?.map_err(|error| {
            if !error.is_damage() {
                return internal(error);
            }
            self.live.request_scan();
            ApiError::new(
                StatusCode::SERVICE_UNAVAILABLE,
                "The index is damaged, and is being rebuilt",
            )
        })
    }

    /// The number of the latest batch, and its data.
    // @req SCS-API-004
    async fn data(&self) -> Answer<(u64, Data)> {
        let mut snapshot = self.live.snapshot();
        if snapshot.batches == 0 {
            let mut changes = self.live.subscribe();
            let _ = tokio::time::timeout(
                FIRST_SCAN_WAIT,
                changes.wait_for(|snapshot| snapshot.batches > 0),
            )
            .await;
            snapshot = self.live.snapshot();
        }
        let cause = snapshot.scan.error.as_deref().unwrap_or("The first scan is still running");
        Ok((
            snapshot.batches,
            snapshot.data.ok_or_else(|| ApiError::new(StatusCode::SERVICE_UNAVAILABLE, cause))?,
        ))
    }
}

fn internal(error: impl std::fmt::Display) -> ApiError {
    tracing::error!("{error}");
    ApiError::new(StatusCode::INTERNAL_SERVER_ERROR, error)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::indexer::Live;

    // @req SCS-API-004
    #[tokio::test(start_paused = true)]
    async fn a_first_scan_that_takes_too_long_gives_a_503() {
        let app = App::new(Arc::new(Live::new()), tokio::sync::watch::channel(false).1);
        let response = app.answer(&Uri::default(), |_, _| unreachable!()).await.into_response();
        assert_eq!(response.status(), StatusCode::SERVICE_UNAVAILABLE);
        assert!(response.headers().contains_key(header::RETRY_AFTER));
    }
}
