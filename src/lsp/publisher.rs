//! Computes and sends diagnostics on a thread of its own, so that no request waits for them.

use std::collections::{BTreeMap, HashSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Sender};

use gen_lsp_types::{
    self as lsp, InlayHintRefreshRequest, LogMessageNotification, LogMessageParams, MessageType,
    PublishDiagnosticsNotification, PublishDiagnosticsParams, Uri,
};
use serde_json::{Value, json};

use super::client::Client;
use super::files::ProjectFiles;
use super::folders::{WorkspaceFolders, nearness};
use super::problems::Problems;
use super::session::SessionCopy;
use super::transport::{self, notify};
use super::{diagnostics, uri};
use crate::answers;
use crate::indexer::now;
use crate::model::{Error, ReportDetail};
use crate::paths::AbsPath;

/// The root of each project that has specs, with a copy of its session if that has changed.
pub struct Round(Vec<(AbsPath, Option<SessionCopy>)>);

impl Round {
    pub fn of(folders: &mut WorkspaceFolders) -> Self {
        let projects = folders.awake().map(|session| {
            let has_news = std::mem::take(&mut session.has_news);
            (session.files.root.clone(), has_news.then(|| session.copy()))
        });
        Self(projects.collect())
    }
}

/// What was last computed for one project.
struct CheckedProject {
    files: ProjectFiles,
    diagnostics: BTreeMap<String, Vec<lsp::Diagnostic>>,
    /// The problems that belong to no file.
    general: Vec<(MessageType, String)>,
    /// The project's part of `sdd/summary`.
    summary: Value,
}

/// What the editor shows for one file.
#[derive(Clone, PartialEq)]
struct Publication {
    uri: Uri,
    version: Option<i32>,
    diagnostics: Vec<lsp::Diagnostic>,
}

struct Publisher {
    client: Client,
    /// `None` until the first round.
    projects: Option<Vec<CheckedProject>>,
    published: BTreeMap<AbsPath, Publication>,
    said: HashSet<String>,
    /// The parameters of the last `sdd/summary`.
    summary: Value,
}

/// Starts the thread. It calls `done` after each round.
// @req SCS-EDIT-009
pub fn start(client: Client, done: impl Fn() + Send + 'static) -> Sender<Round> {
    let (sender, rounds) = mpsc::channel();
    std::thread::spawn(move || {
        let (published, said, summary) = Default::default();
        let mut publisher = Publisher { client, projects: None, published, said, summary };
        for round in rounds {
            // If only this thread ended, the editor would keep showing an old verdict.
            if catch_unwind(AssertUnwindSafe(|| publisher.run(round))).is_err() {
                std::process::exit(1);
            }
            done();
        }
    });
    sender
}

impl Publisher {
    // @req SCS-EDIT-001
    fn run(&mut self, Round(round): Round) {
        let is_unchanged = self.projects.as_ref().is_some_and(|own| own.len() == round.len())
            && round.iter().all(|(_, copy)| copy.is_none());
        if is_unchanged {
            return;
        }
        let mut earlier = self.projects.take().unwrap_or_default();
        let latest = |(root, copy): (AbsPath, Option<SessionCopy>)| match copy {
            Some(copy) => Some(check(self.client, copy)),
            None => earlier.extract_if(.., |own| own.files.root == root).next(),
        };
        let projects: Vec<_> = round.into_iter().filter_map(latest).collect();
        self.send_diagnostics(&projects);
        self.send_messages(&projects);
        if self.client.wants_summary {
            self.send_summary(&projects);
        }
        if self.client.refreshes_hints && !projects.is_empty() {
            transport::ask::<InlayHintRefreshRequest>(());
        }
        self.projects = Some(projects);
    }

