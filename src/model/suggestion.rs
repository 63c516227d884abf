//! What `suggest` proposes. A proposal counts for nothing until someone writes it down.

use std::collections::HashMap;

use clap::Args;
use serde::Serialize;
use utoipa::{IntoParams, ToSchema};

use super::id;
use super::line_range::LineRange;
use super::vocabulary::AnnotationType;

#[derive(Debug, Default, Serialize, ToSchema)]
pub struct Suggestions {
    pub links: Vec<LinkSuggestion>,
    /// One row for each file with ambiguous references.
    pub features: Vec<FeatureSuggestion>,
}

/// Where one requirement may be implemented and tested.
#[derive(Debug, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct LinkSuggestion {
    pub req_id: String,
    pub title: String,
    /// The types that were looked for.
    pub wanted: Vec<AnnotationType>,
    /// Code comes before tests. Within each type, the best is first.
    pub candidates: Vec<LinkCandidate>,
}

/// An item that may implement or check a requirement.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct LinkCandidate {
    pub file: String,
    /// The first line of the item, with its attributes. An annotation goes above it.
    pub line: u32,
    /// Absent in a language whose items have no names.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub symbol: Option<String>,
    #[serde(rename = "type")]
    pub kind: AnnotationType,
    pub reasons: Vec<String>,
    /// The file lacks most of the requirement's words.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[schema(required = false)]
    pub weak: bool,
    #[serde(skip)]
    pub last_line: u32,
}

/// The feature that the ambiguous references of a file probably mean.
#[derive(Debug, Serialize, ToSchema)]
pub struct FeatureSuggestion {
    pub file: String,
    pub feature: String,
    /// The evidence is strong enough for `suggest --write`.
    pub sure: bool,
    /// More evidence is for this feature than against it, and the file belongs to no other.
    /// Otherwise `feature` is only the first of several poor choices.
    pub likely: bool,
    /// How many ambiguous references the file has.
    pub references: usize,
    pub reasons: Vec<String>,
    /// All features that the references could mean, the likeliest first.
    #[serde(skip)]
    pub ranking: Vec<String>,
    /// The features that the file names, or that its annotations are linked to.
    #[serde(skip)]
    pub present: Vec<String>,
    /// A few of the references, from the top to the bottom of the file.
    #[serde(skip)]
    pub examples: Vec<ExampleReference>,
}

/// What one ambiguous reference would mean in the proposed feature.
#[derive(Debug, Serialize)]
pub struct ExampleReference {
    pub line: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub symbol: Option<String>,
    pub id: String,
    /// Absent if the feature does not define the id.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
}

/// Which suggestions are wanted.
#[derive(Clone, Debug, Args, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct SuggestionFilter {
    /// Only these requirements. Without any, all that lack code or a test.
    #[param(rename = "id", required = false)]
    #[arg(value_name = "ID")]
    pub ids: Vec<String>,
    /// Only this feature, or the ids with this middle part.
    #[param(nullable = false)]
    #[arg(long, visible_alias = "feature", value_name = "NAME", conflicts_with = "ids")]
    pub area: Option<String>,
    /// How many candidates of each type.
    #[param(required = false, default = 5)]
    #[arg(long, value_name = "N", default_value_t = Self::USUAL_LIMIT)]
    pub limit: u32,
}

impl SuggestionFilter {
    pub const USUAL_LIMIT: u32 = 5;
}

impl FeatureSuggestion {
    /// Whether the whole file can be given `feature`. If it belongs to another feature, that could
    /// change the meaning of references that count already.
    pub fn can_take(&self, feature: &str) -> bool {
        self.present.iter().all(|own| own == feature)
    }

    /// The `candidates` of one of the file's references, with the likeliest first.
    pub fn likeliest_first<'c>(&self, candidates: &'c [String]) -> Vec<&'c String> {
        let places: HashMap<_, usize> = self.ranking.iter().map(String::as_str).zip(0..).collect();
        let mut sorted = Vec::from_iter(candidates);
        sorted.sort_by_key(|candidate| places.get(id::feature(candidate)).unwrap_or(&usize::MAX));
        sorted
    }
}

impl LinkCandidate {
    pub fn lines(&self) -> LineRange {
        LineRange { first_line: self.line, last_line: self.last_line }
    }
}
