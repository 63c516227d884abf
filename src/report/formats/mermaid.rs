//! The requirements as a Mermaid flowchart, with an arrow from each parent to its children, and a
//! dotted one for each related link.

use std::collections::HashMap;

use crate::model::{CoverageStatus, RelatedLink, Report, Requirement, Verification, Waiver};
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
    let mut drawing = Drawing { text: "flowchart LR\n".into(), edges: 0 };
    let mut drawn = HashMap::new();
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
        if !drawing.add(&(node(number, row.requirement) + &edges.concat()), edges.len()) {
            return drawing.finish_without(counted(tree.len() - number, "more requirement"));
        }
    }
    // @req SCS-COV-016
    for (done, Waiver { id, reason, .. }) in report.waivers.iter().enumerate() {
        let number = drawn.len();
        drawn.insert(id, number);
        let reason = escape(&shortened(reason, MAX_TITLE_BYTES));
        if !drawing.add(&format!("  n{number}[\"{}<br>waived<br>{reason}\"]\n", escape(id)), 0) {
            return drawing.finish_without(counted(report.waivers.len() - done, "waiver"));
        }
    }
    let links: Vec<_> = tree
        .iter()
        .enumerate()
        .flat_map(|(from, (_, row))| {
            row.requirement.traits.related.iter().map(move |link| (from, link))
        })
        .collect();
    // @req SCS-COV-015
    for (done, &(from, RelatedLink { key, id })) in links.iter().enumerate() {
        let count = drawn.len();
        let to = *drawn.entry(id).or_insert(count);
        // A target that is no counted requirement is drawn when it is first linked to.
        let target =
            if to == count { format!("  n{to}([\"{}\"])\n", escape(id)) } else { String::new() };
        if !drawing.add(&format!("{target}  n{from} -.->|\"{}\"| n{to}\n", escape(key)), 1) {
            return drawing.finish_without(counted(links.len() - done, "related link"));
        }
    }
    if tree.is_empty() {
        drawing.add("  none[\"No requirements\"]\n", 0);
    }
    drawing.finish()
}

/// The text of a flowchart, which is kept within Mermaid's limits.
struct Drawing {
    text: String,
    edges: usize,
}

impl Drawing {
    /// Adds `lines` that have this many `edges`. Returns false if there is no room for them.
    fn add(&mut self, lines: &str, edges: usize) -> bool {
        self.edges += edges;
        let fits = self.edges <= MAX_EDGES && self.text.len() + lines.len() <= MAX_BYTES;
        if fits {
            self.text += lines;
        }
        fits
    }

    fn finish_without(mut self, rest: String) -> String {
        line_to!(self.text, "  more[\"{rest} not drawn, for lack of room\"]");
        self.finish()
    }

    fn finish(self) -> String {
        self.text + "  " + CLASSES
    }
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
