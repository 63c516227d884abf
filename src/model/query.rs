//! What a caller can ask of a list. An empty set of values filters nothing out.

use utoipa::IntoParams;

use super::vocabulary::{
    AnnotationType, CoverageStatus, RequirementState, RequirementType, SortKey, SortOrder,
    TaskStatus,
};

#[derive(Debug, Default, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct RequirementFilter {
    #[param(rename = "type", required = false, inline)]
    pub types: Vec<RequirementType>,
    #[param(rename = "status", required = false, inline)]
    pub statuses: Vec<CoverageStatus>,
    /// Lists these, in place of the counted ones.
    #[param(rename = "state", required = false, inline)]
    pub states: Vec<RequirementState>,
    /// The id's middle part.
    #[param(rename = "area", required = false)]
    pub areas: Vec<String>,
    /// Text to find in the id, title or description, in any letter case.
    #[param(rename = "q", nullable = false)]
    pub search: Option<String>,
}

#[derive(Debug, Default, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct AnnotationFilter {
    #[param(rename = "type", required = false, inline)]
    pub types: Vec<AnnotationType>,
    /// Only those that name no requirement.
    #[param(required = false)]
    pub orphans: bool,
}

#[derive(Debug, Default, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct TaskFilter {
    #[param(rename = "status", required = false, inline)]
    pub statuses: Vec<TaskStatus>,
    /// Only those that name no requirement.
    #[param(required = false)]
    pub orphans: bool,
}

#[derive(Clone, Copy, Debug, Default, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Sort {
    #[param(rename = "sort", required = false, inline)]
    pub key: SortKey,
    #[param(required = false, inline)]
    pub order: SortOrder,
}

#[derive(Clone, Copy, Debug, Default, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Page {
    #[param(nullable = false)]
    pub limit: Option<u32>,
    #[param(required = false)]
    pub offset: u32,
}

/// Which annotations and tasks a report has to hold.
#[derive(Clone, Copy, PartialEq)]
pub enum ReportDetail {
    All,
    /// Those that a finding could mention, which are usually few.
    Findings,
}
