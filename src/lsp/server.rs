//! The protocol's life cycle, and the timing of diagnostics.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use gen_lsp_types::{InitializeRequest, LspNotificationMethod, LspRequestMethod};
use serde_json::{Value, json};

use super::client::Client;
use super::files::OpenFile;
use super::folders::WorkspaceFolders;
use super::publisher::{self, Round};
use super::{parent, requests, transport, uri};
use crate::config::flags::ProjectFlags;
use crate::indexer::{FALLBACK_POLL, Signal};
use crate::rpc::{Code, Refusal};
use crate::watch;

/// Diagnostics wait for a pause in typing of this length.
const SETTLING: Duration = Duration::from_millis(100);
/// How often to look for changes that bring no event.
const POLL: Duration = Duration::from_secs(30);

enum Incoming {
    Message(Result<Value, Refusal>),
    Disk(Signal),
    /// The publisher has finished its round.
    Published,
    End,
}

struct Server {
    flags: ProjectFlags,
    events: Sender<Incoming>,
    /// `None` until `initialize`.
    editor: Option<Editor>,
    /// When to start the next round of diagnostics. `None` if nothing has happened.
    due: Option<Instant>,
    is_publishing: bool,
    poll: Duration,
    is_shut_down: bool,
}

struct Editor {
    folders: WorkspaceFolders,
    publisher: Sender<Round>,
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
        editor: None,
        due: None,
        is_publishing: false,
        poll: POLL,
        is_shut_down: false,
    };
    let mut polled = Instant::now();
    loop {
        let poll_at = polled + server.poll_interval();
        let due = server.due.filter(|_| !server.is_publishing);
        let wait = due.unwrap_or(poll_at).saturating_duration_since(Instant::now());
        match inbox.recv_timeout(wait) {
            // The protocol requires exit code 1 if no `shutdown` came first.
            Ok(Incoming::Message(Ok(message))) if message["method"] == "exit" => {
                return u8::from(!server.is_shut_down).into();
            }
            Ok(Incoming::Message(Ok(message))) => server.take(&message),
            Ok(Incoming::Message(Err(refusal))) => transport::send(&refusal.reply(&Value::Null)),
            Ok(Incoming::Disk(signal)) => server.notice(signal),
            Ok(Incoming::Published) => server.is_publishing = false,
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
    fn poll_interval(&self) -> Duration {
        let mut sessions = self.editor.iter().flat_map(|editor| &editor.folders.sessions);
        if sessions.any(|session| session.is_behind()) { FALLBACK_POLL } else { self.poll }
    }

    fn notice(&mut self, signal: Signal) {
        match (signal, &mut self.editor) {
            (Signal::Hint(paths), Some(editor)) => editor.folders.hint(paths.as_deref()),
            (Signal::Hint(_), None) => {}
            (Signal::Failure(_), _) => self.poll = FALLBACK_POLL,
        }
        self.publish_soon();
    }

    fn publish_soon(&mut self) {
        self.due.get_or_insert(Instant::now() + SETTLING);
    }

    /// Hands the publisher a copy of each project that has changed. Only one round runs at a time.
    // @req SCS-EDIT-009
    fn publish(&mut self) {
        if self.is_publishing {
            return;
        }
        self.due = None;
        let Some(Editor { folders, publisher }) = &mut self.editor else { return };
        if !self.is_shut_down {
            folders.catch_up();
            self.is_publishing = publisher.send(Round::of(folders)).is_ok();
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
            WorkspaceDidChangeWorkspaceFolders,
        };
        let Some(Editor { folders, .. }) = &mut self.editor else { return };
        let document = &params["textDocument"];
        let uri = document["uri"].as_str().unwrap_or_default();
        let latest_change = params["contentChanges"]
            .as_array()
            .and_then(|changes| changes.last()?["text"].as_str());
        match (method, document["text"].as_str().or(latest_change)) {
            (TextDocumentDidOpen | TextDocumentDidChange, Some(text)) => {
                let (text, version) = (text.into(), integer(&document["version"]));
                folders.set_file(uri, Some(OpenFile { uri: uri.into(), version, text }));
            }
            (TextDocumentDidClose, _) => folders.set_file(uri, None),
            (TextDocumentDidSave, _) => folders.hint(Some(uri::to_path(uri).as_slice())),
            (WorkspaceDidChangeWorkspaceFolders, _) => {
                let [added, removed] = ["added", "removed"].map(|key| paths(&params["event"][key]));
                if let Err(error) = folders.change(added, &removed) {
                    transport::show_error(&error.to_string());
                }
            }
            _ => return,
        }
        self.due = Some(Instant::now() + SETTLING);
    }

    fn answer(&mut self, method: LspRequestMethod, params: &Value) -> Result<Value, Refusal> {
        use LspRequestMethod::{Initialize, Shutdown, TextDocumentRename};
        let is_closed = self.is_shut_down;
        let folders = match (method, &mut self.editor) {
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
            (_, Some(editor)) => &mut editor.folders,
        };
        if method == TextDocumentRename {
            // Look everywhere first, so that the edit does not miss a change whose event is late.
            folders.hint(None);
        }
        folders.catch_up();
        let answer = requests::answer(folders, method, params);
        if folders.awake().any(|session| session.has_news) {
            self.publish_soon();
        }
        answer
    }

    fn initialize(&mut self, params: &Value) -> Result<Value, Refusal> {
        let client = Client::new(&params["capabilities"]);
        let events = self.events.clone();
        let new_watcher = Box::new(move |root: &_| {
            let events = events.clone();
            watch::watcher(move |signal| drop(events.send(Incoming::Disk(signal))), root, None)
        });
        let mut folders = WorkspaceFolders::new(self.flags.clone(), client, new_watcher);
        folders.change(first_folders(params), &[])?;
        let events = self.events.clone();
        let publisher = publisher::start(client, move || drop(events.send(Incoming::Published)));
        self.editor = Some(Editor { folders, publisher });
        if let Some(id) = integer(&params["processId"]) {
            parent::exit_with(id);
        }
        self.publish_soon();
        requests::reply::<InitializeRequest>(requests::capabilities(client))
    }
}

/// The folders that `initialize` names. If it names none, the current folder.
fn first_folders(params: &Value) -> Vec<PathBuf> {
    let listed = paths(&params["workspaceFolders"]);
    if !listed.is_empty() {
        return listed;
    }
    let root = params["rootUri"].as_str().and_then(uri::to_path);
    Vec::from_iter(root.or_else(|| std::env::current_dir().ok()))
}

/// The paths in a list of workspace folders.
fn paths(folders: &Value) -> Vec<PathBuf> {
    let all = folders.as_array().into_iter().flatten();
    all.filter_map(|folder| uri::to_path(folder["uri"].as_str()?)).collect()
}

fn integer(value: &Value) -> Option<i32> {
    value.as_i64()?.try_into().ok()
}
