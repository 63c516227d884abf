//! Finds the scanned file that a path in a report means.
//!
//! The report may come from another machine, or from a run in one module. So a path fits a file if
//! they end alike. What is left of each is a *rebase*: `/ci/shop/src/a.js` fits `web/src/a.js` if
//! `/ci/shop` was our `web`. A wrong fit would credit code that never ran. So the paths of a report
//! are judged together, and must agree on their rebase.

use std::collections::HashMap;

use crate::paths::{RelPath, endings, file_name, folders_of, is_within, shared_end};

/// A file below one of these folders is a dependency, even if its path ends like one of ours.
const DEPENDENCY_FOLDERS: [&str; 4] = ["node_modules", "vendor", ".cargo", "third_party"];
/// Tests may run against an installed copy of the project, whose packages are in such a folder.
const INSTALL_FOLDERS: [&str; 2] = ["site-packages/", "dist-packages/"];

/// If more files than this share an ending, such as `src/index.js`, only the report's folder can
/// choose among them. Weighing them all for each path would be quadratic.
const MAX_NAMESAKES: usize = 50;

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
    /// `src` and its `target` below its own folder. It counts as one more if the report's path
    /// names the module, as `coverage/web/lcov.info` does.
    nearness: usize,
}

/// What the paths of one report show together.
struct Agreement<'p> {
    /// How many paths fit by each rebase.
    support: HashMap<Rebase<'p>, usize>,
    /// For each folder of the report, relative or absolute, the strength of its best rebase.
    by_folder: HashMap<(&'p str, bool), Strength>,
    /// The most relative paths that fit as they stand from any one folder above the report.
    from_above_report: usize,
}

/// How many paths a rebase explains, and whether by whole fits.
type Strength = (usize, bool);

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
        let root = self.roots.iter().find(|root| path.is_within(root));
        let (rest, kind) = match (below_install_folder(&path), root, is_absolute(written)) {
            (Some(rest), ..) => (rest, PathKind::Installed),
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
        let agreement = Agreement::new(fits.iter().flat_map(|(_, fits)| fits));
        let map = |(written, fits): &(&WrittenPath, Vec<_>)| match agreement.best(written, fits) {
            Mapping::Unmatched if self.namesakes(&written.path).len() > MAX_NAMESAKES => {
                Mapping::Ambiguous
            }
            mapping => mapping,
        };
        fits.iter().map(map).collect()
    }

    /// The files that share the longest ending with `path`.
    fn namesakes(&self, path: &str) -> &[usize] {
        endings(path).find_map(|ending| self.by_ending.get(ending)).map_or(&[], Vec::as_slice)
    }

    /// The files that share the longest ending with `written`, and those that it names from the
    /// root or from any other folder above the report.
    fn fits<'p>(&'p self, written: &'p WrittenPath, report: &str) -> Vec<PathFit<'p>> {
        let path = &*written.path;
        let mut files: Vec<usize> = match written.kind {
            PathKind::Local => self.exact.get(path).into_iter().copied().collect(),
            PathKind::Installed => self.by_ending.get(path).cloned().unwrap_or_default(),
            PathKind::Relative | PathKind::Absolute => {
                let longest = Some(self.namesakes(path)).filter(|all| all.len() <= MAX_NAMESAKES);
                let bases = folders_of(report);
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
            let shared_folders = folders_of(report).filter(|own| self.paths[file].is_within(own));
            let is_named = !ours.is_empty()
                && report.split(['/', '.', '-', '_']).any(|word| word == file_name(ours));
            let nearness = shared_folders.count() + usize::from(is_named);
            PathFit { file, shared, rebase, holds_report: is_within(report, ours), nearness }
        };
        let is_dependency = |fit: &PathFit| {
            fit.rebase.theirs.split('/').any(|folder| DEPENDENCY_FOLDERS.contains(&folder))
        };
        files.into_iter().map(fit).filter(|fit| !is_dependency(fit)).collect()
    }
}

impl PathFit<'_> {
    /// Whether the written path is relative, and is all of the end of ours.
    fn is_plain(&self) -> bool {
        self.rebase.theirs.is_empty() && !self.rebase.is_absolute
    }

    /// Whether one path is all of the end of the other. Ours may start at any folder above the
    /// report.
    fn is_whole(&self) -> bool {
        self.holds_report || self.is_plain()
    }
}

