//! Lists all tests of a file from its outline, annotated or not.
//!
//! Test results are matched against this list. The failure of a listed test without an annotation
//! affects no requirement. So an item is listed as a test only if it surely is one.

use super::{attributes, pytest_bdd};
use crate::extract::lex::starts_line;
use crate::extract::outline::{Item, Name, NameKind, Outline};
use crate::model::{Ecosystem, Spelling, TestKind, TestList, TestNode, TestScope};
use crate::text::{indent, line_end, line_start};

const TEST_PREFIXES: [&str; 5] = ["test", "Test", "Example", "Fuzz", "Benchmark"];
/// Go's set-up function is named like a test, but is not one.
const HOOK_NAMES: [&str; 1] = ["TestMain"];

/// The tests of one file, and which of them each item of the outline belongs to.
pub struct ListedTests {
    pub list: TestList,
    /// For each item of the outline, the index of its node in `list`. An item without a node gets
    /// the node of the nearest item around it.
    nodes_by_item: Vec<Option<usize>>,
}

impl ListedTests {
    // @req SCS-RES-002
    pub fn new(
        text: &str,
        outline: &Outline,
        ecosystem: Ecosystem,
        functions_are_tests: bool,
    ) -> Self {
        let bound_features = match ecosystem {
            Ecosystem::Python => pytest_bdd::bound_features(text),
            _ => Vec::new(),
        };
        let list = TestList { ecosystem, nodes: Vec::new(), bound_features };
        let mut listed = Self { list, nodes_by_item: Vec::new() };
        let package =
            outline.package.as_deref().and_then(|package| listed.add_namespaces(package, None));
        for item in &outline.items {
            let around = item.parent.and_then(|parent| listed.nodes_by_item[parent]);
            let is_local = around.is_some_and(|node| {
                matches!(listed.list.nodes[node].kind, TestKind::Test | TestKind::Function)
            });
            let is_listed = |name: &&Name| match name.kind {
                NameKind::Test | NameKind::Group | NameKind::Call => true,
                NameKind::Function | NameKind::Type | NameKind::Namespace => {
                    functions_are_tests && !is_local
                }
                NameKind::Other => false,
            };
            let own = item.name.as_ref().filter(is_listed).map(|name| {
                listed.add_item(item, name, header(text, item, name), around.or(package))
            });
            listed.nodes_by_item.push(own.or(around));
        }
        listed
    }

    /// The tests whose results count for a marker on the code at `offset`.
    pub fn scope_at(&self, text: &str, outline: &Outline, offset: usize) -> TestScope {
        let innermost = outline.lineage(offset).next();
        let node = innermost.and_then(|(index, _)| self.nodes_by_item[index]);
        // A marker on a namespace covers the tests in it. A marker on a constant inside the
        // namespace does not.
        let is_on_namespace = || {
            innermost.is_some_and(|(_, item)| {
                item.range.start == offset && item.kind() == Some(NameKind::Namespace)
            })
        };
        match node {
            Some(node) if self.list.nodes[node].kind == TestKind::Group => {
                self.scope_in_group(text, outline, offset, node)
            }
            Some(node)
                if self.list.nodes[node].kind != TestKind::Namespace || is_on_namespace() =>
            {
                TestScope::Node(node)
            }
            _ => TestScope::NoTest,
        }
    }

    /// The scope of a marker that is in `group`, but on none of its tests. On the group itself or
    /// above its first test, it describes the group. On a loop or an `if`, it describes the tests
    /// in that. On a variable directly above a later test, it describes that test.
    // @req SCS-RES-005
    fn scope_in_group(
        &self,
        text: &str,
        outline: &Outline,
        offset: usize,
        group: usize,
    ) -> TestScope {
        let first = self.nodes_by_item.iter().position(|&node| node == Some(group));
        let name = first.and_then(|item| outline.items[item].name.as_ref());
        if name.is_none_or(|name| offset <= name.at) || !starts_line(text.as_bytes(), offset) {
            return TestScope::Node(group);
        }
        let nodes = &self.list.nodes;
        let is_test = |&(_, node): &(usize, usize)| {
            nodes[node].parent == Some(group) && nodes[node].kind != TestKind::Function
        };
        let items = outline.items.iter().zip(&self.nodes_by_item);
        let tests =
            items.filter_map(|(item, node)| Some((item.range.start, (*node)?))).filter(is_test);
        let (above, below): (Vec<_>, Vec<_>) = tests.partition(|&(start, _)| start < offset);
        let end = statement_end(text, offset);
        let within = &below[..below.partition_point(|&(start, _)| start < end)];
        // A test whose whole title is computed has its results only through its group.
        let is_named = |&(_, node): &(usize, usize)| {
            nodes[node].spellings.iter().any(|name| name.has(char::is_alphanumeric))
        };
        match below.first() {
            _ if !within.iter().all(is_named) => TestScope::Node(group),
            _ if !within.is_empty() => {
                let mut nodes = Vec::from_iter(within.iter().map(|&(_, node)| node));
                nodes.dedup();
                TestScope::Siblings(nodes)
            }
            _ if above.is_empty() => TestScope::Node(group),
            Some(&(start, next))
                if is_assignment(&text[offset..end]) && !has_blank_line(&text[end..start]) =>
            {
                TestScope::Node(next)
            }
            _ => TestScope::Between(group),
        }
    }

