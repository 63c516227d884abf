//! The files that a task names. They are evidence to show, and never coverage.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// A path as a task writes it.
#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct NamedPath {
    pub text: String,
    pub role: PathRole,
}

/// What a task says of a path. If it says several things, the last of these counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum PathRole {
    /// The word may be no file, or the file may be optional. It counts only if it exists.
    Possible,
    /// The task creates or edits the file.
    Delivered,
    /// The task deletes the file, or moves it away.
    Gone,
}

/// A file that a task creates or edits.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct TaskFile {
    /// From the root if the file was found, and otherwise as the task writes it.
    pub path: String,
    pub exists: bool,
    /// For an absent file, another file of that name, or with another extension of its kind. The
    /// file may have been moved there.
    #[serde(skip)]
    pub namesake: Option<String>,
}
