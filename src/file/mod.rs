//! One file on disk. `read` reads it safely, and `stamp` tells cheaply whether it has changed. A stamp
//! is made of `facts`, which `unix` or `windows` gets from the system.

mod facts;
mod read;
mod stamp;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

pub use facts::FileIdentity;
pub use read::{Opened, is_gone, read_whole, stream};
pub use stamp::{Stamp, Stamper, times};
