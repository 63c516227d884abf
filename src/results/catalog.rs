//! The project's source files and their tests, indexed by the names under which runners refer to
//! them.

use std::collections::{BTreeMap, HashMap};

use super::case::Case;
use crate::model::{Ecosystem, Spelling, TestKind, TestList, TestNode, TestScope};
use crate::paths::RelPath;

pub struct FileTests {
    pub path: RelPath,
    pub tests: Option<TestList>,
    /// The id and the scope of each marker in test code that has an annotation.
    pub markers: Vec<(i64, TestScope)>,
}

pub type FileId = usize;

/// A test or a group in a file. With no `node`, the whole file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TestLocation {
    pub file: FileId,
    pub node: Option<usize>,
}

impl TestLocation {
    pub fn whole(file: FileId) -> Self {
        Self { file, node: None }
    }
}

pub struct Catalog<'a> {
    pub files: &'a [FileTests],
    by_stem: HashMap<&'a str, Vec<FileId>>,
    /// The files that have tests, by their folder.
    pub by_folder: BTreeMap<&'a str, Vec<FileId>>,
    /// The files, by the first word of the name of each test or group in them.
    by_word: HashMap<&'a str, Vec<FileId>>,
    /// The files that have an outermost test or group whose name could start with any word, such as
    /// `${name} adds`.
    unworded: Vec<FileId>,
    children: HashMap<TestLocation, Vec<TestLocation>>,
}

impl<'a> Catalog<'a> {
    pub fn new(files: &'a [FileTests]) -> Self {
        let mut catalog = Self {
            files,
            by_stem: HashMap::new(),
            by_folder: BTreeMap::new(),
            by_word: HashMap::new(),
            unworded: Vec::new(),
            children: HashMap::new(),
        };
        for (id, file) in files.iter().enumerate() {
            catalog.by_stem.entry(file.path.stem()).or_default().push(id);
            if let Some(tests) = &file.tests {
                catalog.by_folder.entry(file.path.folder()).or_default().push(id);
                catalog.add_tests(id, &tests.nodes);
            }
        }
        catalog
    }

    fn add_tests(&mut self, file: FileId, nodes: &'a [TestNode]) {
        for (index, node) in nodes.iter().enumerate() {
            self.children
                .entry(TestLocation { file, node: node.parent })
                .or_default()
                .push(TestLocation { file, node: Some(index) });
            let is_outermost = node.parent.is_none_or(|parent| {
                !matches!(nodes[parent].kind, TestKind::Group | TestKind::Test)
            });
            if node.kind == TestKind::Namespace {
                continue;
            }
            for spelling in &node.spellings {
                let files =
                    match spelling.as_literal().map(first_word).filter(|word| !word.is_empty()) {
                        Some(word) => self.by_word.entry(word).or_default(),
                        None if is_outermost => &mut self.unworded,
                        None => continue,
                    };
                if files.last() != Some(&file) {
                    files.push(file);
                }
            }
        }
    }

    pub fn path(&self, file: FileId) -> &'a RelPath {
        &self.files[file].path
    }

    pub fn ecosystem(&self, file: FileId) -> Option<Ecosystem> {
        self.files[file].tests.as_ref().map(|tests| tests.ecosystem)
    }

    pub fn nodes(&self, file: FileId) -> &'a [TestNode] {
        self.files[file].tests.as_ref().map_or(&[], |tests| &tests.nodes)
    }

    pub fn node(&self, location: TestLocation) -> Option<&'a TestNode> {
        self.nodes(location.file).get(location.node?)
    }

    pub fn children(&self, location: TestLocation) -> &[TestLocation] {
        self.children.get(&location).map_or(&[], Vec::as_slice)
    }

    /// `location`, then each group around it, then its file.
    pub fn lineage(&self, location: TestLocation) -> impl Iterator<Item = TestLocation> {
        std::iter::successors(Some(location), |&inner| {
            Some(TestLocation { node: self.node(inner)?.parent, ..inner })
        })
    }

    pub fn with_stem(&self, stem: &str) -> impl Iterator<Item = FileId> + use<'_> {
        self.by_stem.get(stem).into_iter().flatten().copied()
    }

    /// The files in which some test or group starts with the same word as `name`.
    pub fn with_word(&self, name: &str) -> impl Iterator<Item = FileId> + use<'_> {
        self.by_word.get(first_word(name)).into_iter().flatten().copied()
    }

    /// The files of `ecosystem` that could hold a case whose full name is `name`.
    pub fn may_hold(&self, name: &str, ecosystem: Ecosystem) -> Vec<FileId> {
        let mut files: Vec<_> = self.with_word(name).chain(self.unworded.iter().copied()).collect();
        files.retain(|&file| self.ecosystem(file) == Some(ecosystem));
        files.sort_unstable();
        files.dedup();
        files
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
        self.with_word(name)
            .filter(|&other| self.ecosystem(other) == self.ecosystem(file))
            .flat_map(within)
            .collect()
    }

    /// The files that the case names by a path, in its `file` attribute, its class or its suite.
    pub fn named_by(&self, case: &Case) -> Vec<FileId> {
        if let Some(file) = &case.file {
            // Pest writes `tests/CartTest.php::it adds`.
            return self.at_path(file.split("::").next().unwrap_or(file), case);
        }
        // A file that fails to load is reported as a failed case with the file's name.
        let own_name = case.has_failed().then_some(&case.name);
        for path in [&case.class].into_iter().chain(&case.suites).chain(own_name) {
            let mut files = self.at_path(path, case);
            // Keep only test files, because a group may be called `utils.js` after the file that it
            // tests.
            files.retain(|&file| {
                path.contains('.')
                    && (self.files[file].tests.is_some() || !self.files[file].markers.is_empty())
            });
            if !files.is_empty() {
                return files;
            }
        }
        Vec::new()
    }

    /// The files at `path`. The runner's folder may be above or below our root, so only the ends of
    /// the paths must match.
    fn at_path(&self, path: &str, case: &Case) -> Vec<FileId> {
        let path = RelPath::parse(path);
        let tail = path.trim_start_matches("../");
        let files = self.with_stem(path.stem()).filter(|&file| ends_alike(self.path(file), tail));
        self.nearest(files, tail, case)
    }

    /// The files whose folders share the most parts with the end of `path`. Among those, the ones
    /// nearest to the report win: for the report `web/junit.xml`, `tests/a.py` means
    /// `web/tests/a.py`.
    pub fn nearest(
        &self,
        files: impl Iterator<Item = FileId>,
        path: &str,
        case: &Case,
    ) -> Vec<FileId> {
        let report = RelPath::parse(&case.report);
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

fn first_word(name: &str) -> &str {
    name.split(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty()).unwrap_or_default()
}

/// All `items` that have the greatest `key`.
pub fn all_best<T, K: Ord>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> K) -> Vec<T> {
    let mut items: Vec<_> = items.into_iter().collect();
    let best = items.iter().map(&key).max();
    items.retain(|item| Some(key(item)) == best);
    items
}

/// How many parts two paths share at their ends: 2 for `a/b/c` and `x/b/c`.
pub fn shared_end(a: &str, b: &str) -> usize {
    a.rsplit('/').zip(b.rsplit('/')).take_while(|(a, b)| a == b && !a.is_empty()).count()
}

pub fn ends_with_path(path: &str, end: &str) -> bool {
    path.strip_suffix(end).is_some_and(|start| start.is_empty() || start.ends_with('/'))
}

/// Whether either path is the end of the other.
pub fn ends_alike(a: &str, b: &str) -> bool {
    ends_with_path(a, b) || ends_with_path(b, a)
}
