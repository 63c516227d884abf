//! Finds an option's value: from its flag, else from its variable, else from the config file.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::bounds::RepositoryBounds;
use super::file::{self, CONFIG_FILE, Setting};
use super::values::Switch;
use crate::model::{Diagnostic, Error, Result};
use crate::paths::{glob_base, is_glob};
use crate::text::loose;

/// Other names of variables. Helm charts for other implementations of the API set these.
const ALIASES: [(&str, &str); 2] = [("port", "API_PORT"), ("log-level", "LOG_LEVEL")];

#[derive(Default)]
pub struct Layers {
    root: PathBuf,
    /// Where the user's relative paths start. Empty means the current folder.
    start: PathBuf,
    file: Vec<Setting>,
    pub warnings: Vec<Diagnostic>,
    /// The paths so far that came from a flag or a variable.
    pub trusted: Vec<PathBuf>,
}

/// Values not yet parsed.
enum Raw {
    Variable { name: String, value: String },
    File { line: u32, values: Vec<String> },
}

// @req SCS-CLI-002
impl Layers {
    pub fn load(root: &Path) -> Result<Self> {
        Ok(Self { root: root.into(), file: file::load(root)?, ..Self::default() })
    }

    pub fn starting_at(self, folder: Option<&Path>) -> Self {
        Self { start: folder.map(PathBuf::from).unwrap_or_default(), ..self }
    }

    /// A path that the user gave, made absolute.
    pub fn given(&self, path: &Path) -> PathBuf {
        absolute(&self.start.join(path))
    }

    pub fn one<T: FromStr<Err: Display>>(
        &mut self,
        key: &str,
        flag: Option<T>,
    ) -> Result<Option<T>> {
        if flag.is_some() {
            return Ok(flag);
        }
        let Some(raw) = self.raw(key) else { return Ok(None) };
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
        if !flags.is_empty() {
            return Ok(flags.to_vec());
        }
        let Some(raw) = self.raw(key) else { return Ok(Vec::new()) };
        let values = match &raw {
            Raw::Variable { value, .. } => split_list(value),
            Raw::File { values, .. } => list_items(values),
        };
        values.into_iter().map(|value| raw.parse(key, value)).collect()
    }

    /// As `many`, for values that may have commas. A variable gives one for each of its lines.
    pub fn many_whole<T: FromStr<Err: Display> + Clone>(
        &mut self,
        key: &str,
        flags: &[T],
    ) -> Result<Vec<T>> {
        match self.raw(key).filter(|_| flags.is_empty()) {
            Some(ref raw @ Raw::Variable { ref value, .. }) => {
                value.lines().map(|line| raw.parse(key, line)).collect()
            }
            Some(ref raw @ Raw::File { ref values, .. }) => {
                values.iter().map(|value| raw.parse(key, value)).collect()
            }
            None => Ok(flags.to_vec()),
        }
    }

    pub fn switch(&mut self, key: &str, flag: bool) -> Result<bool> {
        Ok(self.one(key, flag.then_some(Switch(true)))?.is_some_and(|switch| switch.0))
    }

    /// A path from the config file starts at the root. Any other starts at the current folder,
    /// unless it exists only under the root.
    pub fn path(&mut self, key: &str, flag: &Option<PathBuf>) -> Result<Option<PathBuf>> {
        let is_from_user = self.is_from_user(key, flag.is_some());
        Ok(self.one(key, flag.clone())?.map(|path| self.input(&path, is_from_user)))
    }

    pub fn paths(&mut self, key: &str, flags: &[PathBuf]) -> Result<Vec<PathBuf>> {
        let is_from_user = self.is_from_user(key, !flags.is_empty());
        Ok(self
            .paths_as_given(key, flags)?
            .iter()
            .map(|path| self.input(path, is_from_user))
            .collect())
    }

    /// As `many`, but if the whole value names something that exists, it is not split at its
    /// commas.
    pub fn paths_as_given(&mut self, key: &str, flags: &[PathBuf]) -> Result<Vec<PathBuf>> {
        if let Ok(Some(path)) = self.one::<PathBuf>(key, None)
            && flags.is_empty()
            && (self.given(&path).exists() || self.root.join(&path).exists())
        {
            return Ok(vec![path]);
        }
        self.many(key, flags)
    }

    /// As `path`, for a file that we write. Where it goes must not depend on what exists.
    // @req SCS-GUARD-001
    pub fn destination(&mut self, key: &str, flag: &Option<PathBuf>) -> Result<Option<PathBuf>> {
        let Some(path) = self.one(key, flag.clone())? else { return Ok(None) };
        let (None, Some(raw @ Raw::File { .. })) = (flag, self.raw(key)) else {
            return Ok(Some(self.given(&path)));
        };
        let refusal = || {
            let (path, cause) = (path.display(), RepositoryBounds::CROSSED);
            raw.error(key, format_args!("cannot be `{path}`, which {cause}; name it with --{key}"))
        };
        let real = RepositoryBounds::around(&self.root).confine(&self.root.join(&path));
        Ok(Some(real.ok_or_else(refusal)?.to_path_buf()))
    }

    /// Whether a flag or a variable gives this option, so that the config file has no say.
    pub fn is_from_user(&mut self, key: &str, has_flag: bool) -> bool {
        has_flag || self.variable(key).is_some()
    }

    fn input(&mut self, path: &Path, is_from_user: bool) -> PathBuf {
        let (given, under_root) = (self.given(path), self.root.join(path));
        let exists = |own: &Path| own.exists() || (is_glob(path) && glob_base(own).exists());
        let starts_at_root = !is_from_user || (!exists(&given) && exists(&under_root));
        let path = if starts_at_root { absolute(&under_root) } else { given };
        self.trusted.extend(is_from_user.then(|| path.clone()));
        path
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

/// Makes `path` absolute. Symlinks are not resolved, because they may change while we run.
fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.into()).components().collect()
}

/// The items of a key in the config file. A single value may be a list with commas.
pub(super) fn list_items(values: &[String]) -> Vec<&str> {
    match values {
        [only] => split_list(only),
        _ => values.iter().map(String::as_str).collect(),
    }
}

/// Splits at commas, except within a glob's braces: `*.{c,h},gen` has two items.
fn split_list(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let items = text.split(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == ',' && depth == 0
    });
    items.map(str::trim).filter(|item| !item.is_empty()).collect()
}
