//! The few findings that matter most, with a count of all of them.

use std::collections::BTreeMap;

use crate::model::{FileCount, FindingKind, Report};
use crate::report::findings::{Finding, sentence};
use crate::report::gates::Verdict;
use crate::report::layout::paragraph;
use crate::report::styles::{BOLD, PLACE};
use crate::report::task_evidence::{TaskTally, is_test};
use crate::text::{counted, line_to, printable};

const MAX_EXAMPLES: usize = 3;

/// The kinds of finding, the most urgent first. The headline already counts the last three.
const BY_URGENCY: [FindingKind; 15] = {
    use FindingKind::*;
    [
        Failed,
        Stale,
        Undelivered,
        Unread,
        Orphans,
        Links,
        Removed,
        Changed,
        Outdated,
        Unrun,
        Unverified,
        Unreviewed,
        Partial,
        Missing,
        Overclaimed,
    ]
};

// @req SCS-REP-005
pub fn render(report: &Report, findings: &[Finding], verdict: &Verdict) -> String {
    let has_links = report.has_links();
    let is_news = |finding: &&Finding| match finding.kind {
        _ if has_links && verdict.is_due_to(finding) => true,
        FindingKind::Missing | FindingKind::Overclaimed => false,
        _ => true,
    };
    let news: Vec<_> = findings.iter().filter(is_news).collect();
    let mut out = paragraph("  ", &absent_files(report), 2) + &listed(news, verdict);
    // The main cause has said so already, if no document has ids.
    if report.stats.requirements.total > 0 {
        out += &warnings(report);
    }
    if !out.is_empty() {
        out.insert_str(0, &format!("\n{BOLD}Findings{BOLD:#}\n"));
    }
    out
}

/// A count of each kind, and a few examples. Each kind gets one example before any gets a second.
pub fn listed(mut findings: Vec<&Finding>, verdict: &Verdict) -> String {
    let urgency = |finding: &Finding| BY_URGENCY.iter().position(|&kind| kind == finding.kind);
    // A test that is nowhere says most, and a file that may only have moved says least.
    let dullness = |finding: &Finding| {
        finding
            .absent_files
            .iter()
            .map(|file| (file.namesake.is_some(), !is_test(&file.path)))
            .min()
    };
    findings.sort_by_cached_key(|finding| {
        (!verdict.is_due_to(finding), urgency(finding), finding.is_inherited, dullness(finding))
    });
    let mut counts = BTreeMap::new();
    let mut examples = Vec::new();
    for finding in findings {
        let (total, seen) = counts.entry((urgency(finding), finding.kind)).or_insert((0, 0));
        examples.push(((!verdict.is_due_to(finding), is_explained(finding), *seen), finding));
        *total += finding.count;
        *seen += 1;
    }
    examples.sort_by_key(|&(turn, _)| turn);
    let counts: Vec<_> =
        counts.iter().map(|((_, kind), (total, _))| tally(*kind, *total)).collect();
    let mut out = paragraph("  ", &counts.join(", "), 2);
    for (_, finding) in examples.iter().take(MAX_EXAMPLES) {
        line_to!(out, "  {PLACE}{}{PLACE:#}", printable(&finding.place()));
        out += &paragraph("    ", finding.brief.as_ref().unwrap_or(&finding.problem), 2);
    }
    out
}

/// Whether one example tells little, because the headline or the main cause has said it all.
fn is_explained(finding: &Finding) -> bool {
    finding.is_ambiguous || matches!(finding.kind, FindingKind::Partial | FindingKind::Missing)
}

/// `3 undelivered tasks`, in the words that `--deny` takes.
fn tally(kind: FindingKind, total: u64) -> String {
    match kind {
        FindingKind::Orphans => counted(total, "orphan"),
        FindingKind::Undelivered => counted(total, "undelivered task"),
        FindingKind::Unread => counted(total, "unread place"),
        FindingKind::Links => format!("{total} with a broken link"),
        FindingKind::Unrun => format!("{total} unrun by own tests"),
        _ => format!("{total} {kind}"),
    }
}

/// What the ticked tasks of the whole project name. Empty if they name no file.
// @req SCS-COV-010
fn absent_files(report: &Report) -> String {
    let tally = TaskTally::of(&report.tasks);
    let counts = tally.counts();
    let part = |(FileCount { absent, named }, noun)| match absent {
        0 => counted(named, noun),
        _ => format!("{} ({absent} absent)", counted(named, noun)),
    };
    let parts: Vec<_> = counts
        .into_iter()
        .zip(["file", "test"])
        .filter(|(count, _)| count.named > 0)
        .map(part)
        .collect();
    let is_complete = counts.iter().all(|count| count.absent == 0);
    match parts.join(" and ") {
        named if named.is_empty() => named,
        named if is_complete => format!("The ticked tasks name {named}, and all are there."),
        named => match tally.perhaps_moved() {
            0 => format!("The ticked tasks name {named}."),
            moved => format!(
                "The ticked tasks name {named}. Of those absent, {moved} may have been moved or renamed."
            ),
        },
    }
}

/// The warnings that are no findings. The summary has room for one.
pub fn warnings(report: &Report) -> String {
    let mut warnings = report.warnings.iter().filter(|warning| warning.blind_spot.is_none());
    let Some(first) = warnings.next() else { return String::new() };
    let lead = match warnings.count() {
        0 => "A warning".into(),
        others => format!("The first of {} warnings", others + 1),
    };
    let place = first
        .place()
        .filter(|place| place != ".")
        .map_or(String::new(), |place| format!(", at {PLACE}{}{PLACE:#}", printable(&place)));
    format!("  {lead}{place}\n{}", paragraph("    ", &sentence(&first.message), 3))
}
