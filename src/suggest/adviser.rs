//! The way into `suggest`.

use std::convert::Infallible;

use super::background::Background;
use super::commits::FeatureCommits;
use super::corpus::Corpus;
use super::feature_documents::FeatureDocuments;
use super::feature_fit::WordsById;
use super::features::{self, AmbiguousFile};
use super::query::Query;
use super::rank::{Ranker, affinity};
use super::sources::{ProjectView, Sources};
use crate::index;
use crate::model::{
    Annotation, AnnotationType, FeatureSuggestion, LinkCandidate, LinkSuggestion, Requirement,
    SuggestionFilter, Work,
};
use crate::parallel;
use crate::reference::FeatureNames;

const QUERIES_PER_CHUNK: usize = 2;
const FILES_PER_CHUNK: usize = 2;
/// To find the requirements of one unit, we rank the candidates of only this many.
const REQUIREMENTS_TRIED: usize = 30;

/// Makes suggestions for one project. It keeps what it has read, so a second request is quick. A
/// new one holds nothing, and costs nothing.
#[derive(Default)]
pub struct Adviser {
    background: Option<Background>,
    corpus: Corpus,
    /// The settings under which `corpus` was read.
    settings: String,
    commits: FeatureCommits,
}

impl Adviser {
    /// The best `limit` candidates of each type for each of `ids`, in the same order. An id that is
    /// not defined, or is retired, is left out.
    // @req SCS-SUG-001
    pub fn links(
        &mut self,
        project: ProjectView,
        ids: &[String],
        limit: u32,
        progress: &mut dyn FnMut(Work),
    ) -> index::Result<Vec<LinkSuggestion>> {
        if ids.is_empty() {
            return Ok(Vec::new());
        }
        self.read_sources(project, progress)?;
        let background = current(&mut self.background, project)?;
        let requirements = ids.iter().filter_map(|id| background.requirement(id));
        let queries: Vec<_> =
            requirements.map(|own| Query::new(own, own.wanted_types(), background)).collect();
        Ok(rank(&self.corpus, project.sources, &queries, limit, progress))
    }

    /// The best `limit` candidates of one type for `id`, whether or not it lacks that type.
    pub fn candidates(
        &mut self,
        project: ProjectView,
        id: &str,
        kind: AnnotationType,
        limit: u32,
    ) -> index::Result<Vec<LinkCandidate>> {
        self.read_sources(project, &mut |_| {})?;
        let background = current(&mut self.background, project)?;
        let queries = Vec::from_iter(
            background.requirement(id).map(|own| Query::new(own, vec![kind], background)),
        );
        let ranked = rank(&self.corpus, project.sources, &queries, limit, &mut |_| {});
        Ok(ranked.into_iter().flat_map(|own| own.candidates).collect())
    }

    /// The unlinked requirements that have the innermost unit at `line` among their candidates,
    /// each with that candidate. The likeliest is first.
    // @req SCS-EDIT-005
    pub fn requirements_at(
        &mut self,
        project: ProjectView,
        file: &str,
        line: u32,
    ) -> index::Result<Vec<(Requirement, LinkCandidate)>> {
        if !project.reader.file(file)?.is_some_and(|own| own.is_source) {
            return Ok(Vec::new());
        }
        self.read_sources(project, &mut |_| {})?;
        let background = current(&mut self.background, project)?;
        let units = self
            .corpus
            .position(file)
            .map_or(&[][..], |at| self.corpus.files[at].units(project.sources));
        let Some(unit) = units.iter().rfind(|unit| unit.lines.holds(line)) else {
            return Ok(Vec::new());
        };
        let kind = unit.annotation_type;
        let unlinked = background.requirements.iter().filter(|own| own.lacks_a_link()).collect();
        let mut scored: Vec<_> = Requirement::without_parents(unlinked)
            .into_iter()
            .filter(|own| own.wanted_types().contains(&kind))
            .map(|own| Query::new(own, vec![kind], background))
            .map(|query| (affinity(&query, file, unit), query))
            .collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        let queries: Vec<_> =
            scored.into_iter().take(REQUIREMENTS_TRIED).map(|(_, query)| query).collect();
        let limit = SuggestionFilter::USUAL_LIMIT;
        let ranked = rank(&self.corpus, project.sources, &queries, limit, &mut |_| {});
        let at_unit = |(links, query): (LinkSuggestion, &Query)| {
            let is_unit = |own: &LinkCandidate| own.file == file && own.lines() == unit.lines;
            Some((query.requirement.clone(), links.candidates.into_iter().find(is_unit)?))
        };
        Ok(ranked.into_iter().zip(&queries).filter_map(at_unit).take(limit as usize).collect())
    }

