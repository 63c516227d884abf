//! A file, folder or glob that `--requirements` names.

use std::path::Path;

use globset::{GlobBuilder, GlobMatcher};

use crate::paths::{AbsPath, glob_base, is_glob};

#[derive(Clone)]
pub struct Named {
    /// Where the path leads. For a glob, the folder at which it starts.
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
        // An invalid glob is reported when it is expanded, so it is ignored here.
        let glob = GlobBuilder::new(&pattern).literal_separator(true).build().ok();
        Self {
            real: AbsPath::resolve_or_guess(&base),
            glob: glob.map(|glob| glob.compile_matcher()),
        }
    }

    /// Whether `file` is the named file, is in the named folder, or matches the glob.
    pub fn holds(&self, file: &Path) -> bool {
        let Ok(below) = file.strip_prefix(&self.real) else { return false };
        self.glob.as_ref().is_none_or(|glob| below.ancestors().any(|path| glob.is_match(path)))
    }
}
