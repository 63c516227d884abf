//! An earlier state of the project, with which gates can fail on only what got worse.
//!
//! `earlier` is what is kept. `text` writes and reads `--format baseline`, and `json` reads a JSON
//! report. `compare` says what has changed since.

mod compare;
mod earlier;
mod json;
pub mod text;

pub use compare::Mended;
pub use earlier::Baseline;

use crate::model::Diagnostic;
use crate::text::decode;

impl Baseline {
    // @req SCS-GATE-002, SCS-GATE-007
    pub fn parse(file: &str, bytes: &[u8]) -> Result<Self, Diagnostic> {
        let content = decode(bytes).text;
        let is_json = content.trim_start().starts_with(['{', '[']);
        let parsed = if is_json { json::parse(&content) } else { text::parse(&content) };
        let baseline = parsed.map_err(|(line, problem)| Diagnostic::at(file, line, problem))?;
        Ok(Self { file: file.into(), ..baseline })
    }
}
