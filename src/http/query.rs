//! What several data routes take from their query strings.

use axum::extract::{Query, Request};
use axum::http::{StatusCode, Uri};
use axum::middleware::Next;
use axum::response::Response;
use utoipa::IntoParams;

use super::app::State;
use super::error::ApiError;
use super::reply::Answer;
use crate::answers::Parameters;

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Freshness {
    /// Wait until the answer reflects every change that was complete before the request.
    #[param(required = false)]
    fresh: bool,
}

pub fn parameters(uri: &Uri) -> Answer<Parameters> {
    Query::try_from_uri(uri)
        .map(|Query(pairs)| Parameters(pairs))
        .map_err(|error| ApiError::new(StatusCode::BAD_REQUEST, error))
}

// @req SCS-LIVE-005
pub async fn await_freshness(app: State, request: Request, next: Next) -> Answer<Response> {
    let freshness = Freshness { fresh: parameters(request.uri())?.switch("fresh")? };
    if freshness.fresh && !app.live.catch_up().await {
        return Err(ApiError::new(StatusCode::SERVICE_UNAVAILABLE, "The daemon is stopping"));
    }
    Ok(next.run(request).await)
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Colouring {
    /// Add the syntax colours of the source.
    #[param(required = false)]
    pub colours: bool,
}

impl Colouring {
    pub fn of(uri: &Uri) -> Answer<Self> {
        Ok(Self { colours: parameters(uri)?.switch("colours")? })
    }
}
