//! The Prometheus text format. All labels are our own words, so nothing needs escaping.

use std::fmt::Display;

use super::app::State;
use super::reply::{Answer, Reply};
use crate::model::{AnnotationType, ScanState, Stats};
use crate::text::line_to;

/// Coverage and scan figures for Prometheus
// @req SCS-OPS-002
#[utoipa::path(get, path = "/metrics", operation_id = "getMetrics", responses((status = 200, body = String, content_type = "text/plain")))]
pub async fn metrics(app: State) -> Answer {
    let snapshot = app.live.snapshot();
    let scan = &snapshot.scan;
    let mut page = Exposition::default();
    page.single("healthy", "1 unless the latest scan failed.", u8::from(scan.error.is_none()));
    page.single(
        "scanning",
        "1 while a scan is running.",
        u8::from(scan.status == ScanState::Scanning),
    );
    page.single("scans_total", "Batches of indexing that have ended.", snapshot.batches);
    page.single("scan_failures_total", "Batches of indexing that have failed.", snapshot.failures);
    page.single("revision", "Grows whenever the data changes.", scan.revision);
    page.single("warnings", "Warnings that hold now.", scan.warnings.len());
    if let Some(milliseconds) = scan.duration {
        page.single(
            "scan_duration_seconds",
            "How long the latest batch took.",
            milliseconds as f64 / 1000.0,
        );
    }
    // Without an index these metrics are absent, which is not the same as zero.
    if let Some(data) = snapshot.data {
        let permit = app.permit().await?;
        let (stats, _) =
            app.read(data, permit, |reader, data| reader.stats(data.scanned_at)).await?;
        page.stats(&stats);
    }
    Ok(Reply::new("text/plain; version=0.0.4; charset=utf-8", page.0.into()))
}

#[derive(Default)]
struct Exposition(String);

impl Exposition {
    fn stats(
        &mut self,
        Stats { requirements, annotations, tasks, coverage, last_scan_at, .. }: &Stats,
    ) {
        self.single("coverage_percent", "The share of requirements that are covered.", coverage);
        self.single(
            "last_scan_timestamp_seconds",
            "When the index was last brought up to date.",
            last_scan_at.as_second(),
        );
        self.labelled(
            "requirements",
            "Requirements by coverage.",
            "status",
            &requirements.by_status,
        );
        let by_type =
            [(AnnotationType::Impl, annotations.r#impl), (AnnotationType::Test, annotations.test)];
        self.labelled("annotations", "Annotations, orphans included.", "type", by_type);
        self.labelled("tasks", "Tasks, orphans included.", "status", &tasks.by_status);
        self.labelled(
            "orphans",
            "References to no requirement.",
            "kind",
            [("annotation", annotations.orphans), ("task", tasks.orphans)],
        );
    }

    fn declare(&mut self, name: &str, help: &str) {
        let kind = if name.ends_with("_total") { "counter" } else { "gauge" };
        line_to!(self.0, "# HELP sdd_{name} {help}\n# TYPE sdd_{name} {kind}");
    }

    fn single(&mut self, name: &str, help: &str, value: impl Display) {
        self.declare(name, help);
        line_to!(self.0, "sdd_{name} {value}");
    }

    fn labelled(
        &mut self,
        name: &str,
        help: &str,
        label: &str,
        samples: impl IntoIterator<Item = (impl Display, impl Display)>,
    ) {
        self.declare(name, help);
        for (key, value) in samples {
            line_to!(self.0, "sdd_{name}{{{label}=\"{key}\"}} {value}");
        }
    }
}
