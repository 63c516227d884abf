//! A scan on demand, with no watcher.

use crate::config::Project;
use crate::index::{Location, Reader};
use crate::indexer::{Indexer, Job, Settings, Unsaved, now};
use crate::model::{Annotation, Diagnostic, Error, Report, ReportDetail, Result, Trigger, Work};
use crate::paths::{AbsPath, RelPath};
use crate::suggest::ProjectView;
use crate::workspace::Workspace;

/// A project that has just been scanned.
pub struct Scanned {
    indexer: Indexer,
    notices: Vec<Diagnostic>,
}

impl Scanned {
    pub fn new(project: Project, progress: &mut dyn FnMut(Work)) -> Result<Self> {
        let location = project.index.clone().map_or(Location::Memory, Location::Borrowed);
        let notices = project.notices.clone();
        let mut scanned = Self::empty(Settings::Fixed(project), location)?;
        scanned.notices.extend(notices);
        scanned.refresh(progress)?;
        Ok(scanned)
    }

    /// An index with no data until the first `refresh`.
    pub fn empty(settings: Settings, location: Location) -> Result<Self> {
        let mut notices = Vec::new();
        Ok(Self { indexer: Indexer::new(settings, location, None, &mut notices)?, notices })
    }

    /// Looks at everything, and reads what has changed.
    pub fn refresh(&mut self, progress: &mut dyn FnMut(Work)) -> Result<()> {
        self.reconcile(None, &Unsaved::new(), progress)
    }

    /// The annotations that `file` would have with this `text`. The index must be in memory.
    pub fn annotations_if(&mut self, file: &RelPath, text: &str) -> Result<Vec<Annotation>> {
        let path = self.workspace()?.file(file).path;
        self.reconcile(Some(&path), &[(path.clone(), text.into())].into(), &mut |_| {})?;
        let annotations = self.reader().annotations_in(file)?;
        self.reconcile(Some(&path), &Unsaved::new(), &mut |_| {})?;
        Ok(annotations)
    }

    fn reconcile(
        &mut self,
        hint: Option<&AbsPath>,
        unsaved: &Unsaved,
        progress: &mut dyn FnMut(Work),
    ) -> Result<()> {
        let job =
            Job { trigger: Trigger::Poll, hints: hint.map(|path| [path.to_path_buf()].into()) };
        let outcome = self.indexer.reconcile_with(&job, unsaved, progress);
        self.notices.extend(outcome.notices);
        outcome.error.map_or(Ok(()), |error| Err(Error([self.notices.clone(), error.0].concat())))
    }

    pub fn reader(&self) -> Reader<'_> {
        self.indexer.index().reader()
    }

    pub fn workspace(&self) -> Result<&Workspace> {
        Ok(self.indexer.workspace().ok_or_else(|| Diagnostic::new("the scan has failed"))?)
    }

    pub fn view(&self) -> Result<ProjectView<'_>> {
        Ok(ProjectView::on_disk(self.reader(), self.workspace()?))
    }

    pub fn warnings(&self) -> Result<Vec<Diagnostic>> {
        Ok([self.reader().warnings()?, self.notices.clone()].concat())
    }

    /// A second scan of the project, in which every mention of a defined id counts.
    pub fn with_mentions(&self, progress: &mut dyn FnMut(Work)) -> Result<Self> {
        Self::new(self.project_with_mentions()?, progress)
    }

    /// As `with_mentions`, but faster, because a file that mentions no id is not parsed.
    pub fn only_mentions(&self, progress: &mut dyn FnMut(Work)) -> Result<Self> {
        Self::new(Project { wants_only_mentions: true, ..self.project_with_mentions()? }, progress)
    }

    fn project_with_mentions(&self) -> Result<Project> {
        let project = self.workspace()?.project.clone();
        Ok(Project { mentions: true, index: None, reports: Vec::new(), ..project })
    }

    pub fn report(&self, detail: ReportDetail) -> Result<Report> {
        let mut report = self.reader().report(now(), detail)?;
        report.warnings.extend(self.notices.iter().cloned());
        Ok(report)
    }
}
