//! Our own requests, for an editor that shows the requirements as a tree. The tree's upper levels
//! are the groups that `sdd/summary` lists.

use gen_lsp_types::Location;
use serde::Serialize;

use super::navigation::Locator;
use super::session::Session;
use crate::index::Result;
use crate::model::{AnnotationType, CoverageStatus, Page, RequirementFilter, Sort, Verification};
use crate::report::describe;
use crate::report::text::standing;
use crate::text::unwrapped;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct RequirementNode {
    id: String,
    title: String,
    /// The status, and whatever else needs attention.
    standing: String,
    has_failed: bool,
    has_annotations: bool,
    location: Location,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct AnnotationNode {
    #[serde(rename = "type")]
    kind: AnnotationType,
    symbol: Option<String>,
    file: String,
    /// The place and the symbol, with the test's result or the lines that ran.
    description: String,
    has_failed: bool,
    location: Location,
}

/// The answer to `sdd/requirements`.
// @req SCS-EDIT-010
pub fn requirements(
    session: &Session,
    group: String,
    status: CoverageStatus,
) -> Result<Vec<RequirementNode>> {
    let filter =
        RequirementFilter { group: Some(group), statuses: vec![status], ..Default::default() };
    let mut locator = Locator::new(session);
    let mut nodes = Vec::new();
    session.reader().requirements(&filter, Sort::default(), Page::default(), |found| {
        nodes.push(RequirementNode {
            title: unwrapped(&found.title),
            standing: standing(&found),
            has_failed: found.verification == Some(Verification::Failed),
            has_annotations: found.annotation_counts.total() > 0,
            location: locator.definition(&found),
            id: found.id,
        });
    })?;
    Ok(nodes)
}

/// The answer to `sdd/annotations`, with the code before the tests.
// @req SCS-EDIT-010
pub fn annotations(session: &Session, id: &str) -> Result<Vec<AnnotationNode>> {
    let mut annotations = session.reader().annotations_of(id)?;
    annotations.sort_by_key(|found| found.kind);
    let mut locator = Locator::new(session);
    let nodes = annotations.into_iter().map(|found| AnnotationNode {
        kind: found.kind,
        description: describe(&found),
        has_failed: found.result == Some(Verification::Failed),
        location: locator.annotation(&found),
        symbol: found.symbol,
        file: found.file,
    });
    Ok(nodes.collect())
}
