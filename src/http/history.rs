//! The routes that compare with the past. A commit changes their answers without a batch, so they
//! are not cached. They show old source, so they have the same access rules as source.

use axum::extract::Path;
use axum::extract::rejection::PathRejection;
use axum::http::{StatusCode, Uri};

use super::app::{State, internal, workspace};
use super::data::not_found;
use super::error::ApiError;
use super::query::{Freshness, parameters};
use super::reply::{Answer, Reply};
use crate::answers::{self, Comparison};
use crate::model::Difference;

/// The requirements that differ from a git revision, as `impact --format json` prints them
// @req SCS-GATE-003
#[utoipa::path(
    get, path = "/impact", operation_id = "getImpact",
    params(("since" = Option<String>, Query, nullable = false, description = "HEAD if not given"), Freshness),
    responses((status = 200, body = Object), (status = "default", body = ApiError)),
)]
pub async fn impact(app: State, uri: Uri) -> Answer {
    let since = parameters(&uri)?.one("since")?.unwrap_or_else(|| "HEAD".to_owned());
    app.with_source(move |_, data| {
        let comparison = Comparison::new(&workspace(data)?.project, &since, &mut |_| {})
            .map_err(|error| ApiError::new(StatusCode::BAD_REQUEST, error))?;
        Ok(Reply::json(&comparison.impact()))
    })
    .await
}

/// How a stale or changed requirement differs from what was accepted
// @req SCS-DRIFT-005
#[utoipa::path(
    get, path = "/differences/{requirementId}", operation_id = "getDifference",
    params(("requirementId" = String, Path), Freshness),
    responses((status = 200, body = Difference), (status = "default", body = ApiError)),
)]
pub async fn difference(app: State, uri: Uri, id: Result<Path<String>, PathRejection>) -> Answer {
    let Path(id) = id.map_err(|_| not_found(uri.path().trim_start_matches("/differences/")))?;
    app.with_source(move |reader, data| {
        let detail = reader.requirement(&id).map_err(internal)?.ok_or_else(|| not_found(&id))?;
        let difference =
            answers::difference(reader, workspace(data)?, &detail).unwrap_or_else(|error| {
                Difference { notes: vec![error.to_string()], changes: Vec::new() }
            });
        Ok(Reply::json(&difference))
    })
    .await
}