    /// Call this before the adviser is used with another index of the same project.
    pub fn forget_index(&mut self) {
        self.background = None;
    }

    /// A proposal for each file whose ambiguous references pass `is_wanted`, sorted by path.
    // @req SCS-SUG-003
    pub fn features(
        &mut self,
        project: ProjectView,
        is_wanted: impl Fn(&Annotation) -> bool,
    ) -> index::Result<Vec<FeatureSuggestion>> {
        let ProjectView { reader, sources } = project;
        let background = current(&mut self.background, project)?;
        let mut files: Vec<_> = background.ambiguous_files().into_iter().collect();
        files.retain(|(_, annotations)| {
            annotations.iter().any(|own| own.link.orphan && is_wanted(own))
        });
        if files.is_empty() {
            return Ok(Vec::new());
        }
        let paths = reader.source_stamps()?;
        let documents =
            FeatureDocuments::read(background, sources, paths.iter().map(|(path, _)| path));
        self.commits.refresh(sources.workspace, &documents.folders);
        let read = |&(name, annotations): &(&str, &[Annotation])| {
            let text = sources.shown_text(name).unwrap_or_default();
            let lines: Vec<_> =
                annotations.iter().filter(|own| own.link.orphan).map(|own| own.line).collect();
            (self.commits.features_of(sources.workspace, name, &text, &lines), text)
        };
        let feature_names = FeatureNames::new(&documents.folders.keys().cloned().collect());
        let mut known_words = WordsById::new();
        let mut proposals = Vec::new();
        let propose = |&(name, annotations): &_, (committed_with, text): (Vec<_>, String)| {
            let mut names = reader.feature_names_in(name)?;
            names.extend(sources.workspace.matchers.scope(name).cloned());
            let file = AmbiguousFile {
                name,
                text: &text,
                annotations,
                committed_with: &committed_with,
                named: &feature_names.meant_by(names.iter().map(String::as_str)),
            };
            proposals.extend(features::propose(&file, background, &documents, &mut known_words));
            index::Result::Ok(())
        };
        parallel::for_each(&files, FILES_PER_CHUNK, read, propose)?;
        proposals.sort_by(|a, b| a.file.cmp(&b.file));
        Ok(proposals)
    }

    fn read_sources(
        &mut self,
        ProjectView { reader, sources }: ProjectView,
        progress: &mut dyn FnMut(Work),
    ) -> index::Result<()> {
        let settings = sources.workspace.extraction_settings();
        if settings != self.settings {
            (self.corpus, self.settings) = (Corpus::default(), settings);
        }
        self.corpus.refresh(reader.source_stamps()?, sources, progress);
        Ok(())
    }
}

/// The background, which is read again if the index has changed.
fn current<'b>(
    kept: &'b mut Option<Background>,
    ProjectView { reader, .. }: ProjectView,
) -> index::Result<&'b Background> {
    let revision = reader.summary()?.revision;
    let background = match kept.take() {
        Some(background) if background.revision == revision => background,
        _ => Background::read(reader, revision)?,
    };
    Ok(kept.insert(background))
}

fn rank(
    corpus: &Corpus,
    sources: Sources,
    queries: &[Query],
    limit: u32,
    progress: &mut dyn FnMut(Work),
) -> Vec<LinkSuggestion> {
    let ranker = |kind| Ranker::new(corpus, sources, kind, queries);
    let (code, tests) =
        parallel::both(|| ranker(AnnotationType::Impl), || ranker(AnnotationType::Test));
    let suggest = |(_, query): &(usize, &Query)| {
        let of_type = |kind: &AnnotationType| match kind {
            AnnotationType::Impl => code.candidates(query, limit as usize),
            AnnotationType::Test => tests.candidates(query, limit as usize),
        };
        LinkSuggestion {
            req_id: query.requirement.id.clone(),
            title: query.requirement.title.clone(),
            wanted: query.wanted.clone(),
            candidates: query.wanted.iter().flat_map(of_type).collect(),
        }
    };
    let numbered: Vec<_> = queries.iter().enumerate().collect();
    let mut ranked = Vec::new();
    let Ok(()) = parallel::for_each(&numbered, QUERIES_PER_CHUNK, suggest, |&(at, _), links| {
        ranked.push((at, links));
        let (files_total, files_checked) = (queries.len() as u64, ranked.len() as u64);
        progress(Work { files_total, files_checked, ..Work::default() });
        Ok::<_, Infallible>(())
    });
    ranked.sort_by_key(|&(at, _)| at);
    ranked.into_iter().map(|(_, links)| links).collect()
}
