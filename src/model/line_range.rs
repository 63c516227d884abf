//! A range of lines. Lines count from one, and both ends are included.

use serde::Serialize;
use utoipa::ToSchema;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct LineRange {
    pub first_line: u32,
    pub last_line: u32,
}

impl LineRange {
    pub fn single(line: u32) -> Self {
        Self { first_line: line, last_line: line }
    }

    pub fn holds(self, line: u32) -> bool {
        (self.first_line..=self.last_line).contains(&line)
    }
}
