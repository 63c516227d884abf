//! The routes that summarise the project.

use std::path::Path;

use axum::http::{HeaderName, Uri, header};

use super::app::{App, State, internal};
use super::error::ApiError;
use super::query::{Freshness, parameters};
use super::reply::{Answer, JSON, Reply};
use crate::answers::{self, judge_strictly, project_verdict};
use crate::index::Reader;
use crate::indexer::Data;
use crate::model::*;
use crate::report::gates::Verdict;
use crate::report::{self, detail, render, uncoloured};

type Policy = [(HeaderName, &'static str); 1];
type WithPolicy = (Policy, Reply);

const POLICY: Policy =
    [(header::CONTENT_SECURITY_POLICY, "default-src 'none'; style-src 'unsafe-inline'")];

/// Whether `scan --strict` would pass, and why not
// @req SCS-API-011
#[utoipa::path(get, path = "/verdict", operation_id = "getVerdict", params(Freshness), responses((status = 200, body = ProjectVerdict), (status = "default", body = ApiError)))]
pub async fn verdict(app: State) -> Answer {
    let root = app.checkout.root.clone();
    app.uncached(move |reader, data| {
        let root = project_root(data, &root);
        let reasons =
            judge(reader, data, root).map_or_else(|broken| broken, |(_, own)| own.reasons());
        Ok(Reply::json(&project_verdict(root, reasons)))
    })
    .await
}

/// The verdict, the groups with the worst first, the main cause and the next step
// @req SCS-API-013
#[utoipa::path(get, path = "/summary", operation_id = "getSummary", params(Freshness), responses((status = 200, body = Overview), (status = "default", body = ApiError)))]
pub async fn overview(app: State) -> Answer {
    let root = app.checkout.root.clone();
    app.uncached(move |reader, data| {
        let mut report = reader.report(data.scanned_at, ReportDetail::Tasks).map_err(internal)?;
        Ok(Reply::json(&answers::overview(&mut report, project_root(data, &root), breakage(data))))
    })
    .await
}

/// The root as it was given, because a symlink may lead to a different folder for each commit.
fn project_root<'a>(data: &'a Data, resolved: &'a Path) -> &'a Path {
    data.workspace.as_ref().map_or(resolved, |workspace| &workspace.project.root)
}

/// Why `scan` would fail before it reached its gates.
fn breakage(data: &Data) -> Option<&str> {
    data.error.as_deref().or(data.workspace.is_none().then_some("the scan has failed"))
}

/// Applies the gates. A baseline can change without a batch, so the result must not be cached.
fn judge(reader: Reader, data: &Data, root: &Path) -> Result<(Report, Verdict), Vec<String>> {
    let mut report = reader
        .report(data.scanned_at, ReportDetail::Findings)
        .map_err(|error| vec![error.to_string()])?;
    let verdict = judge_strictly(&mut report, root, breakage(data))?;
    Ok((report, verdict))
}

/// A badge, which is green only if `scan --strict` would pass
// @req SCS-API-011
#[utoipa::path(get, path = "/badge.svg", operation_id = "getBadge", params(Freshness), responses((status = 200, description = "The badge"), (status = "default", body = ApiError)))]
pub async fn badge(app: State, uri: Uri) -> Answer<WithPolicy> {
    document(&app, &uri, ReportFormat::Badge).await
}

/// Totals for the whole project
#[utoipa::path(get, path = "/stats", operation_id = "getStats", params(Freshness), responses((status = 200, body = Stats), (status = "default", body = ApiError)))]
pub async fn stats(app: State, uri: Uri) -> Answer {
    app.answer(&uri, |reader, data| Ok(Reply::json(&reader.stats(data.scanned_at)?))).await
}

/// Coverage by feature, or by the middle part of a numbered id
#[utoipa::path(get, path = "/areas", operation_id = "listAreas", params(Freshness), responses((status = 200, body = [Area]), (status = "default", body = ApiError)))]
pub async fn areas(app: State, uri: Uri) -> Answer {
    app.answer(&uri, |reader, _| Ok(Reply::json(&reader.areas()?))).await
}

/// The report that `scan --format` prints
// @req SCS-REP-001
#[utoipa::path(
    get, path = "/report", operation_id = "getReport",
    params(("format" = inline(Option<ReportFormat>), Query, description = "html if not given"), Freshness),
    responses((status = 200, description = "The report"), (status = "default", body = ApiError)),
)]
pub async fn report(app: State, uri: Uri) -> Answer<WithPolicy> {
    let format = parameters(&uri)?.one("format")?.unwrap_or(ReportFormat::Html);
    document(&app, &uri, format).await
}

async fn document(app: &App, uri: &Uri, format: ReportFormat) -> Answer<WithPolicy> {
    let content_type = match format {
        ReportFormat::Badge => {
            let root = app.checkout.root.clone();
            let badge = app.uncached(move |reader, data| Ok(draw_badge(reader, data, &root)));
            return Ok((POLICY, badge.await?));
        }
        ReportFormat::Text
        | ReportFormat::Summary
        | ReportFormat::Baseline
        | ReportFormat::Github
        | ReportFormat::Mermaid => "text/plain; charset=utf-8",
        ReportFormat::Json => JSON,
        ReportFormat::Markdown => "text/markdown; charset=utf-8",
        ReportFormat::Csv => "text/csv; charset=utf-8",
        ReportFormat::Html => "text/html; charset=utf-8",
        ReportFormat::Sarif => "application/sarif+json",
    };
    let checkout = app.checkout.clone();
    let reply = app.answer(uri, move |reader, data| {
        let report = reader.report(data.scanned_at, detail(format))?;
        let text = render(&report, format, &checkout, &Verdict::default(), "");
        Ok(Reply::new(content_type, uncoloured(text).into()))
    });
    Ok((POLICY, reply.await?))
}

fn draw_badge(reader: Reader, data: &Data, root: &Path) -> Reply {
    let svg = judge(reader, data, project_root(data, root)).map_or_else(
        |_| report::badge::broken(),
        |(report, verdict)| report::badge::badge(&report, &verdict),
    );
    Reply::new("image/svg+xml", svg.into())
}
