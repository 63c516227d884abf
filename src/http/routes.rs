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
use super::{data, history, metrics, query, sources, status, suggestions, summary};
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
        status::ready,
        summary::stats,
        data::requirements,
        data::requirement,
        data::annotations,
        data::tasks,
        status::scan,
        status::request_scan,
        summary::areas,
        summary::report,
        summary::verdict,
        summary::overview,
        summary::badge,
        sources::files,
        sources::file,
        sources::folders,
        history::impact,
        history::difference,
        suggestions::suggestions,
        status::events,
        metrics::metrics,
    )
)]
struct ApiDocument;

/// Everything that is served, and who may see it.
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
    let mut document = ApiDocument::openapi();
    // utoipa would give the licence an empty name.
    document.info.license = None;
    let document = Reply::json(&document);
    let access = Arc::new(access);
    let app = Arc::new(App::new(live, checkout, access.serves_source(), stopping));
    let data_routes = Router::new()
        .route("/stats", get(summary::stats))
        .route("/requirements", get(data::requirements))
        // An id may contain slashes.
        .route("/requirements/{*id}", get(data::requirement))
        .route("/annotations", get(data::annotations))
        .route("/tasks", get(data::tasks))
        .route("/areas", get(summary::areas))
        .route("/report", get(summary::report))
        .route("/verdict", get(summary::verdict))
        .route("/summary", get(summary::overview))
        .route("/badge.svg", get(summary::badge))
        .route("/files", get(sources::files))
        .route("/files/{*path}", get(sources::file))
        .route("/folders", get(sources::folders))
        .route("/impact", get(history::impact))
        .route("/differences/{*id}", get(history::difference))
        .route("/suggestions", get(suggestions::suggestions))
        .route("/metrics", get(metrics::metrics))
        .route_layer(middleware::from_fn_with_state(app.clone(), query::await_freshness));
    let routes = data_routes
        .route("/scan", get(status::scan).post(status::request_scan))
        .route("/events", get(status::events))
        .route("/openapi.json", get(async move || document))
        .route_layer(middleware::from_fn_with_state(access.clone(), access::require_token))
        .route("/healthcheck", get(status::healthcheck))
        .route("/ready", get(status::ready));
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
        .layer(middleware::from_fn_with_state(access, access::guard))
        .with_state(app)
}
