//! Finds an option's value: in its flag, else its variable, else the config file.

use std::fmt::Display;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::Args;

use super::flags::{ScanFlags, ServeFlags};
use crate::model::{Diagnostic, Error, Result};
use crate::spec::MAX_YAML_BYTES;
use crate::spec::yaml::{self, Node, Value};
use crate::text::{decode, loose};
use crate::workspace::read_whole;

pub const CONFIG_FILE: &str = ".sdd-coverage.yaml";
/// What Helm charts written for other implementations of the API set.
const ALIASES: [(&str, &str); 2] = [("port", "API_PORT"), ("log-level", "LOG_LEVEL")];

#[derive(Default)]
pub struct Layers {
    root: PathBuf,
    file: Vec<Setting>,
    pub warnings: Vec<Diagnostic>,
}

struct Setting {
    key: String,
    line: u32,
    values: Vec<String>,
}

/// Values not yet parsed.
enum Raw {
    Variable { name: String, value: String },
    File { line: u32, values: Vec<String> },
}

// @req SCS-CLI-002
impl Layers {
    pub fn load(root: &Path) -> Result<Self> {
        let file = match read_whole(&root.join(CONFIG_FILE), MAX_YAML_BYTES) {
            Ok(bytes) => settings(&decode(&bytes).text)?,
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                Vec::new()
            }
            Err(error) => return Err(Diagnostic::in_file(CONFIG_FILE, error).into()),
        };
        Ok(Self { root: root.into(), file, warnings: Vec::new() })
    }

    pub fn one<T: FromStr<Err: Display>>(
        &mut self,
        key: &str,
        flag: Option<T>,
    ) -> Result<Option<T>> {
        let Some(raw) = flag.is_none().then(|| self.raw(key)).flatten() else { return Ok(flag) };
        match &raw {
            Raw::Variable { value, .. } => raw.parse(key, value).map(Some),
            Raw::File { values, .. } if values.len() > 1 => {
                Err(raw.error(key, "takes one value, not a list"))
            }
            Raw::File { values, .. } => {
                values.first().map(|value| raw.parse(key, value)).transpose()
            }
        }
    }

    pub fn many<T: FromStr<Err: Display> + Clone>(
        &mut self,
        key: &str,
        flags: &[T],
    ) -> Result<Vec<T>> {
        let Some(raw) = flags.is_empty().then(|| self.raw(key)).flatten() else {
            return Ok(flags.to_vec());
        };
        let values = match &raw {
            Raw::Variable { value, .. } => split_list(value),
            Raw::File { values, .. } if values.len() == 1 => {
                values.iter().flat_map(|value| split_list(value)).collect()
            }
            Raw::File { values, .. } => values.iter().map(String::as_str).collect(),
        };
        values.into_iter().map(|value| raw.parse(key, value)).collect()
    }

    /// A path from the config file starts at the root. Any other starts at the current folder,
    /// unless it exists only under the root.
    pub fn path(&mut self, key: &str, flag: &Option<PathBuf>) -> Result<Option<PathBuf>> {
        let from_file = flag.is_none() && self.variable(key).is_none();
        Ok(self.one(key, flag.clone())?.map(|path| self.anchor(&path, from_file)))
    }

    pub fn paths(&mut self, key: &str, flags: &[PathBuf]) -> Result<Vec<PathBuf>> {
        let from_file = flags.is_empty() && self.variable(key).is_none();
        Ok(self.many(key, flags)?.iter().map(|path| self.anchor(path, from_file)).collect())
    }

    /// As `path`, for a file that we write: where it goes must not depend on what exists.
    pub fn destination(&mut self, key: &str, flag: &Option<PathBuf>) -> Result<Option<PathBuf>> {
        let from_file = flag.is_none() && self.variable(key).is_none();
        Ok(self
            .one(key, flag.clone())?
            .map(|path| if from_file { self.anchor(&path, true) } else { absolute(&path) }))
    }

    fn anchor(&self, path: &Path, from_file: bool) -> PathBuf {
        let under_root = self.root.join(path);
        absolute(if from_file || (!path.exists() && under_root.exists()) {
            &under_root
        } else {
            path
        })
    }

    fn raw(&mut self, key: &str) -> Option<Raw> {
        self.variable(key).or_else(|| {
            let setting = self.file.iter().find(|setting| setting.key == loose(key))?;
            Some(Raw::File { line: setting.line, values: setting.values.clone() })
        })
    }

    // @req SCS-OPS-004
    fn variable(&mut self, key: &str) -> Option<Raw> {
        let own = format!("SDD_{}", key.to_uppercase().replace('-', "_"));
        let aliases =
            ALIASES.iter().filter(|(aliased, _)| *aliased == key).map(|(_, name)| name.to_string());
        std::iter::once(own).chain(aliases).find_map(|name| {
            let value = std::env::var_os(&name)?.to_string_lossy().trim().to_owned();
            if value.starts_with("tcp://") {
                let message = format_args!(
                    "skipped {name}={value}, which Kubernetes sets for a service of that name"
                );
                self.warnings.push(Diagnostic::new(message));
                return None;
            }
            (!value.is_empty()).then_some(Raw::Variable { name, value })
        })
    }
}

