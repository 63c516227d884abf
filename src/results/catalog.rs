//! The project's source files and their tests, indexed by the names under which runners refer to
//! them.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::case::Case;
use super::keys::{Key, KeyIndex, Lookup, keys_of, word_starts};
use super::test_tree::{Branch, FileId, FileTests, TestLocation, TestTree};
use crate::model::{Ecosystem, Spelling, TestKind, TestNode};
use crate::paths::{RelPath, endings, ends_with, shared_end};

/// It must have every source file, annotated or not. Otherwise a test of the same name in another
/// file could be taken for an annotated one.
pub struct Catalog {
    files: foldhash::HashMap<FileId, TestTree>,
    by_key: KeyIndex,
    /// How many files have tests, for each ecosystem that has any.
    ecosystems: BTreeMap<Ecosystem, usize>,
    /// The keys that have been looked up since `take_lookups`.
    lookups: RefCell<Vec<Key>>,
}

impl Catalog {
    pub fn new(files: Vec<FileTests>) -> Self {
        let entries = |file: &FileTests| {
            let id = file.id;
            keys_of(file).into_iter().map(move |key| (key, id))
        };
        let mut ecosystems = BTreeMap::new();
        for tests in files.iter().filter_map(|file| file.tests.as_ref()) {
            *ecosystems.entry(tests.ecosystem).or_default() += 1;
        }
        Self {
            by_key: KeyIndex(files.iter().flat_map(entries).collect()),
            files: files.into_iter().map(|file| (file.id, TestTree::new(file))).collect(),
            ecosystems,
            lookups: RefCell::default(),
        }
    }

    /// Replaces or removes the file `id`. Returns the keys under which something else is found now.
    pub fn replace(&mut self, id: FileId, new: Option<FileTests>) -> Vec<Key> {
        let old = self.files.remove(&id).map(|tree| tree.source);
        let names = |file| Option::as_ref(file).map(|file: &FileTests| (&file.path, &file.tests));
        let mut changed = Vec::new();
        if names(&old) != names(&new) {
            if let Some(old) = &old {
                changed.extend(self.unlist(old));
            }
            if let Some(new) = &new {
                changed.extend(self.list(new));
            }
        }
        self.files.extend(new.map(|file| (id, TestTree::new(file))));
        changed
    }

    fn list(&mut self, file: &FileTests) -> Vec<Key> {
        let keys = keys_of(file);
        self.by_key.0.extend(keys.iter().map(|&key| (key, file.id)));
        if let Some(tests) = &file.tests {
            *self.ecosystems.entry(tests.ecosystem).or_default() += 1;
        }
        keys
    }

    fn unlist(&mut self, file: &FileTests) -> Vec<Key> {
        let keys = keys_of(file);
        for &key in &keys {
            self.by_key.0.remove(&(key, file.id));
        }
        if let Some(tests) = &file.tests {
            self.ecosystems.entry(tests.ecosystem).and_modify(|count| *count -= 1);
            self.ecosystems.retain(|_, count| *count > 0);
        }
        keys
    }

    pub fn take_lookups(&self) -> Vec<Key> {
        self.lookups.take()
    }

    /// The files under any of the keys, sorted by path. The order of their ids depends on the order
    /// in which they were saved.
    fn find(&self, keys: impl IntoIterator<Item = Key>) -> Vec<FileId> {
        let mut files = Vec::new();
        for key in keys {
            self.lookups.borrow_mut().push(key);
            files.extend(self.by_key.get(key));
        }
        files.sort_unstable_by_key(|&file| self.path(file));
        files.dedup();
        files
    }

    fn find_in(&self, ecosystem: Ecosystem, keys: impl IntoIterator<Item = Key>) -> Vec<FileId> {
        let mut files = self.find(keys);
        files.retain(|&file| self.ecosystem(file) == Some(ecosystem));
        files
    }

    /// The ecosystems that have any tests.
    pub fn ecosystems(&self) -> impl Iterator<Item = Ecosystem> {
        self.ecosystems.keys().copied()
    }

    pub fn has_tests_of(&self, ecosystem: Ecosystem) -> bool {
        self.ecosystems.contains_key(&ecosystem)
    }

    pub fn ids(&self) -> impl Iterator<Item = FileId> {
        self.files.keys().copied()
    }

    pub fn get(&self, file: FileId) -> Option<&FileTests> {
        Some(&self.files.get(&file)?.source)
    }

    /// A file that a lookup has found.
    pub fn file(&self, file: FileId) -> &FileTests {
        &self.files[&file].source
    }

    pub fn path(&self, file: FileId) -> &RelPath {
        &self.file(file).path
    }

    pub fn ecosystem(&self, file: FileId) -> Option<Ecosystem> {
        self.file(file).tests.as_ref().map(|tests| tests.ecosystem)
    }

    pub fn nodes(&self, file: FileId) -> &[TestNode] {
        self.file(file).nodes()
    }

    pub fn node(&self, location: TestLocation) -> Option<&TestNode> {
        self.nodes(location.file).get(location.node?)
    }

    pub fn branch(&self, location: TestLocation) -> &Branch {
        self.files[&location.file].branch(location.node)
    }

    pub fn children(
        &self,
        location: TestLocation,
    ) -> impl Iterator<Item = (TestLocation, &TestNode)> {
        let nodes = self.nodes(location.file);
        let children = self.branch(location).children.iter();
        children.map(move |&index| (TestLocation { node: Some(index), ..location }, &nodes[index]))
    }

    /// `location`, then each group around it, then its file.
    pub fn lineage(&self, location: TestLocation) -> impl Iterator<Item = TestLocation> {
        std::iter::successors(Some(location), |&inner| {
            Some(TestLocation { node: self.node(inner)?.parent, ..inner })
        })
    }

