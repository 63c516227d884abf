//! The report of `doctor`, which explains the coverage figure: what was read, and what was not
//! counted.

use std::collections::{BTreeMap, HashSet};

use serde::Serialize;

use super::findings::place;
use super::formats::{linked_cases, summary};
use super::styles::BOLD;
use super::summary::coverage;
use crate::extract::{Language, MarkerSearch};
use crate::model::{Annotation, Inventory, PassedOver, Report, RequirementState, id};
use crate::paths::RelPath;
use crate::spec::{HOW_TO_NUMBER, SideDocuments, discovery};
use crate::text::{counted, first_few, line_to, printable};

/// How many examples a line gives.
const MAX_EXAMPLES: usize = 3;
const MAX_DOCUMENTS: usize = 20;
/// How many kinds a list of counts names.
const MAX_COUNTS: usize = 12;

/// What `doctor` says, as lines under each heading.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Diagnosis {
    coverage: String,
    root: String,
    requirements: Vec<String>,
    passed_over: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    documents_without_links: Vec<String>,
    annotations: Vec<String>,
    not_counted: Vec<Omission>,
}

/// What a diagnosis is made from.
pub struct Examination<'a> {
    pub root: &'a str,
    pub report: &'a Report,
    pub inventory: &'a Inventory,
    /// The annotations of a scan that counts every marker and mention.
    pub possible: &'a [Annotation],
    /// Tracked files that an ignore rule hides, and that may hold markers.
    pub ignored: &'a [RelPath],
    /// The files that discovery would not choose.
    pub passed_over: &'a [(String, PassedOver)],
    /// The values of `--marker`.
    pub markers: &'a [String],
    pub language: &'a dyn Fn(&RelPath) -> Option<&'static Language>,
}

/// Something that was not counted, and the setting that would count it.
#[derive(Serialize)]
struct Omission {
    what: String,
    setting: String,
}

// @req SCS-CLI-007
impl Diagnosis {
    pub fn render(self) -> String {
        let mut out = format!("{BOLD}{}{BOLD:#}\nRoot: {}\n", self.coverage, printable(&self.root));
        let omissions = self
            .not_counted
            .into_iter()
            .flat_map(|Omission { what, setting }| [what, format!("  {setting}")]);
        let sections = [
            ("Requirements", self.requirements),
            ("Passed over", self.passed_over),
            ("Annotations", self.annotations),
            ("Not counted", omissions.collect()),
        ];
        let lone = Some(("Documents with no link", self.documents_without_links));
        for (heading, lines) in sections.into_iter().chain(lone.filter(|(_, own)| !own.is_empty()))
        {
            line_to!(out, "\n{BOLD}{heading}{BOLD:#}");
            if lines.is_empty() {
                line_to!(out, "  None.");
            }
            for line in lines {
                line_to!(out, "  {}", printable(&line));
            }
        }
        out
    }
}

