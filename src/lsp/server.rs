//! The protocol's life cycle, and the timing of diagnostics.

use std::io;
use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use gen_lsp_types::{InitializeRequest, LspNotificationMethod, LspRequestMethod};
use serde_json::{Value, json};

use super::problems::Problems;
use super::session::Session;
use super::{requests, transport, uri};
use crate::config;
use crate::config::flags::ProjectFlags;
use crate::indexer::{FALLBACK_POLL, Signal};
use crate::rpc::{Code, Refusal};
use crate::watch;

/// Diagnostics wait for a pause in typing of at least this long, because requests wait while they
/// are computed.
const SETTLING: Duration = Duration::from_millis(100);
/// How often to look for changes that bring no event.
const POLL: Duration = Duration::from_secs(30);

enum Incoming {
    Message(Result<Value, Refusal>),
    Disk(Signal),
    End,
}

struct Server {
    flags: ProjectFlags,
    events: Sender<Incoming>,
    /// `None` until `initialize`.
    session: Option<Session>,
    problems: Problems,
    /// When to publish diagnostics. `None` if nothing has changed.
    due: Option<Instant>,
    /// The index has changed since the diagnostics were sent.
    has_news: bool,
    /// `SETTLING`, or longer if diagnostics have been slow.
    pause: Duration,
    poll: Duration,
    refreshes_hints: bool,
    is_shut_down: bool,
}

// @req SCS-EDIT-004
pub fn serve(flags: ProjectFlags) -> ExitCode {
    let (events, inbox) = mpsc::channel();
    let messages = events.clone();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        let all = std::iter::from_fn(|| transport::read(&mut input)).map(Incoming::Message);
        all.chain([Incoming::End]).try_for_each(|event| messages.send(event)).ok()
    });
    let mut server = Server {
        flags,
        events,
        session: None,
        problems: Problems::default(),
        due: None,
        has_news: true,
        pause: SETTLING,
        poll: POLL,
        refreshes_hints: false,
        is_shut_down: false,
    };
    let mut polled = Instant::now();
    loop {
        let is_behind = server.session.as_ref().is_some_and(Session::is_behind);
        let poll_at = polled + if is_behind { FALLBACK_POLL } else { server.poll };
        let wait = server.due.unwrap_or(poll_at).saturating_duration_since(Instant::now());
        match inbox.recv_timeout(wait) {
            // The protocol requires exit code 1 if no `shutdown` came first.
            Ok(Incoming::Message(Ok(message))) if message["method"] == "exit" => {
                return u8::from(!server.is_shut_down).into();
            }
            Ok(Incoming::Message(Ok(message))) => server.take(&message),
            Ok(Incoming::Message(Err(refusal))) => transport::send(&refusal.reply(&Value::Null)),
            Ok(Incoming::Disk(signal)) => server.notice(signal),
            Ok(Incoming::End) | Err(RecvTimeoutError::Disconnected) => return ExitCode::SUCCESS,
            Err(RecvTimeoutError::Timeout) => {
                if poll_at <= Instant::now() {
                    server.notice(Signal::Hint(None));
                    polled = Instant::now();
                }
                server.publish();
            }
        }
    }
}

impl Server {
    fn notice(&mut self, signal: Signal) {
        match (signal, &mut self.session) {
            (Signal::Hint(paths), Some(session)) => session.hint(paths),
            (Signal::Hint(_), None) => {}
            (Signal::Failure(_), _) => self.poll = FALLBACK_POLL,
        }
        self.publish_soon();
    }

    fn publish_soon(&mut self) {
        self.due.get_or_insert(Instant::now() + self.pause);
    }

    fn publish(&mut self) {
        self.due = None;
        let Some(session) = &mut self.session else { return };
        if self.is_shut_down {
            return;
        }
        if session.catch_up() | std::mem::take(&mut self.has_news) {
            let started = Instant::now();
            self.problems.publish(session);
            self.pause = SETTLING.max(started.elapsed() * 2);
            if self.refreshes_hints {
                let id = format!("hints {}", crate::indexer::now());
                let method = LspRequestMethod::WorkspaceInlayHintRefresh.as_str();
                transport::send(&json!({ "jsonrpc": "2.0", "id": id, "method": method }));
            }
        }
    }

