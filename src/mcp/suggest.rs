//! The tool `suggest`: a queue of unlinked requirements, with all that an agent needs to decide.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::tools::{ToolAnswer, Tools};
use super::values::feature;
use crate::answers::{self, Annotator, Parameters};
use crate::model::{self, LinkCandidate, LinkSuggestion, Requirement, id};
use crate::suggest::{ProjectView, Sources};
use crate::text::{Lines, indent};

/// An agent pays for each candidate, so it gets fewer than a person does.
pub const CANDIDATES: u32 = 3;
pub const MAX_CANDIDATES: u32 = 10;
const REQUIREMENTS_PER_PAGE: usize = 5;
/// This many times the limit is ranked, because `innermost` leaves some out.
const SPARE: u32 = 3;

const HOW_TO_LINK: &str = "These are guesses: judge each by its code, which is in `sources` \
under FILE:LINE. Where one is right, put its `annotation` in a comment directly above its `line`, and \
work from the bottom of a file up. If none is right, link nothing: it may not be built or tested yet.";
const NOTHING_TO_LINK: &str = "No requirement is left that lacks code or a test.";
const HOW_TO_SETTLE: &str = "First settle `features`, since each links many requirements at once. \
If a row's `examples` fit, put its `comment` in a comment in that file. A row with no `comment` has \
no one feature: get_file gives the meanings of each reference.";

impl Tools {
    // @req SCS-AGENT-002
    pub fn suggest(&mut self, parameters: &Parameters) -> ToolAnswer {
        let mut filter = parameters.suggestion_filter(CANDIDATES)?;
        filter.limit = filter.limit.min(MAX_CANDIDATES);
        let project = self.scanned.view()?;
        let mut queue = answers::work_queue(project.reader, &filter)?;
        let total = queue.len();
        let after = parameters.one::<String>("after")?;
        if let Some(after) = &after {
            let last = answers::linkable(project.reader, after)?;
            let position = queue.iter().position(|own| own.id == last.id);
            // The agent may have linked `last` since, which takes it out of the queue.
            let done = position
                .map_or_else(|| queue.partition_point(|own| is_before(own, &last)), |at| at + 1);
            queue.drain(..done);
        }
        let is_last_page = queue.len() <= REQUIREMENTS_PER_PAGE;
        queue.truncate(REQUIREMENTS_PER_PAGE);

        let ids: Vec<_> = queue.iter().map(|own| own.id.clone()).collect();
        let mut links = self.adviser.links(project, &ids, filter.limit * SPARE, &mut |_| {})?;
        for own in &mut links {
            own.candidates = innermost(&own.candidates, filter.limit as usize);
        }
        let annotator = Annotator::new(project)?;
        let rows =
            links.iter().zip(&queue).map(|(own, meant)| link(own, meant, &annotator, project));
        let rows = rows.collect::<model::Result<Vec<_>>>()?;
        let mut sources = BTreeMap::new();
        for own in links.iter().flat_map(|own| &own.candidates) {
            let place = format!("{}:{}", own.file, own.line);
            sources.entry(place).or_insert_with(|| source(own, project.sources));
        }
        let mut features = match after {
            None => answers::feature_suggestions(&mut self.adviser, project, &filter)?,
            Some(_) => Vec::new(),
        };
        features.sort_by_key(|own| Reverse((own.sure, own.likely, own.references)));
        let next_after = if is_last_page { None } else { ids.last() };
        let settle = if features.is_empty() { "" } else { HOW_TO_SETTLE };
        let work = if ids.is_empty() { NOTHING_TO_LINK } else { HOW_TO_LINK };
        let call = next_after.map_or("status".into(), |id| format!("again with after {id}"));
        Ok(json!({
            "total": total,
            "links": rows,
            "sources": sources,
            "features": Vec::from_iter(features.iter().map(feature)),
            "nextAfter": next_after,
            "next": format!("{settle} {work} Then call {call}.").trim_start(),
        }))
    }
}

/// The order of the queue, which is that of the documents.
fn is_before(a: &Requirement, b: &Requirement) -> bool {
    let by_place = id::natural_order(&a.file, &b.file).then(a.line.cmp(&b.line));
    by_place.then_with(|| id::natural_order(&a.id, &b.id)).is_lt()
}

/// The best `limit` of each type, without a class or a group around a better candidate. To an
/// agent, that would only show the same code again.
fn innermost(candidates: &[LinkCandidate], limit: usize) -> Vec<LinkCandidate> {
    let mut kept: Vec<LinkCandidate> = Vec::new();
    for own in candidates {
        let holds = |other: &LinkCandidate| other.file == own.file && own.lines().holds(other.line);
        let has_room = kept.iter().filter(|other| other.kind == own.kind).count() < limit;
        if has_room && !kept.iter().any(holds) {
            kept.push(own.clone());
        }
    }
    kept
}

fn link(
    own: &LinkSuggestion,
    requirement: &Requirement,
    annotator: &Annotator,
    project: ProjectView,
) -> model::Result<Value> {
    let mut candidates = Vec::new();
    for candidate in &own.candidates {
        let LinkCandidate { file, kind, .. } = candidate;
        let mut value = json!(candidate);
        value["annotation"] =
            json!(annotator.wordings(project.reader, file, *kind, &own.req_id)?.first());
        candidates.push(value);
    }
    Ok(json!({
        "reqId": own.req_id,
        "text": requirement.wording(),
        "wanted": own.wanted,
        "candidates": candidates,
    }))
}

/// The candidate's code, without its blank lines and the indentation of its first line.
fn source(candidate: &LinkCandidate, sources: Sources) -> String {
    let text = sources.shown_text(&candidate.file).unwrap_or_default();
    let lines = Lines::new(&text);
    let first = lines.get(candidate.line).unwrap_or_default();
    let margin = &first[..indent(first.as_bytes())];
    let own = (candidate.line..=candidate.last_line).filter_map(|number| lines.get(number));
    let trimmed = own.map(|line| line.strip_prefix(margin).unwrap_or(line).trim_end());
    trimmed.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}