impl<'p> Agreement<'p> {
    fn new<'f>(fits: impl Iterator<Item = &'f PathFit<'p>> + Clone) -> Self
    where
        'p: 'f,
    {
        let mut support = HashMap::new();
        for fit in fits.clone() {
            *support.entry(fit.rebase).or_default() += 1;
        }
        let mut agreement = Self { support, by_folder: HashMap::new(), from_above_report: 0 };
        for fit in fits {
            let strength = agreement.strength(fit);
            if agreement.is_likely(fit) {
                let folder = (fit.rebase.theirs, fit.rebase.is_absolute);
                let best = agreement.by_folder.entry(folder).or_default();
                *best = strength.max(*best);
            }
            if fit.is_plain() && fit.holds_report {
                agreement.from_above_report = agreement.from_above_report.max(strength.0);
            }
        }
        agreement
    }

    fn strength(&self, fit: &PathFit) -> Strength {
        (self.support[&fit.rebase], fit.is_whole())
    }

    /// A file's name alone is too little if the folders differ, unless other paths agree.
    fn is_likely(&self, fit: &PathFit) -> bool {
        fit.is_whole() || fit.shared > 1 || self.support[&fit.rebase] > 1
    }

    /// If `/ci/shop` is known to be our root, `/ci/shop/build/a.c` is not our `a.c`. If the report
    /// is known to be of a run in `api`, its `src/a.js` is not `web/src/a.js`. But the modules of
    /// one Java report each have their own source folder, and none of those holds the report.
    fn is_contradicted(&self, written: &WrittenPath, fit: &PathFit) -> bool {
        let own = self.strength(fit);
        if fit.is_plain() {
            return self.from_above_report > own.0;
        }
        folders_of(&written.path).any(|folder| {
            let rival = self.by_folder.get(&(folder, fit.rebase.is_absolute));
            let is_outer = folder.len() < fit.rebase.theirs.len();
            rival.is_some_and(|&rival| rival > own || (rival == own && is_outer))
        })
    }

    fn best(&self, written: &WrittenPath, fits: &[PathFit]) -> Mapping {
        let support = |fit: &PathFit| self.support[&fit.rebase];
        // A relative path that fits as it stands needs no other path's support.
        let rank = |fit: &PathFit| {
            let support = if fit.is_plain() { usize::MAX } else { support(fit) };
            let base = fit.holds_report.then_some(fit.rebase.ours.len());
            (support, fit.is_whole(), fit.shared, fit.nearness, base)
        };
        let is_possible =
            |fit: &&PathFit| self.is_likely(fit) && !self.is_contradicted(written, fit);
        let possible = || fits.iter().filter(is_possible);
        let Some(best) = possible().max_by_key(|fit| rank(fit)) else { return Mapping::Unmatched };
        let is_rival = |fit: &&PathFit| {
            let has_more_support = fit.is_plain() && support(fit) > support(best);
            rank(fit) == rank(best) || (has_more_support && fit.nearness >= best.nearness)
        };
        possible()
            .filter(is_rival)
            .map(|fit| Mapping::File(fit.file))
            .fold(Mapping::Unmatched, either)
    }
}

/// The mapping of a path that has both `a` and `b` as its meanings.
fn either(a: Mapping, b: Mapping) -> Mapping {
    match (a, b) {
        (Mapping::Unmatched, only) | (only, Mapping::Unmatched) => only,
        _ if a == b => a,
        _ => Mapping::Ambiguous,
    }
}

/// `shop/cart.py` for `.venv/lib/site-packages/shop/cart.py`.
pub fn below_install_folder(path: &str) -> Option<&str> {
    INSTALL_FOLDERS.iter().find_map(|folder| Some(path.rsplit_once(folder)?.1))
}

/// `/a`, `\\host\a` and `C:\a` are.
fn is_absolute(path: &str) -> bool {
    matches!(path.as_bytes(), [b'/' | b'\\', ..] | [_, b':', ..])
}

/// `path` without its last `parts`.
fn without_end(path: &str, parts: usize) -> &str {
    path.rsplitn(parts + 1, '/').nth(parts).unwrap_or_default()
}

pub fn joined(folder: &str, path: &str) -> String {
    if folder.is_empty() { path.into() } else { format!("{folder}/{path}") }
}
