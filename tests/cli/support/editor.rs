use serde_json::{Value, json};

use super::{Peer, Project, file_uri};

/// Why an editor asks for code actions.
pub const INVOKED: u8 = 1;
pub const AUTOMATIC: u8 = 2;

pub struct Editor<'p> {
    project: &'p Project,
    pub peer: Peer,
    /// What the server says it can do.
    pub capabilities: Value,
}

impl<'p> Editor<'p> {
    /// A client with the usual capabilities, in the project's folder.
    pub fn start(project: &'p Project, options: &str) -> Self {
        let capabilities = json!({ "textDocument": {
            "hover": { "contentFormat": ["markdown"] },
            "codeAction": { "codeActionLiteralSupport": {}, "isPreferredSupport": true },
            "publishDiagnostics": { "relatedInformation": true },
        } });
        Self::start_with(project, options, json!({ "capabilities": capabilities }))
    }

    pub fn start_with(project: &'p Project, options: &str, mut initialize: Value) -> Self {
        let mut peer =
            Peer::start(project.command(&format!("lsp {options}")).current_dir("/"), true);
        initialize["rootUri"] = file_uri(&project.root).into();
        let capabilities = peer.request("initialize", initialize)["result"]["capabilities"].take();
        Self { project, peer, capabilities }
    }

    pub fn uri(&self, name: &str) -> String {
        file_uri(&self.project.path(name))
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.peer.notify(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": self.uri(name), "text": text, "version": 7 } }),
        );
    }

    /// The whole reply. The other parameters are all there, whichever the method takes.
    pub fn ask(
        &mut self,
        method: &str,
        name: &str,
        [line, character]: [u32; 2],
        new_name: &str,
    ) -> Value {
        let position = json!({ "line": line, "character": character });
        let params = json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position,
            "range": { "start": position, "end": { "line": line + 100, "character": 0 } },
            "context": { "includeDeclaration": true },
            "newName": new_name,
        });
        self.peer.request(&format!("textDocument/{method}"), params)
    }

    pub fn at(&mut self, method: &str, name: &str, position: [u32; 2]) -> Value {
        self.ask(method, name, position, "")["result"].take()
    }

    pub fn actions(&mut self, name: &str, [line, character]: [u32; 2], trigger: u8) -> Value {
        let position = json!({ "line": line, "character": character });
        let params = json!({
            "textDocument": { "uri": self.uri(name) },
            "range": { "start": position, "end": position },
            "context": { "diagnostics": [], "triggerKind": trigger },
        });
        self.peer.request("textDocument/codeAction", params)["result"].take()
    }

    /// Waits until the diagnostics of a file are `expected`, each as its range and code. Returns the
    /// notification's parameters.
    #[track_caller]
    pub fn shows(&mut self, name: &str, expected: &[&str]) -> Value {
        let uri = self.uri(name);
        let is_for_file = |message: &&Value| message["params"]["uri"] == uri;
        let fits = |message: &Value| {
            let all = message["params"]["diagnostics"].as_array().into_iter().flatten();
            let described = all.map(|found| {
                format!("{} {}", span(&found["range"]), found["code"].as_str().unwrap_or("-"))
            });
            is_for_file(&message) && described.eq(expected.iter().copied())
        };
        if !self.peer.others.iter().rfind(is_for_file).is_some_and(fits) {
            let message = self.peer.receive(fits);
            self.peer.others.push(message);
        }
        self.peer.others.iter().rfind(is_for_file).unwrap()["params"].clone()
    }

    /// Carries out a workspace edit of ASCII files on the disk.
    pub fn apply(&self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().unwrap() {
            let name = uri.strip_prefix(&self.uri("")).unwrap();
            let mut text = self.project.read(name);
            for edit in edits.as_array().unwrap().iter().rev() {
                let [start, end] = ["start", "end"].map(|side| {
                    let [line, character] = ["line", "character"]
                        .map(|key| edit["range"][side][key].as_u64().unwrap() as usize);
                    text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + character
                });
                text.replace_range(start..end, edit["newText"].as_str().unwrap());
            }
            self.project.write(name, text);
        }
    }
}

pub fn span(range: &Value) -> String {
    format!(
        "{}:{}-{}",
        range["start"]["line"], range["start"]["character"], range["end"]["character"]
    )
}
