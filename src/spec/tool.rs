//! The requirements tools whose own rules we follow, and what each records about a requirement.

use serde::{Deserialize, Serialize};

use crate::model::TraceyRule;

#[derive(Debug, PartialEq, Hash, Serialize, Deserialize)]
pub enum Tool {
    OpenFastTrace,
    Tracey(TraceyRule),
}
