//! The tests that a source file defines, annotated or not, as a tree of names.

use serde::{Deserialize, Serialize};

use crate::text::unwrapped;

#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct TestList {
    pub ecosystem: Ecosystem,
    /// Parents come before their children.
    pub nodes: Vec<TestNode>,
}

/// Languages that share their test runners.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Ecosystem {
    C,
    Dart,
    DotNet,
    Go,
    JavaScript,
    Jvm,
    Php,
    Python,
    Ruby,
    Rust,
    Shell,
    Swift,
}

#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct TestNode {
    pub kind: TestKind,
    /// Its own name first, then any that it tells its runner to show.
    pub spellings: Vec<Spelling>,
    pub parent: Option<usize>,
    /// The classes that it may inherit tests from.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub bases: Vec<String>,
    /// Its source says that it does not run.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_disabled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub enum TestKind {
    /// A package or namespace, which some runners leave out of a name.
    Namespace,
    /// A class, module or `describe` block.
    Group,
    Test,
    /// A function that is not evidently a test, and may be a hook.
    Function,
    /// A call with a title and a body, such as `itIf("adds", …)`: a test, a group or neither.
    Call,
}

/// A name as the pieces of text between its placeholders: `adds %i items` is `["adds ", " items"]`.
#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct Spelling(pub Vec<String>);

impl Spelling {
    pub fn literal(text: impl Into<String>) -> Self {
        Self(vec![text.into()])
    }

    /// Leaves single spaces, and none at either end, as in the names that reports give.
    pub fn tidy(&mut self) {
        const PLACEHOLDER: &str = "\0";
        self.0 =
            unwrapped(&self.0.join(PLACEHOLDER)).split(PLACEHOLDER).map(String::from).collect();
    }

    /// Whether any character outside its placeholders passes `test`.
    pub fn has(&self, test: impl Fn(char) -> bool) -> bool {
        self.0.iter().any(|piece| piece.contains(&test))
    }

    /// Whether `name` is its pieces, with anything between them.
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

    /// `None` if it has placeholders.
    pub fn as_literal(&self) -> Option<&str> {
        match &self.0[..] {
            [text] => Some(text),
            _ => None,
        }
    }
}

/// The tests that a marker in test code speaks for.
#[derive(Clone, Copy, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub enum Scope {
    File,
    /// This node of the file's list, and all within it.
    Node(usize),
    /// It is on other code, such as a constant.
    NoTest,
}
