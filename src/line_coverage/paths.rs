//! Finds the scanned file that a path in a report means.
//!
//! The report may come from another machine, or from a run in one module. So a path fits a file if
//! they end alike. What is left of each is a *rebase*: `/ci/shop/src/a.js` fits `web/src/a.js` if
//! `/ci/shop` was our `web`. A wrong fit would credit code that never ran. So the paths of a report
//! are judged together, and must agree on their rebase.

use std::collections::HashMap;

use crate::paths::{RelPath, endings, is_within, shared_end};

/// A file below one of these folders is a dependency, even if its path ends like one of ours.
const DEPENDENCY_FOLDERS: [&str; 4] = ["node_modules", "vendor", ".cargo", "third_party"];
/// Tests may run against an installed copy of the project, whose packages are in such a folder.
const INSTALL_FOLDERS: [&str; 2] = ["site-packages/", "dist-packages/"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mapping {
    /// The index of the file among the scanned paths.
    File(usize),
    Ambiguous,
    Unmatched,
}

pub struct ScannedPaths<'a> {
    paths: &'a [RelPath],
    exact: HashMap<&'a str, usize>,
    by_ending: HashMap<&'a str, Vec<usize>>,
    /// The absolute paths of the project's root, with and without its symlinks resolved.
    roots: Vec<RelPath>,
}

/// A path from a report, with `/` between its parts and none at its start.
struct WrittenPath {
    path: RelPath,
    kind: PathKind,
}

#[derive(Clone, Copy, PartialEq)]
enum PathKind {
    /// It was below our own root, and now starts there.
    Local,
    /// It was below an install folder, and now starts there.
    Installed,
    Relative,
    Absolute,
}

/// The folder `theirs` in the report is `ours` in the project.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Rebase<'p> {
    theirs: &'p str,
    ours: &'p str,
    is_absolute: bool,
}

struct PathFit<'p> {
    file: usize,
    /// How many parts the two paths share.
    shared: usize,
    rebase: Rebase<'p>,
    /// The report lies below `rebase.ours`, as it does after a run in that folder.
    holds_report: bool,
    /// How many folders the file and the report share from the root down. A module keeps both its
    /// `src` and its `target` below its own folder.
    nearness: usize,
}

/// How many paths of a report fit by each rebase.
type Support<'p> = HashMap<Rebase<'p>, usize>;

impl<'a> ScannedPaths<'a> {
    pub fn new(paths: &'a [RelPath], roots: &[&str]) -> Self {
        let mut by_ending = HashMap::<_, Vec<_>>::new();
        for (index, path) in paths.iter().enumerate() {
            for ending in endings(path) {
                by_ending.entry(ending).or_default().push(index);
            }
        }
        let exact = paths.iter().map(|path| &**path).zip(0..).collect();
        let roots = roots.iter().map(|root| RelPath::parse(root)).filter(|root| !root.is_empty());
        Self { paths, exact, by_ending, roots: roots.collect() }
    }

    /// The file of each of the `paths` in `report`. A relative one may start at any of the
    /// `source_folders`.
    // @req SCS-LINE-002
    pub fn map(&self, report: &str, paths: &[String], source_folders: &[String]) -> Vec<Mapping> {
        let in_sources = |path: &String| -> Vec<_> {
            if source_folders.is_empty() || is_absolute(path) {
                return vec![self.normalised(path)];
            }
            source_folders.iter().map(|folder| self.normalised(&joined(folder, path))).collect()
        };
        let spellings: Vec<_> = paths.iter().map(in_sources).collect();
        let mut mappings = self.map_together(report, spellings.iter().flatten()).into_iter();
        let plain: Vec<_> = paths.iter().map(|path| self.normalised(path)).collect();
        let fallbacks = self.map_together(report, plain.iter());
        let choose = |(spellings, fallback): (&Vec<WrittenPath>, Mapping)| {
            let is_foreign = spellings.iter().all(|own| own.kind == PathKind::Absolute);
            match mappings.by_ref().take(spellings.len()).fold(Mapping::Unmatched, either) {
                // A source folder of another machine may have any name here.
                Mapping::Unmatched if is_foreign && !source_folders.is_empty() => fallback,
                mapping => mapping,
            }
        };
        spellings.iter().zip(fallbacks).map(choose).collect()
    }

    fn normalised(&self, written: &str) -> WrittenPath {
        let written = written.strip_prefix("file://").unwrap_or(written);
        let path = RelPath::parse(written);
        let installed = INSTALL_FOLDERS.iter().find_map(|folder| path.rsplit_once(folder));
        let root = self.roots.iter().find(|root| path.is_within(root));
        let (rest, kind) = match (installed, root, is_absolute(written)) {
            (Some((_, rest)), ..) => (rest, PathKind::Installed),
            (_, Some(root), true) => (&path[root.len()..], PathKind::Local),
            (.., true) => (&*path, PathKind::Absolute),
            (.., false) => (path.trim_start_matches("../"), PathKind::Relative),
        };
        WrittenPath { path: RelPath::parse(rest), kind }
    }

