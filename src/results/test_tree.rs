//! One source file's tests and markers, arranged for walking up and down its tree.

use crate::model::{TestList, TestNode, TestScope};
use crate::paths::RelPath;

/// The number of a file in the index.
pub type FileId = u32;

#[derive(Clone)]
pub struct FileTests {
    pub id: FileId,
    pub path: RelPath,
    pub tests: Option<TestList>,
    /// The id and the scope of each marker in test code that has an annotation.
    pub markers: Vec<(i64, TestScope)>,
}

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

/// What is at one location.
#[derive(Clone, Default)]
pub struct Branch {
    pub children: Vec<usize>,
    pub has_markers: bool,
    pub has_markers_inside: bool,
    /// This is a class that has bases, or it holds such a class.
    pub inherits: bool,
}

pub struct TestTree {
    pub source: FileTests,
    /// One for the file, then one for each node. Empty for a file with no tests and no markers.
    branches: Vec<Branch>,
}

impl TestTree {
    pub fn new(source: FileTests) -> Self {
        if source.tests.is_none() && source.markers.is_empty() {
            return Self { source, branches: Vec::new() };
        }
        let nodes = source.nodes();
        let mut branches = vec![Branch::default(); nodes.len() + 1];
        for (index, node) in nodes.iter().enumerate() {
            branches[position(node.parent)].children.push(index);
        }
        for (_, scope) in &source.markers {
            if let Some(outer) = source.around(scope) {
                branches[position(outer.node)].has_markers_inside = true;
            }
            for location in source.locations(scope) {
                branches[position(location.node)].has_markers = true;
            }
        }
        // Children come after their parents, so going backwards passes each flag all the way up.
        for (index, node) in nodes.iter().enumerate().rev() {
            let own = &mut branches[position(Some(index))];
            own.inherits |= !node.bases.is_empty();
            let (has_markers, inherits) = (own.has_markers || own.has_markers_inside, own.inherits);
            let outer = &mut branches[position(node.parent)];
            outer.has_markers_inside |= has_markers;
            outer.inherits |= inherits;
        }
        Self { source, branches }
    }

    pub fn branch(&self, node: Option<usize>) -> &Branch {
        static EMPTY: Branch = Branch {
            children: Vec::new(),
            has_markers: false,
            has_markers_inside: false,
            inherits: false,
        };
        self.branches.get(position(node)).unwrap_or(&EMPTY)
    }
}

impl FileTests {
    /// The places that a marker with this `scope` is on. They all have the same parent.
    pub fn locations(&self, scope: &TestScope) -> Vec<TestLocation> {
        let at = |&node: &usize| TestLocation { file: self.id, node: Some(node) };
        match scope {
            TestScope::File => vec![TestLocation::whole(self.id)],
            TestScope::Node(node) => vec![at(node)],
            TestScope::Siblings(nodes) => nodes.iter().map(at).collect(),
            TestScope::Between(_) | TestScope::NoTest => Vec::new(),
        }
    }

    /// The innermost place that a marker with this `scope` is inside. `None` for one on the file.
    pub fn around(&self, scope: &TestScope) -> Option<TestLocation> {
        let parent = |&node: &usize| self.nodes()[node].parent;
        let node = match scope {
            TestScope::File => return None,
            TestScope::Node(node) => parent(node),
            TestScope::Siblings(nodes) => nodes.first().and_then(parent),
            TestScope::Between(group) => Some(*group),
            TestScope::NoTest => None,
        };
        Some(TestLocation { file: self.id, node })
    }

    pub fn nodes(&self) -> &[TestNode] {
        self.tests.as_ref().map_or(&[], |tests| &tests.nodes)
    }
}

fn position(node: Option<usize>) -> usize {
    node.map_or(0, |index| index + 1)
}
