//! Writes out the files of a past commit, so that the ordinary scan can read them.
//!
//! A file that git finds unchanged is copied from the working tree. That way a clean tree equals
//! its commit, whatever git's filters do. Git checks out the other files. Symlinks are redirected
//! into the copy, so that nothing in it leads back to the present.

use std::fs;
use std::io;
use std::path::{Component, Path, PathBuf};
use std::process::Command;

use super::command::{self, TreeEntry, git, path_of, records, run, run_with_input, tree_entries};
use super::ignore::IGNORE_FILE;
use super::repository::{GIT_ENTRY, Repository};
use super::work_tree::WorkTree;
use crate::paths::AbsPath;

const LINK_MODE: &str = "120000";
const SUBMODULE_MODE: &str = "160000";

/// What to write out. The paths are those of the working tree.
pub struct ExportPaths<'a> {
    /// Files and folders. Symlinks in these folders are skipped.
    pub paths: Vec<PathBuf>,
    /// Folders in which symlinks are followed.
    pub linking_folders: Vec<PathBuf>,
    /// Whether a file in one of the folders is needed.
    pub is_read: &'a dyn Fn(&Path) -> bool,
    /// Whether a file or folder is left out, even in one of the folders.
    pub is_left_out: &'a dyn Fn(&Path) -> bool,
}

/// Writes the `selection` as of `revision` into `copy`, which stands for the repository's top.
// @req SCS-GATE-003, SCS-GATE-005
pub fn export(
    repository: &Repository,
    revision: &str,
    copy: &Path,
    selection: ExportPaths,
) -> io::Result<()> {
    let commit = command::commit(git(&repository.top), revision)?;
    Export { top: &repository.top, copy, selection }
        .tree(&Tree { repository: repository.clone(), is_checked_out: true }, &commit)
}

/// Fails if git can have no history of `path`, which is in `repository`'s working tree.
// @req SCS-GATE-005
pub fn check_has_history(repository: &Repository, path: &AbsPath) -> io::Result<()> {
    let owner = if path.starts_with(&repository.top) { Repository::around(path) } else { None };
    let is_submodule = |owner: &Repository| {
        run(git(&owner.top).args(["rev-parse", "--show-superproject-working-tree"]))
            .is_ok_and(|output| !output.is_empty())
    };
    let Some(owner) = owner.filter(|owner| owner == repository || is_submodule(owner)) else {
        return Err(io::Error::other(format!(
            "{} is not in the repository at {}",
            path.display(),
            repository.top.display()
        )));
    };
    let is_empty = path.read_dir().is_ok_and(|mut entries| entries.next().is_none());
    if path.is(&owner.top) || is_empty {
        return Ok(());
    }
    let known = run(git(&owner.top)
        .args(["ls-files", "--cached", "--others", "--exclude-standard", "--"])
        .arg(&**path))?;
    if known.is_empty() {
        return Err(io::Error::other(format!(
            "git ignores {}, and so has no history of it",
            path.display()
        )));
    }
    Ok(())
}

struct Export<'a> {
    /// The top of the outermost repository.
    top: &'a AbsPath,
    copy: &'a Path,
    selection: ExportPaths<'a>,
}

/// The repository or one of its submodules.
struct Tree {
    repository: Repository,
    /// False for a submodule that has been removed, although git still has its objects.
    is_checked_out: bool,
}

struct Object {
    mode: String,
    id: String,
    /// The path within its own repository.
    name: PathBuf,
    /// The path in the working tree.
    path: PathBuf,
}

