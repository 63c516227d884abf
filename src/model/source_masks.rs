//! Which source files StrictDoc reads, by its `include_source_paths` and `exclude_source_paths`.

use regex::RegexSet;
use serde::{Deserialize, Serialize};

#[derive(Debug, Default, PartialEq, Hash, Serialize, Deserialize)]
pub struct SourceMasks {
    /// The folder at which the masks start. Empty for the project's root.
    pub start: String,
    /// Empty means every file.
    pub include: Vec<String>,
    pub exclude: Vec<String>,
}

/// `SourceMasks` that are ready to be matched. The default leaves nothing out.
#[derive(Default)]
pub struct SourceMatcher {
    include: RegexSet,
    exclude: RegexSet,
}

impl SourceMasks {
    pub fn matcher(&self) -> SourceMatcher {
        let compile = |masks: &[String]| {
            RegexSet::new(masks.iter().map(|mask| self.pattern(mask))).unwrap_or_default()
        };
        SourceMatcher { include: compile(&self.include), exclude: compile(&self.exclude) }
    }

    /// A mask is much like a line of `.gitignore`, but `**` crosses folders even within a name.
    /// `/src/**.py` matches `src/cart/sum.py`.
    fn pattern(&self, mask: &str) -> String {
        let start = if self.start.is_empty() { String::new() } else { format!("{}/", self.start) };
        let above = if mask.starts_with('/') { "" } else { "(.*/)?" };
        let own = regex::escape(mask.trim_matches('/'));
        let own = own.replace(r"\*\*/", "(.*/)?").replace(r"\*\*", ".*").replace(r"\*", "[^/]*");
        let below = if mask.ends_with('*') { "" } else { "(/.*)?" };
        format!("^{}{above}{own}{below}$", regex::escape(&start))
    }
}

impl SourceMatcher {
    // @req SCS-SPEC-036
    pub fn leaves_out(&self, file: &str) -> bool {
        (!self.include.is_empty() && !self.include.is_match(file))
            || (!self.exclude.is_empty() && self.exclude.is_match(file))
    }
}
