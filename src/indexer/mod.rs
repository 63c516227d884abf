//! Brings the index up to date. Start-up, a file event, `POST /scan` and the one-shot `scan` all
//! call `Indexer::reconcile`. Knows nothing of HTTP or of how changes are noticed.

mod attention;
mod dates;
mod inputs;
mod live;
mod sources;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use jiff::Timestamp;

pub use attention::Heed;
pub use live::{Data, Live};

use attention::{Attention, Purpose};
use inputs::Inputs;

use crate::config::flags::ProjectFlags;
use crate::config::{self, CONFIG_FILE, Project};
use crate::index::{Index, IndexError, Location};
use crate::model::{Diagnostic, Error, Result, Trigger, Work};
use crate::workspace::{Workspace, trail};

/// Whatever took the index away, such as `rm -r` on the root, is given this long to finish.
const DETACHED_PAUSE: Duration = Duration::from_millis(500);

/// Where a project's settings come from. Flags are read again for each batch, as the config file
/// may have changed.
pub enum Settings {
    Flags(ProjectFlags),
    Fixed(Project),
}

pub struct Job {
    pub trigger: Trigger,
    /// Where to look. `None` is everywhere.
    pub hints: Option<BTreeSet<PathBuf>>,
}

#[derive(Default)]
pub struct Outcome {
    pub work: Work,
    /// Nothing that the hints named concerns the project.
    pub idle: bool,
    pub error: Option<Error>,
    /// About the index itself.
    pub notices: Vec<Diagnostic>,
    /// The index is a new file, so its readers are out of date.
    pub reopened: bool,
}

enum Failure {
    Input(Error),
    Index(IndexError),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

impl From<IndexError> for Failure {
    fn from(error: IndexError) -> Self {
        Self::Index(error)
    }
}

/// One pass over the project.
struct Pass<'a> {
    workspace: &'a Workspace,
    hints: Option<&'a BTreeSet<PathBuf>>,
    /// Read files even if their stamps are unchanged.
    thorough: bool,
    started: SystemTime,
}

pub struct Indexer {
    settings: Settings,
    location: Location,
    index: Index,
    /// As of the last batch, if that was committed.
    workspace: Option<Workspace>,
    inputs: Inputs,
    attention: Attention,
    revision: u64,
}

impl Indexer {
    /// With `heed`, the indexer serves a daemon: it says which folders to watch, and goes on
    /// indexing source while another input is broken.
    pub fn new(
        settings: Settings,
        location: Location,
        heed: Option<Heed>,
        notices: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let index = Index::open(&location, notices)?;
        Ok(Self {
            settings,
            location,
            index,
            workspace: None,
            inputs: Inputs::default(),
            attention: Attention::new(heed),
            revision: 0,
        })
    }

    pub fn index(&self) -> &Index {
        &self.index
    }

    /// Whether the last batch was not committed, so that hints alone will not bring the index up to date.
    pub fn is_behind(&self) -> bool {
        self.workspace.is_none()
    }

    // @req SCS-LIVE-001, SCS-LIVE-004
    pub fn reconcile(&mut self, job: &Job, progress: &mut dyn FnMut(Work)) -> Outcome {
        let mut outcome = Outcome::default();
        let mut result = self.attempt(job, None, &mut outcome, progress);
        if let Err(Failure::Index(damage)) = &result
            && damage.is_damage()
        {
            result = self.attempt(job, Some(damage), &mut outcome, progress);
        }
        if let Err(failure) = result {
            self.inputs = Inputs::default();
            outcome.error = Some(match failure {
                Failure::Input(error) => error,
                Failure::Index(error) => error.into(),
            });
        }
        outcome
    }

    fn attempt(
        &mut self,
        job: &Job,
        damage: Option<&IndexError>,
        outcome: &mut Outcome,
        progress: &mut dyn FnMut(Work),
    ) -> Result<(), Failure> {
        let mut previous = self.workspace.take();
        if self.index.is_detached() {
            std::thread::sleep(DETACHED_PAUSE);
        }
        self.attention.trust_watches(job.trigger == Trigger::Poll && previous.is_some());
        let workspace = self.open_workspace()?;
        if damage.is_some() || self.index.is_detached() {
            self.index.reopen(&self.location, damage, &mut outcome.notices)?;
            (previous, outcome.reopened) = (None, true);
        }
        let is_as_before = previous.is_some_and(|previous| previous.is_like(&workspace));
        if !is_as_before {
            self.inputs = Inputs::default();
        }
        let thorough = job.trigger == Trigger::Request;
        if thorough {
            self.index.verify()?;
        }
        let pass = Pass {
            workspace: &workspace,
            hints: job.hints.as_ref().filter(|_| is_as_before),
            thorough,
            started: SystemTime::now(),
        };
        self.apply(&pass, outcome, progress)?;
        self.workspace = Some(workspace);
        Ok(())
    }

    fn open_workspace(&mut self) -> Result<Workspace> {
        self.attention.review(Purpose::Settings, None, |visit| {
            let project = match &self.settings {
                Settings::Fixed(project) => project.clone(),
                Settings::Flags(flags) => {
                    let root = config::root(flags)?;
                    trail(&root, visit);
                    trail(&root.join(CONFIG_FILE), visit);
                    Project::load(flags)?
                }
            };
            Workspace::open(project, visit)
        })
    }

    fn apply(
        &mut self,
        pass: &Pass,
        outcome: &mut Outcome,
        progress: &mut dyn FnMut(Work),
    ) -> Result<(), Failure> {
        let mut batch = self.index.batch()?;
        if pass.hints.is_none() {
            batch.adopt_extractor(&format!(
                "{} {}",
                env!("EXTRACTOR_VERSION"),
                pass.workspace.extraction_settings()
            ))?;
        }
        let inputs = self.inputs.refresh(&mut batch, pass, &mut self.attention)?;
        if !inputs.errors.is_empty() && !self.attention.is_heeded() {
            return Err(Error(inputs.errors).into());
        }
        outcome.work = sources::refresh(&mut batch, pass, &mut self.attention, progress)?;
        batch.join()?;
        inputs::link_results(&mut batch)?;
        self.revision = batch.commit(self.revision, now())?;
        outcome.idle = pass.hints.is_some() && !inputs.changed && outcome.work == Work::default();
        outcome.error = Error::unless_any(inputs.errors, ()).err();
        Ok(())
    }
}

/// To the millisecond, which is as much as JavaScript's dates take.
pub fn now() -> Timestamp {
    Timestamp::from_millisecond(Timestamp::now().as_millisecond()).unwrap_or_default()
}
