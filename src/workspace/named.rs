//! A file, folder or glob that an option names as holding entries.

use std::path::Path;

use globset::{GlobBuilder, GlobMatcher};

use crate::paths::{AbsPath, glob_base, is_glob};

#[derive(Clone)]
pub struct Named {
    /// What the path leads to, or the folder at which the glob starts.
    pub real: AbsPath,
    glob: Option<GlobMatcher>,
}

impl Named {
    pub fn new(path: &Path) -> Self {
        if !is_glob(path) {
            return Self { real: AbsPath::resolve_or_guess(path), glob: None };
        }
        let base = glob_base(path);
        let pattern = path.strip_prefix(&base).unwrap_or(path).to_string_lossy();
        // The search reports a glob that is not valid.
        let glob = GlobBuilder::new(&pattern).literal_separator(true).build().ok();
        Self {
            real: AbsPath::resolve_or_guess(&base),
            glob: glob.map(|glob| glob.compile_matcher()),
        }
    }

    /// Whether `file` is it, or lies in it.
    pub fn holds(&self, file: &Path) -> bool {
        let Ok(below) = file.strip_prefix(&self.real) else { return false };
        self.glob.as_ref().is_none_or(|glob| below.ancestors().any(|path| glob.is_match(path)))
    }
}