    pub fn at(&self, path: &str) -> Option<FileId> {
        self.find([Lookup::Path(path).key()]).into_iter().find(|&file| **self.path(file) == *path)
    }

    /// The files whose paths end with `ending`.
    pub fn ending_with(&self, ending: &str) -> Vec<FileId> {
        let mut files = self.find([Lookup::PathEnd(ending).key()]);
        files.retain(|&file| ends_with(self.path(file), ending));
        files
    }

    /// The files at `path`. The runner's folder may be above or below our root, so only the ends of
    /// the paths must match. See `nearest` for the choice among several.
    pub fn at_path(&self, path: &str, report: &str) -> Vec<FileId> {
        let path = RelPath::parse(path);
        let tail = path.trim_start_matches("../");
        let mut files = self.ending_with(tail);
        files.extend(endings(tail).skip(1).filter_map(|ending| self.at(ending)));
        self.nearest(files, tail, report)
    }

    /// The files with tests in a folder that ends with `ending`. If that is empty, in the root.
    pub fn in_folder(&self, ending: &str, ecosystem: Ecosystem) -> Vec<FileId> {
        let mut files = self.find_in(ecosystem, [Lookup::FolderEnd(ecosystem, ending).key()]);
        files.retain(|&file| ends_with(self.path(file).folder(), ending));
        files
    }

    pub fn all(&self, ecosystem: Ecosystem) -> Vec<FileId> {
        self.find_in(ecosystem, [Lookup::All(ecosystem).key()])
    }

    /// The files in which the name of some test or group could be the start of `name`.
    pub fn starting(&self, name: &str, ecosystem: Ecosystem) -> Vec<FileId> {
        let starts = word_starts(name);
        self.find_in(ecosystem, starts.iter().map(|start| Lookup::Name(ecosystem, start).key()))
    }

    /// The files in which some test or group has a name that could start with anything.
    pub fn with_any_name(&self, ecosystem: Ecosystem, is_outermost: bool) -> Vec<FileId> {
        self.find_in(ecosystem, [Lookup::AnyName { ecosystem, is_outermost }.key()])
    }

    /// The files that could hold a case whose full name is `name`.
    pub fn may_hold(&self, name: &str, ecosystem: Ecosystem) -> Vec<FileId> {
        let starts = word_starts(name);
        let named = starts.iter().map(|start| Lookup::Name(ecosystem, start).key());
        let any = Lookup::AnyName { ecosystem, is_outermost: true }.key();
        self.find_in(ecosystem, named.chain([any]))
    }

    /// The classes called `name` that a class in `file` could inherit from. If `file` has such a
    /// class, only that one.
    pub fn classes(&self, name: &str, file: FileId) -> Vec<TestLocation> {
        let within = |file: FileId| {
            let is_wanted = |node: &TestNode| {
                node.kind == TestKind::Group
                    && node.spellings.first().and_then(Spelling::as_literal) == Some(name)
            };
            let nodes =
                self.nodes(file).iter().enumerate().filter(move |(_, node)| is_wanted(node));
            nodes.map(move |(index, _)| TestLocation { file, node: Some(index) })
        };
        let own: Vec<_> = within(file).collect();
        if !own.is_empty() {
            return own;
        }
        let others = self.ecosystem(file).map(|ecosystem| self.starting(name, ecosystem));
        others.into_iter().flatten().flat_map(within).collect()
    }

    /// The files that the case names by a path, in its `file` attribute, its class or its suite.
    pub fn named_by(&self, case: &Case) -> Vec<FileId> {
        if let Some(file) = &case.file {
            // Pest writes `tests/CartTest.php::it adds`.
            return self.at_path(file.split("::").next().unwrap_or(file), &case.report);
        }
        // A file that fails to load is reported as a failed case with the file's name.
        let own_name = case.has_failed().then_some(&case.name);
        for path in [&case.class].into_iter().chain(&case.suites).chain(own_name) {
            if !path.contains('.') {
                continue;
            }
            let mut files = self.at_path(path, &case.report);
            // Keep only test files, because a group may be called `utils.js` after the file that it
            // tests.
            files.retain(|&file| {
                self.file(file).tests.is_some() || !self.file(file).markers.is_empty()
            });
            if !files.is_empty() {
                return files;
            }
        }
        Vec::new()
    }

    /// The files whose folders share the most parts with the end of `path`. Among those, the ones
    /// nearest to the report win: for the report `web/junit.xml`, `tests/a.py` means
    /// `web/tests/a.py`.
    fn nearest(&self, files: Vec<FileId>, path: &str, report: &str) -> Vec<FileId> {
        let report = RelPath::parse(report);
        let wanted = RelPath::parse(path);
        all_best(files, |&file| {
            let folder = self.path(file).folder();
            let shared = shared_end(folder, wanted.folder());
            let base = (0..shared)
                .fold(folder, |rest, _| rest.rsplit_once('/').map_or("", |(outer, _)| outer));
            // `reports/svc.xml` is not below `svc`, but may still come from a run in `svc`.
            let is_named =
                report.split(['/', '.']).any(|part| part == RelPath::parse(base).file_name());
            (shared, report.is_within(base).then_some(base.len()).or(is_named.then_some(0)))
        })
    }
}

/// All `items` that have the greatest `key`.
pub fn all_best<T, K: Ord>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> K) -> Vec<T> {
    let mut items: Vec<_> = items.into_iter().collect();
    let best = items.iter().map(&key).max();
    items.retain(|item| Some(key(item)) == best);
    items
}
