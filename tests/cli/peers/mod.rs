//! A team that comes from another requirements tool gets that tool's verdict.

mod open_fast_trace;
mod tracey;
