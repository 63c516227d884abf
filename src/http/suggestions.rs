//! The route of suggestions. They name items and words of the source, so they have its access
//! rules.

use std::sync::PoisonError;

use axum::http::{StatusCode, Uri};

use super::app::{State, internal, workspace};
use super::error::ApiError;
use super::query::{Freshness, parameters};
use super::reply::{Answer, Reply};
use crate::answers;
use crate::model::{SuggestionFilter, Suggestions};
use crate::suggest::ProjectView;

/// The likely code and tests of unlinked requirements, as `suggest --format json` prints them
// @req SCS-SUG-008
#[utoipa::path(
    get, path = "/suggestions", operation_id = "getSuggestions", params(SuggestionFilter, Freshness),
    responses((status = 200, body = Suggestions), (status = "default", body = ApiError)),
)]
pub async fn suggestions(app: State, uri: Uri) -> Answer {
    let filter = parameters(&uri)?.suggestion_filter(SuggestionFilter::USUAL_LIMIT)?;
    let adviser = app.adviser.clone();
    app.with_source(move |reader, data| {
        let chosen = answers::to_trace(reader, &filter)
            .map_err(|error| ApiError::new(StatusCode::NOT_FOUND, error))?;
        let mut adviser = adviser.lock().unwrap_or_else(PoisonError::into_inner);
        let project = ProjectView::on_disk(reader, workspace(data)?);
        let found = answers::suggestions(&mut adviser, project, &chosen, &filter, &mut |_| {});
        Ok(Reply::json(&found.map_err(internal)?))
    })
    .await
}
