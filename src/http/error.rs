//! The one shape of every error.

use axum::Json;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::ToSchema;

use crate::answers::BadParameter;

const RETRY_AFTER_SECONDS: u16 = 2;

#[derive(Serialize, ToSchema)]
#[schema(as = Error)]
pub struct ApiError {
    #[serde(skip)]
    status: StatusCode,
    /// The status's name, such as `not_found`.
    error: String,
    message: String,
}

impl ApiError {
    pub fn new(status: StatusCode, message: impl ToString) -> Self {
        let error = status.canonical_reason().unwrap_or("error").to_lowercase().replace(' ', "_");
        Self { status, error, message: message.to_string() }
    }
}

// @req SCS-API-001
impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        let retry = (self.status == StatusCode::SERVICE_UNAVAILABLE)
            .then_some([(header::RETRY_AFTER, RETRY_AFTER_SECONDS)]);
        let challenge = (self.status == StatusCode::UNAUTHORIZED)
            .then_some([(header::WWW_AUTHENTICATE, "Bearer")]);
        (self.status, retry, challenge, Json(self)).into_response()
    }
}

impl From<BadParameter> for ApiError {
    fn from(BadParameter(message): BadParameter) -> Self {
        Self::new(StatusCode::BAD_REQUEST, message)
    }
}
