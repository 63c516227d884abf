//! Says whose text may be shown. A private file still gives its ids, links and fingerprints.

use super::located::Located;
use super::project::Workspace;
use crate::model::Diagnostic;
use crate::paths::{AbsPath, RelPath};

impl Workspace {
    /// Whether `real` is outside the repository, and no flag or variable named it. Its symlinks
    /// must have been resolved.
    // @req SCS-GUARD-002
    pub fn is_outside(&self, real: &AbsPath) -> bool {
        !self.bounds.holds(real) && !self.is_trusted(real)
    }

    /// As `is_outside`, for a file that may be a symlink.
    pub fn leads_outside(&self, file: &Located) -> bool {
        self.is_outside(&AbsPath::resolve_or_guess(&file.path))
    }

    /// Whether the text of a file that a document points to must not be shown. A document can name
    /// any file, such as an ignored `.env`. `is_listed` says that the walk of the sources found it.
    // @req SCS-GUARD-002
    pub fn is_private_attachment(&self, file: &Located, is_listed: bool) -> bool {
        let real = AbsPath::resolve_or_guess(&file.path);
        let is_asked_for = is_listed && self.is_trusted(&real);
        !is_asked_for && (self.is_outside(&real) || self.is_hidden_from_git(&real))
    }

    /// As `is_private_attachment`, for a source file. A project that is itself in an ignored folder
    /// is not private for that reason.
    // @req SCS-GUARD-002
    pub fn is_private_source(&self, file: &Located) -> bool {
        self.is_private_attachment(file, true)
            && (self.leads_outside(file) || !self.is_hidden_from_git(&self.root))
    }

    /// The sources that git ignores and that only the config file names, as with `source: [.env]`.
    // @req SCS-GUARD-002
    pub fn private_sources(&self) -> Vec<Located> {
        let is_private = |source: &&Located| {
            !self.root.starts_with(&source.path)
                && !self.is_trusted(&source.path)
                && self.is_hidden_from_git(&source.path)
                && !self.is_hidden_from_git(&self.root)
        };
        self.sources().iter().filter(is_private).cloned().collect()
    }

    fn is_trusted(&self, real: &AbsPath) -> bool {
        self.trusted.iter().any(|named| named.holds(real))
    }
}

/// The warning for a path whose text is not shown. `flag` is the option that could name it.
pub fn withheld(name: &RelPath, flag: &str) -> Diagnostic {
    let message = format_args!(
        "its text is not shown, because it is outside the repository or is ignored, and no flag or variable names it; name it with {flag}"
    );
    Diagnostic::in_file(name, message)
}
