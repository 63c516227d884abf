//! A run of lines, counted from one, with both ends in it.

use serde::Serialize;
use utoipa::ToSchema;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct LineRange {
    pub first_line: u32,
    pub last_line: u32,
}

impl LineRange {
    pub fn holds(self, line: u32) -> bool {
        (self.first_line..=self.last_line).contains(&line)
    }
}
