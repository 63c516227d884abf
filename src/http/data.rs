//! The routes that list requirements, annotations and tasks.

use axum::extract::Path;
use axum::extract::rejection::PathRejection;
use axum::http::{StatusCode, Uri};

use super::app::State;
use super::error::ApiError;
use super::query::{Colouring, Freshness, parameters};
use super::reply::{Answer, Reply};
use crate::answers::colour_snippets;
use crate::model::*;

/// Requirements, with their coverage
#[utoipa::path(
    get, path = "/requirements", operation_id = "listRequirements", params(RequirementFilter, Sort, Page, Freshness),
    responses((status = 200, body = [Requirement], headers(("X-Total-Count" = u64))), (status = "default", body = ApiError)),
)]
pub async fn requirements(app: State, uri: Uri) -> Answer {
    let query = parameters(&uri)?;
    let filter = query.requirement_filter()?;
    let sort = query.sort()?;
    let page = query.page()?;
    app.answer(&uri, move |reader, _| {
        Reply::list(|take| reader.requirements(&filter, sort, page, take))
    })
    .await
}

/// One requirement, with its annotations and tasks
#[utoipa::path(
    get, path = "/requirements/{requirementId}", operation_id = "getRequirement", params(("requirementId" = String, Path), Colouring, Freshness),
    responses((status = 200, body = RequirementDetail), (status = "default", body = ApiError)),
)]
pub async fn requirement(app: State, uri: Uri, id: Result<Path<String>, PathRejection>) -> Answer {
    let Path(id) = id.map_err(|_| not_found(uri.path().trim_start_matches("/requirements/")))?;
    let wants_colours = Colouring::of(&uri)?.colours && app.serves_source;
    app.find(&uri, move |reader, data| {
        let Some(mut found) = reader.requirement(&id)? else { return Ok(Err(not_found(&id))) };
        if wants_colours && let Some(workspace) = &data.workspace {
            colour_snippets(workspace, &mut found.annotations);
        }
        Ok(Ok(Reply::json(&found)))
    })
    .await
}

pub fn not_found(id: &str) -> ApiError {
    ApiError::new(StatusCode::NOT_FOUND, format_args!("Requirement '{id}' not found"))
}

/// Annotations, by file and line
#[utoipa::path(
    get, path = "/annotations", operation_id = "listAnnotations", params(AnnotationFilter, Page, Freshness),
    responses((status = 200, body = [Annotation], headers(("X-Total-Count" = u64))), (status = "default", body = ApiError)),
)]
pub async fn annotations(app: State, uri: Uri) -> Answer {
    let query = parameters(&uri)?;
    let filter = AnnotationFilter {
        types: query.many("type")?,
        orphans: query.switch("orphans")?,
        file: query.one("file")?,
        candidate: query.one("candidate")?,
    };
    let page = query.page()?;
    app.answer(&uri, move |reader, _| Reply::list(|take| reader.annotations(&filter, page, take)))
        .await
}

/// Tasks
#[utoipa::path(
    get, path = "/tasks", operation_id = "listTasks", params(TaskFilter, Sort, Page, Freshness),
    responses((status = 200, body = [Task], headers(("X-Total-Count" = u64))), (status = "default", body = ApiError)),
)]
pub async fn tasks(app: State, uri: Uri) -> Answer {
    let query = parameters(&uri)?;
    let filter = TaskFilter {
        statuses: query.many("status")?,
        orphans: query.switch("orphans")?,
        undelivered: query.switch("undelivered")?,
        search: query.one("q")?,
    };
    let sort = query.sort()?;
    let page = query.page()?;
    app.answer(&uri, move |reader, _| Reply::list(|take| reader.tasks(&filter, sort, page, take)))
        .await
}