    fn take(&mut self, message: &Value) {
        let params = &message["params"];
        let is_reply = message.get("result").or(message.get("error")).is_some();
        match (message["method"].as_str(), message.get("id")) {
            (Some(method), Some(id)) => {
                transport::send(&match self.answer(method.into(), params) {
                    Ok(result) => json!({ "jsonrpc": "2.0", "id": id, "result": result }),
                    Err(refusal) => refusal.reply(id),
                })
            }
            (Some(method), None) => self.note(method.into(), params),
            (None, _) if is_reply => {}
            (None, _) => transport::send(
                &Refusal(Code::InvalidRequest, "a message needs a method".into())
                    .reply(&message["id"]),
            ),
        }
    }

    // @req SCS-EDIT-001
    fn note(&mut self, method: LspNotificationMethod, params: &Value) {
        use LspNotificationMethod::{
            TextDocumentDidChange, TextDocumentDidClose, TextDocumentDidOpen, TextDocumentDidSave,
        };
        let document = &params["textDocument"];
        let (Some(session), Some(uri)) = (&mut self.session, document["uri"].as_str()) else {
            return;
        };
        let latest_change = params["contentChanges"]
            .as_array()
            .and_then(|changes| changes.last()?["text"].as_str());
        match (method, document["text"].as_str().or(latest_change)) {
            (TextDocumentDidOpen | TextDocumentDidChange, Some(text)) => {
                session.set_text(uri, Some(text.into()))
            }
            (TextDocumentDidClose, _) => session.set_text(uri, None),
            (TextDocumentDidSave, _) => session.hint(uri::to_path(uri).map(|path| vec![path])),
            _ => return,
        }
        // Publish even if the index does not change, because an id may have moved along its line.
        self.has_news = true;
        self.due = Some(Instant::now() + self.pause);
    }

    fn answer(&mut self, method: LspRequestMethod, params: &Value) -> Result<Value, Refusal> {
        use LspRequestMethod::{Initialize, Shutdown, TextDocumentCodeAction, TextDocumentRename};
        let is_closed = self.is_shut_down;
        let session = match (method, &mut self.session) {
            (Initialize, None) => return self.initialize(params),
            (_, None) => {
                return Err(Refusal(Code::NotInitialized, "`initialize` comes first".into()));
            }
            (_, Some(_)) if is_closed || method == Initialize => {
                return Err(Refusal(
                    Code::InvalidRequest,
                    format!("it is too late for `{method}`"),
                ));
            }
            (Shutdown, Some(_)) => {
                self.is_shut_down = true;
                return Ok(Value::Null);
            }
            (_, Some(session)) => session,
        };
        if method == TextDocumentRename {
            // Look everywhere first, so that the edit does not miss a change whose event is late.
            session.hint(None);
        }
        self.has_news |= session.catch_up();
        if method == TextDocumentCodeAction && std::mem::take(&mut self.has_news) {
            self.problems.publish(session);
        }
        let answer = requests::answer(session, &self.problems, method, params);
        if self.has_news {
            self.publish_soon();
        }
        answer
    }

    fn initialize(&mut self, params: &Value) -> Result<Value, Refusal> {
        let folder = params["workspaceFolders"][0]["uri"]
            .as_str()
            .or(params["rootUri"].as_str())
            .and_then(uri::to_path);
        // The project is then found as it would be from a terminal in the editor's folder.
        if let Some(folder) = &folder
            && self.flags.root.is_none()
        {
            std::env::set_current_dir(folder).map_err(|error| {
                Refusal(Code::InvalidParams, format!("cannot enter {}: {error}", folder.display()))
            })?;
        }
        let root = config::root(&self.flags)?;
        let flags = ProjectFlags { root: Some(root.clone()), ..self.flags.clone() };
        let events = self.events.clone();
        let watcher =
            watch::watcher(move |signal| drop(events.send(Incoming::Disk(signal))), &root, None);
        self.session = Some(Session::new(flags, folder, watcher)?);
        self.refreshes_hints =
            params["capabilities"]["workspace"]["inlayHint"]["refreshSupport"] == true;
        self.publish_soon();
        requests::reply::<InitializeRequest>(requests::capabilities())
    }
}