    fn map_together<'p>(
        &'p self,
        report: &'p str,
        paths: impl Iterator<Item = &'p WrittenPath>,
    ) -> Vec<Mapping> {
        let fits: Vec<_> = paths.map(|path| (path, self.fits(path, report))).collect();
        let mut support = Support::new();
        for fit in fits.iter().flat_map(|(_, fits)| fits) {
            *support.entry(fit.rebase).or_default() += 1;
        }
        // For each folder of the report, the most paths that any one rebase of it explains, and
        // whether by a whole fit.
        let mut by_folder = HashMap::new();
        let is_likely = |fit: &&PathFit| fit.is_likely(&support);
        for fit in fits.iter().flat_map(|(_, fits)| fits).filter(is_likely) {
            let most = by_folder.entry((fit.rebase.theirs, fit.rebase.is_absolute)).or_default();
            *most = fit.strength(&support).max(*most);
        }
        fits.iter().map(|(path, fits)| best(path, fits, &support, &by_folder)).collect()
    }

    /// The files that share the longest ending with `written`, and those that it names from the
    /// root or from any other folder above the report.
    fn fits<'p>(&'p self, written: &'p WrittenPath, report: &str) -> Vec<PathFit<'p>> {
        let path = &*written.path;
        let mut files: Vec<usize> = match written.kind {
            PathKind::Local => self.exact.get(path).into_iter().copied().collect(),
            PathKind::Installed => self.by_ending.get(path).cloned().unwrap_or_default(),
            PathKind::Relative | PathKind::Absolute => {
                let longest = endings(path).find_map(|ending| self.by_ending.get(ending));
                let bases = folders_above(report);
                let named = bases.flat_map(|base| endings(path).map(|end| joined(base, end)));
                let named = named.filter_map(|path| self.exact.get(&*path));
                longest.into_iter().flatten().chain(named).copied().collect()
            }
        };
        files.sort_unstable();
        files.dedup();
        let fit = |file: usize| {
            let shared = shared_end(path, &self.paths[file]);
            let [theirs, ours] = [path, &self.paths[file]].map(|own| without_end(own, shared));
            let rebase = Rebase { theirs, ours, is_absolute: written.kind == PathKind::Absolute };
            let nearness =
                folders_above(report).filter(|own| self.paths[file].is_within(own)).count();
            PathFit { file, shared, rebase, holds_report: is_within(report, ours), nearness }
        };
        let is_dependency = |fit: &PathFit| {
            fit.rebase.theirs.split('/').any(|folder| DEPENDENCY_FOLDERS.contains(&folder))
        };
        files.into_iter().map(fit).filter(|fit| !is_dependency(fit)).collect()
    }
}

impl PathFit<'_> {
    /// A file's name alone is too little if the folders differ, unless other paths agree.
    fn is_likely(&self, support: &Support) -> bool {
        self.is_whole() || self.shared > 1 || support[&self.rebase] > 1
    }

    /// Whether the written path is relative, and is all of the end of ours.
    fn is_plain(&self) -> bool {
        self.rebase.theirs.is_empty() && !self.rebase.is_absolute
    }

    /// Whether one path is all of the end of the other. Ours may start at any folder above the
    /// report.
    fn is_whole(&self) -> bool {
        self.holds_report || self.is_plain()
    }

    fn strength(&self, support: &Support) -> (usize, bool) {
        (support[&self.rebase], self.is_whole())
    }
}

fn best(
    written: &WrittenPath,
    fits: &[PathFit],
    support: &Support,
    by_folder: &HashMap<(&str, bool), (usize, bool)>,
) -> Mapping {
    // If `/ci/shop` is known to be our root, `/ci/shop/build/a.c` is not our `a.c`.
    let is_contradicted = |fit: &PathFit| {
        let own = fit.strength(support);
        folders_above(&written.path).any(|folder| {
            let rival = by_folder.get(&(folder, fit.rebase.is_absolute));
            let is_outer = folder.len() < fit.rebase.theirs.len();
            rival.is_some_and(|&rival| rival > own || (rival == own && is_outer))
        })
    };
    // A relative path that fits as it stands needs no other path's support. The modules of one
    // report each have their own source folder.
    let rank = |fit: &&PathFit| {
        let support = if fit.is_plain() { usize::MAX } else { support[&fit.rebase] };
        let base = fit.holds_report.then_some(fit.rebase.ours.len());
        (support, fit.is_whole(), fit.shared, fit.nearness, base)
    };
    let is_possible =
        |fit: &&PathFit| fit.is_plain() || (fit.is_likely(support) && !is_contradicted(fit));
    let highest = fits.iter().filter(is_possible).map(|fit| rank(&fit)).max();
    let best = fits.iter().filter(is_possible).filter(|fit| Some(rank(fit)) == highest);
    best.map(|fit| Mapping::File(fit.file)).fold(Mapping::Unmatched, either)
}

/// The mapping of a path that has both `a` and `b` as its meanings.
fn either(a: Mapping, b: Mapping) -> Mapping {
    match (a, b) {
        (Mapping::Unmatched, only) | (only, Mapping::Unmatched) => only,
        _ if a == b => a,
        _ => Mapping::Ambiguous,
    }
}

/// `/a`, `\\host\a` and `C:\a` are.
fn is_absolute(path: &str) -> bool {
    matches!(path.as_bytes(), [b'/' | b'\\', ..] | [_, b':', ..])
}

/// The root, `a` and `a/b`, for `a/b/c`.
fn folders_above(path: &str) -> impl Iterator<Item = &str> {
    [""].into_iter().chain(path.match_indices('/').map(|(at, _)| &path[..at]))
}

/// `path` without its last `parts`.
fn without_end(path: &str, parts: usize) -> &str {
    path.rsplitn(parts + 1, '/').nth(parts).unwrap_or_default()
}

fn joined(folder: &str, path: &str) -> String {
    if folder.is_empty() { path.into() } else { format!("{folder}/{path}") }
}
