//! Answers a data route. It waits for the first scan, uses the cache if it can, and otherwise runs
//! the query on a blocking thread.

use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::http::{StatusCode, Uri};
use tokio::sync::{OwnedSemaphorePermit, Semaphore, watch};

use super::cache::Cache;
use super::error::ApiError;
use super::reply::{Answer, Reply};
use crate::answers::StrictGates;
use crate::index::{self, Reader, Readers};
use crate::indexer::{Data, Live};
use crate::report::Checkout;
use crate::suggest::Adviser;
use crate::workspace::Workspace;

const FIRST_SCAN_WAIT: Duration = Duration::from_secs(3);

pub type State = axum::extract::State<Arc<App>>;

/// What every handler shares.
pub struct App {
    pub live: Arc<Live>,
    pub checkout: Checkout,
    /// Whether whole files may be shown.
    pub serves_source: bool,
    pub adviser: Arc<Mutex<Adviser>>,
    cache: Cache,
    /// One permit for each reader of the index, so that no thread waits for a connection.
    permits: Arc<Semaphore>,
    /// A scan of a past revision is slow, and so are the first suggestions. So only one such
    /// request at a time may hold a reader.
    slow_turn: Arc<Semaphore>,
    pub stopping: watch::Receiver<bool>,
}

impl App {
    pub fn new(
        live: Arc<Live>,
        checkout: Checkout,
        serves_source: bool,
        stopping: watch::Receiver<bool>,
    ) -> Self {
        let permits = Semaphore::new(Readers::COUNT).into();
        Self {
            live,
            checkout,
            serves_source,
            adviser: Arc::default(),
            cache: Cache::default(),
            permits,
            slow_turn: Semaphore::new(1).into(),
            stopping,
        }
    }

    pub async fn answer(
        &self,
        uri: &Uri,
        query: impl FnOnce(Reader, &Data) -> index::Result<Reply> + Send + 'static,
    ) -> Answer {
        self.find(uri, |reader, data| query(reader, data).map(Ok)).await
    }

    /// As `answer`, for a query that may find nothing.
    pub async fn find(
        &self,
        uri: &Uri,
        query: impl FnOnce(Reader, &Data) -> index::Result<Answer> + Send + 'static,
    ) -> Answer {
        let key = uri.path_and_query().map_or("", |target| target.as_str());
        if let Some(reply) = self.cache.get(self.data().await?.0, key) {
            return Ok(reply);
        }
        let permit = self.permit().await?;
        // While we waited for the permit, another request may have computed the same reply.
        let (batch, data) = self.data().await?;
        if let Some(reply) = self.cache.get(batch, key) {
            return Ok(reply);
        }
        let (reply, _permit) = self.read(data, permit, query).await?;
        reply.inspect(|reply| self.cache.put(batch, key.into(), reply))
    }

    /// For an answer that depends on the gates, which can change without a batch. The query also
    /// gets the project's root. `name` tells its replies from those of other queries.
    // @req SCS-PERF-005
    pub async fn judged(
        self: &Arc<Self>,
        name: &'static str,
        query: impl FnOnce(Reader, &Data, &Path, StrictGates) -> Answer + Send + 'static,
    ) -> Answer {
        let (app, permit) = (self.clone(), self.permit().await?);
        let (batch, data) = self.data().await?;
        let answer = move |reader: Reader, data: &Data| {
            // The root as it was given, because a symlink may lead to another folder for each commit.
            let given = data.workspace.as_ref().map(|workspace| workspace.project.root.as_path());
            let root = given.unwrap_or(&app.checkout.root);
            let broken = data.error.as_deref().or(given.is_none().then_some("the scan has failed"));
            let gates = StrictGates::load(root, broken);
            let Some(key) = gates.state().map(|state| format!("{name} {state}")) else {
                return query(reader, data, root, gates);
            };
            if let Some(reply) = app.cache.get(batch, &key) {
                return Ok(reply);
            }
            query(reader, data, root, gates).inspect(|reply| app.cache.put(batch, key, reply))
        };
        self.read(data, permit, |reader, data| Ok(answer(reader, data))).await?.0
    }

    /// For an answer that can change without a batch.
    pub async fn uncached(
        &self,
        query: impl FnOnce(Reader, &Data) -> Answer + Send + 'static,
    ) -> Answer {
        let permit = self.permit().await?;
        let (_, data) = self.data().await?;
        self.read(data, permit, |reader, data| Ok(query(reader, data))).await?.0
    }

    /// For a slow answer that shows source.
    // @req SCS-API-009
    pub async fn with_source(
        &self,
        query: impl FnOnce(Reader, &Data) -> Answer + Send + 'static,
    ) -> Answer {
        if !self.serves_source {
            let message = "This shows source, so it needs a token from SDD_TOKEN or --token-file, or a daemon on loopback that the config file does not open to others";
            return Err(ApiError::new(StatusCode::FORBIDDEN, message));
        }
        let turn = self.slow_turn.clone().acquire_owned().await.map_err(internal)?;
        self.uncached(move |reader, data| {
            let _turn = turn;
            query(reader, data)
        })
        .await
    }

    pub async fn permit(&self) -> Answer<OwnedSemaphorePermit> {
        self.permits.clone().acquire_owned().await.map_err(internal)
    }

    /// Runs `query`. The permit is held until the query ends, even if the client leaves first.
    pub async fn read<T: Send + 'static>(
        &self,
        data: Data,
        permit: OwnedSemaphorePermit,
        query: impl FnOnce(Reader, &Data) -> index::Result<T> + Send + 'static,
    ) -> Answer<(T, OwnedSemaphorePermit)> {
        let read =
            move || data.readers.read(|reader| query(reader, &data)).map(|found| (found, permit));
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

pub fn workspace(data: &Data) -> Answer<&Workspace> {
    let cause = data.error.as_deref().unwrap_or_default();
    data.workspace.as_deref().ok_or_else(|| ApiError::new(StatusCode::SERVICE_UNAVAILABLE, cause))
}

pub fn internal(error: impl std::fmt::Display) -> ApiError {
    tracing::error!("{error}");
    ApiError::new(StatusCode::INTERNAL_SERVER_ERROR, error)
}

#[cfg(test)]
mod tests {
    use axum::http::header;
    use axum::response::IntoResponse;

    use super::*;

    // @req SCS-API-004
    #[tokio::test(start_paused = true)]
    async fn a_first_scan_that_takes_too_long_gives_a_503() {
        let root = crate::paths::AbsPath::of_entry(".".as_ref());
        let checkout = Checkout { top: root.clone(), root };
        let app =
            App::new(Arc::new(Live::new()), checkout, true, tokio::sync::watch::channel(false).1);
        let response = app.answer(&Uri::default(), |_, _| unreachable!()).await.into_response();
        assert_eq!(response.status(), StatusCode::SERVICE_UNAVAILABLE);
        assert!(response.headers().contains_key(header::RETRY_AFTER));
    }
}
