//! The tests that a source file defines, annotated or not, as a tree of names.

use serde::{Deserialize, Serialize};

use crate::text::unwrapped;

#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct TestList {
    pub ecosystem: Ecosystem,
    /// Parents come before their children.
    pub nodes: Vec<TestNode>,
    /// The feature files and folders whose scenarios this file runs through pytest-bdd. An empty
    /// path is one that the file computes, which could be any.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub bound_features: Vec<String>,
}

/// Languages that share their test runners.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Ecosystem {
    C,
    Dart,
    DotNet,
    Gherkin,
    Go,
    JavaScript,
    Jvm,
    Php,
    Python,
    Robot,
    Ruby,
    Rust,
    Shell,
    Swift,
}

#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct TestNode {
    pub kind: TestKind,
    /// The node's own name first, then any names that it tells its runner to show.
    pub spellings: Vec<Spelling>,
    pub parent: Option<usize>,
    /// The classes from which this class may inherit tests.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub bases: Vec<String>,
    /// The source marks the test as not running, or as expected to fail.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub cannot_pass: bool,
    /// The title of the Gherkin scenario that this function runs through pytest-bdd.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scenario: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub enum TestKind {
    /// A package or namespace, which some runners leave out of a name.
    Namespace,
    /// A class, module or `describe` block.
    Group,
    Test,
    /// A function that is not clearly a test. It may be a hook or a helper.
    Function,
    /// A call with a title and a body, such as `itIf("adds", …)`. It may be a test, a group or
    /// neither.
    Call,
}

/// A name as the pieces of text between its placeholders: `adds %i items` is `["adds ", " items"]`.
#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct Spelling(pub Vec<String>);

impl Spelling {
    pub fn literal(text: impl Into<String>) -> Self {
        Self(vec![text.into()])
    }

    /// Reduces white space to single spaces and trims both ends, as test reports do with names.
    pub fn tidy(&mut self) {
        const PLACEHOLDER: &str = "\0";
        self.0 =
            unwrapped(&self.0.join(PLACEHOLDER)).split(PLACEHOLDER).map(String::from).collect();
    }

    /// Whether any character outside its placeholders passes `test`.
    pub fn has(&self, test: impl Fn(char) -> bool) -> bool {
        self.0.iter().any(|piece| piece.contains(&test))
    }

    /// Whether `name` fits, with any text in the place of each placeholder.
    pub fn matches(&self, name: &str) -> bool {
        let [first, middle @ .., last] = &self.0[..] else {
            return self.as_literal() == Some(name);
        };
        let between =
            name.strip_prefix(first.as_str()).and_then(|rest| rest.strip_suffix(last.as_str()));
        let Some(mut rest) = between else { return false };
        for piece in middle {
            let Some((_, after)) = rest.split_once(piece.as_str()) else { return false };
            rest = after;
        }
        true
    }

    /// The name itself. `None` if it has placeholders.
    pub fn as_literal(&self) -> Option<&str> {
        match &self.0[..] {
            [text] => Some(text),
            _ => None,
        }
    }
}

/// The tests whose results count for a marker in test code.
#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub enum TestScope {
    File,
    /// This node of the file's list, and all nodes inside it.
    Node(usize),
    /// Some nodes with one parent, such as the tests in a loop.
    Siblings(Vec<usize>),
    /// The marker is between the tests of this group, such as on a call that makes more tests. It
    /// gets no pass, but fails if the whole group does.
    Between(usize),
    /// The marker is on other code, such as a constant, or on none.
    NoTest,
}
