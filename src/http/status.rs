//! The routes that say how the daemon is doing. They never wait for the index.

use axum::Json;
use axum::http::StatusCode;
use axum::response::IntoResponse;
use axum::response::sse::{Event, KeepAlive, Sse};
use futures_util::stream;

use super::app::State;
use super::error::ApiError;
use super::reply::{Answer, Reply};
use crate::indexer::now;
use crate::model::{Health, Healthcheck, ScanStatus};

/// Whether the latest scan succeeded
// @req SCS-API-004, SCS-LIVE-004
#[utoipa::path(get, path = "/healthcheck", operation_id = "healthcheck", responses((status = 200, body = Healthcheck)))]
pub async fn healthcheck(app: State) -> Json<Healthcheck> {
    let status =
        if app.live.snapshot().scan.error.is_some() { Health::Degraded } else { Health::Healthy };
    Json(Healthcheck { status, version: env!("CARGO_PKG_VERSION"), timestamp: now() })
}

/// Whether the data routes can answer. It needs no token, and so gives no cause
// @req SCS-OPS-007
#[utoipa::path(get, path = "/ready", operation_id = "ready", responses((status = 200, body = Healthcheck), (status = "default", body = ApiError)))]
pub async fn ready(app: State) -> Answer<Json<Healthcheck>> {
    if app.live.snapshot().data.is_none() {
        let message = "There is no data yet; /scan says why";
        return Err(ApiError::new(StatusCode::SERVICE_UNAVAILABLE, message));
    }
    Ok(healthcheck(app).await)
}

/// The latest batch of indexing
#[utoipa::path(get, path = "/scan", operation_id = "getScanStatus", responses((status = 200, body = ScanStatus)))]
pub async fn scan(app: State) -> Reply {
    Reply::json(&*app.live.snapshot().scan)
}

/// Check the content of every file
// @req SCS-API-003
#[utoipa::path(post, path = "/scan", operation_id = "triggerScan", responses((status = 202, body = ScanStatus), (status = "default", body = ApiError)))]
pub async fn request_scan(app: State) -> (StatusCode, Reply) {
    (StatusCode::ACCEPTED, Reply::json(&*app.live.request_scan()))
}

/// The scan status, now and on every change
// @req SCS-OPS-001
#[utoipa::path(get, path = "/events", operation_id = "streamScanStatus", responses((status = 200, body = ScanStatus, content_type = "text/event-stream")))]
pub async fn events(app: State) -> impl IntoResponse {
    let mut changes = app.live.subscribe();
    changes.mark_changed();
    let events =
        stream::unfold((changes, app.stopping.clone()), async |(mut changes, mut stopping)| {
            tokio::select! {
                changed = changes.changed() => changed.ok()?,
                _ = stopping.wait_for(|&stopping| stopping) => return None,
            }
            let scan = changes.borrow_and_update().scan.clone();
            Some((Event::default().json_data(&*scan), (changes, stopping)))
        });
    // nginx, and any proxy that compresses, would otherwise hold events back until a buffer is full.
    let headers = [("x-accel-buffering", "no"), ("cache-control", "no-store, no-transform")];
    (headers, Sse::new(events).keep_alive(KeepAlive::default()))
}