    /// The node of the outline's item with this index, or of the nearest item around it.
    pub fn node_of(&self, item: usize) -> Option<usize> {
        self.nodes_by_item[item]
    }

    fn add_item(
        &mut self,
        item: &Item,
        name: &Name,
        header: &str,
        mut parent: Option<usize>,
    ) -> usize {
        let mut own = name.text.as_str();
        if matches!(name.kind, NameKind::Type | NameKind::Namespace)
            && let Some((path, last)) = own.rsplit_once(SEPARATORS)
        {
            parent = self.add_namespaces(path, parent);
            own = last;
        }
        if let Some(group) = &name.group {
            parent = Some(self.add(TestKind::Group, group, parent));
        }
        let index = self.add(kind(item, name, header), own, parent);
        let node = &mut self.list.nodes[index];
        if !name.spellings.is_empty() {
            node.spellings.clone_from(&name.spellings);
        }
        if matches!(name.kind, NameKind::Function | NameKind::Type) {
            node.spellings.extend(attributes::display_names(header));
        }
        for spelling in &mut node.spellings {
            spelling.tidy();
        }
        node.spellings.dedup();
        node.bases.clone_from(&name.bases);
        node.cannot_pass = name.is_disabled || name.expects_failure;
        if !self.list.bound_features.is_empty() {
            node.scenario = pytest_bdd::scenario_title(header);
        }
        index
    }

    /// Adds one node for each part of `shop.cart` or `Shop::Cart`, and returns the innermost.
    fn add_namespaces(&mut self, path: &str, parent: Option<usize>) -> Option<usize> {
        let parts = path.split(SEPARATORS).filter(|part| !part.is_empty());
        parts.fold(parent, |parent, part| {
            Some(self.add(TestKind::Namespace, part.trim_matches('`'), parent))
        })
    }

    fn add(&mut self, kind: TestKind, name: &str, parent: Option<usize>) -> usize {
        self.list.nodes.push(TestNode {
            kind,
            spellings: vec![Spelling::literal(name)],
            parent,
            bases: Vec::new(),
            cannot_pass: false,
            scenario: None,
        });
        self.list.nodes.len() - 1
    }
}

/// The end of the line at `offset`, and of the lines below it that are indented further or go on
/// with it, as `} else {` does.
fn statement_end(text: &str, offset: usize) -> usize {
    let bytes = text.as_bytes();
    let depth = offset - line_start(bytes, offset);
    let mut end = line_end(bytes, offset);
    let mut at = end;
    for line in text[end..].split('\n').skip(1) {
        at += line.len() + 1;
        let (column, content) = (indent(line.as_bytes()), line.trim());
        let goes_on = content.starts_with(['}', ')', ']', '.']) || content.starts_with("else");
        if column > depth || (column == depth && goes_on) {
            end = at;
        } else if !content.is_empty() {
            break;
        }
    }
    end
}

/// `const a = f();` is one. `f(a = 1)` and `if (a) { b = 1; }` are not.
fn is_assignment(statement: &str) -> bool {
    statement.split(['(', '\n']).next().is_some_and(|start| start.contains(" ="))
        && !statement.starts_with("if ")
}

/// `gap` starts at the end of one line, and ends within another.
fn has_blank_line(gap: &str) -> bool {
    gap.split_inclusive('\n').skip(1).any(|line| line.ends_with('\n') && line.trim().is_empty())
}

const SEPARATORS: [char; 3] = ['.', ':', '\\'];

/// Whether an item in test code is probably one test, and not a group, a helper or a hook. This is
/// more lenient than the list: it takes jqwik's `@Property` and C's `adds_test` too.
pub fn seems_a_test(text: &str, item: &Item, name: &Name) -> bool {
    const PROPERTY_TESTS: [&str; 3] = ["@Property", "[Property", "[quickcheck"];
    let header = header(text, item, name);
    kind(item, name, header) == TestKind::Test
        || PROPERTY_TESTS.iter().any(|attribute| header.contains(attribute))
        || name.text.ends_with("_test")
}

/// Whether a test or a group is marked as not running, by its call or by an attribute.
pub fn is_switched_off(text: &str, item: &Item, name: &Name) -> bool {
    name.is_disabled || attributes::mark_skipped(header(text, item, name))
}

/// The attributes and modifiers before the item's name.
fn header<'t>(text: &'t str, item: &Item, name: &Name) -> &'t str {
    text.get(item.range.start..name.at).unwrap_or_default()
}

fn kind(item: &Item, name: &Name, header: &str) -> TestKind {
    match name.kind {
        NameKind::Namespace => TestKind::Namespace,
        NameKind::Type | NameKind::Group => TestKind::Group,
        NameKind::Call => TestKind::Call,
        NameKind::Test => TestKind::Test,
        _ if item.test || attributes::mark_test(header) || is_named_as_test(&name.text, header) => {
            TestKind::Test
        }
        _ => TestKind::Function,
    }
}

fn is_named_as_test(name: &str, header: &str) -> bool {
    let own = name.rsplit('.').next().unwrap_or(name);
    let is_hook = HOOK_NAMES.contains(&own) || attributes::mark_hook(header);
    TEST_PREFIXES.iter().any(|prefix| own.starts_with(prefix)) && !is_hook
}