// @req SCS-CLI-007
impl Examination<'_> {
    pub fn diagnosis(&self) -> Diagnosis {
        let report = self.report;
        Diagnosis {
            coverage: if report.has_links() { summary(&report.stats) } else { coverage(report) },
            root: self.root.into(),
            requirements: self.sources(),
            passed_over: self.passed_over(),
            documents_without_links: self.lone_documents(),
            annotations: self.annotations(),
            not_counted: self.omissions(),
        }
    }

    /// One line for each format in each folder. Features are grouped under the folder above them,
    /// such as `specs/`.
    fn sources(&self) -> Vec<String> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for document in self.inventory.documents.iter().filter(|document| !document.ids.is_empty())
        {
            let folder = document.file.folder();
            let folder = if document.is_feature {
                folder.rsplit_once('/').map_or("", |(above, _)| above)
            } else {
                folder
            };
            groups
                .entry((folder, document.format.as_deref().unwrap_or_default()))
                .or_default()
                .push(document);
        }
        let mut lines = Vec::new();
        for ((folder, format), documents) in groups {
            let prefixes =
                documents.iter().flat_map(|document| &document.ids).map(|id| (prefix(id), 1));
            let place = match documents[..] {
                [only] => only.file.to_string(),
                _ => format!("{folder}/ ({})", counted(documents.len(), "document")),
            };
            lines.push(format!("{place}, {format}: {}", counts(prefixes)));
        }
        let prefixes: HashSet<_> = self
            .inventory
            .documents
            .iter()
            .flat_map(|document| &document.ids)
            .map(|id| prefix(id))
            .collect();
        if prefixes.len() > 2 {
            lines.push("If some of these are risks, questions or test cases, count only the others: --ids 'PREFIX*'".into());
        }
        lines
    }

    /// The documents that give no requirement, by their reasons.
    // @req SCS-CLI-011, SCS-SPEC-032
    fn passed_over(&self) -> Vec<String> {
        let documents = &self.inventory.documents;
        let read: HashSet<_> = documents.iter().map(|document| &*document.file).collect();
        let sides = SideDocuments::among(read.iter().copied());
        let unchosen = self.passed_over.iter().filter(|(file, _)| !read.contains(file.as_str()));
        let empty = documents.iter().filter(|document| document.ids.is_empty());
        let empty = empty.filter_map(|document| {
            Some((&*document.file, discovery::why_empty(&document.file, &sides)?))
        });
        let mut by_reason = BTreeMap::<_, Vec<_>>::new();
        for (file, reason) in unchosen.map(|(file, reason)| (file.as_str(), *reason)).chain(empty) {
            by_reason.entry(reason).or_default().push(file);
        }
        let mut lines = Vec::new();
        for (reason, files) in by_reason {
            // The first reasons are the ones that may hide a real spec.
            let most =
                if reason <= PassedOver::SideDocument { MAX_DOCUMENTS } else { MAX_EXAMPLES };
            lines.push(format!("{}: {}", counted(files.len(), "path"), explain(reason)));
            lines.extend(files.iter().take(most).map(|file| format!("  {file}")));
            lines
                .extend((files.len() > most).then(|| format!("  and {} more", files.len() - most)));
        }
        if !lines.is_empty() {
            lines.push(
                "To read one anyway, name it with --requirements, beside your other documents."
                    .into(),
            );
        } else if documents.is_empty() {
            lines.push("None. Discovery looks for a word such as `spec`, `requirements` or `PRD` in the paths that git does not ignore; name yours with --requirements.".into());
        }
        lines
    }

    // @req SCS-COV-015
    fn lone_documents(&self) -> Vec<String> {
        self.inventory.lone_documents.iter().map(|(id, file)| format!("{file}: {id}")).collect()
    }

    fn annotations(&self) -> Vec<String> {
        let uses = &self.inventory.markers;
        let language = |file| (self.language)(file).map_or("script", |language| language.name);
        let by_marker = counts(uses.iter().map(|found| (found.marker.as_str(), found.annotations)));
        let by_language =
            counts(uses.iter().map(|found| (language(&found.file), found.annotations)));
        if uses.is_empty() {
            Vec::new()
        } else {
            vec![format!("By marker: {by_marker}"), format!("By language: {by_language}")]
        }
    }

    fn omissions(&self) -> Vec<Omission> {
        let Report { annotations, warnings, stats, .. } = self.report;
        let mut omissions = self.unmarked();
        let mut add = |noun: &str, what: &str, examples: Vec<String>, setting: &str| {
            omissions.extend(omission(noun, what, &examples, setting));
        };
        let (ambiguous, unknown): (Vec<_>, Vec<_>) = annotations
            .iter()
            .filter(|found| found.link.orphan)
            .partition(|found| !found.candidates.is_empty());
        let (doubted, unknown): (Vec<_>, Vec<_>) =
            unknown.into_iter().partition(|found| found.doubt.is_some());
        add(
            "number",
            " with no spec that fits",
            examples(&doubted),
            "The file names a feature that has no spec, or no feature has all numbers of the list.",
        );
        let features = ambiguous
            .iter()
            .flat_map(|found| &*found.candidates)
            .map(|candidate| (id::feature(candidate), 1));
        let advice = format!(
            "Name the feature: --scope GLOB=FEATURE, or `Feature: NAME` in a comment. `suggest` proposes one for each file. How many each could be meant for: {}.",
            counts(features)
        );
        add("ambiguous reference", "", examples(&ambiguous), &advice);
        add(
            "annotation",
            " with an undefined id",
            examples(&unknown),
            "Correct the id, or name its document with --requirements.",
        );
        add(
            "tracked file",
            " with markers, hidden by an ignore rule",
            self.ignored.iter().map(ToString::to_string).collect(),
            "Name each, or its folder, with --source, beside `--source .`.",
        );
        for (state, count) in &stats.requirements.uncounted {
            omissions.push(Omission {
                what: counted(*count, &format!("{state} requirement")),
                setting: format!("{}; `list --state {state}` lists them.", match state {
                    RequirementState::Waived => "Their key `waived`, or --waive, says so",
                    RequirementState::Unselected => "They do not match --where",
                    _ => "Their status, their kind, their heading, an open task of their change or --ids says so",
                }),
            });
        }
        for warning in warnings.iter().filter(|warning| warning.blind_spot.is_some()) {
            let text = warning.to_string();
            let (what, setting) = text.rsplit_once("; ").unwrap_or((&text, ""));
            omissions.push(Omission {
                what: format!("Unread: {what}"),
                setting: super::findings::sentence(setting),
            });
        }
        if let Some(results) =
            stats.results.as_ref().filter(|results| results.linked < results.cases)
        {
            let what = format!(
                "{} linked to nothing ({}): {}",
                counted(results.cases - results.linked, "test case"),
                linked_cases(results),
                self.inventory.unlinked.join(", ")
            );
            omissions.push(Omission {
                what,
                setting: "Annotate their tests, or bring their files in with --tests.".into(),
            });
        }
        omissions
    }

    /// The defined ids that were not counted, because they follow a word that is not a marker here,
    /// or no marker at all.
    fn unmarked(&self) -> Vec<Omission> {
        let counted: HashSet<_> = self
            .report
            .annotations
            .iter()
            .map(|found| (&found.file, found.line, &found.req_id))
            .collect();
        let is_uncounted = |found: &&Annotation| {
            let is_defined =
                !found.link.orphan || !found.candidates.is_empty() || found.doubt.is_some();
            // A list may continue below its marker, so look two lines up as well.
            is_defined
                && (found.line.saturating_sub(2)..=found.line)
                    .all(|line| !counted.contains(&(&found.file, line, &found.req_id)))
        };
        let active = MarkerSearch::new(self.markers, &[]);
        let mut by_word = BTreeMap::<_, Vec<_>>::new();
        for found in self.possible.iter().filter(is_uncounted) {
            by_word
                .entry(word_before(found).filter(|word| !active.has(word)))
                .or_default()
                .push(found);
        }
        let mut groups: Vec<_> = by_word.into_iter().collect();
        groups.sort_by_key(|(word, found)| (word.is_none(), usize::MAX - found.len()));
        let kept = if self.markers.is_empty() {
            "--marker default".into()
        } else {
            self.markers
                .iter()
                .map(|word| format!("--marker '{word}'"))
                .collect::<Vec<_>>()
                .join(" ")
        };
        let describe = |(word, found): (Option<&str>, Vec<&Annotation>)| match word {
            Some(word) => omission(
                "defined id",
                &format!(" after `{word}`"),
                &examples(&found),
                &format!("If that is a marker: {kept} --marker '{word}'"),
            ),
            None => omission(
                "bare mention",
                " of a defined id",
                &examples(&found),
                "--mentions counts them, and any TODO with them.",
            ),
        };
        groups.into_iter().filter_map(describe).collect()
    }
}

