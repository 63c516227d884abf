//! The tools that keep their specs in Markdown. Each file has one tool's rules for where a
//! requirement starts and what its id is.

pub mod bmad;
pub mod gsd;
pub mod kiro;
pub mod open_fast_trace;
pub mod open_spec;
pub mod open_spec_change;
pub mod spec_kit;
pub mod spec_package;
pub mod spec_workflow;
pub mod taskmaster;
