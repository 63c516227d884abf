//! Finds the files of requirements and of tasks.

use std::collections::VecDeque;
use std::io;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::found::Found;
use super::located::{Located, Visit};
use super::named::Named;
use super::project::Workspace;
use super::spec_paths::spec_paths;
use super::symlinks::visit_link_folders;
use super::walk::{NEVER_ENTERED, entries};
use crate::config::{CONFIG_FILE, has_requirements};
use crate::git::Repository;
use crate::model::{AnnotationType, Diagnostic, EntryKind, Result};
use crate::paths::{AbsPath, RelPath, glob_base, is_glob};
use crate::spec::{Format, blind_spot, discovery};

/// The paths that are still to be looked at. A plain file comes with its place, which the listing of
/// its folder has shown. Resolving each of a thousand paths would take far longer.
type PendingPaths = VecDeque<(PathBuf, Option<Located>)>;

impl Workspace {
    /// The files that the options, or the default names, give for `kind`.
    // @req SCS-SPEC-001, SCS-SPEC-003, SCS-SPEC-010
    pub fn spec_files(&self, kind: EntryKind, visit: Visit) -> Result<Found> {
        let mut found = Found::default();
        for path in spec_paths(&self.project, kind) {
            let Found { files, warnings, links } = self.specs_at(&path, kind, visit)?;
            found.links.extend(links);
            found.files.extend(files);
            found.warnings.extend(warnings);
        }
        found.files.sort();
        let mut seen = HashSet::default();
        let has_several = self.project.requirements.len() > 1;
        found
            .files
            .retain(|file| !has_several || seen.insert(AbsPath::resolve_or_guess(&file.path)));
        Ok(found)
    }

    fn specs_at(&self, path: &Path, kind: EntryKind, visit: Visit) -> Result<Found> {
        let mut found = Found::default();
        let tops = if is_glob(path) {
            let (matches, warnings) =
                self.matches(&format!("--{kind}"), path, blind_spot(kind), visit)?;
            found.warnings = warnings;
            matches.into_iter().collect()
        } else if path.is_dir() {
            vec![path.into()]
        } else if path.symlink_metadata().is_ok() {
            found.add_maybe_link(self.locate(path));
            return Ok(found);
        } else {
            Vec::new()
        };
        if tops.is_empty() {
            let is_optional =
                self.project.is_past || (kind == EntryKind::Task && self.project.tasks.is_none());
            return if is_optional { Ok(found) } else { Err(absent(path, kind).into()) };
        }
        self.specs_in(tops, kind, &mut found, visit)?;
        let top = self.locate(&glob_base(path)).name;
        self.keep_documents(&top, kind, &mut found.files);
        if found.files.iter().all(|file| discovery::is_foreign(&file.path)) {
            found.warnings.push(Diagnostic::in_file(
                self.locate(path).name,
                format_args!("no file of {kind} here, so there are none"),
            ));
        }
        Ok(found)
    }

    /// Keeps only the documents among `files`, and drops archives, templates and other files below
    /// `top`.
    fn keep_documents(&self, top: &RelPath, kind: EntryKind, files: &mut Vec<Located>) {
        // If `top` itself is excluded, the user only wants it not to be scanned as source, so keep
        // its documents.
        if !self.is_in_excluded(top) {
            files.retain(|file| {
                discovery::is_tool_config(file.name.file_name())
                    || Format::of(&file.path).is_some_and(Format::is_expected_in_folders)
                    || !self.is_in_excluded(&file.name)
            });
        }
        if kind == EntryKind::Requirement {
            let given = top.split('/').filter(|part| !part.is_empty()).count();
            let names: Vec<_> = files.iter().map(|file| (&*file.name, given)).collect();
            let documents: HashSet<String> =
                discovery::documents(&names).into_iter().map(String::from).collect();
            files.retain(|file| documents.contains(&*file.name));
        }
    }

    /// The file that a document means by `path`. The path starts at the root, or else at the top of
    /// the repository.
    pub fn attached(&self, path: &str) -> Located {
        let at =
            |folder: &Path| self.locate(&AbsPath::of_entry(&folder.join(&*RelPath::parse(path))));
        let from_top = || {
            Repository::around(&self.root)
                .map(|repository| at(&repository.top))
                .filter(|file| file.path.exists())
        };
        Some(at(&self.root))
            .filter(|file| file.path.exists())
            .or_else(from_top)
            .unwrap_or_else(|| at(&self.root))
    }

    /// Whether the file that a document means by `path` is test code.
    pub fn is_test_file(&self, path: &str) -> bool {
        let file = self.attached(path);
        self.annotation_type(&file, self.language(&file.name)) == AnnotationType::Test
    }

    /// Where the file called `name` is.
    pub fn file(&self, name: &RelPath) -> Located {
        Located { name: name.clone(), path: AbsPath::of_entry(&self.root.join(&**name)) }
    }

    /// The folders and globs of `--requirements` that hold some of `files`, but none of
    /// `documents`.
    pub fn paths_without_documents(
        &self,
        files: &[&Located],
        documents: &[&Located],
    ) -> Vec<RelPath> {
        let has_no_document = |(_, named): &(&PathBuf, &Named)| {
            let holds_any = |files: &[&Located]| files.iter().any(|file| named.holds(&file.path));
            holds_any(files) && !holds_any(documents)
        };
        self.project
            .requirements
            .iter()
            .zip(&self.requirements)
            .filter(has_no_document)
            .map(|(path, _)| self.locate(path).name)
            .collect()
    }

