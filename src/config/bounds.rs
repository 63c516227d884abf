//! How far a project's own files may reach. Anyone who opens a pull request can write those files.

use std::path::Path;

use crate::git::{GIT_ENTRY, Repository};
use crate::model::Diagnostic;
use crate::paths::AbsPath;

/// The project's repository without `.git`. If the project is in no repository, its root.
#[derive(Clone, PartialEq)]
pub struct RepositoryBounds {
    top: AbsPath,
}

impl RepositoryBounds {
    /// Why a path is refused, for a message.
    pub const CROSSED: &str = "leads out of the repository, or into `.git`";

    pub fn around(root: &Path) -> Self {
        let root = AbsPath::resolve_or_guess(root);
        Self { top: Repository::around(&root).map_or(root, |repository| repository.top) }
    }

    /// Whether `real` is inside. Its symlinks must have been resolved.
    // @req SCS-GUARD-002
    pub fn holds(&self, real: &AbsPath) -> bool {
        // On macOS and Windows, `.GIT` is the same folder as `.git`.
        real.strip_prefix(&self.top)
            .is_ok_and(|below| !below.iter().any(|name| name.eq_ignore_ascii_case(GIT_ENTRY)))
    }

    /// Where a write to the file `name` in `root` would land. It is an error if that is outside.
    // @req SCS-GUARD-001
    pub fn own_file(root: &Path, name: &str) -> Result<AbsPath, Diagnostic> {
        Self::around(root).confine(&root.join(name)).ok_or_else(|| {
            let cause = Self::CROSSED;
            Diagnostic::in_file(name, format_args!("a link that {cause}; replace it with a file"))
        })
    }

    /// Where a write to `path` would land, if that is inside.
    // @req SCS-GUARD-001
    pub fn confine(&self, path: &Path) -> Option<AbsPath> {
        let real = AbsPath::resolve_or_guess(path);
        // A link can remain if it leads nowhere, or follows a folder that does not exist, as in
        // `gone/../link`. A write would still go through it.
        (self.holds(&real) && !real.ancestors().any(Path::is_symlink)).then_some(real)
    }
}
