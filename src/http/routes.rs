//! The table of routes, and its OpenAPI document.

use std::sync::Arc;

use axum::http::{Method, StatusCode};
use axum::routing::get;
use axum::{Router, middleware};
use tokio::sync::watch;
use utoipa::OpenApi;

use super::access::{self, Access};
use super::app::App;
use super::error::ApiError;
use super::reply::Reply;
use super::{data, metrics, status};
use crate::indexer::Live;
use crate::report::Checkout;

// @req SCS-API-005
#[derive(OpenApi)]
#[openapi(
    info(
        title = "sdd-coverage",
        description = "The SDD Navigator API, with additions. Every route also answers under /api."
    ),
    paths(
        status::healthcheck,
        data::stats,
        data::requirements,
        data::requirement,
        data::annotations,
        data::tasks,
        status::scan,
        status::request_scan,
        data::areas,
        data::report,
        status::events,
        metrics::metrics,
    )
)]
struct Document;

/// All that is served, and to whom.
pub struct Site {
    pub live: Arc<Live>,
    /// The routes of the page's own files.
    pub page: Router,
    pub access: Access,
    pub checkout: Checkout,
}

// @req SCS-API-001
pub fn router(
    Site { live, page, access, checkout }: Site,
    stopping: watch::Receiver<bool>,
) -> Router {
    let mut document = Document::openapi();
    // utoipa would give the licence an empty name.
    document.info.license = None;
    let document = Reply::json(&document);
    let routes = Router::new()
        .route("/healthcheck", get(status::healthcheck))
        .route("/stats", get(data::stats))
        .route("/requirements", get(data::requirements))
        // An id may hold slashes.
        .route("/requirements/{*id}", get(data::requirement))
        .route("/annotations", get(data::annotations))
        .route("/tasks", get(data::tasks))
        .route("/scan", get(status::scan).post(status::request_scan))
        .route("/areas", get(data::areas))
        .route("/report", get(data::report))
        .route("/events", get(status::events))
        .route("/metrics", get(metrics::metrics))
        .route("/openapi.json", get(async move || document));
    Router::new()
        .nest("/api", routes.clone())
        .merge(routes)
        .merge(page.with_state(()))
        .method_not_allowed_fallback(async |method: Method| {
            ApiError::new(
                StatusCode::METHOD_NOT_ALLOWED,
                format!("This route does not take {method}"),
            )
        })
        .fallback(async || {
            ApiError::new(StatusCode::NOT_FOUND, "No such route; /openapi.json lists them")
        })
        .layer(middleware::from_fn_with_state(Arc::new(access), access::guard))
        .with_state(Arc::new(App::new(live, checkout, stopping)))
}
