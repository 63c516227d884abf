//! The filters, order and paging of lists. An empty list of values filters nothing out.

use clap::Args;
use utoipa::IntoParams;

use super::vocabulary::{
    AnnotationType, Attention, CoverageStatus, RequirementState, RequirementType, SortKey,
    SortOrder, TaskStatus,
};

#[derive(Debug, Default, Args, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct RequirementFilter {
    /// Only these types.
    #[param(rename = "type", required = false, inline)]
    #[arg(long = "type", value_delimiter = ',')]
    pub types: Vec<RequirementType>,
    /// Only these statuses.
    #[param(rename = "status", required = false, inline)]
    #[arg(long = "status", value_delimiter = ',')]
    pub statuses: Vec<CoverageStatus>,
    /// Lists these, in place of the counted ones.
    #[param(rename = "state", required = false, inline)]
    #[arg(long = "state", value_delimiter = ',')]
    pub states: Vec<RequirementState>,
    /// The feature, or the middle part of a numbered id.
    #[param(rename = "area", required = false)]
    #[arg(long = "area", value_delimiter = ',')]
    pub areas: Vec<String>,
    /// Only those in this row of the summary: a feature, an area or a document.
    #[param(nullable = false)]
    #[arg(long, value_name = "NAME")]
    pub group: Option<String>,
    /// Only those with one of these findings.
    #[param(required = false, inline)]
    #[arg(long, value_delimiter = ',')]
    pub attention: Vec<Attention>,
    /// Words to find in the id, text, fields, task ids, annotated files or symbols.
    #[param(rename = "q", nullable = false)]
    #[arg(long, short = 'q', value_name = "WORDS")]
    pub search: Option<String>,
    /// Only those that this document defines.
    #[param(nullable = false)]
    #[arg(long)]
    pub file: Option<String>,
    /// Only the children of this requirement.
    #[param(nullable = false)]
    #[arg(long, value_name = "ID")]
    pub parent: Option<String>,
    /// Only those with no counted parent, or with a broken link.
    #[param(required = false)]
    #[arg(long)]
    pub top: bool,
}

#[derive(Debug, Default, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct AnnotationFilter {
    #[param(rename = "type", required = false, inline)]
    pub types: Vec<AnnotationType>,
    /// Only those that name no requirement.
    #[param(required = false)]
    pub orphans: bool,
    /// Only those in this file.
    #[param(nullable = false)]
    pub file: Option<String>,
    /// Only the ambiguous ones that could mean this requirement.
    #[param(nullable = false)]
    pub candidate: Option<String>,
}

#[derive(Debug, Default, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct FileFilter {
    /// Only those with no annotation.
    #[param(required = false)]
    pub untraced: bool,
    /// Only those directly in this folder. The root is `.`.
    #[param(nullable = false)]
    pub folder: Option<String>,
}

#[derive(Debug, Default, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct TaskFilter {
    #[param(rename = "status", required = false, inline)]
    pub statuses: Vec<TaskStatus>,
    /// Only those that name no requirement.
    #[param(required = false)]
    pub orphans: bool,
    /// Only the ticked ones that name a file which is not there.
    #[param(required = false)]
    pub undelivered: bool,
    /// Words to find in the id, title, assignee or requirement ids.
    #[param(rename = "q", nullable = false)]
    pub search: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, Args, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Sort {
    /// What to sort by.
    #[param(rename = "sort", required = false, inline)]
    #[arg(long = "sort", default_value_t)]
    pub key: SortKey,
    /// Which way to sort.
    #[param(required = false, inline)]
    #[arg(long, default_value_t)]
    pub order: SortOrder,
}

#[derive(Clone, Copy, Debug, Default, Args, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Page {
    /// List this many at most.
    #[param(nullable = false)]
    #[arg(long)]
    pub limit: Option<u32>,
    /// Skip this many.
    #[param(required = false)]
    #[arg(long, default_value_t)]
    pub offset: u32,
}

/// Which annotations and tasks a report has to hold.
#[derive(Clone, Copy, PartialEq)]
pub enum ReportDetail {
    All,
    /// Only those that a finding could mention, which are usually few.
    Findings,
    /// As `Findings`, but with all tasks.
    Tasks,
}
