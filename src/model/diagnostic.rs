//! Messages for the user: what went wrong, and where.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::vocabulary::BlindSpot;
use crate::text::{inert, printable};

/// A problem, with its place when it has one.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
pub struct Diagnostic {
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub line: Option<u32>,
    /// Present if what was passed over could change a gate's verdict.
    #[serde(rename = "blindSpot", skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub blind_spot: Option<BlindSpot>,
}

impl Diagnostic {
    pub fn new(message: impl Display) -> Self {
        Self { message: message.to_string(), file: None, line: None, blind_spot: None }
    }

    pub fn in_file(file: impl Display, message: impl Display) -> Self {
        Self { file: Some(file.to_string()), ..Self::new(message) }
    }

    pub fn at(file: impl Display, line: u32, message: impl Display) -> Self {
        Self { line: Some(line), ..Self::in_file(file, message) }
    }

    /// The file, with the line if there is one.
    pub fn place(&self) -> Option<String> {
        let file = self.file.as_ref()?;
        Some(self.line.map_or(file.clone(), |line| format!("{file}:{line}")))
    }

    pub fn marking(self, blind_spot: BlindSpot) -> Self {
        Self { blind_spot: Some(blind_spot), ..self }
    }
}

// @req SCS-GUARD-004
impl Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line =
            self.place().map_or(self.message.clone(), |place| format!("{place}: {}", self.message));
        f.write_str(&inert(&printable(&line)))
    }
}

/// All problems that stopped an operation, so that the user can fix them in one go.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(pub Vec<Diagnostic>);

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// `Ok(value)` if there are no `problems`.
    pub fn unless_any<T>(problems: Vec<Diagnostic>, value: T) -> Result<T> {
        if problems.is_empty() { Ok(value) } else { Err(Self(problems)) }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(vec![diagnostic])
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = self.0.iter().map(Diagnostic::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}
