//! The routes that answer from the index.

use axum::extract::Path;
use axum::extract::rejection::PathRejection;
use axum::http::{HeaderName, StatusCode, Uri, header};

use super::app::State;
use super::error::ApiError;
use super::parameters::Parameters;
use super::reply::{Answer, JSON, Reply};
use crate::model::*;
use crate::report::gates::Verdict;
use crate::report::{detail, render, uncoloured};

/// Totals for the whole project
#[utoipa::path(get, path = "/stats", operation_id = "getStats", responses((status = 200, body = Stats), (status = "default", body = ApiError)))]
pub async fn stats(app: State, uri: Uri) -> Answer {
    app.answer(&uri, |reader, scanned_at| Ok(Reply::json(&reader.stats(scanned_at)?))).await
}

/// Requirements, with their coverage
#[utoipa::path(
    get, path = "/requirements", operation_id = "listRequirements", params(RequirementFilter, Sort, Page),
    responses((status = 200, body = [Requirement], headers(("X-Total-Count" = u64))), (status = "default", body = ApiError)),
)]
pub async fn requirements(app: State, uri: Uri) -> Answer {
    let query = Parameters::of(&uri)?;
    let filter = RequirementFilter {
        types: query.many("type")?,
        statuses: query.many("status")?,
        states: query.many("state")?,
        areas: query.many("area")?,
        search: query.one("q")?,
    };
    let sort = query.sort()?;
    let page = query.page()?;
    app.answer(&uri, move |reader, _| {
        Reply::list(|take| reader.requirements(&filter, sort, page, take))
    })
    .await
}

/// One requirement, with its annotations and tasks
#[utoipa::path(
    get, path = "/requirements/{requirementId}", operation_id = "getRequirement", params(("requirementId" = String, Path)),
    responses((status = 200, body = RequirementDetail), (status = "default", body = ApiError)),
)]
pub async fn requirement(app: State, uri: Uri, id: Result<Path<String>, PathRejection>) -> Answer {
    let not_found = |id: &str| {
        ApiError::new(StatusCode::NOT_FOUND, format_args!("Requirement '{id}' not found"))
    };
    let Path(id) = id.map_err(|_| not_found(uri.path().trim_start_matches("/requirements/")))?;
    app.find(&uri, move |reader, _| {
        Ok(reader.requirement(&id)?.map(|found| Reply::json(&found)).ok_or_else(|| not_found(&id)))
    })
    .await
}

/// Annotations, by file and line
#[utoipa::path(
    get, path = "/annotations", operation_id = "listAnnotations", params(AnnotationFilter, Page),
    responses((status = 200, body = [Annotation], headers(("X-Total-Count" = u64))), (status = "default", body = ApiError)),
)]
pub async fn annotations(app: State, uri: Uri) -> Answer {
    let query = Parameters::of(&uri)?;
    let filter = AnnotationFilter { types: query.many("type")?, orphans: query.switch("orphans")? };
    let page = query.page()?;
    app.answer(&uri, move |reader, _| Reply::list(|take| reader.annotations(&filter, page, take)))
        .await
}

/// Tasks
#[utoipa::path(
    get, path = "/tasks", operation_id = "listTasks", params(TaskFilter, Sort, Page),
    responses((status = 200, body = [Task], headers(("X-Total-Count" = u64))), (status = "default", body = ApiError)),
)]
pub async fn tasks(app: State, uri: Uri) -> Answer {
    let query = Parameters::of(&uri)?;
    let filter = TaskFilter { statuses: query.many("status")?, orphans: query.switch("orphans")? };
    let sort = query.sort()?;
    let page = query.page()?;
    app.answer(&uri, move |reader, _| Reply::list(|take| reader.tasks(&filter, sort, page, take)))
        .await
}

/// Coverage by the middle part of the id
#[utoipa::path(get, path = "/areas", operation_id = "listAreas", responses((status = 200, body = [Area]), (status = "default", body = ApiError)))]
pub async fn areas(app: State, uri: Uri) -> Answer {
    app.answer(&uri, |reader, _| Ok(Reply::json(&reader.areas()?))).await
}

/// The report that `scan --format` prints
// @req SCS-REP-001
#[utoipa::path(
    get, path = "/report", operation_id = "getReport",
    params(("format" = inline(Option<ReportFormat>), Query, description = "html if not given")),
    responses((status = 200, description = "The report"), (status = "default", body = ApiError)),
)]
pub async fn report(app: State, uri: Uri) -> Answer<([(HeaderName, &'static str); 1], Reply)> {
    let format = Parameters::of(&uri)?.one("format")?.unwrap_or(ReportFormat::Html);
    let content_type = match format {
        ReportFormat::Text | ReportFormat::Github | ReportFormat::Mermaid => {
            "text/plain; charset=utf-8"
        }
        ReportFormat::Json => JSON,
        ReportFormat::Markdown => "text/markdown; charset=utf-8",
        ReportFormat::Csv => "text/csv; charset=utf-8",
        ReportFormat::Html => "text/html; charset=utf-8",
        ReportFormat::Sarif => "application/sarif+json",
    };
    let checkout = app.checkout.clone();
    let reply = app.answer(&uri, move |reader, scanned_at| {
        let report = reader.report(scanned_at, detail(format))?;
        let text = render(&report, format, &checkout, &Verdict::default());
        Ok(Reply::new(content_type, uncoloured(text).into()))
    });
    Ok((
        [(header::CONTENT_SECURITY_POLICY, "default-src 'none'; style-src 'unsafe-inline'")],
        reply.await?,
    ))
}