    /// The error for a project in which nothing was found.
    pub fn no_requirements(&self, has_reasons: bool) -> Diagnostic {
        if has_reasons {
            return Diagnostic::new(
                "no requirement was found; `sdd-coverage doctor` lists all that was passed over",
            );
        }
        let expected = spec_paths(&self.project, EntryKind::Requirement).remove(0);
        let advice = "no such file, and no other document of requirements was found; `sdd-coverage doctor` says what was passed over, --requirements names your documents, and `sdd-coverage init` starts a new one";
        Diagnostic::in_file(expected.display(), advice)
    }

    /// Whether a scan that ended with these `errors` shows a folder that has no specs and never
    /// asked for any. The `requirements.yaml` of a Helm chart is no spec.
    // @req SCS-EDIT-007
    pub fn has_no_specs(&self, errors: &[Diagnostic]) -> bool {
        if errors.is_empty() || self.root.join(CONFIG_FILE).exists() {
            return false;
        }
        if self.discovers {
            return errors.iter().any(|error| self.says_no_requirements(error));
        }
        self.project.requirements.is_empty() && !has_requirements(&self.root)
    }

    pub fn says_no_requirements(&self, error: &Diagnostic) -> bool {
        [true, false].iter().any(|&has_reasons| *error == self.no_requirements(has_reasons))
    }

    /// The file called `name` in the folder of `document`, if there is one.
    pub fn beside(&self, document: &RelPath, name: &str) -> Option<Located> {
        let file = self.locate(&self.root.join(document.folder()).join(name));
        (file.path.symlink_metadata().is_ok()
            && !(self.discovers && self.is_in_excluded(&file.name)))
        .then_some(file)
    }

    /// Adds the documents in and below `tops`. Links are followed last, so that a file which can be
    /// reached without a link keeps its own name.
    // @req SCS-GATE-004
    fn specs_in(
        &self,
        tops: Vec<PathBuf>,
        kind: EntryKind,
        found: &mut Found,
        visit: Visit,
    ) -> Result<()> {
        let mut seen = HashSet::default();
        // The tasks may be inside the folder of requirements. Mark them as seen, so that they are
        // skipped.
        if let Some(tasks) = &self.project.tasks
            && kind == EntryKind::Requirement
        {
            let is_top =
                |tasks: &AbsPath| tops.iter().any(|top| AbsPath::resolve_or_guess(top).is(tasks));
            seen.extend(AbsPath::resolve(tasks).ok().filter(|tasks| !is_top(tasks)));
        }
        let mut pending: PendingPaths = tops.into_iter().map(|top| (top, None)).collect();
        while let Some((path, plain_file)) = pending.pop_front() {
            if let Some(file) = plain_file {
                if discovery::is_relevant(&path) && seen.insert(file.path.clone()) {
                    found.files.push(file);
                }
                continue;
            }
            if path.is_symlink() {
                visit_link_folders(&path, visit);
            }
            let is_spec = discovery::is_relevant(&path);
            let problem = match AbsPath::resolve(&path) {
                Ok(real) if !(is_spec || real.is_dir()) || !seen.insert(real.clone()) => continue,
                Ok(real) if real.is_dir() => {
                    visit(&real);
                    self.queue_entries(&path, &real, &mut pending)
                        .map_err(|error| Diagnostic::in_file(self.locate(&path).name, error))?;
                    continue;
                }
                Ok(real) if real.is_file() => {
                    found.add_maybe_link(self.locate(&path));
                    continue;
                }
                Ok(_) => "it is not a regular file".into(),
                Err(error) if path.is_symlink() && (is_spec || path.extension().is_none()) => {
                    format!("the link leads nowhere ({error})")
                }
                Err(_) => continue,
            };
            found.warnings.extend(self.skipped_spec(&path, kind, &problem));
        }
        Ok(())
    }

    /// Queues the entries of `folder`, which is really at `real`: links at the back, and the rest at
    /// the front. Hidden files are skipped, except for a tool's config file. So are folders such as
    /// `node_modules`.
    fn queue_entries(
        &self,
        folder: &Path,
        real: &AbsPath,
        pending: &mut PendingPaths,
    ) -> io::Result<()> {
        let mut entries = entries(folder)?;
        entries.retain(|(name, _)| {
            let is_skipped = name.as_encoded_bytes().starts_with(b".")
                || NEVER_ENTERED.iter().any(|never| name == *never);
            !is_skipped || discovery::is_relevant(&folder.join(name))
        });
        entries.sort_by(|(a, _), (b, _)| a.cmp(b));
        for (name, kind) in entries {
            let path = folder.join(&name);
            if kind.is_symlink() {
                pending.push_back((path, None));
            } else {
                let plain_file = kind.is_file().then(|| self.locate_at(&path, real.child(&name)));
                pending.push_front((path, plain_file));
            }
        }
        Ok(())
    }

    fn skipped_spec(&self, path: &Path, kind: EntryKind, problem: &str) -> Option<Diagnostic> {
        let name = Some(self.locate(path).name).filter(|name| !self.is_in_excluded(name))?;
        let warning = Diagnostic::in_file(
            name,
            format_args!("skipped: {problem}; mend it, or leave it out with --exclude"),
        );
        Some(warning.marking(blind_spot(kind)))
    }
}

fn absent(path: &Path, kind: EntryKind) -> Diagnostic {
    if is_glob(path) {
        return Diagnostic::in_file(path.display(), format_args!("no file of {kind} matches this"));
    }
    let advice = format_args!(
        "no such file; create it with `sdd-coverage init`, or name another with --{kind}"
    );
    Diagnostic::in_file(path.display(), advice)
}
