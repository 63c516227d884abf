//! A team that comes from another requirements tool gets that tool's verdict.

mod doorstop;
mod open_fast_trace;
mod rmtoo;
mod sphinx_needs;
mod strictdoc;
mod tracey;
