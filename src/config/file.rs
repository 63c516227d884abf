//! Reads the config file into keys, each with its line and its unparsed values.

use std::io::ErrorKind;
use std::path::Path;

use clap::Args;

use super::flags::{ScanFlags, ServeFlags};
use crate::file::read_whole;
use crate::model::{Diagnostic, Error, Result, Suggester};
use crate::spec::MAX_SPEC_BYTES;
use crate::spec::yaml_tree::{self, Node, Value};
use crate::text::{decode, loose};

pub const CONFIG_FILE: &str = ".sdd-coverage.yaml";

pub struct Setting {
    /// The key in lower case and without separators: `testglob` for `test-glob`.
    pub key: String,
    pub line: u32,
    pub values: Vec<String>,
}

/// Empty if `root` has no config file.
// @req SCS-CLI-002
pub fn load(root: &Path) -> Result<Vec<Setting>> {
    match read_whole(&root.join(CONFIG_FILE), MAX_SPEC_BYTES) {
        Ok(bytes) => settings(&decode(&bytes).text),
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Ok(Vec::new())
        }
        Err(error) => Err(Diagnostic::in_file(CONFIG_FILE, error).into()),
    }
}

pub(super) fn settings(text: &str) -> Result<Vec<Setting>> {
    let mut settings = Vec::<Setting>::new();
    let mut errors = Vec::new();
    let known = known_keys();
    for document in yaml_tree::parse(CONFIG_FILE, text)? {
        let mut reject =
            |line, message: String| errors.push(Diagnostic::at(CONFIG_FILE, line, message));
        if !matches!(document.value, Value::Map(_) | Value::Null) {
            reject(document.line, "expected options as `key: value`".into());
        }
        for (name, value) in document.pairs().unwrap_or_default() {
            let line = name.line;
            let name = name.text().unwrap_or_default();
            let key = loose(name);
            match values(value) {
                _ if !known.iter().any(|known| loose(known) == key) => {
                    let hint = Suggester::new(known.clone()).suggest(name).map_or_else(
                        || format!("expected one of: {}", known.join(", ")),
                        |meant| format!("did you mean `{meant}`?"),
                    );
                    reject(line, format!("unknown key `{name}`; {hint}"));
                }
                _ if settings.iter().any(|setting| setting.key == key) => {
                    reject(line, format!("`{name}` is given twice"))
                }
                None => reject(line, format!("`{name}` must be text or a list of texts")),
                Some(values) => settings.push(Setting { key, line, values }),
            }
        }
    }
    Error::unless_any(errors, settings)
}

/// The values of a key. A mapping gives a list of `key=value`, as `language` needs.
fn values(node: &Node) -> Option<Vec<String>> {
    match node.pairs() {
        Some(pairs) => pairs
            .iter()
            .map(|(key, value)| Some(format!("{}={}", key.text()?, value.text()?)))
            .collect(),
        None => node.items().iter().map(|item| item.text().map(str::to_owned)).collect(),
    }
}

/// The long flags of `scan` and `serve`, except `root`. The root is needed to find the file.
fn known_keys() -> Vec<String> {
    let commands =
        [ScanFlags::augment_args, ServeFlags::augment_args].map(|add| add(clap::Command::new("")));
    let flags =
        commands.iter().flat_map(clap::Command::get_arguments).filter_map(clap::Arg::get_long);
    let mut keys: Vec<_> = flags.filter(|&flag| flag != "root").map(str::to_owned).collect();
    keys.sort();
    keys.dedup();
    keys
}