impl Export<'_> {
    fn tree(&mut self, tree: &Tree, commit: &str) -> io::Result<()> {
        let top = &tree.repository.top;
        self.mark_top(&tree.repository)?;
        let listing = run(self.git(tree).args(["ls-tree", "-r", "-z", "--full-tree", commit]))?;
        let objects: Vec<_> =
            tree_entries(&listing).filter_map(|entry| object(top, entry)).collect();
        let work_tree =
            if tree.is_checked_out { Some(WorkTree::compare(top, commit)?) } else { None };
        let links = self.follow_links(tree, &objects)?;
        if let Some(unseen) = work_tree
            .iter()
            .flat_map(WorkTree::unseen_changes)
            .filter(|name| self.wants_file(&top.join(name)))
            .min()
        {
            let advice = "add it with `git sparse-checkout add`, or leave it out with --exclude";
            return Err(io::Error::other(format!(
                "{} has changed, but is not checked out; {advice}",
                unseen.display()
            )));
        }
        let mut changed = Vec::new();
        for object in &objects {
            let is_unchanged =
                work_tree.as_ref().is_some_and(|present| !present.has_changed(&object.name));
            let is_left_out =
                work_tree.as_ref().is_some_and(|present| present.leaves_out(&object.name));
            match object.mode.as_str() {
                LINK_MODE => {}
                SUBMODULE_MODE if self.wants_way(&object.path) => {
                    self.submodule(tree, commit, object, is_unchanged)?
                }
                SUBMODULE_MODE => {}
                _ if is_left_out || !self.wants_file(&object.path) => {}
                _ if is_unchanged && object.path.is_file() => {
                    fs::copy(&object.path, self.new_place(&object.path)?).map(drop)?
                }
                _ => changed.push(object),
            }
        }
        self.check_out(tree, &changed)?;
        // Links come last, so that nothing is written through one.
        for (link, target) in links {
            symlink(&self.in_copy(&target).unwrap_or(target), &self.new_place(&link)?)?;
        }
        Ok(())
    }

    fn git(&self, tree: &Tree) -> Command {
        if tree.is_checked_out {
            return git(&tree.repository.top);
        }
        let folder = self.in_copy(&tree.repository.top).unwrap_or_default();
        let mut command = git(&folder);
        command.env("GIT_DIR", &*tree.repository.git_dir).env("GIT_WORK_TREE", folder);
        command
    }

    fn in_copy(&self, path: &Path) -> Option<PathBuf> {
        Some(self.copy.join(path.strip_prefix(self.top).ok()?))
    }

    /// The place of `path` in the copy. Its folder is created.
    fn new_place(&self, path: &Path) -> io::Result<PathBuf> {
        let place = self.in_copy(path).ok_or(io::ErrorKind::InvalidInput)?;
        fs::create_dir_all(place.parent().unwrap_or(self.copy))?;
        Ok(place)
    }

    /// Gives the copy the parts of `.git` that the ignore rules depend on.
    fn mark_top(&self, repository: &Repository) -> io::Result<()> {
        let own = repository.top.join(GIT_ENTRY);
        fs::write(
            self.new_place(&own.join("info/exclude"))?,
            fs::read(repository.exclude_file()).unwrap_or_default(),
        )?;
        fs::write(
            self.new_place(&own.join("config"))?,
            format!("ignorecase = {}", repository.ignores_case()),
        )
    }

    fn selected(&self) -> impl Iterator<Item = &PathBuf> {
        self.selection.paths.iter().chain(&self.selection.linking_folders)
    }

    /// Whether `path` is selected, is inside a selected folder, or is a folder on the way to one.
    fn wants_way(&self, path: &Path) -> bool {
        let is_within = self.selected().any(|folder| path.starts_with(folder))
            && !(self.selection.is_left_out)(path);
        is_within || self.selected().any(|selected| selected.starts_with(path))
    }

    fn wants_file(&self, path: &Path) -> bool {
        if path.ends_with(IGNORE_FILE) {
            return path.parent().is_some_and(|folder| self.wants_way(folder));
        }
        let is_named = self.selected().any(|selected| selected == path);
        is_named || ((self.selection.is_read)(path) && self.wants_way(path))
    }

    /// Also selects the targets of the selected symlinks. Returns each of those links with its
    /// target.
    fn follow_links(
        &mut self,
        tree: &Tree,
        objects: &[Object],
    ) -> io::Result<Vec<(PathBuf, PathBuf)>> {
        let mut unread: Vec<_> = objects.iter().filter(|object| object.mode == LINK_MODE).collect();
        let mut links = Vec::new();
        loop {
            let is_followed = |link: &&Object| {
                self.selected().any(|selected| selected.starts_with(&link.path))
                    || self
                        .selection
                        .linking_folders
                        .iter()
                        .any(|folder| link.path.starts_with(folder))
            };
            let Some(next) = unread.iter().position(is_followed) else { return Ok(links) };
            let link = unread.swap_remove(next);
            let written = path_of(&run(self.git(tree).args(["cat-file", "blob", &link.id]))?);
            let mut target = without_dots(&link.path.with_file_name(written));
            if !target.starts_with(self.top) {
                target = AbsPath::of_entry(&target).to_path_buf();
            }
            self.selection.linking_folders.push(target.clone());
            links.push((link.path.clone(), target));
        }
    }

    fn submodule(
        &mut self,
        outer: &Tree,
        commit: &str,
        object: &Object,
        is_unchanged: bool,
    ) -> io::Result<()> {
        let top = AbsPath::of_entry(&object.path);
        let tree = match Repository::at(&top) {
            Some(repository) => Tree { repository, is_checked_out: true },
            // The submodule was never fetched, so neither side of the comparison has it.
            None if is_unchanged => return Ok(()),
            None if top.is_dir() && Repository::awaits_submodule(&top) => {
                let advice = "run `git submodule update --init`, or leave it out with --exclude";
                return Err(io::Error::other(format!(
                    "the submodule {} has changed, but is not checked out; {advice}",
                    object.name.display()
                )));
            }
            None => {
                let modules = outer.repository.git_dir.join("modules");
                let git_dir = AbsPath::resolve_or_guess(
                    &modules.join(self.submodule_name(outer, commit, object)),
                );
                Tree {
                    repository: Repository { top, common_dir: git_dir.clone(), git_dir },
                    is_checked_out: false,
                }
            }
        };
        self.mark_top(&tree.repository)?;
        if command::commit(self.git(&tree), &object.id).is_err() {
            let advice = "fetch it, or leave it out with --exclude";
            return Err(io::Error::other(format!(
                "the submodule {} lacks commit {}; {advice}",
                object.name.display(),
                object.id
            )));
        }
        self.tree(&tree, &object.id)
    }

    /// The submodule's name in the `.gitmodules` of `commit`. That is its path, unless it had been
    /// moved.
    fn submodule_name(&self, outer: &Tree, commit: &str, object: &Object) -> PathBuf {
        let listing = run(self.git(outer).args([
            "config",
            "-z",
            "--list",
            "--blob",
            &format!("{commit}:.gitmodules"),
        ]))
        .unwrap_or_default();
        let ending = [b".path\n", object.name.as_os_str().as_encoded_bytes()].concat();
        let name = records(&listing)
            .find_map(|setting| setting.strip_prefix(b"submodule.")?.strip_suffix(&ending[..]));
        name.map_or(object.name.clone(), path_of)
    }

    /// Checks `files` out through a temporary git index, so that git applies its filters as in a
    /// normal checkout.
    fn check_out(&self, tree: &Tree, files: &[&Object]) -> io::Result<()> {
        if files.is_empty() {
            return Ok(());
        }
        let scratch = tempfile::tempdir()?;
        let git = || {
            let mut command = self.git(tree);
            for setting in
                ["core.sparseCheckout", "core.splitIndex", "index.sparse", "core.ignoreStat"]
            {
                command.args(["-c", &format!("{setting}=false")]);
            }
            command.env("GIT_INDEX_FILE", scratch.path().join("index"));
            command
        };
        let mut entries = Vec::new();
        for Object { mode, id, name, .. } in files {
            entries.extend(
                [format!("{mode} {id}\t").as_bytes(), name.as_os_str().as_encoded_bytes(), b"\0"]
                    .concat(),
            );
        }
        run_with_input(git().args(["update-index", "-z", "--index-info"]), &entries)?;
        let mut prefix = self.in_copy(&tree.repository.top).unwrap_or_default().into_os_string();
        prefix.push("/");
        run(git().args(["checkout-index", "--all", "--force", "--prefix"]).arg(prefix)).map(drop)
    }
}

/// `None` for a path that could lead out of the copy.
fn object(top: &Path, TreeEntry { mode, id, path }: TreeEntry) -> Option<Object> {
    let name = path_of(path);
    let stays_inside = name.components().all(|part| matches!(part, Component::Normal(_)));
    stays_inside.then(|| Object { mode: mode.into(), id: id.into(), path: top.join(&name), name })
}

/// Resolves `..` in the text alone, because the folders of the past may not exist.
fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        if part == Component::ParentDir {
            plain.pop();
        } else {
            plain.push(part);
        }
    }
    plain
}

fn symlink(target: &Path, link: &Path) -> io::Result<()> {
    cfg_select! {
        unix => { std::os::unix::fs::symlink(target, link) }
        _ => { Err(io::Error::other(format!("cannot copy the link {} to {}", link.display(), target.display()))) }
    }
}
