//! The options that are globs, compiled.

use globset::{Glob, GlobSet};
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::config::Project;
use crate::model::{Diagnostic, Result};
use crate::paths::normalised_glob;

#[derive(Clone)]
pub struct Matchers {
    pub exclude: Gitignore,
    pub tests: Gitignore,
    /// Each glob of `--scope`, with its feature.
    scopes: Vec<(Gitignore, String)>,
    ids: GlobSet,
}

impl Matchers {
    pub fn new(project: &Project) -> Result<Self> {
        let scopes = project.scopes.iter().map(|scope| {
            Ok((matcher("--scope", std::slice::from_ref(&scope.glob))?, scope.feature.clone()))
        });
        let ids = project
            .ids
            .iter()
            .map(|glob| Glob::new(glob))
            .collect::<Result<Vec<_>, _>>()
            .and_then(GlobSet::new);
        Ok(Self {
            exclude: matcher("--exclude", &project.exclude)?,
            tests: matcher("--test-glob", &project.test_globs)?,
            scopes: scopes.collect::<Result<_>>()?,
            ids: ids.map_err(|error| Diagnostic::new(format_args!("--ids: {error}")))?,
        })
    }

    /// The feature that `--scope` gives a file. The last glob that matches wins.
    // @req SCS-COV-005
    pub fn scope(&self, file: &str) -> Option<&String> {
        let matches = |(glob, _): &&(Gitignore, String)| {
            glob.matched_path_or_any_parents(file, false).is_ignore()
        };
        self.scopes.iter().rfind(matches).map(|(_, feature)| feature)
    }

    // @req SCS-COV-004
    pub fn counts(&self, id: &str) -> bool {
        self.ids.is_empty() || self.ids.is_match(id)
    }
}

fn matcher(option: &str, globs: &[String]) -> Result<Gitignore> {
    let invalid = |error| Diagnostic::new(format_args!("{option}: {error}"));
    let mut builder = GitignoreBuilder::new(".");
    builder.allow_unclosed_class(false);
    for glob in globs {
        let glob = &normalised_glob(glob);
        // People write `./gen` for what .gitignore spells `/gen`.
        let line = glob.strip_prefix('.').filter(|rest| rest.starts_with('/')).unwrap_or(glob);
        builder.add_line(None, line).map_err(invalid)?;
    }
    Ok(builder.build().map_err(invalid)?)
}