    /// Sends the diagnostics of each file for which they have changed.
    fn send_diagnostics(&mut self, projects: &[CheckedProject]) {
        let owner =
            |path: &AbsPath| projects.iter().max_by_key(|own| nearness(&own.files.root, path));
        let version = |path: &AbsPath| {
            owner(path).filter(|_| self.client.versioned_diagnostics)?.files.version(path)
        };
        let mut wanted = BTreeMap::new();
        for (path, shown) in &self.published {
            let (uri, version) = (shown.uri.clone(), version(path));
            wanted.insert(path.clone(), Publication { uri, version, diagnostics: Vec::new() });
        }
        for CheckedProject { files, diagnostics, .. } in projects {
            for (name, diagnostics) in diagnostics {
                let path = files.path(name);
                let nearest = owner(&path).and_then(|own| nearness(&own.files.root, &path));
                if nearness(&files.root, &path) == nearest {
                    let (uri, version) = (files.uri(name), version(&path));
                    wanted.insert(
                        path,
                        Publication { uri, version, diagnostics: diagnostics.clone() },
                    );
                }
            }
        }
        for (path, publication) in &wanted {
            let shown = self.published.get(path);
            // A file that is opened may get another spelling of its URI.
            if let Some(shown) = shown.filter(|shown| shown.uri != publication.uri) {
                Publication { uri: shown.uri.clone(), version: None, diagnostics: Vec::new() }
                    .send();
            }
            if shown != Some(publication) {
                publication.clone().send();
            }
        }
        // An editor may drop a list whose version is old, even an empty list. So an open file gets
        // its list again for each version.
        wanted.retain(|_, own| !own.diagnostics.is_empty() || own.version.is_some());
        self.published = wanted;
    }

    /// Sends the summary if it has changed, since the editor then draws its tree again.
    // @req SCS-EDIT-010
    fn send_summary(&mut self, projects: &[CheckedProject]) {
        let projects: Vec<_> = projects.iter().map(|project| &project.summary).collect();
        let params = json!({ "projects": projects });
        if params != self.summary {
            transport::send(
                &json!({ "jsonrpc": "2.0", "method": "sdd/summary", "params": params }),
            );
            self.summary = params;
        }
    }

    /// Sends each new problem that belongs to no file. Only an error interrupts the user.
    fn send_messages(&mut self, projects: &[CheckedProject]) {
        let all = || projects.iter().flat_map(|project| &project.general);
        for (kind, message) in all().filter(|(_, message)| !self.said.contains(message)) {
            match *kind {
                MessageType::Error => transport::show_error(message),
                kind => notify::<LogMessageNotification>(LogMessageParams {
                    kind,
                    message: message.clone(),
                }),
            }
        }
        self.said = all().map(|(_, message)| message.clone()).collect();
    }
}

impl Publication {
    fn send(self) {
        let Self { uri, version, diagnostics } = self;
        notify::<PublishDiagnosticsNotification>(PublishDiagnosticsParams {
            uri,
            version,
            diagnostics,
        });
    }
}

fn check(
    client: Client,
    SessionCopy { files, errors, index, revision }: SessionCopy,
) -> CheckedProject {
    let mut problems = Problems::of_errors(&files, &errors);
    let detail = if client.wants_summary { ReportDetail::Tasks } else { ReportDetail::Findings };
    let report = index.and_then(|index| {
        let report = index.reader().report(now(), detail)?;
        problems.add_findings(&files, index.reader(), &report)?;
        Ok(report)
    });
    let mut summary = match report {
        Ok(mut report) if client.wants_summary => {
            let broken = (!errors.is_empty()).then(|| Error(errors).to_string());
            let gates = answers::StrictGates::load(&files.root, broken.as_deref());
            json!(answers::overview(&mut report, &files.root, gates))
        }
        Ok(_) => json!({}),
        Err(error) => {
            problems.general.push((MessageType::Error, error.to_string()));
            json!(answers::project_verdict(&files.root, vec![error.to_string()]))
        }
    };
    summary["folder"] = uri::of_path(&files.folder).into();
    summary["revision"] = revision.into();
    let by_cause = |(name, problems): (String, _)| {
        let joined = diagnostics::by_cause(client, &files.uri(&name), problems);
        (name, joined)
    };
    let diagnostics = problems.by_file.into_iter().map(by_cause).collect();
    CheckedProject { files, diagnostics, general: problems.general, summary }
}
