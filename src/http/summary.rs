//! The routes that summarise the project.

use std::path::Path;
use std::sync::Arc;

use axum::http::{HeaderName, Uri, header};

use super::app::{App, State, internal};
use super::error::ApiError;
use super::query::{Freshness, parameters};
use super::reply::{Answer, JSON, Reply};
use crate::answers::{self, StrictGates, project_verdict};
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
    app.judged("verdict", |reader, data, root, gates| {
        let reasons =
            judge(reader, data, gates).map_or_else(|broken| broken, |(_, own)| own.reasons());
        Ok(Reply::json(&project_verdict(root, reasons)))
    })
    .await
}

/// The verdict, the groups with the worst first, the main cause and the next step
// @req SCS-API-013
#[utoipa::path(get, path = "/summary", operation_id = "getSummary", params(Freshness), responses((status = 200, body = Overview), (status = "default", body = ApiError)))]
pub async fn overview(app: State) -> Answer {
    app.judged("summary", |reader, data, root, gates| {
        let mut report = reader.report(data.scanned_at, ReportDetail::Tasks).map_err(internal)?;
        Ok(Reply::json(&answers::overview(&mut report, root, gates)))
    })
    .await
}

/// The report and its verdict, or the reasons why there are none.
fn judge(
    reader: Reader,
    data: &Data,
    gates: StrictGates,
) -> Result<(Report, Verdict), Vec<String>> {
    let gating = gates.gating()?;
    let mut report = reader
        .report(data.scanned_at, ReportDetail::Findings)
        .map_err(|error| vec![error.to_string()])?;
    let verdict = gating.judge(&mut report);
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

async fn document(app: &Arc<App>, uri: &Uri, format: ReportFormat) -> Answer<WithPolicy> {
    let content_type = match format {
        ReportFormat::Badge => return Ok((POLICY, app.judged("badge", draw_badge).await?)),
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

fn draw_badge(reader: Reader, data: &Data, _: &Path, gates: StrictGates) -> Answer {
    let svg = judge(reader, data, gates).map_or_else(
        |_| report::badge::broken(),
        |(report, verdict)| report::badge::badge(&report, &verdict),
    );
    Ok(Reply::new("image/svg+xml", svg.into()))
}