impl Raw {
    fn parse<T: FromStr<Err: Display>>(&self, key: &str, value: &str) -> Result<T> {
        value.parse().map_err(|why| self.error(key, format_args!("cannot be `{value}`: {why}")))
    }

    fn error(&self, key: &str, message: impl Display) -> Error {
        Error::from(match self {
            Self::Variable { name, .. } => Diagnostic::new(format_args!("{name} {message}")),
            Self::File { line, .. } => {
                Diagnostic::at(CONFIG_FILE, *line, format_args!("`{key}` {message}"))
            }
        })
    }
}

/// Without resolving symlinks, since they may be swapped while we run.
pub fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.into()).components().collect()
}

/// Splits at commas, except those within a glob's braces.
fn split_list(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let items = text.split(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == ',' && depth == 0
    });
    items.map(str::trim).filter(|item| !item.is_empty()).collect()
}

fn settings(text: &str) -> Result<Vec<Setting>> {
    let (mut settings, mut errors) = (Vec::<Setting>::new(), Vec::new());
    let known = known_keys();
    for document in yaml::parse(CONFIG_FILE, text)? {
        let mut complain =
            |line, message: String| errors.push(Diagnostic::at(CONFIG_FILE, line, message));
        if !matches!(document.value, Value::Map(_) | Value::Null) {
            complain(document.line, "expected options as `key: value`".into());
        }
        for (name, value) in document.pairs().unwrap_or_default() {
            let (line, name) = (name.line, name.text().unwrap_or_default());
            let key = loose(name);
            match values(value) {
                _ if !known.iter().any(|known| loose(known) == key) => {
                    complain(
                        line,
                        format!("unknown key `{name}`; expected one of: {}", known.join(", ")),
                    );
                }
                _ if settings.iter().any(|setting| setting.key == key) => {
                    complain(line, format!("`{name}` is given twice"))
                }
                None => complain(line, format!("`{name}` must be text or a list of texts")),
                Some(values) => settings.push(Setting { key, line, values }),
            }
        }
    }
    Error::unless_any(errors, settings)
}

/// A mapping is read as a list of `key=value`, which suits `language`.
fn values(node: &Node) -> Option<Vec<String>> {
    match node.pairs() {
        Some(pairs) => pairs
            .iter()
            .map(|(key, value)| Some(format!("{}={}", key.text()?, value.text()?)))
            .collect(),
        None => node.items().iter().map(|item| item.text().map(str::to_owned)).collect(),
    }
}

/// The long flags of `scan` and `serve`. The file is found by the root, so it cannot set that.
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
