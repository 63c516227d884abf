//! Runs one batch.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use super::context::{BatchError, Context, Unsaved, now};
use super::evidence::EvidenceState;
use super::gate_state::GateState;
use super::inputs::{Entries, LockFile, Reports, Tracked};
use super::sources::refresh_sources;
use super::task_files::TaskFiles;
use super::watched::{ExistingWatches, Purpose, WatchedFolders, Watcher};
use crate::config::flags::ProjectFlags;
use crate::config::{self, CONFIG_FILE, Project};
use crate::index::{Batch, Index, IndexError, Location};
use crate::model::{Diagnostic, EntryKind, Error, ReportKind, Result, Trigger, Work};
use crate::workspace::{Workspace, visit_link_folders};

/// If the index file has gone, we wait this long for the cause to finish, such as `rm -r` on the
/// root.
const DETACHED_PAUSE: Duration = Duration::from_millis(500);

/// Where a project's settings come from. Flags are resolved again for each batch, because the
/// config file may have changed.
pub enum Settings {
    Flags(ProjectFlags),
    /// As `Flags`, for a language server. It shows no dates, so `git blame` is not run. It is
    /// started in any folder, so no source is read until there are specs.
    Editor(ProjectFlags),
    Fixed(Project),
}

pub struct Job {
    pub trigger: Trigger,
    /// The paths that may have changed. `None` means look everywhere.
    pub hints: Option<BTreeSet<PathBuf>>,
}

#[derive(Default)]
pub struct BatchOutcome {
    pub work: Work,
    /// None of the hinted paths concerns the project.
    pub idle: bool,
    /// The gates of the config file, or their baseline, have changed.
    pub gates_changed: bool,
    pub error: Option<Error>,
    /// Messages about the index itself, such as that it was rebuilt.
    pub notices: Vec<Diagnostic>,
    /// The index is a new file, so its readers must connect again.
    pub reopened: bool,
}

/// Every input, with no memory of earlier batches. The requirements are first.
fn inputs() -> Vec<Tracked> {
    vec![
        Tracked::new(Entries::new(EntryKind::Requirement)),
        Tracked::new(Entries::new(EntryKind::Task)),
        Tracked::new(LockFile),
        Tracked::new(Reports::new(ReportKind::Results)),
        Tracked::new(Reports::new(ReportKind::LineCoverage)),
    ]
}

pub struct Indexer {
    settings: Settings,
    location: Location,
    index: Index,
    /// The workspace of the last batch. `None` if that batch was not committed.
    workspace: Option<Arc<Workspace>>,
    inputs: Vec<Tracked>,
    task_files: TaskFiles,
    evidence: EvidenceState,
    gates: GateState,
    watched: WatchedFolders,
    revision: u64,
    /// The last batch found no specs for an editor. It read no source, so its hints are lost.
    is_asleep: bool,
}

impl Indexer {
    /// With a `watcher`, the indexer serves a daemon. It then tells the watcher which folders to
    /// watch, and keeps indexing source while another input is broken.
    pub fn new(
        settings: Settings,
        location: Location,
        watcher: Option<Watcher>,
        notices: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let index = Index::open(&location, notices)?;
        Ok(Self {
            settings,
            location,
            index,
            workspace: None,
            inputs: inputs(),
            task_files: TaskFiles::default(),
            evidence: EvidenceState::default(),
            gates: GateState::default(),
            watched: WatchedFolders::new(watcher),
            revision: 0,
            is_asleep: false,
        })
    }

    pub fn index(&self) -> &Index {
        &self.index
    }

    /// The workspace of the last batch. `None` if that batch was not committed.
    pub fn workspace(&self) -> Option<&Arc<Workspace>> {
        self.workspace.as_ref()
    }

