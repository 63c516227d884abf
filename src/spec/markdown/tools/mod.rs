//! The tools that keep their specs in Markdown. Each file has one tool's rules for where a
//! requirement starts and what its id is.

pub mod kiro;
pub mod open_fast_trace;
pub mod open_spec;
pub mod spec_kit;
pub mod spec_package;