/// The possible marker in front of the annotation's id, such as `@spec`, `cfusa:req` or `Traces:`.
fn word_before(found: &Annotation) -> Option<&str> {
    let id = id::unqualified(&found.req_id);
    let (before, _) = found.snippet.lines().find_map(|line| line.split_once(id))?;
    let is_in_word = |c: char| c.is_alphanumeric() || "@\\:-_".contains(c);
    let mut words = before
        .split(|c| !is_in_word(c))
        .filter(|word| word.contains(char::is_alphabetic) && !id::looks_like_id(word));
    let word = words.next_back()?;
    let is_tag = word.starts_with(['@', '\\']) || word.trim_end_matches(':').contains(':');
    let is_label = word.ends_with(':')
        && words.next().is_none()
        && !["todo:", "fixme:", "note:", "see:"].contains(&word.to_lowercase().as_str());
    (is_tag || is_label).then_some(if is_tag { word.trim_end_matches(':') } else { word })
}

fn examples(annotations: &[&Annotation]) -> Vec<String> {
    annotations.iter().map(|found| format!("{} {}", place(found), found.req_id)).collect()
}

fn omission(noun: &str, what: &str, examples: &[String], setting: &str) -> Option<Omission> {
    let what =
        format!("{}{what}: {}", counted(examples.len(), noun), first_few(examples, MAX_EXAMPLES));
    (!examples.is_empty()).then(|| Omission { what, setting: setting.into() })
}

fn prefix(id: &str) -> &str {
    match id::prefix(id) {
        "" => "numbered",
        // The first word of OpenSpec's `sum-the-lines` is no prefix.
        _ if id::slug(id) == id && !id.contains(char::is_numeric) => "named",
        letters => letters,
    }
}

/// Sums the counts by name, largest first: `FR 12, NFR 3`.
fn counts<'a>(items: impl Iterator<Item = (&'a str, u64)>) -> String {
    let mut sums = foldhash::HashMap::<_, u64>::default();
    for (name, count) in items {
        *sums.entry(name).or_default() += count;
    }
    let mut sums: Vec<_> = sums.into_iter().collect();
    sums.sort_by_key(|&(name, count)| (u64::MAX - count, name));
    let others: u64 = sums.iter().skip(MAX_COUNTS).map(|(_, count)| count).sum();
    sums.truncate(MAX_COUNTS);
    sums.extend((others > 0).then_some(("others", others)));
    let parts: Vec<_> = sums.iter().map(|(name, count)| format!("{name} {count}")).collect();
    if parts.is_empty() { "no ids of its own".into() } else { parts.join(", ") }
}

fn explain(reason: PassedOver) -> String {
    match reason {
        PassedOver::NoIds => return format!("no requirement has an id; {HOW_TO_NUMBER}"),
        PassedOver::SideDocument => {
            "a review, report, brainstorm or side plan, which defines nothing"
        }
        PassedOver::Ignored => "ignored by git, so not searched",
        PassedOver::Story => "a story beside a PRD, which defines nothing",
        PassedOver::SetAside => "an archive, a template, or a folder that is marked to be skipped",
        PassedOver::OtherProject => "among tests, examples or third-party code",
        PassedOver::Hidden => "instructions for an agent, or in a hidden folder",
        PassedOver::ToolFile => {
            "in a spec tool's folder, but not where that tool keeps its requirements"
        }
        PassedOver::OtherData => "data with no list of requirements, or a format that is not read",
    }
    .into()
}