    pub fn name_address(&mut self, url: &str) {
        self.index.name_address(url);
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn is_asleep(&self) -> bool {
        self.is_asleep && !self.is_behind()
    }

    /// Whether the last batch failed. Hints alone cannot bring the index up to date then.
    pub fn is_behind(&self) -> bool {
        self.workspace.is_none()
    }

    // @req SCS-LIVE-001, SCS-LIVE-004
    pub fn reconcile(&mut self, job: &Job, progress: &mut dyn FnMut(Work)) -> BatchOutcome {
        self.reconcile_with(job, &Unsaved::new(), progress)
    }

    /// As `reconcile`, with an editor's unsaved text. Only an index in memory may take such text,
    /// because other processes read a stored index.
    // @req SCS-EDIT-001
    pub fn reconcile_with(
        &mut self,
        job: &Job,
        unsaved: &Unsaved,
        progress: &mut dyn FnMut(Work),
    ) -> BatchOutcome {
        debug_assert!(unsaved.is_empty() || matches!(self.location, Location::Memory));
        let mut outcome = BatchOutcome::default();
        let mut result = self.attempt(job, unsaved, None, &mut outcome, progress);
        if let Err(BatchError::Index(damage)) = &result
            && damage.is_damage()
        {
            result = self.attempt(job, unsaved, Some(damage), &mut outcome, progress);
        }
        if let Err(failure) = result {
            self.inputs = inputs();
            outcome.error = Some(match failure {
                BatchError::Input(error) => error,
                BatchError::Index(error) => error.into(),
            });
        }
        outcome
    }

    fn attempt(
        &mut self,
        job: &Job,
        unsaved: &Unsaved,
        damage: Option<&IndexError>,
        outcome: &mut BatchOutcome,
        progress: &mut dyn FnMut(Work),
    ) -> Result<(), BatchError> {
        let mut previous = self.workspace.take();
        if self.index.is_detached() {
            std::thread::sleep(DETACHED_PAUSE);
        }
        let is_routine = job.trigger == Trigger::Poll && previous.is_some();
        self.watched.existing =
            if is_routine { ExistingWatches::Keep } else { ExistingWatches::Renew };
        let workspace = self.open_workspace()?;
        self.watched.expect_trees(&workspace);
        if damage.is_some() || self.index.is_detached() {
            self.index.reopen(&self.location, damage, &mut outcome.notices)?;
            previous = None;
            outcome.reopened = true;
        }
        let is_as_before = previous.is_some_and(|previous| previous.is_like(&workspace));
        if !is_as_before {
            self.inputs = inputs();
            self.evidence = EvidenceState::default();
        }
        let thorough = job.trigger == Trigger::Request;
        if thorough {
            self.index.verify()?;
        }
        let context = Context {
            workspace: &workspace,
            hints: if is_as_before { job.hints.as_ref() } else { None },
            unsaved,
            thorough,
            started: SystemTime::now(),
            is_live: self.watched.is_live(),
        };
        self.apply(&context, outcome, progress)?;
        self.workspace = Some(workspace.into());
        Ok(())
    }

    fn open_workspace(&mut self) -> Result<Workspace> {
        self.watched.replace(Purpose::Settings, |visit| {
            let project = match &self.settings {
                Settings::Fixed(project) => project.clone(),
                Settings::Flags(flags) | Settings::Editor(flags) => {
                    let root = config::root(flags)?;
                    visit_link_folders(&root, visit);
                    visit_link_folders(&root.join(CONFIG_FILE), visit);
                    let wants_dates = matches!(self.settings, Settings::Flags(_));
                    Project { wants_dates, ..Project::load(flags)? }
                }
            };
            Workspace::open(project, visit)
        })
    }

    fn apply(
        &mut self,
        context: &Context,
        outcome: &mut BatchOutcome,
        progress: &mut dyn FnMut(Work),
    ) -> Result<(), BatchError> {
        let mut batch = self.index.batch()?;
        if context.hints.is_none() {
            batch.adopt_extractor(&format!(
                "{} {}",
                env!("EXTRACTOR_VERSION"),
                context.workspace.extraction_settings()
            ))?;
        }
        let mut inputs_changed = false;
        let mut errors = Vec::new();
        for input in &mut self.inputs {
            inputs_changed |= input.refresh(&mut batch, context, &mut self.watched)?;
            errors.extend(input.error.iter().flat_map(|error| error.0.clone()));
        }
        if !errors.is_empty() && !self.watched.is_live() {
            return Err(Error(errors).into());
        }
        inputs_changed |= self.task_files.refresh(&mut batch, context, &mut self.watched)?;
        let tag_items = batch.tag_items()?;
        let hints = if self.is_asleep { None } else { context.hints };
        self.is_asleep = matches!(self.settings, Settings::Editor(_))
            && context.workspace.has_no_specs(&errors)
            && !has_earlier_documents(&batch, context.workspace)?;
        if !self.is_asleep {
            let context = Context { hints, ..*context };
            outcome.work = refresh_sources(&mut batch, &context, &mut self.watched, progress)?;
        }
        // A tag in a source file can define a requirement.
        // @req SCS-SPEC-033
        if batch.tag_items()? != tag_items {
            self.inputs[0].reload(&mut batch, context, &mut self.watched)?;
        }
        batch.join(&|file| context.workspace.matchers.scope(file).cloned())?;
        self.evidence.refresh(&mut batch, context)?;
        self.revision = batch.commit(self.revision, now())?;
        outcome.gates_changed = context.is_live
            && self.gates.refresh(&context.workspace.project.root, &mut self.watched);
        outcome.idle = context.hints.is_some()
            && !inputs_changed
            && !outcome.gates_changed
            && outcome.work == Work::default();
        outcome.error = Error::unless_any(errors, ()).err();
        Ok(())
    }
}

/// Whether a file that had requirements is still there. If it has none now, it is broken, and the
/// project must not vanish from the editor's verdict.
// @req SCS-EDIT-007
fn has_earlier_documents(batch: &Batch, workspace: &Workspace) -> Result<bool, IndexError> {
    let documents = batch.document_formats(EntryKind::Requirement)?;
    Ok(documents.iter().any(|(name, _)| workspace.file(name).path.exists()))
}
