//! The requirements as a Mermaid flowchart, with an arrow from each parent to its children.

use std::collections::HashMap;

use crate::model::{CoverageStatus, Report, Requirement, Verification};
use crate::report::findings::{as_tree, rows};
use crate::text::{counted, line_to, printable, shortened, unwrapped};

/// With its default settings, which GitHub uses, Mermaid refuses 50,000 characters or more than 500
/// edges.
const MAX_BYTES: usize = 49_000;
const MAX_EDGES: usize = 499;
const ZERO_WIDTH_SPACE: &str = "#8203;";
const MAX_TITLE_BYTES: usize = 80;
/// The borders differ too, for people who cannot tell the colours apart.
const CLASSES: &str = "\
  classDef covered fill:#d9f2e1,stroke:#116b3a,color:#000
  classDef partial fill:#fff1cc,stroke:#855400,color:#000,stroke-dasharray:6 3
  classDef missing fill:#fde0de,stroke:#b3261e,color:#000,stroke-dasharray:2 3
  classDef failed fill:#fde0de,stroke:#b3261e,color:#000,stroke-width:4px
";

/// A graph that is too large is drawn from the top down, as far as it fits.
// @req SCS-REP-004
pub fn graph(report: &Report) -> String {
    let rows = rows(report);
    let mut tree = as_tree(&rows);
    tree.sort_by_key(|&(depth, _)| depth);
    let mut out = String::from("flowchart LR\n");
    let mut drawn = HashMap::new();
    let mut edge_count = 0;
    for (number, (_, row)) in tree.iter().enumerate() {
        let Requirement { id, traits, .. } = row.requirement;
        drawn.insert(id, number);
        let from_parents =
            traits.parents.iter().filter_map(|parent| Some((*drawn.get(parent)?, number)));
        let to_children = traits
            .children
            .iter()
            .filter(|&child| child != id)
            .filter_map(|child| Some((number, *drawn.get(child)?)));
        let edges: Vec<_> = from_parents
            .chain(to_children)
            .map(|(from, to)| format!("  n{from} --> n{to}\n"))
            .collect();
        let lines = node(number, row.requirement) + &edges.concat();
        edge_count += edges.len();
        if edge_count > MAX_EDGES || out.len() + lines.len() > MAX_BYTES {
            line_to!(
                out,
                "  more[\"{} not drawn, for lack of room\"]",
                counted(tree.len() - number, "more requirement")
            );
            break;
        }
        out += &lines;
    }
    if tree.is_empty() {
        line_to!(out, "  none[\"No requirements\"]");
    }
    out + "  " + CLASSES
}

fn node(number: usize, requirement: &Requirement) -> String {
    let Requirement { id, title, status, drift, verification, .. } = requirement;
    let has_failed = *verification == Some(Verification::Failed);
    let sign = match status {
        _ if has_failed => '✗',
        CoverageStatus::Covered => '●',
        CoverageStatus::Partial => '◐',
        CoverageStatus::Missing => '○',
    };
    let facts = [
        Some(status.to_string()),
        drift.map(|drift| drift.to_string()),
        has_failed.then(|| "tests failed".into()),
    ];
    let facts = facts.into_iter().flatten().collect::<Vec<_>>().join(", ");
    let title = escape(&shortened(&unwrapped(title), MAX_TITLE_BYTES));
    let class = if has_failed { "failed".into() } else { status.to_string() };
    format!("  n{number}[\"{}<br>{title}<br>{sign} {facts}\"]:::{class}\n", escape(id))
}

/// Mermaid reads Markdown, HTML, icons and formulas in a label. So each sign is written as its
/// number: `<` becomes `#60;`.
// @req SCS-REP-003
fn escape(text: &str) -> String {
    let mut out = String::new();
    for c in printable(text).chars() {
        let is_within_word = matches!(c, '-' | '/' | ',') && out.ends_with(char::is_alphanumeric);
        // Mermaid takes `direction LR` for a statement wherever it stands.
        let is_plain_space = c == ' ' && !out.ends_with("direction");
        if c.is_alphanumeric() || is_within_word || is_plain_space {
            out.push(c);
        } else {
            // Mermaid decodes the numbers before it looks for `$$x$$`, `fa:fa-car` and `\n`, so
            // break those up.
            let breaker = if matches!(c, '$' | ':' | '\\') { ZERO_WIDTH_SPACE } else { "" };
            out += &format!("#{};{breaker}", u32::from(c));
        }
    }
    out
}
